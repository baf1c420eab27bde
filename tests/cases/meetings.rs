//! Cases where two options or calls meet.

use lexgen::{ErrorKind, Grammar, Lexer, Match};

mod unicode_in_bytes {
    lexer! {
        #[lexer(bytes, flags = "u")]
        enum Token {
            #[token("ask", ignore_case)] Ask,
            #[regex("[a-zA-Z]+")] Name,
        }
    }

    #[test]
    fn a_keyword_may_go_on_past_ascii() {
        assert_eq!(lex("as\u{212A}"), "Ask@0..5");
        assert_eq!(lex("aſk"), "Ask@0..4");
    }
}

mod inherited {
    use super::*;

    lexer! {
        #[lexer(modes(Main, Inner: Main, Deep: Inner))]
        enum Token {
            #[token("if")] If,
            #[regex("[a-z]+", mode = [Main, Inner])] Name,
            #[token("1", switch = Inner)] ToInner,
            #[token("2", switch = Deep)] ToDeep,
        }
    }

    #[test]
    fn a_rule_is_a_modes_own_though_it_is_its_parents_too() {
        assert_eq!(lex("if1if2if"), "If@0..2 ToInner@2..3 Name@3..5 ToDeep@5..6 Name@6..8");
        assert_eq!(table::Token::lex("if").next(), Some(Ok(table::Token::If)));
    }
}

mod failing_and_popping {
    use super::*;

    fn fail_first<T: Grammar>(m: &mut Match<T>) {
        m.fail_at(0..1, "unclosed");
        m.pop_mode();
    }

    fn pop_first<T: Grammar>(m: &mut Match<T>) {
        m.pop_mode();
        m.fail_at(0..1, "unclosed");
    }

    lexer! {
        #[lexer(modes(Code, Str), skip("\n", fail_first, mode = Str), skip("\r", pop_first, mode = Str))]
        enum Token {
            #[token("\"", push = Str)] Quote,
            #[token("a")] A,
        }
    }

    #[test]
    fn both_orders_work() {
        for text in ["\"\na", "\"\ra"] {
            assert_eq!(lex(text), "Quote@0..1 !Callback@1..2 A@2..3");
        }
    }
}

mod frames {
    use super::*;

    lexer! {
        enum Token {
            #[token("3:", extend = |m| m.next_bytes(3))] Frame,
            #[regex("[a-z]")] Letter,
        }
    }

    #[test]
    fn a_frame_has_its_length_whatever_its_bytes() {
        let items = items(b"3:\xFFxyz");
        assert_eq!(items.iter().map(|it| it.span.clone()).collect::<Vec<_>>(), [0..5, 5..6]);
    }

    #[test]
    fn a_seek_to_a_stray_continuation_byte() {
        on_both!(Token => {
            for offset in 0..2 {
                let mut lexer = Token::lex_bytes(b"\xA9a");
                lexer.seek(offset);
                assert_eq!((lexer.next().unwrap().is_ok(), lexer.span().start), (offset == 1, offset));
            }
        });
    }
}

mod strings_as_errors {
    use super::*;

    lexer! {
        #[lexer(error = &'static str)]
        enum Token {
            #[token("goto", |_| Err::<(), _>("goto"))] Goto,
            #[token("r", |_| Err::<u8, _>("no return here"))] Return(u8),
            #[token("y", |_| Err::<u8, _>("no yield here"))] Yield(u8),
        }
    }

    #[test]
    fn a_peek_keeps_an_error_that_equals_its_text() {
        on_both!(Token => {
            let mut lexer = Token::lex("goto");
            lexer.peek();
            assert_eq!(lexer.next_own(), Some(Err("goto")));
        });
    }

    #[test]
    fn what_a_string_says_changes_no_wording() {
        let messages: Vec<_> =
            items("ry").iter().map(|it| it.error().message().to_string()).collect();
        assert_eq!(messages, ["no return here", "no yield here"]);
    }
}

#[test]
fn a_macros_fragment_keeps_its_grouping() {
    macro_rules! with {
        ($set:expr, $one:expr) => {
            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(extras = u8)]
            enum Token {
                #[token("a", |_| 2 * $one, when = |flags| *flags & $set != 0)]
                On(u8),
                #[regex("a")]
                Off,
            }
        };
    }
    with!(1 | 2, 3 - 2);
    let first = |flags| Token::lex_with("a", flags).next().unwrap().unwrap();
    assert_eq!([0, 1, 2, 4].map(first), [Token::Off, Token::On(2), Token::On(2), Token::Off]);
}

mod descriptions {
    use super::*;

    lexer! {
        enum Token {
            #[regex(r#""[^"]*""#)] #[describe("a string")] StrLit,
        }
    }

    #[test]
    fn an_unfinished_token_is_called_as_it_is_described() {
        #[derive(Lexer, Debug)]
        #[lexer(kind = Kind)]
        enum WithKind {
            #[regex(r#""[^"]*""#)]
            #[describe("a string")]
            StrLit,
        }

        let error = WithKind::lex("\"to be").next().unwrap().unwrap_err();
        assert_eq!(
            (error.kind(), error.message()),
            (ErrorKind::UnfinishedToken, "the input ends inside a string")
        );
        assert_eq!(items("\"to be")[0].error(), &error);
    }
}
