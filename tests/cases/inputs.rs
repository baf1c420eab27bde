//! What is special to each input: peeking and cloning, promptness, readers that fail, resuming.

use std::collections::VecDeque;
use std::io::{self, Read};

use crate::common::{read_all, ready, show};
use lexgen::{ErrorKind, Lexer};

lexer! {
    #[derive(Clone)]
    #[lexer(skip = r"\s+", extras = u32, modes(Main, Str), more("[^'é]+|é", mode = Str))]
    enum Token<'s> {
        #[regex(r"[a-zé]+")] Word(&'s str),
        #[token(";")] Semi,
        #[token("=")] Assign,
        #[token("==")] Equal,
        #[regex(r"\B#", |m| { *m.extras += 1; *m.extras })] Hash(u32),
        #[token("'", push = Str)] Open,
        #[token("'", mode = Str, pop)] Str(&'s str),
        #[token("!", |m| m.emit_slice(0..1, |text| Token::Word(text)))] Twice,
    }
}

mod in_memory {
    use super::*;

    #[test]
    fn peeking_changes_nothing_else() {
        on_both!(Token => {
            let mut lexer = Token::lex("a 'b'");
            lexer.next();
            assert_eq!(lexer.peek(), Some(&Ok(Token::Open)));
            assert_eq!(lexer.peek(), Some(&Ok(Token::Open)));
            assert_eq!((lexer.span(), lexer.remainder(), lexer.mode_depth()), (0..1, " 'b'", 0));
            assert_eq!(lexer.next(), Some(Ok(Token::Open)));
            assert_eq!((lexer.span(), lexer.remainder(), lexer.mode_depth()), (2..3, "b'", 1));
            lexer.next();
            assert_eq!((lexer.peek().cloned(), lexer.slice(), lexer.remainder()), (None, "b'", ""));
        });
    }

    #[test]
    fn peeks_and_clones_at_every_token_give_the_same_items() {
        let text = "ab == #; 'cé d' ! ? =\n".repeat(40);
        on_both!(Token => {
            let expected: Vec<_> = Token::lex(&text).spanned().collect();
            for stride in 1..4 {
                let mut lexer = Token::lex(&text).spanned();
                for (index, item) in expected.iter().enumerate() {
                    if index % stride == 0 {
                        assert_eq!(lexer.peek(), Some(&item.clone().map(|it| it.0)));
                    }
                    lexer = lexer.clone();
                    assert_eq!(lexer.next().as_ref(), Some(item));
                }
                assert_eq!(lexer.next(), None);
            }
        });
    }
}

mod promptness {
    use super::*;

