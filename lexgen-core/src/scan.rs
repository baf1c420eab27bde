//! The answer to "which rule matches here?", as both engines give it.

use crate::nfa::RuleId;

/// A rule matches up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hit {
    pub rule: RuleId,
    pub end: usize,
}

/// No rule matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Miss {
    /// The rule that the bytes read could have begun.
    pub begun: Option<RuleId>,
    /// More input could have completed it.
    pub starved: bool,
}

impl Miss {
    /// No rule could read the first byte.
    pub const AT_ONCE: Miss = Miss { begun: None, starved: false };
}

/// The result of a scan from one offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scan {
    pub found: Result<Hit, Miss>,
    /// The end of the bytes that some thread could read.
    pub reach: usize,
}
