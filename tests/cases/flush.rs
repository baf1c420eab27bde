//! `flush`, which releases the tokens that wait only because more text might lengthen them.

use std::io::{self, Read};

use lexgen::dynamic::{Builder, Rule};
use lexgen::{Chunks, ErrorKind, Lend, Lexer, until};

use crate::common::{engines, ready};

lexer! {
    #[lexer(skip = " +", modes(Code, Text), more("~"), extras = u32)]
    enum Token<'s> {
        #[token("\x1b")] Escape,
        #[regex(r"\x1b\[[0-9;]*[A-Z]")] Sequence,
        #[token("[")] Bracket,
        #[regex("[0-9]+", |m| { *m.extras += 1; *m.extras })] Counted(u32),
        #[regex("[a-zé]+")] Word(&'s str),
        #[regex("[a-zé]+", followed_by = r" *\(", priority = 1)] Call,
        #[token("@", followed_by = "[0-9]")] At,
        #[token("(")] Open,
        #[regex("<[^>]*>")] Tag,
        #[regex(r"#(?:(?<last>x$)|(?<inner>x))")] Hash { last: Option<&'s str>, inner: Option<&'s str> },
        #[token("{", extend = |_| until("}"))] Block,
        #[token("\0")] Nul,
        #[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote,
        #[unmatched(merge, mode = Text)] Chars(&'s str),
        #[eof] End,
    }
}

/// What each chunk releases, when a flush follows each.
fn flushed<T: for<'a> Lend<Token<'a>: std::fmt::Debug>>(
    mut lexer: Chunks<T>,
    chunks: &[&[u8]],
) -> Vec<String> {
    let release = |chunk: &&[u8]| {
        lexer.feed(chunk);
        lexer.flush();
        ready(&mut lexer, "")
    };
    chunks.iter().map(release).collect()
}

#[track_caller]
fn check<const N: usize>(chunks: [&[u8]; N], expected: [&str; N]) {
    on_both!(Token => { assert_eq!(flushed(Token::lex_chunks(), &chunks), expected) });
}

#[test]
fn a_token_with_a_match_ends_at_the_barrier() {
    assert_eq!(lex("\x1b[A"), "Sequence@0..3 End@3..3");
    check([b"\x1b", b"[", b"\x1b[1;5A"], ["Escape@0..1", "Bracket@1..2", "Sequence@2..8"]);
    check([b"\x1b[1"], ["Escape@0..1 Bracket@1..2 Counted(1)@2..3"]);
    check([b"1", b"2", b" ", b" 3"], ["Counted(1)@0..1", "Counted(2)@1..2", "", "Counted(3)@4..5"]);
}

#[test]
fn lookahead_and_groups_see_the_end_of_the_input() {
    check([b"f ", b"("], [r#"Word("f")@0..1"#, "Open@2..3"]);
    on_both!(Token => {
        let mut lexer = Token::lex_chunks();
        lexer.feed(b"#x");
        lexer.flush();
        assert_eq!(ready(&mut lexer, "("), r#"Hash { last: Some("x"), inner: None }@0..2 Open@2..3"#);
    });
}

#[test]
fn text_without_a_match_goes_on_waiting() {
    check([b"<a", b"b", b">"], ["", "", "Tag@0..4"]);
    check([b"@", b"1"], ["", "At@0..1 Counted(1)@1..2"]);
    check([b"~", b"~", b"("], ["", "", "Open@0..3"]);
    check([b"{a", b"}"], ["", "Block@0..3"]);
    check([b"a\xC3", b"\xA9"], [r#"Word("a")@0..1"#, r#"Word("é")@1..3"#]);
}

#[test]
fn a_mode_stays_open_and_merged_text_is_released() {
    check([b"'ab", b"c'"], [r#"Quote@0..1 Chars("ab")@1..3"#, r#"Chars("c")@3..4 Quote@4..5"#]);
}

#[test]
fn a_byte_that_might_begin_a_byte_order_mark_is_released() {
    on_both!(Token => { assert_eq!(ready(&mut Token::lex_chunks(), "\0"), "") });
    check([b"\0", b"\0"], ["Nul@0..1", "Nul@1..2"]);
    check([b"\xEF\xBB", b"\xBFa"], ["", r#"Word("a")@3..4"#]);
}

#[test]
fn a_second_flush_moves_the_barrier() {
    on_both!(Token => {
        let mut lexer = Token::lex_chunks();
        for chunk in [b"a", b"b"] {
            lexer.feed(chunk);
            lexer.flush();
        }
        assert_eq!(ready(&mut lexer, "c["), r#"Word("ab")@0..2 Word("c")@2..3 Bracket@3..4"#);
    });
}

#[test]
fn a_peek_that_has_run_dry_is_released_too() {
    on_both!(Token => {
        let mut lexer = Token::lex_chunks();
        lexer.feed(b" 12");
        assert_eq!(lexer.peek(), None);
        lexer.flush();
        assert_eq!(lexer.peek(), Some(&Ok(Token::Counted(1))));
        assert_eq!(ready(&mut lexer, "3"), "Counted(1)@1..3");
        lexer.finish();
        assert_eq!(ready(&mut lexer, ""), "Counted(2)@3..4 End@4..4");
    });
}

#[test]
fn a_reader_is_flushed_after_a_timeout() {
    struct Keyboard(Vec<Option<u8>>);

    impl Read for Keyboard {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            buffer[0] = self.0.remove(0).ok_or(io::ErrorKind::WouldBlock)?;
            Ok(1)
        }
    }

    on_both!(Token => {
        let mut lexer = Token::lex_reader(Keyboard(vec![Some(0x1b), None, Some(b'[')]));
        assert_eq!(lexer.next_token().unwrap().unwrap_err().kind(), ErrorKind::NotReady);
        lexer.flush();
        assert_eq!(lexer.next_token(), Some(Ok(Token::Escape)));
        assert_eq!(lexer.next_token(), Some(Ok(Token::Bracket)));
    });
}

#[test]
fn no_pattern_of_flushes_is_quadratic() {
    let cases: [(&[Rule], &str, usize); 5] = [
        (&[Rule::regex("Tag", "<[^>]*>")], "<", 1),
        (&[Rule::regex("Tag", r"<[^>]*\b>")], "<é", 1),
        (&[Rule::token("Less", "<").followed_by("a*b")], "<", 1),
        (&[Rule::token("A", "a"), Rule::regex("B", "a+b")], "", 1),
        (&[Rule::token("A", "a"), Rule::regex("B", "a+b")], "", usize::MAX),
    ];
    for (rules, head, chunk_size) in cases {
        for built in engines(&rules.iter().cloned().fold(Builder::new(), Builder::rule)) {
            let [small, large] = [2000, 8000].map(|length| {
                let mut lexer = built.rules.lex_chunks();
                for chunk in (head.to_string() + &"a".repeat(length)).as_bytes().chunks(chunk_size)
                {
                    lexer.feed(chunk);
                    lexer.flush();
                    while let Some(item) = lexer.next_token() {
                        item.unwrap();
                    }
                }
                lexer.__all_steps()
            });
            assert!(
                large < 6 * small,
                "{head}aaa… in chunks of {chunk_size}: {small} grew to {large}"
            );
        }
    }
}
