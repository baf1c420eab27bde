//! The automata behind `lexgen-rs`. Depend on that crate instead: nothing here is a stable
//! interface.
//!
//! This crate does no I/O, makes no token values and words no errors about the input. Given bytes
//! and an offset, it says which rule matches there and how far.
//!
//! To learn the algorithm, read `nfa`, `stamps`, `step` and `simulation`, in that order. All under
//! `table`, `fast` and `blocks` only gives the same answers sooner.

#![no_std]
#![deny(unsafe_code)]

extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

#[doc(hidden)]
pub mod automaton;
mod best;
#[doc(hidden)]
pub mod blocks;
#[doc(hidden)]
pub mod dfa;
mod doomed;
#[doc(hidden)]
pub mod fast;
#[doc(hidden)]
pub mod glance;
#[doc(hidden)]
pub mod groups;
#[doc(hidden)]
pub mod image;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod look;
mod lookahead;
mod milestones;
mod misses;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod nfa;
#[doc(hidden)]
pub mod program;
pub mod quoted;
#[allow(unsafe_code)]
#[doc(hidden)]
pub mod raw;
#[doc(hidden)]
pub mod scan;
#[doc(hidden)]
pub mod scanner;
#[doc(hidden)]
pub mod simulation;
mod sort;
#[doc(hidden)]
pub mod stamps;
#[doc(hidden)]
pub mod step;
#[doc(hidden)]
pub mod table;
#[doc(hidden)]
pub mod visible;
#[doc(hidden)]
pub mod watcher;
