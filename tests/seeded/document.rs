//! A document against a fresh lexer. `edits.rs` does the same for random rules.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::oracle::dice::Random;
use crate::random_edits::edit_at_random;
use allocation_counter::measure;
use lexgen::{Columns, Document, EditError, Lexer, Location, Match, Skip, until};

thread_local! {
    static WORDS_LEXED: Cell<usize> = const { Cell::new(0) };
}

lexer! {
    #[derive(Clone)]
    #[lexer(modes(Code, Text), extras = bool, skip = r"\s", more("~"), skip("!+", shout))]
    #[lexer(invalid(r"[0-9]+(?<here>[a-z]+)", "no number"))]
    enum Token {
        #[regex(r"\pL+", |_| WORDS_LEXED.set(WORDS_LEXED.get() + 1))] Word,
        #[regex("[a-z]+", followed_by = r"\s*=", priority = 1)] Key,
        #[regex(r"(?m)^#|\A%|\b\$$")] Edge,
        #[regex("[0-9]+")] Int(u8),
        #[regex(r"/\*(?s:.)*?\*/")] Comment,
        #[regex("[/*=]")] Sign,
        #[regex("[0-9]+ ", after = [Word, Sign])] Spaced,
        #[token("k", when = |&flag| flag, priority = 2)] Flagged,
        #[regex(r"\[=*\[", extend = |m| until(m.slice().replace('[', "]")))] Long,
        #[regex(r"\+\+[a-z]", |m| m.give_back(2))] Plus,
        #[regex("&[a-z]{3}", |m| [2..4, 0..2, 1..1, 1..3].map(|part| m.emit_at(part, Token::Bang)).len())] Nest(usize),
        #[token("^", |m| { *m.extras ^= true; *m.extras })] Flag(bool),
        #[token("@", |m| (m.span().start, m.utf16_location().column))] Here(usize, usize),
        #[token("(", push = Code, mode = *)] Open,
        #[token(")", pop)] Close,
        #[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote,
        #[unmatched(merge, mode = Text)] Chars,
        #[token("💥", |_| -> () { panic!("a callback's own fault") })] Panic,
        #[eof] End,
        Bang,
    }

    fn shout(m: &mut Match<Token>) -> Skip {
        (0..m.slice().len()).for_each(|at| m.emit_at(at..at + 1, Token::Bang));
        Skip
    }
}

fn text_of(pieces: &[&str], count: usize, seed: u64) -> String {
    let mut random = Random(seed);
    (0..count).map(|_| pieces[random.below(pieces.len())]).collect()
}

const PLAIN: [&str; 15] = [
    "&abc", "ab ", "é ", "k =", "12 ", "\n", "\r\n", "(a)", "'x y'", "/* c */", "!!", "? ", "\n#",
    "300 ", "🦀",
];
const ODD: [&str; 20] = [
    "(", ")", "'", "/*", "*/", "[=[", "]=]", "~", "++", "^", "@", "%", "$", "#", "=", "1", "a",
    "!", "(", "\r\n",
];

#[test]
fn every_feature_through_any_edits() {
    for seed in 0..u64::from(crate::common::cases(12)) {
        let text = text_of(&PLAIN, [3, 900, 2000][seed as usize % 3], seed);
        on_both!(Token => {
            let lex = |text: &str| Token::lex(text).with_spans().collect();
            edit_at_random(Document::<Token>::new(&text), &ODD, 25, seed, lex);
        });
    }
    assert_eq!(lex("a"), "Word@0..1 End@1..1");
}

#[test]
fn real_files_through_many_edits() {
    let edits = crate::common::cases(150) as usize;
    let read = |path: &std::path::PathBuf| std::fs::read_to_string(path).unwrap();
    let middling = |text: &String| (8000..14_000).contains(&text.len());
    let Some(files) = lexgen_corpus::rust_files(|_| true) else { return };
    for (text, seed) in files.iter().map(read).filter(middling).zip(0..3) {
        let pieces = ["x", "\"", "/*", "*/", "//", "'", "r#\"", "\"#", "1.", "{"];
        let lex = |text: &str| crate::rust::Rust::lex(text).with_spans().collect();
        edit_at_random(Document::new(text), &pieces, edits, seed, lex);
    }
    let Some(files) = lexgen_corpus::python_files() else { return };
    for (text, seed) in files.iter().map(read).filter(middling).zip(0..3) {
        let pieces = ["x", "\"", "'''", "#", "(", ")", "\n    ", "\\\n", ":\n\t"];
        let lex = |text: &str| crate::python::Python::lex(text).with_spans().collect();
        edit_at_random(Document::new(text), &pieces, edits, seed, lex);
    }
}

#[test]
fn a_keystroke_lexes_little_and_changes_one_item() {
    for (head, unit) in [("", "one two\n"), ("", "one two "), ("(((", "one (two) ")] {
        let mut document = Document::<table::Token>::new(head.to_string() + &unit.repeat(30_000));
        let at = head.len() + unit.len() * 12_345 + 1;
        WORDS_LEXED.set(0);
        let change = document.edit(at..at, "x").unwrap();
        assert!(WORDS_LEXED.get() < 800, "{}", WORDS_LEXED.get());
        let index = document.index_at(at).unwrap();
        assert_eq!((change.removed, change.inserted), (index..index + 1, index..index + 1));
        assert_eq!(document.item_text(index).unwrap(), "oxne");
        let change = document.edit(at + 3..at + 3, " ").unwrap();
        assert!(change.removed.is_empty() && change.inserted.is_empty());
    }
}

