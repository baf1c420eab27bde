//! A lexer's constants: its table, and its program, which is unpacked on first need.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::image;
use crate::input::Input;
use crate::look::Behind;
use crate::lookahead::Judge;
use crate::program::Program;
use crate::raw::OnceBox;
use crate::table::Table;
#[cfg(lanes)]
use crate::table::{Grown, Ready};

#[derive(Debug)]
pub struct Automaton {
    table: Table,
    #[cfg(lanes)]
    grown: Grown,
    program_image: Cow<'static, [u8]>,
    program: OnceBox<Program>,
    judge: Judge,
    pub options: Options,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Patterns match bytes rather than UTF-8 text.
    pub binary: bool,
    pub keep_bom: bool,
    pub recovery: Recovery,
    /// Some rule begins with an assertion.
    pub looks_behind: bool,
    /// Some rule has an assertion or a lookahead.
    pub has_conditions: bool,
}

/// What an error for unmatched text covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Recovery {
    /// All that could have begun a token.
    #[default]
    Prefix,
    Character,
    /// The same prefix, but no more than the rest of the line.
    Line,
}

impl Automaton {
    pub const fn new(program: &'static [u8], table: &'static [u16], options: Options) -> Self {
        Automaton::of(Cow::Borrowed(program), Table::new(table), options)
    }

    /// For images made at run time.
    pub fn owned(program: Vec<u8>, table: Vec<u16>, options: Options) -> Self {
        Automaton::of(Cow::Owned(program), Table::owned(table), options)
    }

    const fn of(program_image: Cow<'static, [u8]>, table: Table, options: Options) -> Self {
        Automaton {
            table,
            #[cfg(lanes)]
            grown: Grown::new(),
            program_image,
            program: OnceBox::new(),
            judge: if options.has_conditions { Judge::PRESENT } else { Judge::ABSENT },
            options,
        }
    }

    #[inline]
    pub fn program(&self) -> &Program {
        self.program
            .get_or_init(|| Program { judge: self.judge, ..image::decode(&self.program_image) })
    }

    /// Whether nothing was tabulated, as with `engine = "nfa"`.
    #[inline(always)]
    pub fn is_blank(&self) -> bool {
        self.table.is_blank()
    }

    pub fn behind(&self, input: &Input, at: usize) -> Behind {
        if self.options.looks_behind { self.program().behind(input, at) } else { Behind::default() }
    }

    #[inline(always)]
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// Whether the lanes may repay their start, now that a text of this length has come.
    #[cfg(lanes)]
    #[inline]
    pub(crate) fn is_warm_with(&self, length: usize) -> bool {
        self.grown.is_warm_with(length)
    }

    /// The table as the lanes want it, for a block of these bytes.
    #[cfg(lanes)]
    pub(crate) fn ready_for(&self, block: &[u8]) -> Option<Ready<'_>> {
        self.grown.for_block(&self.table, block)
    }
}
