//! Where two features meet. `hidden_calls.rs` has the same at random.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::common::{read_all, ready, show};
use allocation_counter::measure;
use lexgen::dynamic::{Builder, Rule, Ties};
use lexgen::{ErrorKind, Grammar, Lexer, Match, until};

mod merged_text {
    lexer! {
        enum Token {
            #[token("]]>")] End,
            #[regex(r"<[^>]*>")] Tag,
            #[token("&")] And,
            #[unmatched(merge)] Text,
        }
    }

    #[test]
    fn it_never_covers_a_place_where_a_rule_matches() {
        assert_eq!(lex("a[0]]]>b"), "Text@0..4 End@4..7 Text@7..8");
        assert_eq!(lex("é<a&b"), "Text@0..4 And@4..5 Text@5..6");
        assert_eq!(lex(b"<a\xFF&"), "Text@0..2 !InvalidUtf8@2..3 And@3..4");
    }
}

mod peeking {
    use super::*;

    thread_local!(static MADE: Cell<u32> = const { Cell::new(0) });

    lexer! {
        #[lexer(modes(A, B: A, C), manual_modes(B, C), extras = Vec<u32>, skip(" ", |m| m.extras.push(0)))]
        enum Token {
            #[regex("[a-z]+", |m| { MADE.set(MADE.get() + 1); m.extras.push(1) })] Word,
            #[token("(", |m| m.extras.push(2), push = A)] Open,
            #[token(")", pop)] Close,
            #[token(";")] Semi,
            #[token("!", |_| -> () { panic!("a callback's own fault") })] Panic,
            #[regex(".+", mode = C)] Rest,
        }
    }

    /// Runs a block on a lexer of each input.
    macro_rules! on_each {
        ($text:expr, $lexer:ident, $next:ident, $mode:ident => $body:block) => {
            on_both!(Token => {
                #[allow(dead_code)]
                type $mode = <Token as Grammar>::Mode;
                macro_rules! with {
                    ($made:expr, $method:ident) => {{
                        let mut $lexer = $made;
                        macro_rules! $next { () => { $lexer.$method().map(|it| format!("{:?}", it.unwrap())) } }
                        $body
                    }};
                }
                let mut chunks = Token::lex_chunks();
                chunks.feed($text.as_bytes());
                chunks.finish();
                with!(Token::lex($text), next);
                with!(Token::lex_reader($text.as_bytes()), next_token);
                with!(chunks, next_token);
            })
        };
    }

    #[test]
    fn a_mode_that_lexes_the_text_alike_keeps_the_peek_and_a_write_after_it() {
        for (text, token, extras) in
            [(" a", "Word", &[0, 1, 7][..]), (" ;", "Semi", &[0, 7]), ("(", "Open", &[2, 7])]
        {
            on_each!(text, lexer, next, Mode => {
                MADE.set(0);
                lexer.peek();
                lexer.extras.push(7);
                lexer.switch_mode(Mode::B);
                assert_eq!((next!().unwrap(), &lexer.extras[..]), (token.into(), extras));
                assert_eq!(MADE.get(), u32::from(token == "Word"));
                let _ = lexer.pop_mode();
                assert_eq!(lexer.mode(), Mode::B);
            });
        }
    }

    #[test]
    fn a_mode_that_lexes_it_differently_undoes_the_peek() {
        on_each!(" a", lexer, next, Mode => {
            lexer.peek();
            lexer.switch_mode(Mode::B);
            lexer.switch_mode(Mode::C);
            assert_eq!((next!().unwrap(), lexer.span(), lexer.extras.len()), ("Rest".into(), 0..2, 0));
        });
    }

    #[test]
    fn after_a_panic_in_a_peek_each_token_comes_once() {
        assert_eq!(lex("a;"), "Word@0..1 Semi@1..2");
        on_each!("a!;", lexer, next, Mode => {
            assert_eq!(next!().unwrap(), "Word");
            assert!(catch_unwind(AssertUnwindSafe(|| lexer.peek().is_some())).is_err());
            assert_eq!(lexer.span(), 0..1);
            assert_eq!([next!(), next!()], [Some("Semi".into()), None]);
        });
    }

