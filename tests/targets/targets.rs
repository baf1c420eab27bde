//! The tests that run on other targets.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;
#[path = "../oracle/mod.rs"]
mod oracle;
#[path = "../oracle/random_bytes.rs"]
mod random_bytes;
#[path = "../oracle/edits.rs"]
mod random_edits;

#[cfg(not(target_arch = "x86"))]
use oracle::listed;

#[path = "../seeded/blocks.rs"]
mod blocks;
#[cfg(target_pointer_width = "32")]
#[path = "../seeded/counters.rs"]
mod counters;
#[path = "../seeded/edits.rs"]
mod edits;
#[cfg(not(target_arch = "x86"))]
#[path = "../cases/blocks.rs"]
mod lists;
#[path = "../cases/modes.rs"]
mod modes;
#[path = "../seeded/properties.rs"]
mod properties;
#[path = "../seeded/shared_cases.rs"]
mod shared_cases;
