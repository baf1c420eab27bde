//! From a match to a token: the traits that the derive implements, what a callback is given, and
//! what it may return.

mod build;
pub(crate) mod carried;
mod effects;
mod extend;
mod field;
mod found;
mod grammar;
mod outcome;
mod queue;
mod runner;
mod slot;

pub use build::{BorrowsNothing, Build, Lend, RuleCode, Step};
pub use extend::{extender, until};
pub use field::{Field, fill, fill_optional};
pub use found::Match;
pub use grammar::{Grammar, InMemory, Mode};
pub use outcome::{
    Filter, FilterResult, NoToken, Skip, Wording, call, call_function, into_error, invalid,
    unit_of, value_of,
};
pub use queue::Queued;
pub(crate) use queue::{Queue, Waiting};
pub(crate) use runner::MatchContext;
pub use runner::RuleRunner;
pub use slot::Filled;
pub use slot::Slot;
