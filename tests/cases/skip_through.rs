//! `skip_through`. The random orders of calls compare it with a model, on every input.

use std::io::{self, Read};

use allocation_counter::measure;
use lexgen::{ErrorKind, Lexer, Location};

use crate::common::ready;

lexer! {
    #[derive(Clone)]
    #[lexer(skip = r"\s+", modes(Code, Inner: Code), more("~"))]
    enum Token {
        #[regex("[a-zé]+")] Word,
        #[token("(", push = Inner)] Open,
        #[token(")", mode = Inner, pop)] Close,
        #[token("!!", |m| { m.emit_at(0..0, Token::Mark); m.emit_at(1..2, Token::Mark); lexgen::Skip })] Mark,
    }
}

#[test]
fn modes_stay_and_lines_are_counted() {
    assert_eq!(lex("(a)"), "Open@0..1 Word@1..2 Close@2..3");
    on_both!(Token => {
        let mut lexer = Token::lex("( ?\n?; )");
        lexer.next();
        lexer.peek();
        lexer.skip_through(b';');
        assert_eq!(lexer.span(), 6..6);
        assert_eq!(lexer.next(), Some(Ok(Token::Close)));
        assert_eq!(lexer.location(), Location { line: 2, column: 4 });
    });
}

#[test]
fn a_skip_ends_on_a_whole_character_or_at_the_end() {
    on_both!(Token => {
        let mut lexer = Token::lex("\u{FEFF}éa b");
        lexer.skip_through(0xC3);
        assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Word)), 5..6));
        lexer.skip_through(b';');
        assert_eq!((lexer.span(), lexer.next()), (8..8, None));
    });
}

#[test]
fn a_skip_never_goes_back_into_a_match_that_has_emitted_tokens() {
    on_both!(Token => {
        let mut lexer = Token::lex("!!a!b");
        assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Mark)), 0..0));
        lexer.skip_through(b'!');
        assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Word)), 4..5));
    });
}

#[test]
fn a_skip_waits_for_its_byte_and_a_second_one_goes_on_from_there() {
    on_both!(Token => {
        let mut lexer = Token::lex_chunks();
        assert_eq!(ready(&mut lexer, "a ~b"), "Word@0..1");
        lexer.skip_through(b';');
        lexer.skip_through(b',');
        assert_eq!(ready(&mut lexer, "c,d;e"), "");
        let mut in_memory = Token::lex("a ~bc,d;e,f ").resume(lexer.checkpoint());
        assert_eq!(ready(&mut lexer, ",f "), "Word@10..11");
        assert_eq!((in_memory.next(), in_memory.span()), (Some(Ok(Token::Word)), 10..11));
    });
}

#[test]
fn lexing_goes_on_after_a_token_that_is_too_long() {
    on_both!(Token => {
        let text = (&b"a\n"[..]).chain(io::repeat(b'x').take(5 << 20)).chain(&b"\nb"[..]);
        let mut lexer = Token::lex_reader(text).with_max_token_len(100);
        let used = measure(|| {
            assert_eq!(lexer.next(), Some(Ok(Token::Word)));
            assert_eq!(lexer.next().unwrap().unwrap_err().kind(), ErrorKind::TokenTooLong);
            lexer.skip_through(b'\n');
            assert_eq!((lexer.next(), lexer.location().line), (Some(Ok(Token::Word)), 3));
        });
        assert!(used.bytes_max < 1 << 20, "{used:?}");
    });
}

#[test]
fn lexing_does_not_go_on_once_a_chunk_has_been_dropped() {
    on_both!(Token => {
        let mut lexer = Token::lex_chunks().with_max_token_len(4);
        assert!(ready(&mut lexer, "abcdefgh").starts_with("!TokenTooLong"));
        lexer.feed(b"\nlost");
        lexer.skip_through(b'\n');
        assert_eq!((&*ready(&mut lexer, "\na "), lexer.is_done()), ("", true));
    });
}
