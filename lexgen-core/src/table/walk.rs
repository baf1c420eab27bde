//! Walks the table for one token. Like the simulation, it can stop for input and go on.

use super::{Accept, Column, NOTHING, RowId, Table};
use crate::input::{Input, NeedMore};
use crate::nfa::ModeId;
use crate::raw::run_length;
use crate::simulation::{Hit, Miss, Scan};

/// A token must be this long before a vector scan is likely to repay its set-up.
const LONG_TOKEN: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Walk {
    row: RowId,
    start: usize,
    at: usize,
    /// The last accept passed, and the offset where it was.
    accept: u16,
    end: usize,
}

pub(crate) enum Walked {
    Answer(Scan),
    /// The longest match ends at `end`, if the lookahead of one of these contenders holds.
    Contest {
        contenders: usize,
        end: usize,
    },
    /// Only the simulation can tell.
    Unknown,
}

impl Walk {
    #[inline]
    pub(crate) fn new(table: &Table, mode: ModeId, start: usize) -> Self {
        Walk { row: table.start(mode), start, at: start, accept: NOTHING, end: start }
    }

    #[inline]
    pub(crate) fn at(&self) -> usize {
        self.at
    }

    #[inline]
    pub(crate) fn run(&mut self, table: &Table, input: &Input) -> Result<Walked, NeedMore> {
        self.advance(table, input.from(self.at));
        let begun = table.begun(self.row).filter(|_| self.at > self.start);
        let starved = begun.is_some() && self.at == input.end();
        if starved && !input.finished {
            return Err(NeedMore);
        }
        let found = match Accept::from_word(self.accept) {
            Accept::Rule(rule) => Ok(Hit { rule, end: self.end }),
            Accept::Nothing => Err(Miss { begun, starved }),
            Accept::Contest(index) => {
                return Ok(Walked::Contest { contenders: index.into(), end: self.end });
            }
            Accept::Unknown => return Ok(Walked::Unknown),
        };
        Ok(Walked::Answer(Scan { found, reach: self.at }))
    }

    /// Reads `bytes` up to the first that no thread can read.
    #[inline]
    fn advance(&mut self, table: &Table, bytes: &[u8]) {
        let (accepts, first_marked) = (table.column(Column::Accept), table.first_marked());
        let Walk { mut row, mut accept, mut end, .. } = *self;
        let mut read = 0;
        // Runs are tried from here on. A short run puts it off, since more are likely to follow.
        let mut patience = LONG_TOKEN;
        while let Some(&byte) = bytes.get(read) {
            let next = table.next(row, byte);
            if next.0 >= first_marked.0 {
                break;
            }
            read += 1;
            if read > patience && next == row {
                let length = run_length(&bytes[read..], &table.run(row));
                read += length;
                if length < 4 {
                    patience = read + LONG_TOKEN;
                }
            }
            row = next;
            let here = accepts[usize::from(row.0)];
            if here != NOTHING {
                (accept, end) = (here, self.at + read);
            }
        }
        *self = Walk { row, accept, end, at: self.at + read, ..*self };
    }
}
