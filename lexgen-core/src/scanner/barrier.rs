//! Scans as if the input ended at some offset, for a stream that has been flushed there.
//!
//! What a scanner learns from an end of the input is wrong for the text that may follow. So a barrier
//! has scanners of its own, and the lexer's scanner never sees it.

use super::{Request, Scanner};
use crate::automaton::Automaton;
use crate::input::{Input, NeedMore};
use crate::nfa::RuleSet;
use crate::scan::Scan;

#[derive(Debug, Default)]
pub struct Barrier {
    offset: usize,
    /// This scanner waits at the barrier. When the barrier moves it goes on, so a long token that has
    /// no match yet is read once, however many flushes it sees.
    before: Scanner,
    /// A branch of `before` from when that first had to wait. This scanner sees the input end at the
    /// barrier, and makes all scans until the barrier moves.
    at_end: Option<Scanner>,
    /// The lexer asks for the same scan after every feed, for as long as a token has no match.
    last: Option<(Request, Scan)>,
    steps: u64,
}

impl Barrier {
    #[inline]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Moves the barrier forward. No scan will start before `floor`.
    pub fn move_to(&mut self, offset: usize, floor: usize) {
        if self.offset <= floor {
            self.before = Scanner::default();
        }
        if self.offset != offset {
            (self.offset, self.at_end, self.last) = (offset, None, None);
        }
    }

    /// The input as it is seen from before the barrier.
    pub fn cut<'a>(&self, input: &Input<'a>) -> Input<'a> {
        Input { finished: input.end() >= self.offset, ..input.until(self.offset) }
    }

    /// Scans from `start`, which must lie before the barrier. It needs more only if `input` stops short
    /// of the barrier.
    pub fn scan(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        rules: RuleSet,
        start: usize,
    ) -> Result<Scan, NeedMore> {
        let (request, cut) = (Request { rules, start }, self.cut(input));
        if let Some((_, scan)) = self.last.filter(|last| last.0 == request) {
            return Ok(scan);
        }
        let mut run = |scanner: &mut Scanner, input: &Input| {
            let steps = scanner.steps();
            let scan = scanner.scan_stream(automaton, input, rules, start);
            self.steps += scanner.steps() - steps;
            scan
        };
        let scan = match &mut self.at_end {
            Some(at_end) if cut.finished => run(at_end, &cut)?,
            _ => match run(&mut self.before, &input.until(self.offset)) {
                Err(NeedMore) if cut.finished => {
                    let at_end = self.at_end.insert(self.before.branch());
                    let scan = run(at_end, &cut)?;
                    // The table could not tell, and would have the simulation start over at each flush.
                    if scan.found.is_err() && at_end.simulator().is_some_and(|it| it.has_run()) {
                        self.before.waiting = Some((request, None));
                    }
                    scan
                }
                scan => scan?,
            },
        };
        self.last = Some((request, scan));
        Ok(scan)
    }

    /// Whether the last scan began at `start` and found a match.
    pub fn has_matched_from(&self, start: usize) -> bool {
        self.last.is_some_and(|(request, scan)| request.start == start && scan.found.is_ok())
    }

    /// Whether a scan has read far past `start` in vain, as a fast scan might again.
    pub fn has_failed_ahead(&self, start: usize) -> bool {
        let scanners = self.at_end.iter().chain([&self.before]);
        scanners.filter_map(Scanner::simulator).any(|it| it.has_failed_ahead(start))
    }

    /// See [`Scanner::oldest_needed`].
    pub fn oldest_needed(&self) -> Option<usize> {
        self.at_end.iter().chain([&self.before]).filter_map(Scanner::oldest_needed).min()
    }

    /// See [`Scanner::steps`].
    pub fn steps(&self) -> u64 {
        self.steps
    }
}
