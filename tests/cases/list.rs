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
    let owned = list.into_owned();
    assert_eq!((owned.text(), owned.location(1).unwrap().column), (&b"\xC3\xA9\xFF?"[..], 2));
    let again =
        lexgen::TokenList::from_items(owned.text(), Binary::lex_bytes(owned.text()).with_spans());
    assert_eq!(again.into_owned(), owned);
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
fn a_list_stops_after_a_million_errors() {
    let text = vec![0; 20 << 20];
    let mut list = Plain::lex("").list();
    let used = measure(|| list = Plain::lex_bytes(&text).list());
    assert!(used.bytes_max < 320 << 20, "{used:?}");
    let last = list.iter().next_back().unwrap();
    let error = last.error().unwrap();
    assert_eq!(
        (list.len(), last.span(), error.span()),
        (1_000_001, 1_000_000..text.len(), last.span())
    );
    assert!(
        error.kind() == ErrorKind::OffsetOverflow && error.message().contains("a million errors")
    );
}

#[test]
fn lists_are_equal_if_their_texts_and_items_are() {
    let list = |text| Plain::lex(text).list();
    assert!(list("a ?") == list("a ?").clone() && list("a") != list("b"));
    assert_ne!(list("a b"), Plain::lex("a b").starting_at(1).list());
    let owned = |text| list(text).into_owned();
    assert!(owned("a ?") == owned("a ?").clone() && owned("a") != owned("b"));
    assert!(list(" ").is_empty() && owned(" ").is_empty());
}

#[test]
fn cursors_are_ordered_and_hashed_by_their_index() {
    let (list, other) = (Plain::lex("a, b").list(), Plain::lex("a, b").list());
    assert!(list.iter().is_sorted() && list.cursor() < other.cursor().ahead(1));
    assert!(list.cursor() != other.cursor() && list.cursor().cmp(&other.cursor()).is_ne());
    let hasher = std::hash::RandomState::new();
    let hash = |p: lexgen::Cursor<Plain>| std::hash::BuildHasher::hash_one(&hasher, p);
    assert!(
        hash(list.cursor_at(1)) == hash(list.cursor().ahead(1))
            && hash(list.cursor_at(1)) != hash(list.cursor())
    );
}

#[test]
fn a_line_end_is_found_anywhere_in_a_long_gap() {
    for (length, line_end) in
        (250..262).chain([1000]).flat_map(|it| ["", "\n", "\r", "\r\n"].map(|end| (it, end)))
    {
        for after in [0, 500] {
            let text = format!(
                "a{}{line_end}{}b",
                "\u{2003}".repeat(length / 3) + &" ".repeat(length % 3),
                " ".repeat(after)
            );
            assert_eq!(
                Plain::lex(&text).list().cursor().ahead(1).follows_line_end(),
                !line_end.is_empty()
            );
        }
    }
}

#[test]
fn a_list_counts_locations_as_its_lexer_does() {
    #[derive(Lexer)]
    #[lexer(kind = Self, keep_bom, skip = "\n")]
    enum Ported {
        #[regex(".")]
        Char,
    }

    let text = "\u{FEFF}é\r\n";
    let at = |line, column| Some(Location { line, column });
    let from_items = lexgen::TokenList::from_items(text, Ported::lex(text).with_spans());
    for list in [Ported::lex(text).list(), from_items] {
        assert_eq!(
            [3, 4, 6, 8].map(|offset| list.location(offset)),
            [at(1, 2), at(1, 2), at(2, 1), None]
        );
    }
    let piece = Plain::lex("a").with_origin(9, Location { line: 4, column: 2 }).list().into_owned();
    assert_eq!(
        ([8, 10].map(|offset| piece.location(offset)), piece.text()),
        ([None, at(4, 3)], "a")
    );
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
