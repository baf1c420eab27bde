//! What a language's author can make an error cover and say.

use std::error::Error as _;
use std::io::{self, Read};

use crate::common::{Item, agree, all, engines, show};
use lexgen::dynamic::{Builder, Recover, Rule};
use lexgen::{Checkpoint, Error, ErrorKind, Lexer, Location, Match, Skip};

fn at(line: usize, column: usize) -> Location {
    Location { line, column }
}

mod without_help {
    use super::*;

    lexer! {
        #[lexer(skip = r"\s+")]
        enum Token {
            #[regex("[a-z]+")] Word,
            #[regex(r#""([^"\\]|\\[n"\\])*""#)] Str,
            #[token(";")] Semi,
        }
    }

    #[test]
    fn the_error_names_the_character_at_which_the_token_failed() {
        let items = items("say \"a\n🦀\\qcd");
        let error = items[1].error();
        assert_eq!((error.span(), error.stopped_at()), (4..12, Some(12)));
        assert!(error.message().contains("`q`"), "{error}");
        assert_eq!((error.end_location(), error.utf16_end_location()), (at(2, 3), at(2, 4)));
    }

    #[test]
    fn only_unmatched_text_has_such_a_character() {
        assert_eq!(items(" ?")[0].error().stopped_at(), Some(1));
        assert_eq!(items(b"\xFF\xFEa")[0].error().stopped_at(), None);
    }

    #[test]
    fn a_lexer_says_where_its_item_ends() {
        on_both!(Token => {
            let mut lexer = Token::lex("a \"\r\n🦀\" b");
            lexer.nth(1);
            assert_eq!((lexer.end_location(), lexer.utf16_end_location()), (at(2, 3), at(2, 4)));
            assert_eq!(lexer.location(), at(1, 3));
        });
    }
}

mod invalid_rules {
    use super::*;

    lexer! {
        #[lexer(skip = r"\s+", define(part = r#"[^"\\]|\\[n"\\]"#))]
        #[lexer(invalid(r#""(?&part)*(?<here>\\[^n"\\])([^"\\]|\\.)*""#, "no such escape"))]
        #[lexer(invalid("[0-9]+[a-z]+", "a number runs into a name"))]
        enum Token {
            #[regex("[a-z]+")] Word,
            #[regex(r#""(?&part)*""#)] Str,
            #[token(";")] Semi,
        }
    }

    #[test]
    fn one_error_points_at_the_part_in_the_authors_words() {
        let items = items(r#"say "ab\qcd"; next;"#);
        assert_eq!(show(&items), "Word@0..3 !Invalid@4..12 Semi@12..13 Word@14..18 Semi@18..19");
        let error = items[1].error();
        assert_eq!((error.message(), error.span()), ("no such escape", 7..9));
        assert_eq!((error.location(), error.end_location()), (at(1, 8), at(1, 10)));
    }

    #[test]
    fn without_a_group_it_covers_the_match() {
        let error = items(" 1st")[0].error().clone();
        assert_eq!((error.message(), error.span()), ("a number runs into a name", 1..4));
    }

    #[test]
    fn the_builder_has_them_too() {
        let rules = Builder::new().rule(Rule::regex("Bad", "a(?<here>b)c").invalid("no b"));
        let items = agree(&all(&engines(&rules)), b"abc");
        let error = items[0].error();
        assert_eq!(
            (error.kind(), error.message(), error.span()),
            (ErrorKind::Invalid, "no b", 1..2)
        );
    }
}

mod failing_at_a_part {
    use super::*;

    lexer! {
        #[lexer(skip = r"\s+")]
        enum Token {
            #[regex("[0-9]+", |m| if let Some(at) = m.slice().find('9') { m.fail_at(at..at + 1, "not octal") })]
            Octal,
            #[regex("é+", |m| m.fail_at(3..99, String::from("far")))] Far,
            #[regex(r"[0-9]+\.", |_| Err::<(), _>("a digit must follow the point"))] Bad,
            #[eof(|m| if m.span().start == 0 { Err("nothing to read") } else { Ok(Skip) })] End,
        }
    }

    #[test]
    fn the_error_points_at_it_and_keeps_the_cause() {
        let items = items("17\n 197 1");
        assert_eq!(show(&items), "Octal@0..2 !Callback@4..7 Octal@8..9");
        let error = items[1].error();
        assert_eq!(
            (error.span(), error.location(), error.message()),
            (5..6, at(2, 3), "not octal")
        );
        assert_eq!(error.downcast_ref(), Some(&"not octal"));
    }

    #[test]
    fn the_part_is_kept_to_whole_characters_of_the_match() {
        assert_eq!(items("éé 1")[0].error().span(), 2..4);
    }

