//! A text on which two sets of rules disagree.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use lexgen_core::dfa::{self, Witness};

use crate::error::Escaped;

/// The shortest text on which two DFAs disagree, from [`Dfa::difference`](crate::Dfa::difference).
/// It displays as a sentence.
#[derive(Clone, PartialEq, Eq)]
pub struct Difference {
    bytes: Vec<u8>,
    text: String,
    mode: String,
    accepts: [Option<String>; 2],
}

impl Difference {
    #[inline]
    pub(super) fn between(dfas: [&dfa::Dfa; 2]) -> Option<Self> {
        let Witness { mode, text: bytes, accepts } = dfa::difference(dfas)?;
        Some(Difference { text: String::from_utf8_lossy(&bytes).into(), bytes, mode, accepts })
    }

    /// The text. Where a binary lexer's is not UTF-8, U+FFFD stands in: see [`bytes`](Self::bytes).
    #[must_use]
    #[inline]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text as it is.
    #[must_use]
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The name under which `self` matches the whole text, if it does.
    #[must_use]
    #[inline]
    pub fn left(&self) -> Option<&str> {
        self.accepts[0].as_deref()
    }

    /// The name under which `other` matches the whole text, if it does.
    #[must_use]
    #[inline]
    pub fn right(&self) -> Option<&str> {
        self.accepts[1].as_deref()
    }

    /// The mode in which they disagree, if the lexers have modes.
    #[must_use]
    #[inline]
    pub fn mode(&self) -> Option<&str> {
        Some(&*self.mode).filter(|mode| !mode.is_empty())
    }
}

impl fmt::Display for Difference {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.mode().iter().try_for_each(|mode| write!(f, "in mode {mode}, "))?;
        let [left, right] = [self.left(), self.right()].map(|name| name.unwrap_or("not a token"));
        write!(f, "`{}` is {left} on the left, and {right} on the right", Escaped(&self.bytes))
    }
}

/// As it displays, since this is what a failed `assert_eq!` prints.
impl fmt::Debug for Difference {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
