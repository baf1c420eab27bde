//! What parsers do with their tokens, written once for lexgen and once for logos.
//!
//! Each work gives a checksum of all that it has read, so that the two sides can be compared.

#[macro_use]
mod common;
pub mod ours;
pub mod theirs;

pub use common::{Input, WORKS};
