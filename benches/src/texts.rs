//! What the benchmarks lex.

use std::path::PathBuf;

use crate::dice::dice;
use crate::grammars::{Grammar, PYTHON, RUST};

/// Packages of ordinary code. Some others are mostly generated tables.
const RUST_PACKAGES: [&str; 6] =
    ["syn", "regex-automata", "proptest", "criterion", "serde_json", "proc-macro2"];

/// The files that the grammar lexes without an error, since peers differ in what an error covers.
fn clean(grammar: &Grammar, paths: Vec<PathBuf>) -> Vec<String> {
    let texts = paths.iter().filter_map(|path| std::fs::read_to_string(path).ok());
    texts.filter(|text| text.ends_with('\n') && is_clean(grammar, text)).collect()
}

pub fn is_clean(grammar: &Grammar, text: &str) -> bool {
    (grammar.table.list)(text).iter().all(|token| token.0.is_some())
}

pub fn rust_files() -> Option<Vec<String>> {
    Some(clean(&RUST, lexgen_corpus::rust_files(|name| RUST_PACKAGES.contains(&name))?))
}

pub fn python_files() -> Option<Vec<String>> {
    Some(clean(&PYTHON, lexgen_corpus::python_files()?))
}

/// Cuts a text between tokens into pieces of 1 to 50 KB, most of them small, as files are.
pub fn cut_into_files(grammar: &Grammar, text: &str) -> Vec<String> {
    let (mut roll, mut files, mut start, mut wanted) = (dice(1), Vec::new(), 0, 1000);
    for (_, span) in (grammar.table.list)(text) {
        if span.end - start >= wanted {
            files.push(text[start..span.end].to_string());
            (start, wanted) = (span.end, (1000.0 * 50f64.powf(roll(100) as f64 / 100.0)) as usize);
        }
    }
    files
}

/// The lines of 30 to 50 bytes that lex cleanly alone.
pub fn short_lines(grammar: &Grammar, text: &str) -> Vec<String> {
    let lines =
        text.lines().filter(|line| (30..=50).contains(&line.len()) && is_clean(grammar, line));
    lines.map(String::from).collect()
}

/// Cuts a text between tokens into pieces of `length` bytes or a little more.
/// Pieces that one long comment makes much longer are left out.
pub fn cut_into_paragraphs(grammar: &Grammar, text: &str, length: usize) -> Vec<String> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (_, span) in (grammar.table.list)(text) {
        if span.end - start >= length {
            pieces.push(text[start..span.end].to_string());
            start = span.end;
        }
    }
    pieces.retain(|piece| piece.len() < length + length / 4);
    pieces
}

/// The first `count` words between white space that lex cleanly alone.
pub fn single_words(grammar: &Grammar, text: &str, count: usize) -> Vec<String> {
    let words = text.split_whitespace().filter(|word| is_clean(grammar, word));
    words.take(count).map(String::from).collect()
}

fn words(roll: &mut impl FnMut(usize) -> usize, length: usize, between: &str) -> String {
    let mut text = String::new();
    while text.len() < length {
        (0..2 + roll(8)).for_each(|_| text.push(char::from(b'a' + roll(26) as u8)));
        text += if roll(12) == 0 { between } else { " " };
    }
    text
}

/// C whose strings and comments are 1 to 4 KB each.
pub fn long_tokens() -> String {
    let mut roll = dice(2);
    let statement = |_| {
        let length = 1000 + roll(3000);
        match roll(3) {
            0 => format!("text = \"{}\";\n", words(&mut roll, length, ", ")),
            1 => format!("/* {} */\n", words(&mut roll, length, "\n   ")),
            _ => format!("// {}\n", words(&mut roll, length, ". ")),
        }
    };
    (0..1500).map(statement).collect()
}

/// Rust whose names are spelt with the `letters` characters from `first` on.
pub fn foreign_names(first: char, letters: usize, longest: usize) -> String {
    let mut roll = dice(3);
    let mut name = || -> String {
        (0..2 + roll(longest - 1))
            .filter_map(|_| char::from_u32(first as u32 + roll(letters) as u32))
            .collect()
    };
    (0..40_000).map(|_| format!("let {} = {}.{}({});\n", name(), name(), name(), name())).collect()
}

/// JSON without the white space between its tokens.
pub fn minified(grammar: &Grammar, text: &str) -> String {
    (grammar.table.list)(text).into_iter().map(|(_, span)| &text[span]).collect()
}
