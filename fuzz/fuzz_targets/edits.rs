//! Rule sets, texts and edits: a document against a fresh lexer.

#![no_main]

#[macro_use]
#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../../tests/oracle/edits.rs"]
mod edits;
#[path = "../../tests/oracle/mod.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| edits::edits_agree(bytes));
