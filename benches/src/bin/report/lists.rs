//! Filling a list, and two parsers on a list, beside logos.

use std::fmt::Debug;
use std::hint::black_box;

use lexgen::{HasKind, Lexer, Span, TokenList};
use lexgen_bench::dice::dice;
use lexgen_bench::grammars::RUST;
use lexgen_bench::texts;
use logos::Logos;

use crate::speed::Texts;
use crate::timing::{best_times, markdown, megabytes};

struct Work {
    ours: fn(&str),
    theirs: fn(&str),
    /// Panics if the two sides differ on a text.
    compare: fn(&str),
}

/// What logos fills in place of a list: the tokens, and the trivia with the index of the next token.
type Vectors<T> = (Vec<(Option<T>, u32, u32)>, Vec<(T, u32, u32, u32)>);

/// Defines `FILL` beside the enums `Ours` and `Theirs`, of which these variants are trivia.
macro_rules! fill {
    ($($trivia:ident)*) => {
        pub(super) const FILL: Work = Work {
            ours: |text| _ = black_box(&Ours::lex(text).list()),
            theirs: |text| _ = black_box(&vectors(text, is_trivia)),
            compare: |text| compare(&Ours::lex(text).list(), &vectors(text, is_trivia)),
        };

        fn is_trivia(_token: &Theirs) -> bool {
            false $(|| matches!(_token, Theirs::$trivia))*
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/lists.rs"));

fn vectors<'s, T: Logos<'s, Source = str, Extras = ()>>(
    text: &'s str,
    is_trivia: impl Fn(&T) -> bool,
) -> Vectors<T> {
    let (mut lexer, mut tokens, mut trivia) =
        (T::lexer(text), Vec::with_capacity(text.len() / 6), Vec::new());
    while let Some(item) = lexer.next() {
        let (start, end) = (lexer.span().start as u32, lexer.span().end as u32);
        match item {
            Ok(token) if is_trivia(&token) => trivia.push((token, start, end, tokens.len() as u32)),
            item => tokens.push((item.ok(), start, end)),
        }
    }
    (tokens, trivia)
}

fn compare(list: &TokenList<impl HasKind + Debug>, (tokens, trivia): &Vectors<impl Debug>) {
    let (mut cursor, mut trivia_ends) = (list.cursor(), Vec::new());
    for (token, start, end) in tokens {
        let expected = (format!("{token:?}"), *start as usize..*end as usize);
        assert_eq!((format!("{:?}", cursor.token()), cursor.span()), expected);
        trivia_ends.extend(cursor.bump().trivia().map(|it| it.1.end as u32));
    }
    trivia_ends.extend(cursor.trivia().map(|it| it.1.end as u32));
    assert!(cursor.is_at_end() && trivia.iter().map(|it| it.2).eq(trivia_ends));
}

/// A work whose two sides each return a checksum.
macro_rules! by_checksums {
    ($ours:ident, $theirs:ident) => {
        Work {
            ours: |text| _ = black_box($ours(text)),
            theirs: |text| _ = black_box($theirs(text)),
            compare: |text| assert_eq!($ours(text), $theirs(text)),
        }
    };
}

/// Stands for the function that a parser calls for one kind of token.
#[inline(never)]
fn handle<const KIND: usize>(sum: usize, span: Span) -> usize {
    black_box(sum.wrapping_add(span.end + KIND))
}

macro_rules! branch {
    ($kinds:ident, $kind:expr, $sum:ident, $span:expr) => {
        match $kind {
            Some(c::$kinds::Ident) => handle::<1>($sum, $span),
            Some(c::$kinds::Number) => handle::<2>($sum, $span),
            Some(c::$kinds::LParen) => handle::<3>($sum, $span),
            Some(c::$kinds::RParen) => handle::<4>($sum, $span),
            Some(c::$kinds::Semi) => handle::<5>($sum, $span),
            _ => $sum + 1,
        }
    };
}

fn branch_on_a_list(text: &str) -> usize {
    let list = c::Ours::lex(text).list();
    let (mut cursor, mut sum) = (list.cursor(), 0);
    while !cursor.is_at_end() {
        let here = cursor.bump();
        sum = branch!(Kind, here.kind(), sum, here.span());
    }
    sum
}

fn branch_on_logos(text: &str) -> usize {
    let (mut lexer, mut sum) = (c::Theirs::lexer(text), 0);
    while let Some(item) = lexer.next() {
        sum = branch!(Theirs, item.ok(), sum, lexer.span());
    }
    sum
}

fn count_calls_on_a_list(text: &str) -> usize {
    let list = c::Ours::lex(text).list();
    let (mut cursor, mut calls) = (list.cursor(), 0);
    while !cursor.is_at_end() {
        calls += usize::from(cursor.bump().at(c::Kind::Ident) && cursor.at(c::Kind::LParen));
    }
    calls
}

fn count_calls_on_logos(text: &str) -> usize {
    let (mut lexer, mut calls) = (c::Theirs::lexer(text), 0);
    while let Some(item) = lexer.next() {
        let is_name = matches!(item, Ok(c::Theirs::Ident));
        calls +=
            usize::from(is_name && matches!(lexer.clone().next(), Some(Ok(c::Theirs::LParen))));
    }
    calls
}

/// The whole functions in lines 100,000 to 140,000 of `sqlite3.c`, which are more code than comments.
fn c_excerpt(sqlite: &str) -> String {
    let lines: String = sqlite.split_inclusive('\n').skip(100_000).take(40_000).collect();
    lines[lines.find("\n}\n").unwrap()..lines.rfind("\n}\n").unwrap()].into()
}

fn sql_words() -> String {
    let (mut roll, keywords) = (dice(8), Vec::from_iter(SQL_KEYWORDS.split(' ')));
    let word = |_| match roll(6) {
        0 => keywords[roll(keywords.len())].to_uppercase() + " ",
        1 => format!("{} ", keywords[roll(keywords.len())]),
        2 => format!("col_{} ", roll(999)),
        sign => [", ", "( ", "= "][sign - 3].into(),
    };
    (0..200_000).map(word).collect()
}

fn floats() -> String {
    let mut roll = dice(9);
    (0..150_000).map(|_| format!("{}.{:04}, ", roll(1000), roll(10_000))).collect()
}

pub(crate) fn table(all: &Texts) -> String {
    let excerpt = &[c_excerpt(&all.sqlite)][..];
    let works: [(&str, Work, &[String]); 13] = [
        ("C", c::FILL, excerpt),
        ("Rust", rust::FILL, &all.rust_files),
        ("Python", python::FILL, &all.python_files),
        ("SQL words, with `ignore_case`", sql::FILL, &[sql_words()]),
        ("C, with names that borrow their text", borrowed::FILL, excerpt),
        ("Rust, with spaces and comments as trivia", lossless::FILL, &all.rust_files),
        (
            "C, and a parser that branches on each kind",
            by_checksums!(branch_on_a_list, branch_on_logos),
            excerpt,
        ),
        (
            "C, and a parser that looks past each name",
            by_checksums!(count_calls_on_a_list, count_calls_on_logos),
            excerpt,
        ),
        ("`citm_catalog.json`", json::FILL, std::slice::from_ref(&all.citm)),
        ("`canada.json`", json::FILL, std::slice::from_ref(&all.canada)),
        ("C that is all floats and commas", c::FILL, &[floats()]),
        ("Rust with Chinese names", rust::FILL, &[texts::foreign_names('一', 3000, 4)]),
        ("Rust, a list for each line", rust::FILL, &texts::short_lines(&RUST, &all.rust)),
    ];
    let rows = works.map(|(name, work, texts)| {
        texts.iter().for_each(|text| (work.compare)(text));
        let run = |side: fn(&str)| texts.iter().for_each(|text| side(black_box(text)));
        let [ours, logos] = best_times([&|| run(work.ours), &|| run(work.theirs)]);
        let size = megabytes(texts);
        format!("{name} | {:.0} | {:.0} | {:.2}x", size / ours, size / logos, logos / ours)
    });
    markdown("Work | lexgen MB/s | logos MB/s | Ratio", rows)
}