#[test]
fn so_does_one_where_each_feed_ends_inside_merged_or_kept_text() {
    for (head, unit) in [("'", format!("{}(ab)", "x".repeat(700))), ("", "~".repeat(700) + "ab")] {
        let mut document = Document::<table::Token>::new(head.to_string() + &unit.repeat(300));
        for at in [5000, 100_000, 200_000] {
            WORDS_LEXED.set(0);
            document.edit(at..at + 1, "").unwrap();
            assert!(WORDS_LEXED.get() < 25, "{}", WORDS_LEXED.get());
        }
        assert!(document.items().eq(table::Token::lex(&document.text()).with_spans()));
    }
}

#[test]
fn only_cr_and_lf_end_a_line() {
    let document = Document::<table::Token>::new("a\x0B\x0C\u{85}\u{2028}\u{2029}b");
    assert_eq!(document.line_count(), 1);
}

#[test]
fn an_item_takes_at_most_sixteen_bytes() {
    let Some(text) = lexgen_corpus::sqlite() else { return };
    let text = &text[..text[..1_000_000].rfind("*/").unwrap() + 2];
    let mut document = None;
    drop(Document::<crate::rust::Rust>::new(text));
    let held = measure(|| document = Some(Document::<crate::rust::Rust>::new(text))).bytes_current;
    assert!(held as usize - text.len() <= 16 * document.unwrap().item_count(), "{held}");
}

#[test]
fn lookups_agree_with_a_search_of_all_items() {
    let text = format!("\u{FEFF}{}{}", text_of(&PLAIN, 1500, 1), " ".repeat(9000));
    let document = Document::<table::Token>::new(&text);
    let all: Vec<_> = document.items().collect();
    assert!(
        document.items().rev().eq(all.iter().rev().cloned()) && document.item(all.len()).is_none()
    );
    let mut random = Random(2);
    for _ in 0..400 {
        let start = random.below(text.len() + 3);
        let bytes = start..start + [1, 5, 3000][random.below(3)];
        crate::random_edits::assert_queries_agree(&document, &all, bytes);
    }
    let mut lexer = table::Token::lex(&text);
    for index in 0..all.len() {
        lexer.next();
        let (start, line) = (lexer.span().start, lexer.location().line);
        assert!(document.items_in_lines(line..line + 1).indices().contains(&index));
        assert_eq!(document.location(start, Columns::Chars), Some(lexer.location()));
        assert_eq!(document.location(start, Columns::Utf16), Some(lexer.utf16_location()));
        for columns in [Columns::Chars, Columns::Utf8, Columns::Utf16] {
            assert_eq!(
                document.offset(document.location(start, columns).unwrap(), columns),
                Some(start)
            );
        }
    }
    assert_eq!(document.items_in_lines(usize::MAX - 1..usize::MAX).count(), 0);
}

#[test]
fn columns_count_three_ways_and_are_kept_to_their_line() {
    let document = Document::<table::Token>::new("a\r\né🦀b\rc");
    let at = |line, column| Location { line, column };
    let all = [Columns::Chars, Columns::Utf8, Columns::Utf16];
    assert_eq!(all.map(|it| document.location(9, it).unwrap()), [at(2, 3), at(2, 7), at(2, 4)]);
    assert_eq!([4, 99].map(|offset| document.location(offset, Columns::Utf8)), [None, None]);
    let offsets = [at(1, usize::MAX), at(2, 3), at(3, 9), at(4, 1), at(0, 1)];
    let expected = [Some(1), Some(5), Some(12), None, None];
    assert_eq!(
        (offsets.map(|it| document.offset(it, Columns::Utf16)), document.line_count()),
        (expected, 3)
    );
}

#[test]
fn a_bad_range_or_a_panic_changes_nothing() {
    let mut document = Document::<table::Token>::new("é a");
    let before: Vec<_> = document.items().collect();
    let reversed = std::ops::Range { start: 3, end: 2 };
    assert_eq!(document.edit(reversed.clone(), ""), Err(EditError::Reversed(reversed)));
    assert_eq!(document.edit(0..5, ""), Err(EditError::PastTheEnd { offset: 5, length: 4 }));
    assert_eq!(document.edit(1..2, "").unwrap_err().to_string(), "offset 1 is inside a character");
    assert!(catch_unwind(AssertUnwindSafe(|| document.edit(2..3, "💥"))).is_err());
    assert!(document.text() == "é a" && document.items().eq(before));
}

#[test]
fn another_thread_reads_a_snapshot() {
    let mut document = Document::<table::Token>::new("a ? ".repeat(3000));
    let snapshot = document.clone();
    std::thread::scope(|scope| {
        let counted = scope.spawn(|| (snapshot.items().count(), snapshot.errors().count()));
        document.edit(0..8000, "").unwrap();
        assert_eq!((counted.join().unwrap(), document.item_count()), ((6001, 3000), 2001));
    });
}
