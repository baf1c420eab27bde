//! Stands in for the lanes where the `lanes` feature is off or the build is unoptimized.
//! It never lists a token.

use crate::automaton::Automaton;
use crate::input::Input;
use crate::nfa::ModeId;
use crate::table::{Found, Table};

pub enum Advice {
    Follow(u32),
    Retry,
    Walk,
}

#[derive(Debug, Default)]
pub struct Lanes;

impl Lanes {
    pub const EXIST: bool = false;

    pub fn resting_at(_: usize) -> Self {
        Lanes
    }

    #[inline(always)]
    pub fn may_take(_: &Automaton, _: usize) -> bool {
        false
    }

    #[inline]
    pub fn can_start(_: &Input, _: usize) -> bool {
        false
    }

    #[inline(always)]
    pub fn get(&self, _: u32, _: &Table, _: impl FnOnce(usize) -> Option<u8>) -> Option<Found> {
        None
    }

    #[inline]
    pub fn leave(&mut self, _: u32) {}

    #[inline]
    pub fn run_out(&mut self, _: u32) -> usize {
        0
    }

    #[inline]
    pub fn advise(&mut self, _: &Automaton, _: &Input, _: ModeId, _: usize) -> Advice {
        Advice::Walk
    }

    pub fn steps(&self) -> u64 {
        0
    }
}
