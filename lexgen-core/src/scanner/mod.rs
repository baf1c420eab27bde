//! Finds one token where the fast scans have given up. Unlike them, a scanner can stop for input
//! and go on, and it says how a scan has failed.
//!
//! There are two. Most rules need only a [`Walker`] of the table. The others need the
//! [`Simulator`], which a program links only for them.

mod simulating;
mod walking;

use alloc::boxed::Box;

use crate::automaton::{Automaton, Recovery};
use crate::fast::MAX_BACK_UP;
use crate::input::{Input, NeedMore};
use crate::nfa::RuleSet;
use crate::raw::SendWithAtomics;
use crate::scan::Scan;
use crate::table::{Walk, Walked};

pub use simulating::Simulator;
pub use walking::{Walker, walk};

/// A scan in the last bytes of the input needs no record, if they are this few.
pub const SHORT_TEXT: usize = 320;

/// The provided methods are those of a scanner that remembers nothing of the text.
pub trait Scanner: SendWithAtomics {
    /// Scans from `start`, where a byte must be at hand. After `NeedMore`, a call with the same
    /// rules and start goes on where this one stopped.
    fn scan(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        rules: RuleSet,
        start: usize,
    ) -> Result<Scan, NeedMore>;

    /// Whether a scan has stopped for input.
    fn is_waiting(&self) -> bool;

    /// Whether an earlier scan has read far past `start` in vain, as a fast scan might again.
    fn has_failed_ahead(&self, _start: usize) -> bool {
        false
    }

    /// Whether fast scans have done so too often to be let try again.
    fn needs_short_window(&self, _start: usize) -> bool {
        false
    }

    /// Whether it knows anything that scans from `start` on need, to stay linear.
    fn remembers(&self, _start: usize) -> bool {
        false
    }

    /// A scanner with the same memory of the text, if it [remembers](Scanner::remembers) anything.
    fn fork(&self, _start: usize) -> Option<Box<dyn Scanner>> {
        None
    }

    /// The next scan starts at `offset`, which may be anywhere.
    fn jump(&mut self, _offset: usize) {}

    /// Brings what it remembers up to `start`, so that the input before is no longer needed.
    fn catch_up(&mut self, _automaton: &Automaton, _input: &Input, _start: usize) {}

    /// An offset before the next scan's start from which the input is still needed.
    fn oldest_needed(&self) -> Option<usize> {
        None
    }

    /// Counts bytes that a fast scan has read before it gave up.
    fn count_wasted(&mut self, bytes: usize);

    /// The work done so far, in bytes walked and threads stepped.
    fn steps(&self) -> u64;
}

/// Scans with no [`Scanner`], and so with no heap, if the table alone has the answer and there is
/// nothing to remember.
#[inline]
pub fn scan_briefly(
    automaton: &Automaton,
    input: &Input,
    rules: RuleSet,
    start: usize,
) -> Option<Scan> {
    let table = automaton.table();
    if table.is_blank() {
        return None;
    }
    let near = input.until(start.saturating_add(SHORT_TEXT));
    let Ok(Walked::Answer(scan)) = Walk::new(table, &near, rules, start).run(table, &near) else {
        return None;
    };
    let backs_up_little = scan.reach - resumes_at(automaton, scan, start) <= MAX_BACK_UP;
    (backs_up_little || near.finished).then_some(scan)
}

/// The least offset at which the next scan may start.
#[inline]
fn resumes_at(automaton: &Automaton, scan: Scan, start: usize) -> usize {
    match scan.found {
        Ok(hit) => hit.end,
        Err(_) if automaton.options.merges => start,
        Err(_) if automaton.options.recovery == Recovery::Prefix => scan.reach,
        Err(_) => start,
    }
}
