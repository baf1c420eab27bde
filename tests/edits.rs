//! Seeded random lexers: after each edit, a document has the items of a fresh lexer.

mod common;
#[path = "oracle/edits.rs"]
mod edits;
mod oracle;
#[path = "oracle/seeded.rs"]
mod seeded;

#[test]
fn edits() {
    seeded::for_random_bytes(8, 30, edits::edits_agree);
}
