//! How a trace looks on while the simulation runs.

use crate::nfa::StateId;
use crate::scan::Hit;
use crate::step::Threads;

/// `()` sees nothing and costs nothing.
pub trait Watcher {
    /// Whether the simulation must take every step, and none of its short cuts.
    const SEES_ALL: bool = false;

    #[inline]
    fn visit(&mut self, _state: StateId, _new: bool) {}

    /// The threads have arrived at offset `at`, and were stamped with `now`.
    #[inline]
    fn arrive(&mut self, _at: usize, _threads: &Threads, _now: u32, _best: Option<Hit>) {}

    /// A rule's lookaheads were tried at the end of its match.
    #[inline]
    fn guard(&mut self, _hit: Hit, _holds: bool) {}
}

impl Watcher for () {}
