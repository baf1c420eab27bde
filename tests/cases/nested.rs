//! `seek`, and `nested` on a lexer and on a match.

use allocation_counter::measure;
use lexgen::{Lexer, Location, Match, Span, Tokens};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = r"\s")]
enum Inner {
    #[regex(r"\b[0-9]+")]
    Int,
    #[token("]")]
    End,
    #[token("/")]
    #[regex(r"/\*[^;]*;")]
    Slash,
}

type Seen = Vec<(Span, usize)>;

macro_rules! on_both {
    ($name:ident => $body:block) => {{
        {
            use table::$name;
            $body
        }
        {
            use nfa::$name;
            $body
        }
    }};
}

/// `crate::common::lexer!` is for enums that streams can lex too.
macro_rules! on_engine {
    ($module:ident, $engine:literal) => {
        mod $module {
            use super::*;

            #[derive(Lexer, Clone, Debug, PartialEq)]
            #[lexer(engine = $engine)]
            #[lexer(in_memory, modes(Main, Deep: Main), extras = u32, skip = r"\s")]
            pub(super) enum Token {
                #[regex("[a-z🦀]+", |m| *m.extras += 1)]
                Word,
                #[token("(", push = Deep)]
                Open,
                #[token("!", |m| m.emit(Token::Word))]
                Bang,
                #[token("[", list)]
                List(Seen),
                #[token("{", |m| m.nested(|inner: &mut Tokens<Inner>| inner.nth(1).is_some()))]
                Pair,
            }

            fn list(m: &mut Match<Token>) -> Seen {
                m.nested(|inner: &mut Tokens<Inner>| {
                    let mut seen = Vec::new();
                    while inner.next() == Some(Ok(Inner::Int)) {
                        seen.push((inner.span(), inner.utf16_location().column));
                    }
                    inner.peek();
                    seen
                })
            }
        }
    };
}

on_engine!(table, "table");
on_engine!(nfa, "nfa");

#[test]
fn a_match_grows_to_where_the_inner_lexer_stopped() {
    on_both!(Token => {
        let list = Token::List(vec![(9..10, 6), (11..13, 1)]);
        let expected = [(Token::Word, 0..8), (list, 8..14), (Token::Word, 15..16)];
        let text = "🦀🦀[1\n22] a";
        assert_eq!(Token::lex(text).spanned().flatten().collect::<Vec<_>>(), expected);
        assert_eq!(Token::lex_bytes(text.as_bytes()).spanned().flatten().collect::<Vec<_>>(), expected);

        let between_invalid: Vec<_> = Token::lex_bytes(b"\xFF [1 \xFF2]").spanned().flatten().collect();
        assert_eq!(between_invalid, [(Token::List(vec![(3..4, 4)]), 2..5)]);
    });
}

#[test]
fn a_lexer_goes_on_there_with_its_own_modes_and_extras() {
    on_both!(Token => {
        let mut lexer = Token::lex("\u{FEFF}🦀(\n 12] b").with_max_mode_depth(9);
        lexer.nth(1);
        lexer.peek();
        let place = lexer.nested(|inner: &mut Tokens<Inner>| {
            assert_eq!([inner.next(), inner.next()], [Some(Ok(Inner::Int)), Some(Ok(Inner::End))]);
            inner.peek();
            inner.location()
        });
        assert_eq!((place, lexer.remainder()), (Location { line: 2, column: 4 }, " b"));
        assert_eq!((lexer.next(), lexer.mode_depth(), lexer.extras), (Some(Ok(Token::Word)), 1, 2));
        assert_eq!(lexer.location(), Location { line: 2, column: 6 });
    });
}

#[test]
fn assertions_see_the_text_before_and_emitted_tokens_still_come() {
    on_both!(Token => {
        let mut lexer = Token::lex("a1!2 b");
        lexer.next();
        assert!(lexer.nested(|inner: &mut Tokens<Inner>| inner.next()).unwrap().is_err());
        assert_eq!(lexer.next(), Some(Ok(Token::Bang)));
        assert_eq!(lexer.nested(|inner: &mut Tokens<Inner>| inner.next()), Some(Ok(Inner::Int)));
        let rest: Vec<_> = lexer.spanned().flatten().collect();
        assert_eq!(rest, [(Token::Word, 3..3), (Token::Word, 5..6)]);
    });
}

#[test]
fn a_lexer_of_another_text_in_its_place_moves_nothing() {
    let mut lexer = table::Token::lex("a");
    lexer.nested(|inner: &mut Tokens<Inner>| *inner = Inner::lex("1234").starting_at(3));
    assert_eq!(lexer.remainder(), "a");
}

