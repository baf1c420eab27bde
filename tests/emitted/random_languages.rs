//! A list holds what the simulation's iterator gives, in random languages whose tokens come from blocks.

#[path = "../oracle/dice.rs"]
#[allow(dead_code, reason = "the oracle uses the rest")]
mod dice;
#[path = "../oracle/language.rs"]
#[allow(dead_code, reason = "the build script uses the rest")]
mod language;

use std::fmt::Debug;

use dice::Random;
use lexgen::{Error, HasKind, Lexer, Location, Slice, Span, Tokens};

/// All that lexing a text gives. A token is as `Debug` shows it.
#[derive(Debug, Default, PartialEq)]
struct Lexed {
    items: Vec<(Result<String, Error>, Span)>,
    /// Each has the index of the item that follows it.
    trivia: Vec<(String, Span, usize)>,
    /// The start of each match whose callback has run, in order.
    callbacks: Vec<usize>,
}

/// What is done with a lexer before the rest of its text is taken.
#[derive(Clone, Copy, Debug)]
struct Opening {
    origin: usize,
    taken: usize,
    peeks: bool,
}

struct Case {
    seed: u64,
    words: &'static [&'static str],
    iterated: fn(&[u8], Opening) -> Lexed,
    /// These two also say how many items came from blocks.
    listed_text: fn(&str, Opening) -> (Lexed, usize),
    listed_bytes: fn(&[u8], Opening) -> (Lexed, usize),
}

macro_rules! case {
    ($name:ident, $seed:literal, $words:expr, $options:tt, $variants:tt) => {
        mod $name {
            use super::*;

            token_type!(emitted, "table", $options, $variants);
            token_type!(simulated, "nfa", $options, $variants);

            pub(super) const CASE: Case = Case {
                seed: $seed,
                words: &$words,
                iterated: |bytes, how| iterate(open(simulated::Token::lex_bytes(bytes), how)),
                listed_text: |text, how| list(open(emitted::Token::lex(text), how)),
                listed_bytes: |bytes, how| list(open(emitted::Token::lex_bytes(bytes), how)),
            };
        }
    };
}

macro_rules! token_type {
    ($module:ident, $engine:literal, [$($options:tt)*], $variants:tt) => {
        #[allow(dead_code, reason = "fields are read through `Debug`")]
        mod $module {
            #[derive(lexgen::Lexer, Clone, Debug)]
            #[lexer(engine = $engine, $($options)*)]
            pub(super) enum Token<'s> $variants
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/languages.rs"));

trait Token<'s>: Lexer<'s, Extras = Vec<usize>> + HasKind + Debug {}

impl<'s, T: Lexer<'s, Extras = Vec<usize>> + HasKind + Debug> Token<'s> for T {}

fn open<'s, T: Token<'s>, S: Slice + ?Sized>(
    lexer: Tokens<'s, T, S>,
    how: Opening,
) -> Tokens<'s, T, S> {
    let mut lexer = lexer.with_origin(how.origin, Location { line: 1, column: 1 });
    lexer.by_ref().take(how.taken).for_each(drop);
    if how.peeks {
        lexer.peek();
    }
    lexer
}

fn iterate<'s, T: Token<'s>>(mut lexer: Tokens<'s, T, [u8]>) -> Lexed {
    let mut lexed = Lexed::default();
    while let Some(item) = lexer.next() {
        match item {
            Ok(token) if token.__is_trivia() => {
                lexed.trivia.push((format!("{token:?}"), lexer.span(), lexed.items.len()))
            }
            item => lexed.items.push((item.map(|token| format!("{token:?}")), lexer.span())),
        }
    }
    Lexed { callbacks: lexer.extras, ..lexed }
}

fn list<'s, T: Token<'s>, S: Slice + ?Sized>(mut lexer: Tokens<'s, T, S>) -> (Lexed, usize) {
    let (list, mut lexed) = (lexer.list(), Lexed::default());
    let mut cursor = list.cursor();
    loop {
        let index = lexed.items.len();
        lexed
            .trivia
            .extend(cursor.trivia().map(|(token, span)| (format!("{token:?}"), span, index)));
        let item = match (cursor.token(), cursor.error()) {
            (Some(token), _) => Ok(format!("{token:?}")),
            (None, Some(error)) => Err(error.clone()),
            (None, None) => break,
        };
        lexed.items.push((item, cursor.bump().span()));
    }
    (Lexed { callbacks: lexer.extras, ..lexed }, list.__items_from_blocks())
}

/// Returns how many items there were, and how many of those came from blocks.
fn check(case: &Case) -> (usize, usize) {
    let (random, mut counts) = (&mut Random(case.seed), (0, 0));
    // A list pauses its blocks where they stop too often, so most words must be ones that they take.
    let is_easy = |word: &&str| {
        let how = Opening { origin: 0, taken: 0, peeks: false };
        (case.listed_text)(&format!("{word} ").repeat(300), how).1 > 100
    };
    let easy: Vec<_> = case.words.iter().copied().filter(is_easy).collect();
    let words = [case.words, &easy.repeat(12)].concat();
    // The tokens of each text come to stand at every distance from the start of a block.
    for shift in 0..64 {
        let mut text = b"a".repeat(shift);
        let (length, rarity) = ([520, 600, 1200, 3000][random.below(4)], [5, 30][random.below(2)]);
        text.extend(language::text(&words, random, length, rarity));
        let origin = [0, 0, 77, usize::MAX / 4][random.below(4)];
        let how =
            Opening { origin, taken: [0, 1, 5][random.below(3)], peeks: random.below(3) == 0 };
        let compare = |text: &[u8], (listed, from_blocks): (Lexed, usize)| {
            let expected = (case.iterated)(text, how);
            let first_wrong = listed.items.iter().zip(&expected.items).find(|(a, b)| a != b);
            let context =
                || format!("language {}, {how:?}: \"{}\"", case.seed, text.escape_ascii());
            assert_eq!(first_wrong, None, "{}", context());
            assert_eq!(listed, expected, "{}", context());
            (listed.items.len(), from_blocks)
        };
        let valid = String::from_utf8_lossy(&text);
        let new = match shift % 2 {
            0 => compare(&text, (case.listed_bytes)(&text, how)),
            _ => compare(valid.as_bytes(), (case.listed_text)(&valid, how)),
        };
        counts = (counts.0 + new.0, counts.1 + new.1);
    }
    counts
}

#[test]
fn lists_hold_what_the_simulation_gives_and_much_of_that_comes_from_blocks() {
    let counts: Vec<_> = CASES.iter().map(check).collect();
    let (items, from_blocks) = counts.iter().fold((0, 0), |all, it| (all.0 + it.0, all.1 + it.1));
    assert!(from_blocks > items / 5, "only {from_blocks} of {items}");
}
