//! Fields, callbacks, and callbacks that give back, emit or extend.

use std::borrow::Cow;
use std::num::{IntErrorKind, ParseIntError};

use lexgen::{ErrorKind, Extent, Filter, FilterResult, Lexer, Match, Skip, until};

mod fields {
    use super::*;

    lexer! {
        #[lexer(skip = " ")]
        enum Token<'s> {
            #[regex("[0-9]+")] Byte(u8),
            #[regex(r"[0-9]+\.[0-9]+")] Float(f64),
            #[regex("[a-z]+")] Cow(Cow<'s, str>),
            #[regex("[A-Z]+")] Owned(String),
            #[regex("#[a-z]")] Bytes(&'s [u8]),
            #[regex("[é+]")] Char(char),
            #[regex("(?<a>%)(?<b>%)(?<c>é)?")] Shared { a: Box<str>, b: std::rc::Rc<str>, c: Option<std::sync::Arc<str>> },
        }
    }

    #[test]
    fn a_field_is_filled_from_the_text() {
        assert_eq!(
            lex("7 1.5 ab CD #a é"),
            r#"Byte(7)@0..1 Float(1.5)@2..5 Cow("ab")@6..8 Owned("CD")@9..11 Bytes([35, 97])@12..14 Char('é')@15..17"#
        );
        assert_eq!(lex("%%é"), r#"Shared { a: "%", b: "%", c: Some("é") }@0..4"#);
        on_both!(Token => { assert!(matches!(Token::lex("a").next(), Some(Ok(Token::Cow(Cow::Borrowed(_)))))) });
    }

    #[test]
    fn a_number_too_big_is_an_error_that_keeps_its_cause() {
        let items = items("1 256 2");
        assert_eq!(crate::common::show(&items), "Byte(1)@0..1 !Conversion@2..5 Byte(2)@6..7");
        let error = items[1].error();
        assert_eq!(
            error.downcast_ref::<ParseIntError>().unwrap().kind(),
            &IntErrorKind::PosOverflow
        );
        assert!(std::error::Error::source(error).unwrap().is::<ParseIntError>());
        assert!(error.message().starts_with("cannot convert `256` to `Byte`: number too large"));
    }
}

mod outcomes {
    use super::*;

    lexer! {
        #[lexer(skip = " ")]
        enum Token<'s> {
            #[regex("0x[0-9a-z]+", |m| u8::from_str_radix(&m.slice()[2..], 16))] Hex(u8),
            #[regex("'.?", |m| m.slice().chars().nth(1))] Char(char),
            #[regex("b+", |m| m.slice().len() % 2 == 0)] Even,
            #[regex("s", |_| Skip)] Never(u8),
            #[regex("f+", |m| if m.slice() == "f" { Filter::Skip } else { Filter::Emit(m.slice()) })] Long(&'s str),
            #[regex("r+", judge)] Judged(usize),
            #[regex("t+", |m| if m.slice() == "t" { Token::Even } else { Token::Pick })] Pick,
            #[regex("p+", |m| (m.span().start, m.location().column))] Pair(usize, usize),
            #[regex("n+", |m| Token::Named { length: m.slice().len() })] Named { length: usize },
        }

        fn judge(m: &mut Match<Token>) -> FilterResult<usize, &'static str> {
            match m.slice().len() {
                1 => FilterResult::Skip,
                2 => FilterResult::Error("two is no good"),
                length => FilterResult::Emit(length),
            }
        }
    }

    #[test]
    fn values() {
        assert_eq!(
            lex("0xff 'é bb ff rrr t tt p nn"),
            "Hex(255)@0..4 Char('é')@5..8 Even@9..11 Long(\"ff\")@12..14 Judged(3)@15..18 \
             Even@19..20 Pick@21..23 Pair(24, 24)@24..25 Named { length: 2 }@26..28"
        );
    }

    #[test]
    fn skips() {
        assert_eq!(lex("s f r bb"), "Even@6..8");
    }

    #[test]
    fn refusals() {
        let messages = |text| {
            items(text).iter().map(|it| it.error().message().to_string()).collect::<Vec<_>>()
        };
        assert_eq!(
            messages("0xg b rr '"),
            [
                "`0xg` is not a valid `Hex`: invalid digit found in string",
                "`b` is not a valid `Even`",
                "`rr` is not a valid `Judged`: two is no good",
                "`'` is not a valid `Char`",
            ]
        );
        assert!(items("0xg")[0].error().downcast_ref::<ParseIntError>().is_some());
    }
}

mod own_error {
    use super::*;

    #[derive(Debug, PartialEq)]
    enum Problem {
        Number(IntErrorKind),
        Reserved,
    }

    impl From<ParseIntError> for Problem {
        fn from(error: ParseIntError) -> Self {
            Problem::Number(*error.kind())
        }
    }

    lexer! {
        #[lexer(error = Problem)]
        enum Token {
            #[regex("[0-9]+", |m| m.slice().parse())] Int(i8),
            #[token("goto", |_| Err::<(), _>(Problem::Reserved))] Goto,
        }
    }

