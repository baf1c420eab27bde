//! The stages of a compiler course's chapter on lexing. Each gives one step at a time.

mod lazy;
pub(crate) mod minimize;
pub(crate) mod run;
pub(crate) mod subsets;
pub(crate) mod thompson;
