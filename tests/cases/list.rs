//! `TokenList` and `Cursor`, where `tests/seeded/list.rs` does not reach, and the streams' calls for
//! parsers.

use allocation_counter::measure;
use lexgen::{ErrorKind, Lexer, Location};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Self, skip = r"\s+")]
enum Plain {
    #[regex("[a-z]+")]
    #[describe("a name")]
    Name,
    #[token(",")]
    Comma,
    #[token(")")]
    Close,
}

#[test]
fn what_was_expected_and_found() {
    let list = Plain::lex("\n\n      a ?").list();
    let mut p = list.cursor();
    let error = p.expect([Plain::Comma, Plain::Close]).unwrap_err();
    assert_eq!(error.to_string(), "expected `,` or `)`, found a name at line 3, column 7");
    assert_eq!(
        (error.kind(), error.span(), error.is_incomplete()),
        (ErrorKind::UnexpectedToken, 8..9, false)
    );
    assert_eq!(p.expect(&Plain::ALL[..1]).unwrap().slice(), "a");
    assert_eq!(p.expected("more"), list.errors()[0]);
    assert!(p.ahead(1).expected("more").is_incomplete());
}

#[test]
fn a_token_without_fields_takes_twelve_bytes() {
    // The list begins with room for 1,000 items, and doubles that three times.
    let text = "a,".repeat(3900) + &" ".repeat(200);
    let held = measure(|| std::mem::forget(Plain::lex(&text).list()));
    assert_eq!(held.bytes_current, 12 * 8000);
}

#[test]
fn a_long_text_with_few_tokens_takes_little_room() {
    let text = " ".repeat(4 << 20) + "a";
    let held = measure(|| std::mem::forget(Plain::lex(&text).list()));
    assert!(held.bytes_current <= 768 << 10, "{held:?}");
}

#[test]
fn bytes_and_tokens_that_are_not_clone() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(bytes, kind = Kind)]
    enum Binary {
        #[regex(r"[\x80-\xFF]+")]
        High(Vec<u8>),
    }

    let list = Binary::lex_bytes(b"\xC3\xA9\xFF?").list();
    let p = list.cursor();
    assert_eq!(
        (p.token(), p.slice()),
        (Some(&Binary::High(b"\xC3\xA9\xFF".into())), &b"\xC3\xA9\xFF"[..])
    );
    assert_eq!((p.kind(), p.ahead(1).location().column), (Some(Kind::High), 4));
}

#[cfg(target_pointer_width = "64")]
#[test]
fn a_far_origin_is_no_long_text() {
    let list = Plain::lex("a b").with_origin(5 << 30, Location { line: 9, column: 1 }).list();
    assert_eq!((list.cursor().ahead(1).span().start, list.errors()), ((5 << 30) + 2, &[][..]));
}

/// The zeros are never touched, so they take no memory.
#[cfg(target_pointer_width = "64")]
#[test]
fn a_text_past_the_offsets_ends_the_list_with_an_error() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(bytes, in_memory, kind = Self)]
    enum Huge {
        #[token("\0", |m| m.bump((3 << 30) - 1))]
        Block,
    }

    let text = vec![0; (4 << 30) + 9];
    let list = Huge::lex_bytes(&text).list();
    let (first, error) = (list.cursor(), list.cursor().ahead(1));
    assert_eq!((first.span(), error.span()), (0..3 << 30, 3 << 30..3 << 30));
    assert_eq!(error.error().unwrap().kind(), ErrorKind::OffsetOverflow);
    assert!(error.ahead(1).is_at_end());
}

#[test]
fn the_bytes_after_a_header_are_given_back() {
    let mut lexer = Plain::lex_chunks();
    assert!(lexer.needs_input());
    lexer.feed(b"a) b\xFF");
    assert!(!lexer.needs_input());
    assert_eq!(
        lexer.next_located(),
        Some((Ok(Plain::Name), 0..1, Location { line: 1, column: 1 }))
    );
    assert_eq!((lexer.peek_span(), lexer.remainder()), (1..2, &b") b\xFF"[..]));
    lexer.next_token();
    assert_eq!((lexer.peek_span(), lexer.remainder()), (3..4, &b" b\xFF"[..]));
    lexer.finish();
    while lexer.next_token().is_some() {}
    assert!(!lexer.needs_input() && lexer.remainder().is_empty());
}
