//! The two limits that a user may set.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    /// The most bytes that a stream holds to decide one token.
    pub(crate) max_token: usize,
    /// The most modes that may be pushed.
    pub(crate) max_depth: usize,
}

impl Limits {
    pub(crate) const DEFAULT: Limits = Limits { max_token: usize::MAX, max_depth: 65_536 };
}

impl Default for Limits {
    fn default() -> Self {
        Limits::DEFAULT
    }
}