#[test]
fn a_seek_goes_both_ways_and_keeps_the_modes() {
    on_both!(Token => {
        let mut lexer = Token::lex("(🦀🦀\nab cd");
        lexer.nth(3);
        for (offset, span, line, column) in [(11, 11..12, 2, 2), (2, 5..9, 1, 4), (14, 14..15, 2, 5)] {
            let _ = lexer.location();
            lexer.seek(offset);
            assert_eq!((lexer.next(), lexer.span(), lexer.mode_depth()), (Some(Ok(Token::Word)), span, 1));
            assert_eq!(lexer.utf16_location(), Location { line, column });
        }
    });
}

#[test]
fn a_piece_begins_the_text_for_assertions() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Anchored {
        #[regex(r"\Aa")]
        First,
        #[regex("(?m)^b")]
        Other,
    }

    let origin = Location { line: 3, column: 7 };
    let first = |text| Anchored::lex(text).with_origin(40, origin).next();
    assert_eq!([first("a"), first("b")], [Some(Ok(Anchored::First)), Some(Ok(Anchored::Other))]);
}

#[test]
fn it_needs_no_heap_and_counts_no_lines() {
    let text = "a\n{1 2".repeat(3000);
    let mut lexer = table::Token::lex(&text);
    let used = measure(|| assert_eq!(lexer.by_ref().flatten().count(), 6000));
    assert_eq!((used.count_total, lexer.__all_steps()), (0, text.len() as u64));
}

#[test]
fn each_inner_lexer_has_what_those_before_have_learnt() {
    for unit in ["a /* ", "a 1\n"] {
        let [small, large] = [400, 4000].map(|count| {
            let text = unit.repeat(count);
            let (mut lexer, mut steps) = (table::Token::lex(&text), 0);
            while lexer.next().is_some() {
                steps += lexer.nested(|inner: &mut Tokens<Inner>| {
                    let before = inner.__all_steps();
                    inner.next();
                    let _ = inner.location();
                    inner.__all_steps() - before
                });
            }
            steps
        });
        assert!(large <= 12 * small, "{unit}: {small} steps grew to {large}");
    }
}

/// Each scan of an `a` reads to the end of the text in vain, unless it knows of those before.
mod failed_scans {
    use lexgen::{Lexer, Match, Tokens};

    #[derive(Lexer)]
    #[lexer(skip = ";")]
    enum Costly {
        #[token("a")]
        Short,
        #[regex("a[a;]*b")]
        Long,
    }

    #[derive(Lexer)]
    #[lexer(in_memory, extras = u64)]
    enum Outer {
        #[token(";", |m: &mut Match<Outer>| *m.extras += m.nested(steps_of_one_token))]
        Semi,
    }

    fn steps_of_one_token<S: lexgen::Slice + ?Sized>(lexer: &mut Tokens<Costly, S>) -> u64 {
        let before = lexer.__all_steps();
        lexer.next();
        lexer.__all_steps() - before
    }

    #[track_caller]
    fn is_linear(steps: impl Fn(String) -> u64) {
        let [small, large] = [1000, 10_000].map(|count| steps(";a".repeat(count)));
        assert!(0 < large && large <= 12 * small, "{small} steps grew to {large}");
    }

    #[test]
    fn are_remembered_in_bytes_that_are_not_all_utf8() {
        for (before, after) in [(&b"\xFF"[..], &b""[..]), (b"", b"\xFF")] {
            is_linear(|text| {
                let bytes = [before, text.as_bytes(), after].concat();
                let mut lexer = Outer::lex_bytes(&bytes);
                lexer.by_ref().for_each(drop);
                lexer.extras
            });
        }
    }

    #[test]
    fn are_remembered_two_lexers_down() {
        is_linear(|text| {
            let (mut lexer, mut steps) = (Outer::lex(&text), 0);
            while !lexer.remainder().is_empty() {
                steps += lexer.nested(|inner: &mut Tokens<Outer>| inner.nested(steps_of_one_token));
            }
            steps
        });
    }

    #[test]
    fn are_remembered_under_the_same_enum() {
        for outer_tokens in 0..3 {
            is_linear(|text| {
                let (mut lexer, mut steps) = (Costly::lex(&text), 0);
                while !lexer.remainder().is_empty() {
                    steps += lexer.nested(steps_of_one_token);
                    (0..outer_tokens).for_each(|_| steps += steps_of_one_token(&mut lexer));
                }
                steps
            });
        }
    }
}
