//! What a callback is given, and what it may return.

mod effects;
mod extend;
mod field;
mod found;
mod maker;
mod outcome;

pub use extend::{extender, until};
pub use field::{Field, fill, fill_optional};
pub use found::Match;
pub use maker::Maker;
pub use outcome::{
    Filter, FilterResult, NoToken, Skip, Wording, call, call_function, into_error, invalid, settle,
    settle_unit,
};
