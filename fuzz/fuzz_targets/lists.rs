//! Any text in the example languages: a list, which takes tokens from blocks, against the iterator.

#![no_main]

#[path = "../../examples/languages/javascript.rs"]
mod javascript;
#[path = "../../tests/oracle/listed.rs"]
mod listed;
#[path = "../../examples/languages/python.rs"]
mod python;
#[path = "../../examples/languages/rust.rs"]
mod rust;

use listed::list_agrees;

/// A list uses blocks only on a long text, and only while they take enough between their stops.
const NAMES: &[u8] = b" some names that let the blocks go on ";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let parts = bytes.chunks(16).flat_map(|part| [NAMES, part]);
    let text = Vec::from_iter(parts.chain([NAMES; 14]).flatten().copied());
    list_agrees::<javascript::JavaScript>(&text);
    list_agrees::<python::Python>(&text);
    list_agrees::<rust::Rust>(&text);
});