    #[test]
    fn errors_are_converted_and_can_be_taken_out() {
        let items = items("999goto");
        assert_eq!(
            items[0].error().downcast_ref(),
            Some(&Problem::Number(IntErrorKind::PosOverflow))
        );
        assert_eq!(items[1].error().downcast_ref(), Some(&Problem::Reserved));
        assert_eq!(items[1].kind(), Some(ErrorKind::Callback));
    }
}

mod extras {
    use super::*;

    lexer! {
        #[lexer(extras = usize, skip(" ", |m| *m.extras += 100))]
        enum Token {
            #[token("a", |m| { *m.extras += 1; *m.extras })] Count(usize),
        }
    }

    #[test]
    fn callbacks_run_once_in_order() {
        assert_eq!(lex("aa a"), "Count(1)@0..1 Count(2)@1..2 Count(103)@3..4");
    }

    #[test]
    fn a_callback_waits_until_its_token_is_asked_for() {
        on_both!(Token => {
            let text = "a ".repeat(5000);
            let mut lexer = Token::lex_with(&text, 7);
            assert_eq!((lexer.next(), lexer.extras), (Some(Ok(Token::Count(8))), 8));
            lexer.peek();
            let mut clone = lexer.clone();
            assert_eq!((lexer.next(), lexer.extras), (Some(Ok(Token::Count(109))), 109));
            assert_eq!((clone.next(), clone.extras), (Some(Ok(Token::Count(109))), 109));
        });
    }
}

mod giving_back {
    use super::*;

    lexer! {
        #[lexer(modes(Main, Other))]
        enum Token<'s> {
            #[regex("[a-z]+é", |m| { m.give_back(1); m.slice() })] Before(&'s str),
            #[token("é")] Accent,
            #[token("!", |m| m.give_back(99))] All,
            #[token("?", |m| { m.give_back(1); Skip }, switch = Other)] Retry,
            #[token("?", mode = Other, switch = Main)] Question,
            #[token("~", |m| { m.give_back(1); Skip }, switch = Main)] Circle,
        }
    }

    #[test]
    fn whole_characters_are_lexed_again() {
        assert_eq!(lex("abéé"), r#"Before("ab")@0..2 Accent@2..4 Accent@4..6"#);
    }

    #[test]
    fn all_of_a_match_only_with_a_change_of_mode_and_not_for_ever() {
        assert_eq!(lex("?!~é"), "Question@0..1 !NoProgress@1..2 !NoProgress@2..3 Accent@3..5");
    }
}

mod emitting {
    use super::*;

    lexer! {
        #[derive(Clone)]
        enum Token<'s> {
            #[token(">")]
            #[token(">>", |m| { m.emit_at(0..1, Token::Close); m.emit_at(1..2, Token::Close); Skip })]
            Close,
            #[token("\n", |m| m.emit(Token::Semi))] Newline,
            #[regex(r"\w+=\w+", pair)] Word(&'s str),
            Semi,
        }

        fn pair(m: &mut Match<Token>) -> Skip {
            let equals = m.slice().find('=').unwrap();
            m.emit_slice(0..equals, |text| Token::Word(text));
            m.emit_slice(equals + 1..usize::MAX, |text| Token::Word(text));
            Skip
        }
    }

    #[test]
    fn one_match_gives_several_tokens() {
        assert_eq!(
            lex(">>>\né=bc"),
            r#"Close@0..1 Close@1..2 Close@2..3 Newline@3..4 Semi@4..4 Word("é")@4..6 Word("bc")@7..9"#
        );
    }

    #[test]
    fn queued_tokens_outlive_a_buffer_that_moves() {
        let text = "key=value\n".repeat(3000);
        assert_eq!(items(&text).len(), 4 * 3000);
        on_both!(Token => {
            let mut lexer = Token::lex_chunks();
            lexer.feed(format!("{}=b\n", "a".repeat(9000)).as_bytes());
            lexer.next_token();
            lexer.feed(&[b'>'; 9000]);
            assert_eq!(lexer.next_token(), Some(Ok(Token::Word("b"))));
        });
    }
}

mod extending {
    use super::*;

