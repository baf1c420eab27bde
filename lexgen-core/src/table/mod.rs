//! The step table: the simulation, run ahead of time.
//!
//! A row stands for one list of threads and has an entry for each byte. Where the threads would all
//! die, the entry names a *marked* copy of the row to which that byte leads from the start. A walk
//! for one token stops at a marked row. A walk for many goes on, and the marks are the token ends.

mod batch;
mod lanes;
mod pack;
mod short;
mod squeeze;
mod walk;

pub use batch::{Batch, Outcome, Place, Scanned};
pub(crate) use lanes::ShortCuts;
pub(crate) use pack::unpack;
pub use pack::{Packed, RowPlan, TablePlan};
pub(crate) use walk::{Walk, Walked};

use crate::nfa::{ModeId, RuleId};
use crate::raw::{OnceBox, Rows, Run};

/// Rule ids, and the indices of lists of contenders, stay below this.
pub const MAX_RULES: usize = 0x3FF0;

/// A row's index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowId(pub u16);

/// Which rule matches the bytes that lead to a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accept {
    Nothing,
    Rule(RuleId),
    /// Lookahead decides, among the program's list of contenders with this index.
    Contest(u16),
    /// The row stands for threads that were not tabulated.
    Unknown,
}

const NOTHING: u16 = 0xFFFF;
const UNKNOWN: u16 = 0xFFFE;
const CONTEST: u16 = 0x8000;

/// In a batch, a token that lookahead decides, plus the index of its contenders.
const IN_CONTEST: u16 = 0x4000;
/// In a batch, a token that the scanner must look at: an error or a back-up.
const UNSURE: u16 = 0x7FFF;

impl Accept {
    fn to_word(self) -> u16 {
        match self {
            Accept::Nothing => NOTHING,
            Accept::Unknown => UNKNOWN,
            Accept::Contest(index) => CONTEST | index,
            Accept::Rule(rule) => rule.0,
        }
    }

    #[inline]
    fn from_word(word: u16) -> Self {
        match word {
            ..CONTEST => Accept::Rule(RuleId(word)),
            NOTHING => Accept::Nothing,
            UNKNOWN => Accept::Unknown,
            _ => Accept::Contest(word & !CONTEST),
        }
    }
}

/// After the rows come these columns, each with one word a row, then `RUN_WORDS` for each row,
/// then the first marked row, then each mode's start row and stuck row.
#[derive(Clone, Copy)]
enum Column {
    /// What a batch makes of a token that ends here: its rule, `IN_CONTEST`, `UNSURE` or `SKIPPED`.
    Outcome,
    Accept,
    /// The likeliest rule of the row's threads, or `NOTHING` if it has none.
    Begun,
}

const COLUMNS: usize = 3;
const RUN_WORDS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    rows: Rows<'a>,
    /// Made once enough input has come by to repay it.
    short_cuts: &'a OnceBox<ShortCuts>,
}

impl<'a> Table<'a> {
    #[inline]
    pub(crate) fn new(rows: Rows<'a>, short_cuts: &'a OnceBox<ShortCuts>) -> Self {
        Table { rows, short_cuts }
    }

    #[inline]
    fn next(&self, row: RowId, byte: u8) -> RowId {
        RowId(self.rows.all()[usize::from(row.0)][usize::from(byte)])
    }

    #[inline]
    fn column(&self, column: Column) -> &'a [u16] {
        let count = self.rows.all().len();
        &self.rows.rest()[column as usize * count..][..count]
    }

    #[inline]
    fn footer(&self, index: usize) -> RowId {
        RowId(self.rows.rest()[(COLUMNS + RUN_WORDS) * self.rows.all().len() + index])
    }

    #[inline]
    fn first_marked(&self) -> RowId {
        self.footer(0)
    }

    #[inline]
    fn start(&self, mode: ModeId) -> RowId {
        self.footer(1 + 2 * usize::from(mode.0))
    }

    /// The row without threads, from which every byte begins a new token.
    #[inline]
    fn stuck(&self, mode: ModeId) -> RowId {
        self.footer(2 + 2 * usize::from(mode.0))
    }

    #[inline]
    fn begun(&self, row: RowId) -> Option<RuleId> {
        let word = self.column(Column::Begun)[usize::from(row.0)];
        (word != NOTHING).then_some(RuleId(word))
    }

    /// Bytes that lead from a row back to it. They need not be all such bytes.
    #[inline]
    fn run(&self, row: RowId) -> Run {
        let at = COLUMNS * self.rows.all().len() + RUN_WORDS * usize::from(row.0);
        let words = &self.rows.rest()[at..at + RUN_WORDS];
        core::array::from_fn(|index| words[index].to_le_bytes())
    }
}