    #[test]
    fn a_rule_that_exists_to_report_an_error_speaks_for_itself() {
        assert_eq!(items("4.")[0].error().message(), "a digit must follow the point");
        assert_eq!(items("")[0].error().message(), "nothing to read");
    }
}

#[test]
fn recovery_bounds_what_unmatched_text_takes_with_it() {
    let rules =
        Builder::new().rule(Rule::regex("Note", "%[^%]*%")).rule(Rule::regex("Word", r"\w+"));
    let rules = rules.rule(Rule::regex("Space", r"\s+").skip());
    let lex = |rules: Builder| show(&agree(&all(&engines(&rules)), "%é b\r\nc".as_bytes()));
    assert_eq!(lex(rules.clone()), "!UnfinishedToken@0..8");
    assert_eq!(lex(rules.clone().recover(Recover::Line)), "!UnfinishedToken@0..5 Word@7..8");
    let expected = "!UnfinishedToken@0..1 Word@1..3 Word@4..5 Word@7..8";
    assert_eq!(lex(rules.recover(Recover::Character)), expected);
}

mod recovering {
    use super::*;

    lexer! {
        #[lexer(recover = "line", skip = r"\s+")]
        enum Token { #[regex("<[^>]*>")] Tag, #[regex("[a-z]+")] Word }
    }

    #[test]
    fn it_is_linear_though_every_line_fails_at_the_end() {
        assert_eq!(
            items("<a\n<b\nc").iter().map(|item| item.span.clone()).collect::<Vec<_>>(),
            [0..2, 3..5, 6..7]
        );
        on_both!(Token => {
            let [small, large] = [400, 4000].map(|lines| {
                let text = "<a\n".repeat(lines);
                let (mut memory, mut reader) = (Token::lex(&text), Token::lex_reader(text.as_bytes()));
                assert_eq!((memory.by_ref().count(), reader.by_ref().count()), (lines, lines));
                memory.__all_steps() + reader.__all_steps()
            });
            assert!(large <= 11 * small, "{small} steps grew to {large}");
        });
    }
}

mod merging {
    lexer! {
        enum Token<'s> {
            #[regex(r"\{\{[a-z]+\}\}")] Hole,
            #[unmatched(merge)] Text(&'s str),
        }
    }

    #[test]
    fn a_run_of_unmatched_text_is_one_token() {
        assert_eq!(
            lex("é {a{{b}}{{c}} {{"),
            r#"Text("é {a")@0..5 Hole@5..10 Hole@10..15 Text(" {{")@15..18"#
        );
        assert_eq!(lex(b"ab\xFFc"), r#"Text("ab")@0..2 !InvalidUtf8@2..3 Text("c")@3..4"#);
    }

    #[test]
    fn also_in_a_long_text() {
        let items = items(("some { words ".repeat(9) + "{{x}}").repeat(40));
        let lengths: Vec<_> = items.iter().map(|item| item.span.len()).collect();
        assert_eq!(lengths, [117, 5].repeat(40));
    }
}

#[test]
fn any_cause_comes_back_with_its_type() {
    fn too_big() -> std::num::ParseIntError {
        "300".parse::<u8>().unwrap_err()
    }

    #[derive(Lexer, Debug)]
    enum Token {
        #[token("a", |_| Err::<(), _>(String::from("owned")))]
        #[token("b", |_| Err::<(), _>("static"))]
        #[token("c", |_| Err::<(), Box<dyn std::error::Error>>(too_big().into()))]
        #[token("d", |_| Err::<(), Box<dyn std::error::Error + Send + Sync>>(too_big().into()))]
        #[token("e", |_| Err::<(), _>(anyhow::Error::new(too_big()).context("in a number")))]
        Never,
    }

    let errors: Vec<Error> = Token::lex("abcde").map(Result::unwrap_err).collect();
    assert_eq!(errors[0].downcast_ref(), Some(&String::from("owned")));
    assert_eq!(errors[1].downcast_ref(), Some(&"static"));
    let boxed = errors[2].downcast_ref::<Box<dyn std::error::Error>>();
    assert_eq!(boxed.and_then(|it| it.downcast_ref()), Some(&too_big()));
    assert!(errors[3].downcast_ref::<Box<dyn std::error::Error + Send + Sync>>().is_some());
    assert_eq!(errors[3].source().map(ToString::to_string), Some(too_big().to_string()));
    let any = errors[4].downcast_ref::<anyhow::Error>();
    assert_eq!(any.and_then(|it| it.downcast_ref()), Some(&too_big()));
    assert_eq!(errors.into_iter().next().unwrap().downcast(), Ok(String::from("owned")));
}

mod dying_readers {
    use super::*;

    lexer! { enum Token { #[regex("[0-9]+")] Int } }

    /// Gives `100`, then an error, then `1`.
    struct Failing(Option<io::Error>);

    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            self.0.take().map_or(Ok(0), Err)
        }
    }

