//! Finds one token where the fast scans have given up. Unlike a fast scan, the scanner can stop for
//! input and go on later, and it says how a scan has failed.
//!
//! It walks the table. If the table lacks the answer, or the walk has to back up far, the
//! `Simulator` takes over. A program links the simulator only if its rules can need it.

mod barrier;
mod simulator;

use alloc::boxed::Box;

use crate::automaton::{Automaton, Recovery};
use crate::fast::MAX_BACK_UP;
use crate::input::{Input, NeedMore};
use crate::nfa::RuleSet;
use crate::scan::Scan;
use crate::table::{Walk, Walked};
pub use barrier::Barrier;
pub(crate) use simulator::{Simulate, Simulator};

/// Scans within this many bytes of the end of the input cannot add up to much work. They are not
/// remembered, so a short text is lexed without an allocation.
pub const SHORT_TEXT: usize = 320;

/// Fast scans remember nothing. They may read the text this many times in vain.
const FAST_RESCAN_FACTOR: u64 = 8;

#[derive(Debug, Default)]
pub struct Scanner {
    /// A scan that has stopped for input. It has no walk if the simulator has run it from the start.
    waiting: Option<(Request, Option<Walk>)>,
    simulator: Option<Box<Simulator>>,
    /// The number of bytes that fast scans have read before they gave up.
    read_in_vain: u64,
    /// The number of bytes that walks have read.
    walked: u64,
}

/// Which rules a scan tries, and where.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Request {
    rules: RuleSet,
    start: usize,
}

impl Scanner {
    /// Scans from `start`, where a byte must be at hand. After `NeedMore`, a call with the same rules
    /// and start goes on where this call stopped.
    pub fn scan(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        rules: RuleSet,
        start: usize,
    ) -> Result<Scan, NeedMore> {
        self.run::<false>(automaton, input, rules, start)
    }

    /// Like [`Scanner::scan`], but passes long runs of bytes with vector code. A stream scans every token
    /// here that a read has cut. A program without streams does not link that code.
    pub fn scan_stream(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        rules: RuleSet,
        start: usize,
    ) -> Result<Scan, NeedMore> {
        self.run::<true>(automaton, input, rules, start)
    }

    fn run<const VECTORS: bool>(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        rules: RuleSet,
        start: usize,
    ) -> Result<Scan, NeedMore> {
        let (table, request) = (automaton.table(), Request { rules, start });
        let mut walk = match self.waiting.take() {
            Some((waiting, walk)) if waiting == request => walk,
            _ if table.is_blank() || self.simulator().is_some_and(Simulator::is_pruning) => None,
            _ => Some(Walk::new(table, input, rules, start)),
        };
        let walked = walk.as_mut().map_or(Ok(Walked::Unknown), |walk| {
            let before = walk.reach();
            let walked = walk.run::<VECTORS>(table, input);
            self.walked += (walk.reach() - before) as u64 + 1;
            walked
        });
        let scan = walked.and_then(|walked| match (walked, automaton.simulate) {
            (Walked::Answer(scan), None) => Ok(scan),
            (Walked::Answer(scan), _) if wastes_little(automaton, input, scan, start) => Ok(scan),
            (walked, Some(simulate)) => {
                simulate(&mut self.simulator, automaton, input, request, walked)
            }
            (_, None) => unreachable!("without the simulation, the table has no gaps"),
        });
        self.waiting = scan.is_err().then_some((request, walk));
        scan
    }

    /// Whether a new scanner would do just as well as this one.
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.waiting.is_none() && self.simulator.is_none()
    }

    /// Whether a scan has stopped for input.
    #[inline]
    pub fn is_waiting(&self) -> bool {
        self.waiting.is_some()
    }

    /// Whether fast scans have failed so often in the text after `start` that they must be cut short.
    pub fn needs_short_window(&self, start: usize) -> bool {
        self.simulator().is_some_and(|simulator| {
            simulator.has_failed_ahead(start)
                && self.read_in_vain > FAST_RESCAN_FACTOR * simulator.failed_length() as u64
        })
    }

    /// Whether it knows anything that scans from `start` on need in order to stay linear.
    pub fn remembers(&self, start: usize) -> bool {
        self.simulator().is_some_and(|simulator| simulator.remembers(start))
    }

    /// A scanner that knows all that scans from `start` on need. Making it takes constant time.
    pub fn fork(&self, start: usize) -> Scanner {
        let simulator = self.simulator().filter(|simulator| simulator.remembers(start));
        Scanner {
            waiting: None,
            simulator: simulator.map(|simulator| Box::new(simulator.fork())),
            read_in_vain: self.read_in_vain,
            walked: self.steps(),
        }
    }

    /// A scanner that can finish the waiting scan on another continuation of the text. Unlike a fork, it
    /// shares nothing that it learns.
    fn branch(&self) -> Scanner {
        let simulator = self.simulator().map(|simulator| Box::new(simulator.branch()));
        Scanner { simulator, ..*self }
    }

    /// Says that the next scan starts at `offset`, which may be anywhere.
    pub fn jump(&mut self, offset: usize) {
        if let Some(simulator) = &mut self.simulator {
            simulator.jump(offset);
        }
    }

    /// Brings what it remembers up to `start`, so that the input before `start` is no longer needed.
    pub fn catch_up(&mut self, automaton: &Automaton, input: &Input, start: usize) {
        if let Some(simulator) = &mut self.simulator {
            simulator.catch_up(automaton.program(), input, start);
        }
    }

    /// Says that the lexer has come to `start` without this scanner, so no scan waits any longer.
    pub fn pass_to(&mut self, automaton: &Automaton, input: &Input, start: usize) {
        self.waiting = None;
        self.catch_up(automaton, input, start);
    }

    /// An offset before the next scan's start from which the input is still needed.
    #[inline]
    pub fn oldest_needed(&self) -> Option<usize> {
        self.simulator()?.oldest_needed()
    }

    /// Counts bytes that a fast scan has read before it gave up.
    #[inline]
    pub fn count_wasted(&mut self, bytes: usize) {
        self.walked += bytes as u64;
        self.read_in_vain += bytes as u64;
    }

    /// The work done so far, in bytes walked and threads stepped.
    pub fn steps(&self) -> u64 {
        self.walked + self.simulator().map_or(0, Simulator::steps)
    }

    #[inline]
    fn simulator(&self) -> Option<&Simulator> {
        self.simulator.as_deref()
    }
}

/// Whether so little of what a scan has read will be read again that it need not be remembered.
fn wastes_little(automaton: &Automaton, input: &Input, scan: Scan, start: usize) -> bool {
    scan.reach - resumes_at(automaton, scan, start) <= MAX_BACK_UP
        || input.finished && input.end() - start < SHORT_TEXT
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

#[test]
fn fast_scans_are_cut_short_only_where_they_have_failed_often() {
    let mut simulator = Box::<Simulator>::default();
    assert!(!simulator.has_failed_ahead(0));
    simulator.note_failure(0..1000, 0);
    assert!(simulator.has_failed_ahead(0) && !simulator.has_failed_ahead(1000));
    let mut scanner = Scanner { simulator: Some(simulator), ..Scanner::default() };
    scanner.count_wasted(1000 * FAST_RESCAN_FACTOR as usize);
    assert!(!scanner.needs_short_window(0));
    scanner.count_wasted(1);
    assert!(scanner.needs_short_window(0) && !scanner.needs_short_window(1000));
}