    #[test]
    fn a_peeked_token_is_made_once() {
        struct Dropped;
        impl Drop for Dropped {
            fn drop(&mut self) {
                MADE.set(MADE.get() + 1);
            }
        }
        #[derive(Lexer)]
        enum Token {
            #[token("a", |_| Dropped)]
            A(#[allow(dead_code)] Dropped),
        }
        let (mut memory, mut reader) = (Token::lex("aaa"), Token::lex_reader(&b"aaa"[..]));
        while memory.peek().and(reader.peek()).is_some() {
            drop((memory.next(), reader.next()));
        }
        assert_eq!(MADE.get(), 6);
    }

    #[test]
    fn without_undo_a_peek_never_copies_the_extras() {
        #[derive(Lexer)]
        #[lexer(modes(A, B), manual_modes(B), extras = Vec<usize>, undo_peek = false)]
        enum Token {
            #[token("a", |m| m.extras.push(0))]
            A,
        }
        let text = "a".repeat(4000);
        let mut lexer = Token::lex(&text);
        let used = measure(|| {
            while lexer.peek().is_some() {
                lexer.next();
            }
        });
        assert!(lexer.extras.len() == 4000 && used.bytes_total < 100_000, "{used:?}");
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

mod the_end {
    use super::*;

    lexer! {
        #[lexer(modes(Main, Str, Hole: Main), skip = r"\s")]
        enum Token {
            #[regex("[a-z]+")] Word,
            #[token("\"", push = Str)] #[token("\"", mode = Str, pop)] Quote,
            #[regex(r#"[^"$]+"#, mode = Str)] Text,
            #[token("${", mode = [Main, Str], push = Hole)] Open,
            #[eof] End,
        }
    }

    #[test]
    fn each_open_mode_needs_an_eof() {
        let items = items("\"${b");
        assert_eq!(show(&items), "Quote@0..1 Open@1..3 Word@3..4 !UnclosedMode@4..4 End@4..4");
        let error = items[3].error();
        assert_eq!((error.message(), error.span()), ("the input ends inside mode `Str`", 0..1));
        assert_eq!(lex("${b"), "Open@0..2 Word@2..3 End@3..3");
    }

    #[test]
    fn a_checkpoint_after_the_last_item_goes_on_with_new_text_in_the_open_modes() {
        let cases =
            [("a\n", "Word@2..3 End@4..4"), ("\"\n", "Text@2..4 !UnclosedMode@4..4 End@4..4")];
        for (first, expected) in cases {
            on_both!(Token => {
                let mut lexer = Token::lex(first);
                lexer.by_ref().for_each(drop);
                let end = lexer.checkpoint();
                assert!(end.same_state(&end));
                assert_eq!(show(&read_all(Token::lex_reader(&b"b\n"[..]).resume(end.clone()))), expected);
                let whole = format!("{first}b\n");
                assert_eq!(Token::lex(&whole).resume(end.clone()).count(), expected.split(' ').count());
                assert_eq!(Token::lex(first).resume(end.clone()).next(), None);
                assert_eq!(read_all(Token::lex_reader(&b""[..]).resume(end)), []);
            });
        }
    }
}

mod extending {
    use super::*;

    lexer! {
        #[lexer(recover = "line", skip = r"\s")]
        enum Token {
            #[token("[[", extend = |_| until("]]"))] Long,
            #[regex("[0-9]:", extend = |m| m.next_bytes(m.slice()[..1].parse().unwrap()))] Frame,
            #[regex("[a-z]")] Word,
        }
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

mod causes {
    use super::*;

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

#[test]
fn refused_ties_say_when_the_search_has_run_out() {
    let rules = |priority| {
        let rules = Builder::new().ties(Ties::Refuse).table_budget(0);
        let rules = rules.rule(Rule::regex("A", "[ab]*a[ab]{30}"));
        rules.rule(Rule::regex("B", "[ab]*b[ab]{30}").priority(priority)).build()
    };
    let words = rules(0).unwrap_err().to_string();
    assert!(words.contains("cannot tell whether rules `A` and `B` tie"), "{words}");
    assert!(rules(1).is_ok());
}

#[test]
fn bytes_that_spell_a_character_are_as_specific_as_one() {
    for (pattern, priority) in [(r"\xC3\xA9", 2), (r"a(?:\xC3)\xA9", 4), (r"\xC3\xA9\xFF", 6)] {
        let rules = Builder::new().ties(Ties::Specific).rule(Rule::regex("A", pattern));
        let rules = rules.rule(Rule::regex("B", "(?s:.)+").priority(priority));
        let words = rules.build_bytes().unwrap_err().to_string();
        assert!(words.contains(&format!("at priority {priority}")), "{words}");
    }
}
