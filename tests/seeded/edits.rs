//! Seeded random lexers: after each edit, a document has the items of a fresh lexer.

#[test]
fn edits() {
    crate::random_bytes::for_random_bytes(8, 30, crate::random_edits::edits_agree);
}
