//! What becomes of a peek, and of what its callbacks have done.

use allocation_counter::measure;
use lexgen::{Grammar, Lexer};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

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
fn a_peek_is_undone_rightly_after_its_stream_has_discarded_text() {
    on_both!(Token => {
        let (mut lexer, length) = (Token::lex_chunks(), 10_000);
        lexer.feed(";".repeat(length).as_bytes());
        lexer.feed(b" ab");
        assert_eq!(std::iter::from_fn(|| lexer.next_token()).take(length).count(), length);
        // The peek runs the callback of the space and then waits. The next feed discards the semicolons.
        assert_eq!(lexer.peek(), None);
        lexer.feed(b"c;");
        lexer.finish();
        lexer.switch_mode(<Token as Grammar>::Mode::C);
        assert_eq!(lexer.span(), length - 1..length);
        assert_eq!((lexer.next_token(), lexer.slice()), (Some(Ok(Token::Rest)), " abc;"));
    });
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

#[test]
fn a_peek_past_a_byte_order_mark_leaves_no_trace_for_other_rules() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Text {
        #[token("a")]
        A,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(bytes)]
    enum Bytes {
        #[regex(r"\Aa")]
        First,
        #[regex("(?s:.)")]
        Any,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(keep_bom)]
    enum Kept {
        #[regex(r"\Aa")]
        First,
        #[regex("(?s:.)")]
        Any,
    }

    fn last<'s, T: Lexer<'s>>(lexer: &mut lexgen::Tokens<'s, T, [u8]>) -> Option<(T, usize)> {
        core::iter::from_fn(|| Some((lexer.next()?.ok()?, lexer.location().column))).last()
    }

    // The long text has a line index.
    for (rest, length) in [("a".into(), 1), ("a".repeat(5000), 5000)] {
        let text = format!("\u{FEFF}{rest}");
        let passed = |how| {
            let mut lexer = Text::lex_bytes(text.as_bytes());
            match how {
                "peek" => drop(lexer.peek()),
                "seek" => {
                    lexer.nth(length - 1);
                    assert_eq!(lexer.location().column, length);
                    lexer.seek(0);
                    assert_eq!(lexer.location().column, 1);
                }
                _ => {}
            }
            lexer
        };
        for how in ["nothing", "peek", "seek"] {
            assert_eq!(last(&mut passed(how).morph()), Some((Bytes::Any, 3 + length)), "{how}");
            assert_eq!(last(&mut passed(how).morph()), Some((Kept::Any, 1 + length)), "{how}");
            assert_eq!(passed(how).nested(last), Some((Bytes::Any, 3 + length)), "{how}");
        }

        // With a pushed mode, a lexer and its clone share the index from the start.
        let mut lexer = passed("nothing");
        lexer.push_mode(()).unwrap();
        let kept = lexer.clone().morph::<Kept>().starting_at(text.len());
        assert_eq!(kept.location().column, 2 + length);
        assert_eq!(lexer.starting_at(text.len()).location().column, 1 + length);
    }
}
