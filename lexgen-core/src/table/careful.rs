//! Walks the table for one token, noting each accept on the way. Like the simulation, it can back
//! up, fail, and stop for input and go on.

use alloc::vec::Vec;

use super::{ContestId, Ending, PackedEnding, RowId, Table};
use crate::input::{Input, NeedMore};
use crate::milestones::Milestones;
use crate::nfa::ModeId;
use crate::scan::{Hit, Miss, Scan};

/// A token must be this long before a vector scan is likely to repay its set-up.
const LONG_TOKEN: usize = 12;

/// The distance between the offsets at which walks leave and look up dead ends.
const STRIDE: usize = 1024;

/// Where a walk that is in some row at a milestone stops, without passing another accept. So of
/// several unclosed comments, only the first is read to the end of the input.
pub(crate) type DeadEnds = Milestones<RowId, Stop, STRIDE>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    row: RowId,
    at: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Walk {
    row: RowId,
    start: usize,
    at: usize,
    /// The last accept passed, and the offset where it was.
    accept: PackedEnding,
    end: usize,
    /// The milestones passed since, with the row at each.
    trail: Vec<(usize, RowId)>,
    /// How many bytes were not read, since a dead end told where they lead.
    spared: usize,
}

pub(crate) enum Walked {
    Answer(Scan),
    /// The longest match ends at `end`, if the lookahead of one of these contenders holds.
    Contest {
        contenders: ContestId,
        end: usize,
    },
    /// Only the simulation can tell.
    Unknown,
}

impl Walk {
    #[inline]
    pub(crate) fn new(table: &Table, input: &Input, mode: ModeId, start: usize) -> Self {
        Walk {
            row: table.start(mode, input.byte_before(start)),
            start,
            at: start,
            accept: PackedEnding::NOTHING,
            end: start,
            trail: Vec::new(),
            spared: 0,
        }
    }

    /// The end of the bytes that some thread could read.
    #[inline]
    pub(crate) fn reach(&self) -> usize {
        self.at
    }

    /// How many bytes the walk has looked at.
    #[inline]
    pub(crate) fn work(&self) -> usize {
        self.at - self.start - self.spared
    }

    pub(crate) fn spared(&self) -> usize {
        self.spared
    }

    /// Walks as far as the bytes at hand allow, without a memory of other walks.
    #[inline]
    pub(crate) fn run(&mut self, table: &Table, input: &Input) -> Result<Walked, NeedMore> {
        self.advance(table, input, input.end());
        self.conclude(table, input)
    }

    /// The same, but a walk that meets an earlier one's failure stops there.
    pub(crate) fn run_remembering(
        &mut self,
        table: &Table,
        input: &Input,
        dead_ends: &mut DeadEnds,
    ) -> Result<Walked, NeedMore> {
        loop {
            let milestone = (self.at / STRIDE + 1).saturating_mul(STRIDE);
            self.advance(table, input, milestone.min(input.end()));
            if self.at < milestone {
                break;
            }
            if self.trail.first().is_some_and(|passed| passed.0 <= self.end) {
                self.trail.clear();
            }
            match dead_ends.verdict(milestone, &self.row) {
                Some(stop) if stop.at <= input.end() => {
                    self.spared += stop.at - self.at;
                    self.row = stop.row;
                    self.at = stop.at;
                    break;
                }
                _ => self.trail.push((milestone, self.row)),
            }
        }
        let walked = self.conclude(table, input)?;
        let stop = Stop { row: self.row, at: self.at };
        let trail = self.trail.drain(..).filter(|passed| passed.0 > self.end);
        dead_ends.remember(trail, stop, self.start);
        Ok(walked)
    }

    /// Reads up to `limit`, or up to the first byte that no thread can read. An accept is noted on
    /// leaving its row, when the byte that may decide it is known.
    #[inline]
    fn advance(&mut self, table: &Table, input: &Input, limit: usize) {
        let bytes = input.get(self.at..limit);
        let (mut row, mut read) = (self.row, 0);
        if self.at == self.start {
            let Some(&first) = bytes.first() else { return };
            if table.begins_nothing_from(row, first) {
                return;
            }
            row = table.next(row, first);
            read = 1;
        }
        // Runs are tried from here on. A short run puts it off, since more are likely to follow.
        let mut patience = LONG_TOKEN;
        while let Some(&byte) = bytes.get(read) {
            let next = table.next(row, byte);
            if table.is_marked(next) {
                break;
            }
            self.note_accept(table, row, Some(byte), self.at + read);
            read += 1;
            if read > patience && next == row && !table.accept(row).is_by_next() {
                let length = table.run_from(row, bytes, read);
                read += length;
                if length < 4 {
                    patience = read + LONG_TOKEN;
                }
            }
            row = next;
        }
        self.row = row;
        self.at += read;
    }

    #[inline(always)]
    fn note_accept(&mut self, table: &Table, row: RowId, next: Option<u8>, end: usize) {
        let mut accept = table.accept(row);
        if accept.is_by_next() {
            accept = table.decide(accept, next);
        }
        if accept != PackedEnding::NOTHING {
            self.accept = accept;
            self.end = end;
        }
    }

    #[inline]
    fn conclude(&mut self, table: &Table, input: &Input) -> Result<Walked, NeedMore> {
        let begun = table.begun(self.row).filter(|_| self.at > self.start);
        let undecided = table.accept(self.row).is_by_next();
        let next = input.from(self.at).first().copied();
        if next.is_none() && !input.finished {
            // Beside a character past ASCII, the simulation may need less to decide.
            if undecided && input.byte_before(self.at).is_some_and(|last| !last.is_ascii()) {
                return Ok(Walked::Unknown);
            }
            if undecided || begun.is_some() || self.at == self.start {
                return Err(NeedMore);
            }
        }
        self.note_accept(table, self.row, next, self.at);
        let found = match self.accept.unpack() {
            Ending::Rule(rule) | Ending::Skip(rule) => Ok(Hit { rule, end: self.end }),
            Ending::Contest(contenders) => {
                return Ok(Walked::Contest { contenders, end: self.end });
            }
            // Which rule to name depends on the threads that the next byte lets through.
            Ending::Nothing if undecided => return Ok(Walked::Unknown),
            Ending::Nothing => Err(Miss { begun, starved: begun.is_some() && next.is_none() }),
            Ending::ByNext(_) | Ending::Stray | Ending::Unknown => return Ok(Walked::Unknown),
        };
        Ok(Walked::Answer(Scan { found, reach: self.at }))
    }
}
