//! Why some rules have no DFA to show.

use alloc::format;
use alloc::string::String;
use core::fmt;

use lexgen_core::dfa::{Limit, TooBig};

use crate::inspect::Nfa;

/// Why [`Nfa::to_dfa`] gave no DFA. It displays as a sentence that names the rule and the limit.
///
/// The lexer itself has none of these limits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DfaError {
    rule: String,
    message: String,
}

impl DfaError {
    #[inline]
    pub(super) fn not_plain(rule: &str, condition: &str) -> Self {
        let message = format!(
            "rule `{rule}` has no plain DFA: {condition}, and a DFA sees only the token's own text \
             (no lookahead, assertion or condition)"
        );
        DfaError { rule: rule.into(), message }
    }

    #[inline]
    pub(super) fn too_big(nfa: &Nfa, TooBig { limit, rule }: &TooBig) -> Self {
        let rule = rule.and_then(|rule| nfa.rules.get(usize::from(rule.0)));
        let rule = rule.map(|rule| rule.name.clone()).unwrap_or_default();
        let limit = match limit {
            Limit::States(most) => format!("it has more than the limit of {most} states"),
            Limit::Steps(most) => format!("it takes more than the limit of {most} steps to make"),
        };
        let message = format!("the DFA is too big: {limit}, and rule `{rule}` adds the most");
        DfaError { rule, message }
    }

    /// The name of the rule that stands in the way.
    #[must_use]
    #[inline]
    pub fn rule(&self) -> &str {
        &self.rule
    }
}

impl fmt::Display for DfaError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for DfaError {}
