//! Walks the table for one token, noting each accept on the way. Like the simulation, it can back
//! up, fail, and stop for input and go on.

use super::{ContestId, Ending, PackedEnding, RowId, Table};
use crate::input::{Input, NeedMore};
use crate::nfa::RuleSet;
use crate::scan::{Hit, Miss, Scan};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Walk {
    pub(super) row: RowId,
    start: usize,
    /// The end of the bytes that some thread could read.
    pub(super) at: usize,
    /// The last accept passed, and the offset where it was.
    pub(super) accept: PackedEnding,
    pub(super) end: usize,
}

pub(crate) enum Walked {
    Answer(Scan),
    /// The longest match ends at `end`, if the lookahead of one of these contenders holds.
    Contest {
        contenders: ContestId,
        end: usize,
        reach: usize,
    },
    /// Only the simulation can tell.
    Unknown,
}

impl Walk {
    #[inline]
    pub(crate) fn new(table: &Table, input: &Input, rules: RuleSet, start: usize) -> Self {
        let row = table.start(rules, input.byte_before(start));
        Walk { row, start, at: start, accept: PackedEnding::NOTHING, end: start }
    }

    /// The end of the bytes that it has read so far.
    pub(crate) fn reach(&self) -> usize {
        self.at
    }

    /// Walks as far as the bytes at hand allow. See [`Table::count_loops`] for `VECTORS`.
    #[inline]
    pub(crate) fn run<const VECTORS: bool>(
        &mut self,
        table: &Table,
        input: &Input,
    ) -> Result<Walked, NeedMore> {
        self.advance::<VECTORS>(table, input.from(self.at), None);
        self.conclude(table, input)
    }

    /// Reads `bytes`, or up to the first that no thread can read. An accept is noted on leaving its
    /// row, when the byte that may decide it is known. `refine` may put a row that knows more in the
    /// place of the row at some offset.
    #[inline]
    pub(super) fn advance<const VECTORS: bool>(
        &mut self,
        table: &Table,
        bytes: &[u8],
        refine: Option<&dyn Fn(RowId, usize) -> RowId>,
    ) {
        let (mut row, mut read) = (self.row, 0);
        while read < bytes.len() {
            row = refine.map_or(row, |refine| refine(row, self.at + read));
            let next = table.next(row, bytes[read]);
            if next == RowId::DEAD {
                break;
            }
            self.note_accept(table, row, Some(bytes[read]), self.at + read);
            read += 1;
            if next == row && table.accept(row).decision().is_none() {
                // While the row stays the same, no step has to wait for the one before.
                read += table.count_loops::<VECTORS>(row, &bytes[read..]);
            }
            row = next;
        }
        self.row = row;
        self.at += read;
    }

    #[inline]
    pub(super) fn note_accept(&mut self, table: &Table, row: RowId, next: Option<u8>, end: usize) {
        let accept = table.decide(table.accept(row), next);
        if accept != PackedEnding::NOTHING {
            self.accept = accept;
            self.end = end;
        }
    }

    /// What the walk has found, once it can read no further.
    #[inline]
    fn conclude(&mut self, table: &Table, input: &Input) -> Result<Walked, NeedMore> {
        let begun = table.begun(self.row);
        let undecided = table.accept(self.row).decision().is_some();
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
                return Ok(Walked::Contest { contenders, end: self.end, reach: self.at });
            }
            // Which rule to name depends on the threads that the next byte lets through.
            Ending::Nothing if undecided => return Ok(Walked::Unknown),
            Ending::Nothing => Err(Miss { begun, starved: begun.is_some() && next.is_none() }),
            Ending::ByNext(_) | Ending::Unknown => return Ok(Walked::Unknown),
        };
        Ok(Walked::Answer(Scan { found, reach: self.at }))
    }
}
