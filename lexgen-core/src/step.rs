//! One step of the simulation: from the states live before a byte to those live after it.
//!
//! Lexing, lookahead, the step table, the check for shadowed rules and the trace all call this.

use alloc::vec::Vec;

use crate::input::NeedMore;
use crate::nfa::{Condition, Nfa, State, StateId, Tag};
use crate::stamps::StampSet;

/// All that the NFA has reached at one place in the input.
#[derive(Clone, Debug, Default)]
pub struct Threads {
    /// The match states that wait for the next byte, each once, grouped by rule in rule order.
    pub live: Vec<StateId>,
    /// The rules that match up to here.
    pub accepts: Vec<Tag>,
}

impl Threads {
    #[inline]
    pub fn clear(&mut self) {
        self.live.clear();
        self.accepts.clear();
    }

    /// Whether the same states are live as in `other`, and no accept waits on a lookahead.
    #[inline]
    pub fn is_like(&self, other: &Threads) -> bool {
        self.live.iter().eq(&other.live) && self.accepts.iter().all(|tag| !tag.guarded)
    }
}

/// The place in the input that a step arrives at.
pub trait Place {
    fn holds(&mut self, condition: Condition) -> Result<bool, NeedMore>;

    /// Hears of each state that a thread comes to. Unless it is `new`, the thread is dropped.
    #[inline]
    fn visit(&mut self, _state: StateId, _new: bool) {}
}

impl<F: FnMut(Condition) -> Result<bool, NeedMore>> Place for F {
    fn holds(&mut self, condition: Condition) -> Result<bool, NeedMore> {
        self(condition)
    }
}

/// The scratch space of a step.
#[derive(Clone, Debug)]
pub struct Stepper {
    /// The states visited at this place. Clear it on moving to the next one.
    pub seen: StampSet,
    stack: Vec<StateId>,
}

impl Stepper {
    pub fn new(nfa: &Nfa) -> Self {
        Stepper { seen: StampSet::new(nfa.states.len()), stack: Vec::new() }
    }

    /// Moves each thread of `from` over `byte`, into `to`. Says whether any could read it.
    #[inline(always)]
    pub fn step(
        &mut self,
        nfa: &Nfa,
        from: &[StateId],
        byte: u8,
        to: &mut Threads,
        place: &mut impl Place,
    ) -> Result<bool, NeedMore> {
        let mut moved = false;
        // The rest of a lazy rule's threads lie below its accept, and later rules' above it.
        let mut cut_below = StateId(0);
        for &thread in from {
            let Some(next) = nfa.follow(thread, byte) else { continue };
            if thread >= cut_below {
                moved = true;
                cut_below = self.close(nfa, next, to, place)?.unwrap_or(cut_below);
            }
        }
        Ok(moved)
    }

    /// Adds to `to` all that `state` leads to without reading a byte, preferred ways first.
    /// Stops at the accept of a lazy rule, and returns it.
    #[inline(always)]
    pub fn close(
        &mut self,
        nfa: &Nfa,
        mut state: StateId,
        to: &mut Threads,
        place: &mut impl Place,
    ) -> Result<Option<StateId>, NeedMore> {
        self.stack.clear();
        loop {
            let new = self.seen.insert(state);
            place.visit(state, new);
            if new {
                match nfa.state(state) {
                    State::Match(_) => to.live.push(state),
                    State::Split(ways) => {
                        for &way in ways.iter().rev() {
                            self.stack.push(way);
                        }
                    }
                    State::Accept(tag) => {
                        to.accepts.push(*tag);
                        if tag.lazy {
                            return Ok(Some(state));
                        }
                    }
                    rare => self.stack.extend(pass(rare, place)?),
                }
            }
            match self.stack.pop() {
                Some(next) => state = next,
                None => return Ok(None),
            }
        }
    }
}

/// Where a thread goes on from an assertion. No NFA that is stepped here has marks.
#[cold]
#[inline(never)]
fn pass(state: &State, place: &mut impl Place) -> Result<Option<StateId>, NeedMore> {
    Ok(match *state {
        State::Assert(condition, next) => place.holds(condition)?.then_some(next),
        _ => None,
    })
}