    fn after(error: impl Fn() -> io::Error) -> String {
        let reader = || b"100".chain(Failing(Some(error()))).chain(&b"1"[..]);
        let items: [Vec<Item>; 2] = [
            crate::common::read_all(table::Token::lex_reader(reader())),
            crate::common::read_all(nfa::Token::lex_reader(reader())),
        ];
        assert_eq!(show(&items[0]), show(&items[1]));
        show(&items[0])
    }

    #[test]
    fn a_time_out_that_the_reader_makes_up_may_be_retried() {
        assert_eq!(
            after(|| io::ErrorKind::TimedOut.into()),
            format!("!NotReady@0..0 {}", lex("1001"))
        );
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_connection_that_timed_out_is_dead() {
        assert_eq!(after(|| io::Error::from_raw_os_error(110)), "!Io@0..3");
    }
}

mod line_ends {
    use super::*;

    lexer! {
        #[derive(Clone)]
        enum Token {
            #[regex("[a-z]+")] Word,
            #[regex(r"[\r\n]", |m| m.emit(Token::After))] End,
            After,
        }
    }

    #[test]
    fn the_place_after_a_carriage_return_does_not_depend_on_the_cut() {
        let places: Vec<_> =
            items("ab\r\ncd").iter().map(|item| item.location.to_string()).collect();
        assert_eq!(places, ["1:1", "1:3", "2:1", "1:4", "2:1", "2:1"]);
        on_both!(Token => {
            let (mut memory, mut fed) = (Token::lex("ab\r\ncd"), Token::lex_chunks());
            fed.feed(b"ab\r");
            assert_eq!(memory.nth(1), [fed.next_token(), fed.next_token()][1]);
            assert_eq!(memory.checkpoint().location(), fed.checkpoint().location());
        });
    }
}

mod states {
    use super::*;

