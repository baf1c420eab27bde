//! Streams, beside the same lexer in memory and in the jobs that people give them.

use std::hint::black_box;
use std::slice::from_ref;

use lexgen::Lexer;
use lexgen_bench::dice::dice;

use crate::speed::Texts;
use crate::timing::{best_times, markdown, speeds};

pub(crate) fn beside_memory(all: &Texts) -> String {
    let rows = all.whole().map(|(name, grammar, text)| {
        let [memory, reader, chunks] =
            speeds([grammar.table, grammar.reader, grammar.chunks], from_ref(text));
        format!("{name} | {:.2}x | {:.2}x", reader / memory, chunks / memory)
    });
    markdown("Work | `lex_reader` | `lex_chunks`, 64 KB", rows)
}

pub(crate) fn jobs(_: &Texts) -> String {
    let csv = csv_text();
    let [short, long] =
        [1_000, 1_000_000].map(|size| ("x".repeat(size - 1) + "\n").repeat(8_000_000 / size));
    let keys = "ls -l\x1b[1;5A\x1b[D".repeat(20_000);
    let rows = [
        row(
            "CSV with `&str` fields | Its speed in memory",
            [&|| streamed_fields(&csv), &|| fields(&csv)],
        ),
        row("CSV records | The `csv` crate", [&|| records(&csv), &|| their_records(&csv)]),
        row("Lines of 1 MB | Lines of 1 KB", [&|| lines(&long), &|| lines(&short)]),
        row(
            "Keys, fed a byte at a time | Feeds of 4 KB",
            [&|| fed(&keys, 1), &|| fed(&keys, 4096)],
        ),
    ];
    markdown("Work | Beside | Ratio", rows)
}

/// The first job's speed as a multiple of the second's. Both must return the same checksum.
fn row(cells: &str, [ours, other]: [&dyn Fn() -> usize; 2]) -> String {
    assert_eq!(ours(), other(), "{cells}");
    let [ours, other] = best_times([&|| _ = black_box(ours()), &|| _ = black_box(other())]);
    format!("{cells} | {:.2}x", other / ours)
}

#[derive(Lexer)]
enum Csv<'s> {
    #[regex(r#"[^",\r\n]+"#)]
    Plain(&'s str),
    #[regex(r#""([^"]|"")*""#)]
    Quoted(&'s str),
    #[token(",")]
    Comma,
    #[regex(r"\r?\n")]
    LineEnd,
}

impl Csv<'_> {
    fn weight(&self) -> usize {
        match self {
            Csv::Plain(text) | Csv::Quoted(text) => text.len(),
            Csv::Comma | Csv::LineEnd => 1,
        }
    }
}

fn csv_text() -> String {
    const WORDS: [&str; 6] =
        ["", "shipped", "Kraków", "no", "2024-11-30 18:45", "sales@example.com"];
    const QUOTED: [&str; 3] =
        ["\"bolts, nuts and washers\"", "\"Flat 2\nHill Road\"", "\"a 3\"\" nail\""];
    let mut roll = dice(5);
    let mut field = || match roll(20) {
        0..7 => roll(1_000_000).to_string(),
        7..17 => WORDS[roll(WORDS.len())].into(),
        _ => QUOTED[roll(QUOTED.len())].into(),
    };
    (0..40_000).map(|_| [(); 10].map(|()| field()).join(",") + "\r\n").collect()
}

/// The first token is taken by a call of its own, since a parser has several.
fn fields(text: &str) -> usize {
    let mut lexer = Csv::lex(text);
    let mut sum = lexer.next().unwrap().unwrap().weight();
    for item in lexer {
        sum += item.unwrap().weight();
    }
    sum
}

fn streamed_fields(text: &str) -> usize {
    let mut lexer = Csv::lex_reader(text.as_bytes());
    let mut sum = lexer.next_token().unwrap().unwrap().weight();
    while let Some(item) = lexer.next_token() {
        sum += item.unwrap().weight();
    }
    sum
}

fn records(text: &str) -> usize {
    let mut lexer = Csv::lex_reader(text.as_bytes());
    let (mut record, mut field_ends, mut sum) = (String::new(), Vec::new(), 0);
    while let Some(item) = lexer.next_token() {
        match item.unwrap() {
            Csv::Plain(field) => record.push_str(field),
            Csv::Quoted(field) => unquote(field, &mut record),
            Csv::Comma => field_ends.push(record.len()),
            Csv::LineEnd => {
                field_ends.push(record.len());
                sum += black_box(&record).len() + black_box(&field_ends).len();
                record.clear();
                field_ends.clear();
            }
        }
    }
    sum
}

fn unquote(field: &str, record: &mut String) {
    let mut rest = &field[1..field.len() - 1];
    while let Some(quote) = rest.bytes().position(|byte| byte == b'"') {
        record.push_str(&rest[..=quote]);
        rest = &rest[quote + 2..];
    }
    record.push_str(rest);
}

fn their_records(text: &str) -> usize {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.has_headers(false).buffer_capacity(64 << 10).from_reader(text.as_bytes());
    let (mut record, mut sum) = (csv::StringRecord::new(), 0);
    while reader.read_record(&mut record).unwrap() {
        sum += black_box(&record).as_slice().len() + record.len();
    }
    sum
}

fn lines(text: &str) -> usize {
    #[derive(Lexer)]
    enum Log {
        #[regex(r"[^\n]*\n")]
        Line,
    }

    let mut lexer = Log::lex_reader(text.as_bytes());
    while let Some(item) = lexer.next_token() {
        item.unwrap();
    }
    lexer.span().end
}

fn fed(text: &str, chunk_size: usize) -> usize {
    #[derive(Lexer)]
    enum Key {
        #[regex(r"[^\x1b]")]
        Char,
        #[regex(r"\x1b\[[0-?]*[@-~]")]
        Sequence,
    }

    let (mut lexer, mut count) = (Key::lex_chunks(), 0);
    for chunk in text.as_bytes().chunks(chunk_size) {
        lexer.feed(chunk);
        while lexer.next_token().is_some() {
            count += 1;
        }
    }
    count
}