    lexer! {
        #[lexer(skip = r"\s")]
        enum Token<'s> {
            #[regex(r#"r(?<hashes>#*)""#, extend = |m| until(format!("\"{}", m.group("hashes").unwrap())))]
            Raw(&'s str),
            #[regex(r"<<(?<tag>[A-Z]+)\n", extend = |m| until(format!("\n{}\n", m.group("tag").unwrap())))]
            Heredoc { tag: &'s str },
            #[regex("(?<count>[0-9]):", extend = counted)]
            Counted(&'s str),
            #[token("%", extend = |_| |next| if next == Some('!') { Extent::GiveBack(2) } else { Extent::Continue })]
            Percent,
            #[regex("[a-z!]")] Other,
        }

        fn counted(m: &Match<Token>) -> impl FnMut(Option<char>) -> Extent + use<> {
            let mut left = 0..m.group("count").unwrap().parse().unwrap();
            move |_| if left.next().is_some() { Extent::Continue } else { Extent::Exclude }
        }
    }

    #[test]
    fn raw_strings_and_heredocs() {
        assert_eq!(
            lex(r###"r##"a"#"## r"""###),
            r###"Raw("r##\"a\"#\"##")@0..10 Raw("r\"\"")@11..14"###
        );
        assert_eq!(lex("<<END\nEN\nENDS\nEND\nx"), r#"Heredoc { tag: "END" }@0..18 Other@18..19"#);
    }

    #[test]
    fn it_may_end_before_the_character_that_decides() {
        assert_eq!(lex("2:éab0:"), r#"Counted("2:éa")@0..5 Other@5..6 Counted("0:")@6..8"#);
        assert_eq!(lex("%ab!%!"), "Percent@0..2 Other@2..3 Other@3..4 Percent@4..5 Other@5..6");
    }

    #[test]
    fn bad_input_inside_is_an_error_over_the_token() {
        assert_eq!(
            items("x r#\"a\"")[1].error().to_string(),
            "the input ends inside `Raw` at line 1, column 3"
        );
        assert_eq!(lex(b"r\"\xFF\"x"), "!InvalidUtf8@0..4 Other@4..5");
    }

    #[test]
    fn a_stream_gives_it_at_once_and_limits_its_length() {
        on_both!(Token => {
            let mut lexer = Token::lex_chunks().with_max_token_len(8);
            assert_eq!(crate::common::ready(&mut lexer, "r#\"a\""), "");
            assert_eq!(crate::common::ready(&mut lexer, "#"), r##"Raw("r#\"a\"#")@0..6"##);
            assert_eq!(crate::common::ready(&mut lexer, "r\"0123456789abcdef"), "!TokenTooLong@6..14");
        });
    }
}

mod failing_and_popping {
    use lexgen::{Grammar, Match};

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

mod extending_with_others {
    use crate::common::ready;

    use lexgen::{Extent, Lexer, until};

    lexer! {
        #[lexer(recover = "line", skip = r"\s")]
        enum Token {
            #[token("[[", extend = |_| until("]]"))] Long,
            #[regex("[0-9]:", extend = |m| m.next_bytes(m.slice()[..1].parse().unwrap()))] Frame,
            #[regex("[a-z]")] Word,
            #[token("0;", extend = |m| { let _ = m.next_bytes(0); until(";") })] Unused,
            #[token("0!", extend = |m| { let mut feed = m.next_bytes(0); move |next| feed(next) })] Wrapped,
            #[token("0?", extend = |m| (m.next_bytes(0), m.next_bytes(1)).0)] Earlier,
            #[token("1;", extend = |m| { drop(m.next_bytes(1)); of_the_same_size(3) })] Replaced,
        }
    }

    /// An allocator is likely to put this where the function of `next_bytes` has just been.
    fn of_the_same_size(mut count: usize) -> Box<dyn FnMut(Option<char>) -> Extent + Send> {
        Box::new(move |_| {
            count -= 1;
            if count == 0 { Extent::Include } else { Extent::Continue }
        })
    }

    #[test]
    fn only_the_function_that_is_returned_counts() {
        assert_eq!(lex("0;xy;"), "Unused@0..5");
        assert_eq!(lex("0!a0!"), "Wrapped@0..2 Word@2..3 Wrapped@3..5");
        assert_eq!(lex("0?a"), "Earlier@0..2 Word@2..3");
        assert_eq!(lex("1;abcd"), "Replaced@0..5 Word@5..6");
    }

    #[test]
    fn recovery_bounds_an_extension_that_never_closes() {
        assert_eq!(lex("[[a\nb c"), "!UnfinishedToken@0..3 Word@4..5 Word@6..7");
    }

    #[test]
    fn and_ends_when_that_would_be_quadratic() {
        let line = format!("[[{}\n", "a".repeat(100_000));
        let errors: Vec<_> =
            table::Token::lex(&line.repeat(40)).with_spans().map(|it| it.1).collect();
        assert!(errors.len() < 40 && errors[0] == (0..line.len() - 1), "{errors:?}");
        assert_eq!(errors.last().unwrap().end, 40 * line.len());
    }

    #[test]
    fn a_frame_comes_as_soon_as_it_is_whole() {
        assert_eq!(lex("0:a3:éé1:"), "Frame@0..2 Word@2..3 Frame@3..9 !UnfinishedToken@9..11");
        on_both!(Token => {
            let lexer = &mut Token::lex_chunks();
            assert_eq!([ready(lexer, "0:"), ready(lexer, "1:a")], ["Frame@0..2", "Frame@2..5"]);
        });
    }
}

#[test]
fn the_token_after_an_emitted_one_is_left_to_the_emitted_code() {
    #[derive(lexgen::Lexer, Clone, Debug, PartialEq)]
    enum Token {
        #[token("!", |m| m.emit(Token::Extra))]
        Bang,
        Extra,
        #[regex("a+b?|a+cd+e")]
        Long,
    }

    // A careful scan of so long a token would need a scanner, which counts its own steps.
    let text = format!("!{}", "a".repeat(5000)).repeat(3);
    let mut lexer = <Token as lexgen::Lexer>::lex(&text);
    assert_eq!((lexer.by_ref().flatten().count(), lexer.__steps()), (9, text.len() as u64));
}
