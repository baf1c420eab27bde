//! The rules on whose account some tokens leave the step table.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use lexgen_core::program::Slowness;

use super::Subject;

/// A rule that makes some tokens slow to lex, from [`Lexer::slow_rules`](crate::Lexer::slow_rules).
/// It displays as a sentence with the reason and the way round.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer)]
/// enum Token {
///     #[regex("[a-z]+", followed_by = r"\s*\(")]
///     Call,
///     #[regex("[a-z]+")]
///     Name,
/// }
///
/// let slow = Token::slow_rules();
/// assert_eq!((slow.len(), slow[0].name()), (1, "Call"));
/// assert!(slow[0].reason().contains("lookahead"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SlowRule {
    name: String,
    pattern: String,
    slowness: Slowness,
}

impl SlowRule {
    #[inline]
    pub(crate) fn all(subject: &Subject) -> Vec<Self> {
        let slow = subject.notes.slow_rules.iter().map(|&(rule, slowness)| SlowRule {
            name: subject.automaton.program().rule(rule).name.clone(),
            pattern: subject.notes.rules[usize::from(rule.0)].pattern.clone(),
            slowness,
        });
        slow.collect()
    }

    /// The name of its variant.
    #[must_use]
    #[inline]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its pattern, as it was written.
    #[must_use]
    #[inline]
    pub fn pattern(&self) -> &str {
        &self.pattern
    }

    /// Which tokens leave the table, and why.
    #[must_use]
    #[inline]
    pub fn reason(&self) -> &str {
        self.slowness.reason()
    }

    /// How to keep them on it.
    #[must_use]
    #[inline]
    pub fn remedy(&self) -> &str {
        self.slowness.remedy()
    }
}

impl fmt::Display for SlowRule {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "rule `{}` is slow: {}; {}", self.name, self.reason(), self.remedy())
    }
}
