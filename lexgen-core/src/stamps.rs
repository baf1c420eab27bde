//! The timestamp set: a set of states that is emptied in constant time.

use alloc::{vec, vec::Vec};

use crate::nfa::StateId;

/// A state is a member when its stamp equals `now`, so moving `now` on empties the set.
#[derive(Clone, Debug)]
pub struct StampSet {
    /// No stamp is ever greater than `now`.
    stamps: Vec<u32>,
    now: u32,
}

impl StampSet {
    pub fn new(states: usize) -> Self {
        StampSet { stamps: vec![0; states], now: 1 }
    }

    /// Adds a state, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, state: StateId) -> bool {
        let stamp = &mut self.stamps[state.0 as usize];
        let new = *stamp != self.now;
        *stamp = self.now;
        new
    }

    #[inline]
    pub fn clear(&mut self) {
        if self.now == u32::MAX {
            // Once the clock wraps, old stamps would pass for new ones.
            self.stamps.fill(0);
            self.now = 0;
        }
        self.now += 1;
    }

    pub fn now(&self) -> u32 {
        self.now
    }

    /// Empties the set by moving the clock far on, so that a test can reach the wrap.
    pub fn skip_to(&mut self, now: u32) {
        self.now = self.now.max(now);
        self.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_from_before_the_wrap_is_no_member_after_it() {
        let mut set = StampSet::new(2);
        assert!(set.insert(StateId(0)));
        assert!(!set.insert(StateId(0)));
        set.skip_to(u32::MAX - 1);
        assert!(set.insert(StateId(1)));
        set.clear();
        assert_eq!(set.now(), 1, "the time at which state 0 was stamped");
        assert!(set.insert(StateId(0)));
        assert!(set.insert(StateId(1)));
    }
}
