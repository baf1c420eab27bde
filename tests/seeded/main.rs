//! Seeded random cases and real files, against oracles. `LEXGEN_CASES` multiplies their number.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;
#[path = "../oracle/mod.rs"]
mod oracle;
#[path = "../oracle/random_bytes.rs"]
mod random_bytes;
#[cfg(feature = "document")]
#[path = "../oracle/edits.rs"]
mod random_edits;

#[path = "../../examples/languages/javascript.rs"]
mod javascript;
#[path = "../../examples/languages/python.rs"]
mod python;
#[path = "../../examples/languages/rust.rs"]
mod rust;
#[path = "../../examples/languages/template.rs"]
mod template;

mod blocks;
mod calls;
mod counters;
#[cfg(feature = "document")]
mod document;
#[cfg(feature = "document")]
mod edits;
mod languages;
mod list;
mod properties;
mod shared_cases;
mod wrong_blocks;