    lexer! {
        enum Token { #[regex("(?m)^#")] Directive, #[regex("(?s).")] Other }
    }

    #[test]
    fn an_assertion_tells_two_checkpoints_apart() {
        assert_eq!([lex("a#"), lex("\n#")], ["Other@0..1 Other@1..2", "Other@0..1 Directive@1..2"]);
        on_both!(Token => {
            let after_one = |text| {
                let mut lexer = Token::lex(text);
                lexer.next();
                lexer.checkpoint()
            };
            assert!(!after_one("a#").same_state(&after_one("\n#")));
            assert!(after_one("a#").same_state(&after_one("b#")));
        });
    }

    #[test]
    fn threads_may_share_a_checkpoint() {
        let checkpoint: Checkpoint<table::Token> = table::Token::lex("a").checkpoint();
        let offset = std::thread::scope(|scope| scope.spawn(|| checkpoint.offset()).join());
        assert_eq!(offset.unwrap(), 0);
    }
}

/// The manual's indentation recipe in two modes, with extras of the given type.
macro_rules! indentation {
    ($module:ident, $($derive:ident),*) => {
        mod $module {
            use super::*;

            #[derive(Default, $($derive),*)]
            struct State {
                open: Vec<usize>,
                lines: usize,
            }

            lexer! {
                #[derive(Clone)]
                #[lexer(modes(A, B), manual_modes(B), extras = State)]
                #[lexer(skip(r"\n *", indent, mode = *), skip(";", |m| m.extras.lines += 1, mode = *))]
                enum Token { #[regex("[a-z]+", mode = *)] Word, Indent, Dedent }

                fn indent(m: &mut Match<Token>) -> Skip {
                    let width = m.slice().len() - 1;
                    m.extras.lines += 1;
                    while m.extras.open.last().is_some_and(|&open| open > width) {
                        m.extras.open.pop();
                        m.emit(Token::Dedent);
                    }
                    if width > m.extras.open.last().copied().unwrap_or(0) {
                        m.extras.open.push(width);
                        m.emit(Token::Indent);
                    }
                    Skip
                }
            }

            #[test]
            fn a_peek_before_a_change_of_mode_loses_and_doubles_nothing() {
                const TEXT: &str = "a\n  b;;c\nd";
                let expected: Vec<_> = items(TEXT).into_iter().map(|item| item.value.unwrap()).collect();
                macro_rules! check {
                    ($lexer:expr, $next:ident, $mode:expr) => {
                        for taken in 0..expected.len() {
                            let (mut lexer, mut tokens) = ($lexer, Vec::new());
                            loop {
                                if tokens.len() == taken {
                                    lexer.peek();
                                    lexer.switch_mode($mode);
                                }
                                let Some(token) = lexer.$next() else { break };
                                tokens.push(format!("{:?}", token.unwrap()));
                            }
                            assert_eq!((&tokens, lexer.extras.lines), (&expected, 4), "{taken}");
                        }
                    };
                }
                on_both!(Token => {
                    let mode = <Token as lexgen::Grammar>::Mode::B;
                    check!(Token::lex(TEXT), next, mode);
                    check!(Token::lex_reader(TEXT.as_bytes()), next_token, mode);
                });
            }
        }
    };
}

indentation!(with_extras_that_clone, Clone);
indentation!(with_extras_that_do_not,);

mod mostly_stray {
    use super::*;

    lexer! { enum Token { #[token("*/")] End, #[token("\n")] Line, #[token("🦀")] Crab } }

    #[test]
    fn each_character_is_an_error_with_all_its_details() {
        let text = format!("\r\nab*c🦀d\re{}*/\n~", " ".repeat(5000));
        let items = items(&text);
        assert_eq!(items.len(), 5013);
        for item in items.iter().filter(|item| item.value.is_err() && item.slice != b"*") {
            let (error, char) = (item.error().clone(), char::from(item.slice[0]));
            assert_eq!(error.message(), format!("unexpected character `{}`", char.escape_debug()));
            assert_eq!(
                (error.span(), error.stopped_at()),
                (item.span.clone(), Some(item.span.start))
            );
            assert_eq!(
                (error.location(), error.utf16_location().column),
                (item.location, item.utf16_column)
            );
            assert!(char == '\r' || error.end_location().column == item.location.column + 1);
            assert!(error.source().is_none() && error.downcast::<u8>().is_err());
        }
        assert_eq!([items[7].location, items[5010].location], [at(2, 6), at(3, 5002)]);
    }
}

mod descriptions {
    use lexgen::{ErrorKind, Lexer};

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

mod parts {
    lexer! {
        enum Token<'s> {
            #[regex("[0-9]{3}", |m| { m.emit_slice(0..3, |text| Token::Part(text)); lexgen::Skip })] Part(&'s str),
            #[regex("x{2}", |m| m.fail_at(1..2, "no"))] Failed,
            #[regex("y{2}", |m| m.give_back(0))] Whole,
        }
    }

    #[test]
    fn an_invalid_byte_after_the_match_does_not_shorten_one() {
        assert_eq!(lex(b"100\xB0"), r#"Part("100")@0..3 !InvalidUtf8@3..4"#);
        assert_eq!(items(b"xx\xB0")[0].error().span(), 1..2);
        assert_eq!(lex(b"yy\xB0"), "Whole@0..2 !InvalidUtf8@2..3");
    }
}

mod causes {

    use allocation_counter::measure;

    use lexgen::{ErrorKind, Lexer, Match};

    #[derive(Lexer, Debug)]
    enum Inner {
        #[token("a")]
        A,
    }

    fn inner(m: &mut Match<Token>) -> Result<(), lexgen::Error> {
        Inner::lex(m.slice())
            .with_origin(m.span().start, m.location())
            .try_for_each(|it| it.map(drop))
    }

    #[derive(Lexer, Debug)]
    enum Token {
        #[regex("a+b", inner)]
        #[regex("[0-9]+", |m| Err::<(), _>(m.slice()))]
        #[token("!", |_| Err::<(), Box<dyn std::error::Error + Send>>(Box::new(Counted)))]
        Never,
    }

    static DROPS: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);

    #[derive(Debug)]
    struct Counted;

    impl std::fmt::Display for Counted {
        fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("counted")
        }
    }

    impl std::error::Error for Counted {}

    impl Drop for Counted {
        fn drop(&mut self) {
            DROPS.fetch_add(1, std::sync::atomic::Ordering::SeqCst);
        }
    }

    fn error(text: &str) -> lexgen::Error {
        Token::lex(text).next().unwrap().unwrap_err()
    }

    #[test]
    fn another_lexers_error_shows_its_own_place_alone() {
        let error = error("aaab");
        assert_eq!(error.to_string(), "unexpected character `b` at line 1, column 4");
        assert_eq!(
            (error.message(), error.kind()),
            ("unexpected character `b`", ErrorKind::Callback)
        );
    }

    #[test]
    fn another_thread_drops_a_cause_that_is_send() {
        let error = error("!");
        std::thread::spawn(move || drop(error)).join().unwrap();
        assert_eq!(DROPS.load(std::sync::atomic::Ordering::SeqCst), 1);
    }

    #[test]
    fn a_slice_of_the_input_is_not_kept_for_ever() {
        let used = measure(|| {
            for text in (0..100).map(|number| number.to_string()) {
                let error = error(&text);
                assert_eq!(
                    (error.downcast_ref::<&str>(), error.downcast_ref()),
                    (None, Some(&text))
                );
            }
        });
        assert_eq!(used.bytes_current, 0);
    }
}
