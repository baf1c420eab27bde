//! What the callbacks that ran during a peek have done to the extras.

use lexgen_core::nfa::RuleId;

#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Trail<X> {
    /// No callback that can reach them has run.
    Untouched,
    /// The extras as they were before the first.
    Saved(X),
    /// They were not saved, so what was done to them stands.
    Standing {
        /// A callback ran on text that gave no item.
        skips: bool,
        /// The rule whose callback made the peeked item.
        own: Option<RuleId>,
    },
}

/// A [`Trail`], or `()` where there are no extras.
#[doc(hidden)]
pub trait TrailSlot<X> {
    const EMPTY: Self;
    fn get(&self) -> Option<&Trail<X>>;
    fn get_mut(&mut self) -> Option<&mut Trail<X>>;

    #[inline(always)]
    fn take(&mut self) -> Trail<X> {
        match self.get_mut() {
            Some(trail) => core::mem::replace(trail, Trail::Untouched),
            None => Trail::Untouched,
        }
    }
}

impl<X> TrailSlot<X> for () {
    const EMPTY: Self = ();

    #[inline(always)]
    fn get(&self) -> Option<&Trail<X>> {
        None
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Trail<X>> {
        None
    }
}

impl<X> TrailSlot<X> for Trail<X> {
    const EMPTY: Self = Trail::Untouched;

    #[inline(always)]
    fn get(&self) -> Option<&Trail<X>> {
        Some(self)
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Trail<X>> {
        Some(self)
    }
}