    #[test]
    fn a_token_comes_as_soon_as_it_is_certain() {
        on_both!(Token => {
            let lexer = &mut Token::lex_chunks();
            assert_eq!(ready(lexer, ";"), "Semi@0..1");
            assert_eq!(ready(lexer, "="), "");
            assert_eq!(ready(lexer, "="), "Equal@1..3");
            assert_eq!(ready(lexer, b"a\xC3"), "");
            assert_eq!(ready(lexer, b"\xA9 ?"), r#"Word("aé")@3..6 !UnexpectedCharacter@7..8"#);
            assert!(ready(lexer, "a b ".repeat(3000) + ";").ends_with("Semi@12008..12009"));
        });
    }

    #[test]
    fn a_reader_is_not_read_while_a_token_is_certain() {
        on_both!(Token => {
            let mut lexer = Token::lex_reader(Script::of([Ok("a;"), Ok("b")]));
            assert_eq!(lexer.next_token(), Some(Ok(Token::Word("a"))));
            assert_eq!(lexer.next_token(), Some(Ok(Token::Semi)));
            assert_eq!(lexer.get_ref().0.len(), 1);
        });
    }

    #[test]
    fn input_after_the_finish_is_ignored() {
        on_both!(Token => {
            let lexer = &mut Token::lex_chunks();
            lexer.feed(b"a");
            lexer.finish();
            assert_eq!(ready(lexer, "b"), r#"Word("a")@0..1"#);
            assert!(lexer.is_done());
        });
    }
}

/// Gives each of its results to one read.
struct Script(VecDeque<Result<&'static str, io::ErrorKind>>);

impl Script {
    fn of<const N: usize>(reads: [Result<&'static str, io::ErrorKind>; N]) -> Self {
        Script(reads.into())
    }
}

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().unwrap_or(Ok(""))?.as_bytes().read(buffer)
    }
}

mod readers {
    use io::ErrorKind::{ConnectionReset, Interrupted, TimedOut, WouldBlock};

    use super::*;

    #[test]
    fn an_interrupted_read_is_tried_again() {
        on_both!(Token => {
            let script = Script::of([Err(Interrupted), Ok("a"), Err(Interrupted), Ok("b")]);
            assert_eq!(show(&read_all(Token::lex_reader(script))), r#"Word("ab")@0..2"#);
        });
    }

    #[test]
    fn the_next_call_carries_on_after_a_reader_was_not_ready() {
        on_both!(Token => {
            let script = Script::of([Ok(";a"), Err(WouldBlock), Ok("b"), Err(TimedOut), Ok("c")]);
            let items = read_all(Token::lex_reader(script));
            assert_eq!(show(&items), r#"Semi@0..1 !NotReady@1..1 !NotReady@1..1 Word("abc")@1..4"#);
            assert_eq!(items[2].error().downcast_ref::<io::Error>().unwrap().kind(), TimedOut);
        });
    }

    #[test]
    fn any_other_failure_is_reported_once_over_the_bytes_held() {
        on_both!(Token => {
            let script = Script::of([Ok(";ab"), Err(ConnectionReset), Err(ConnectionReset), Ok(";")]);
            let items = read_all(Token::lex_reader(script));
            assert_eq!(show(&items), "Semi@0..1 !Io@1..3");
            assert_eq!(items[1].error().message(), "cannot read the input: connection reset");
            assert_eq!(items[1].slice, b"ab");
        });
    }

    #[test]
    fn a_reader_that_overstates_its_count_is_an_error() {
        struct Liar;
        impl Read for Liar {
            fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
                Ok(buffer.len() + 1)
            }
        }
        on_both!(Token => { assert_eq!(show(&read_all(Token::lex_reader(Liar))), "!Io@0..0") });
    }

    #[test]
    fn what_was_read_and_not_lexed_can_be_taken_back() {
        on_both!(Token => {
            let mut lexer = Token::lex_reader(crate::common::pieces(&[b"a; body", b" goes on"]));
            while lexer.next_token() != Some(Ok(Token::Semi)) {}
            let (held, reader) = lexer.into_parts();
            assert_eq!(io::read_to_string(held.chain(reader)).unwrap(), " body goes on");
        });
    }
}

mod token_limit {
    use super::*;

    #[test]
    fn one_error_names_the_limit_and_the_start_however_the_input_is_cut() {
        let text = format!("abcdefgh;\n {} {}", "é".repeat(9), "b ".repeat(400));
        on_both!(Token => {
            for size in [1, 2, 7, 1000] {
                let chunks: Vec<_> = text.as_bytes().chunks(size).collect();
                let items = read_all(Token::lex_reader(crate::common::pieces(&chunks)).with_max_token_len(8));
                assert_eq!(show(&items), r#"Word("abcdefgh")@0..8 Semi@8..9 !TokenTooLong@11..19"#);
                assert_eq!(
                    items[2].error().to_string(),
                    "the limit of 8 bytes is too small for the token that begins at line 2, column 2"
                );
            }
        });
    }

    #[test]
    fn kept_text_counts() {
        on_both!(Token => {
            let lexer = &mut Token::lex_chunks().with_max_token_len(8);
            assert_eq!(ready(lexer, "'aéaéaéaéaé';"), "Open@0..1 !TokenTooLong@1..8");
            assert!(lexer.is_done());
        });
    }
}

mod resuming {
    use super::*;

    const TEXT: &str = "\u{FEFF}é # a#\r\n'bé\nc' ! ? #'open";

    #[test]
    fn every_input_resumes_from_every_inputs_checkpoint() {
        let expected = items(TEXT);
        assert_eq!(expected.last().unwrap().kind(), Some(ErrorKind::UnclosedMode));
        on_both!(Token => {
            let (mut memory, mut stream) = (Token::lex(TEXT), Token::lex_reader(TEXT.as_bytes()));
            for taken in 0..=expected.len() {
                let mut peeked = memory.clone();
                // A peek runs a callback, and so changes the extras.
                if matches!(peeked.peek(), Some(Ok(Token::Hash(_)))) {
                    peeked = memory.clone();
                }
                for checkpoint in [memory.checkpoint(), stream.checkpoint(), peeked.checkpoint()] {
                    let rest = &TEXT.as_bytes()[checkpoint.offset()..];
                    let reader = Token::lex_reader(rest).resume(checkpoint.clone());
                    assert_eq!(read_all(reader), expected[taken..]);

                    let mut chunks = Token::lex_chunks().resume(checkpoint.clone());
                    chunks.feed(rest);
                    chunks.finish();
                    assert_eq!(ready(&mut chunks, ""), show(&expected[taken..]));

                    let resumed: Vec<_> = Token::lex(TEXT).resume(checkpoint).spanned().collect();
                    assert_eq!(resumed, memory.clone().spanned().collect::<Vec<_>>());
                }
                memory.next();
                stream.next_token();
            }
        });
    }

    #[test]
    fn an_editor_can_tell_when_the_state_is_as_before() {
        on_both!(Token => {
            let after = |text| {
                let mut lexer = Token::lex(text);
                lexer.nth(1);
                lexer.checkpoint()
            };
            assert!(after("a b c").same_state(&after("longer;")));
            assert!(!after("a b").same_state(&after("a '")));
            assert!(!after("a b").same_state(&after("a #")));
        });
    }

    #[test]
    fn a_checkpoint_at_the_start_passes_a_mark_that_has_been_added_since() {
        on_both!(Token => {
            let mut peeked = Token::lex("b");
            peeked.peek();
            for checkpoint in [Token::lex("b").checkpoint(), peeked.checkpoint()] {
                let mut lexer = Token::lex("\u{FEFF}a").resume(checkpoint.clone());
                assert_eq!((lexer.next(), lexer.location().column), (Some(Ok(Token::Word("a"))), 1));
                let mut lexer = Token::lex_reader("\u{FEFF}a".as_bytes()).resume(checkpoint);
                assert_eq!(lexer.next_token(), Some(Ok(Token::Word("a"))));
            }
        });
    }

    #[test]
    fn a_text_that_is_now_shorter_than_the_checkpoint_ends_at_once() {
        on_both!(Token => {
            let mut lexer = Token::lex("abc def");
            lexer.nth(1);
            let mut lexer = Token::lex("é").resume(lexer.checkpoint());
            assert_eq!((lexer.next(), lexer.remainder()), (None, ""));
        });
    }
}

#[test]
fn locations_are_right_when_a_parser_goes_back_over_lone_carriage_returns() {
    #[derive(Lexer)]
    enum Char {
        #[regex("(?s).")]
        Any,
    }

    let text = "abcdefgh\r".repeat(200);
    for step in 1..20 {
        let mut lexer = Char::lex(&text);
        for offset in (0..text.len()).rev().step_by(step) {
            lexer.seek(offset);
            let expected = lexgen::Location { line: offset / 9 + 1, column: offset % 9 + 1 };
            assert_eq!(lexer.location(), expected, "at {offset}, in steps of {step}");
        }
    }
}
