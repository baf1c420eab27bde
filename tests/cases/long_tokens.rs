//! One long token of each kind of rule, in small chunks, on each input.

use std::cell::Cell;

use allocation_counter::measure;
use lexgen::{Extent, Grammar, Lexer};

use crate::common::{pieces, ready};

thread_local! {
    /// How many times a callback or an extender has been called.
    static CALLS: Cell<u64> = const { Cell::new(0) };
}

fn count() {
    CALLS.set(CALLS.get() + 1);
}

fn until_closer(next: Option<char>) -> Extent {
    count();
    if next == Some('>') { Extent::Include } else { Extent::Continue }
}

lexer! {
    #[derive(Clone)]
    #[lexer(modes(Main, Alike: Main, Other), manual_modes(Alike, Other))]
    #[lexer(skip("#a*!", |_| count()), more("~a{1,9}", |_| count()))]
    enum Token {
        #[regex("'a*'", |_| count())] Plain,
        #[token(";")] Semi,
        #[token("<", |_| count(), extend = |_| until_closer)] Extended,
        #[token("?", |_| count(), followed_by = "a*=")] Question,
        #[regex("a*=")] Answer,
        #[regex(r"\((?<inner>a*)\)")] Groups { inner: String },
        #[unmatched(|_| count(), merge)] Unmatched,
        #[regex(".+", mode = Other)] Line,
    }
}

/// A text that is `head`, many times `unit`, and `tail`.
struct Kind {
    head: &'static str,
    unit: &'static str,
    tail: &'static str,
    items: usize,
    /// The calls of the user's code for each unit, and besides.
    calls: [u64; 2],
}

const KINDS: [Kind; 7] = [
    Kind { head: "'", unit: "a", tail: "';", items: 2, calls: [0, 1] },
    Kind { head: "#", unit: "a", tail: "!;", items: 1, calls: [0, 1] },
    Kind { head: "", unit: "~a", tail: ";", items: 1, calls: [1, 0] },
    Kind { head: "<", unit: "a", tail: ">;", items: 2, calls: [1, 2] },
    Kind { head: "?", unit: "a", tail: "=;", items: 3, calls: [0, 1] },
    Kind { head: "(", unit: "a", tail: ");", items: 2, calls: [0, 0] },
    Kind { head: "", unit: "é", tail: ";", items: 2, calls: [0, 1] },
];

impl Kind {
    fn text(&self, units: usize) -> String {
        [self.head, &self.unit.repeat(units), self.tail].concat()
    }

    /// `run` lexes a text, and returns the numbers of its items and of the lexer's steps.
    #[track_caller]
    fn check_costs(&self, run: impl Fn(&str) -> (usize, u64)) {
        let [small, large] = [3000, 12_000].map(|units| {
            let (text, mut counts) = (self.text(units), (0, 0));
            CALLS.set(0);
            let used = measure(|| counts = run(&text));
            let calls = self.calls[0] * units as u64 + self.calls[1];
            assert_eq!((counts.0, CALLS.get()), (self.items, calls), "{}", self.text(2));
            assert!(used.bytes_max < 16 * text.len() as u64 + 50_000, "{}: {used:?}", self.text(2));
            [counts.1, used.bytes_total]
        });
        let is_linear = (0..2).all(|cost| large[cost] <= 6 * small[cost] + 1000);
        assert!(is_linear, "{}: {small:?} grew to {large:?}", self.text(2));
    }
}

#[test]
fn each_kind_costs_linear_work_on_each_input() {
    for kind in &KINDS {
        assert_eq!(items(kind.text(40)).len(), kind.items);
        on_both!(Token => {
            kind.check_costs(|text| {
                let mut lexer = Token::lex(text);
                (lexer.by_ref().count(), lexer.__all_steps())
            });
            kind.check_costs(|text| {
                let mut lexer = Token::lex_bytes(text.as_bytes());
                (lexer.by_ref().count(), lexer.__all_steps())
            });
            kind.check_costs(|text| {
                let chunks: Vec<_> = text.as_bytes().chunks(7).collect();
                let mut lexer = Token::lex_reader(pieces(&chunks));
                (lexer.by_ref().count(), lexer.__all_steps())
            });
            for peeks in [false, true] {
                kind.check_costs(|text| {
                    let (mut lexer, mut items) = (Token::lex_chunks(), 0);
                    for chunk in text.as_bytes().chunks(7) {
                        lexer.feed(chunk);
                        while !(peeks && lexer.needs_input()) && lexer.next_token().is_some() {
                            items += 1;
                        }
                    }
                    (items, lexer.__all_steps())
                });
            }
        });
    }
}

#[cfg(feature = "document")]
#[test]
fn each_kind_costs_linear_work_in_a_document() {
    for kind in &KINDS {
        on_both!(Token => {
            // A document does not count its steps. A scan that started over would show in the calls.
            kind.check_costs(|text| (lexgen::Document::<Token>::new(text).item_count(), 0));
        });
    }
}

#[test]
fn the_mode_changes_while_a_stream_is_dry_inside_each_kind() {
    for kind in &KINDS {
        let text = kind.text(100);
        let (first, rest) = text.as_bytes().split_at(51);
        on_both!(Token => {
            type Mode = <Token as Grammar>::Mode;
            let finish_in = |mode, peeks: bool| {
                let mut lexer = Token::lex_chunks();
                lexer.feed(first);
                assert!(if peeks { lexer.peek().is_none() } else { lexer.next_token().is_none() });
                lexer.switch_mode(mode);
                lexer.feed(rest);
                lexer.finish();
                ready(&mut lexer, "")
            };
            for peeks in [false, true] {
                assert_eq!(finish_in(Mode::Alike, peeks), lex(&text));
            }
            assert_eq!(finish_in(Mode::Other, true), format!("Line@0..{}", text.len()));
            // Text that `next_token` has gathered stays gathered, so the line may start later.
            assert!(finish_in(Mode::Other, false).ends_with(&format!("..{}", text.len())));
        });
    }
}
