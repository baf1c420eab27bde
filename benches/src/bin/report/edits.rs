//! A document of C: loading it, and typing in it.

use std::hint::black_box;
use std::time::Instant;

use lexgen::{Document, Lexer};
use lexgen_bench::dice::dice;
use lexgen_bench::grammars::C;
use lexgen_bench::grammars::c::table::Token;
use tree_sitter::{InputEdit, Parser, Point};

use crate::speed::Texts;
use crate::timing::{best_times, markdown};

/// Offsets inside names, spread over the text.
fn places(text: &str, count: usize) -> Vec<usize> {
    let is_name = |item: &(_, lexgen::Span)| item.0 == Ok(Token::Ident) && item.1.len() > 1;
    let names: Vec<_> =
        Token::lex(text).with_spans().filter(is_name).map(|it| it.1.start + 1).collect();
    let mut roll = dice(8);
    (0..count).map(|_| names[roll(names.len())]).collect()
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The median time to type `new` at a place where nobody has typed yet. Each is deleted again.
fn keystroke(text: &str, new: &str, places: &[usize]) -> f64 {
    let mut document = Document::<Token>::new(text);
    let time = |&at: &usize| {
        let start = Instant::now();
        black_box(document.edit(at..at, new).unwrap());
        let seconds = start.elapsed().as_secs_f64();
        document.edit(at..at + new.len(), "").unwrap();
        seconds
    };
    let times = places.iter().map(time).collect();
    assert!(document.items().eq(Token::lex(text).with_spans()));
    median(times)
}

fn tree_sitter_keystroke(text: &str, places: &[usize]) -> f64 {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_c::LANGUAGE.into()).unwrap();
    let whole = parser.parse(text, None).unwrap();
    let time = |&at: &usize| {
        let (row, column) =
            (text[..at].matches('\n').count(), text[..at].rsplit('\n').next().unwrap().len());
        let (mut tree, edited) = (whole.clone(), format!("{}x{}", &text[..at], &text[at..]));
        let start = Instant::now();
        tree.edit(&InputEdit {
            start_byte: at,
            old_end_byte: at,
            new_end_byte: at + 1,
            start_position: Point { row, column },
            old_end_position: Point { row, column },
            new_end_position: Point { row, column: column + 1 },
        });
        let _tree = black_box(parser.parse(&edited, Some(&tree)));
        start.elapsed().as_secs_f64()
    };
    median(places.iter().map(time).collect())
}

pub(crate) fn table(all: &Texts) -> String {
    let text = &all.sqlite;
    let tokens = (C.table.list)(text);
    let short = &text[..tokens.iter().find(|token| token.1.end > 1_000_000).unwrap().1.end];
    let texts = tokens.iter().map(|token| &text[token.1.clone()]);
    let one_line = texts
        .filter(|it| !it.starts_with("//"))
        .collect::<Vec<_>>()
        .join(" ")
        .replace(['\n', '\r'], " ");
    let typed = |text: &str| keystroke(text, "x", &places(text, 2000));

    let [pass, load] = best_times([&|| _ = black_box((C.table.sum)(text)), &|| {
        black_box(Document::<Token>::new(text));
    }]);
    let to_the_end = text.replace("*/", "* ").replace("/*", "/ ");
    let rows = [
        ("A plain pass over `sqlite3.c`, 10 MB", pass),
        ("Loading it", load),
        ("A keystroke inside a name", typed(text)),
        ("The same in its first 1 MB", typed(short)),
        ("The same in ten copies of it", typed(&text.repeat(10))),
        ("The same with all on one line", typed(&one_line)),
        ("Typing `/*` at the top, where no comment closes", keystroke(&to_the_end, "/*", &[0; 5])),
        (
            "Loading that text",
            best_times([&|| _ = black_box(Document::<Token>::new(&to_the_end))])[0],
        ),
        (
            "tree-sitter parses C again after the keystroke",
            tree_sitter_keystroke(text, &places(text, 9)),
        ),
    ];
    let row = |(name, seconds): (&str, f64)| {
        format!("{name} | {:.1} | {:.4}", seconds * 1e6, seconds / pass)
    };
    markdown("Work | µs | Plain passes", rows.map(row))
}
