//! A lexer's constants: its table, and its program, which is unpacked on first need.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::image;
use crate::input::Input;
use crate::look::Behind;
use crate::lookahead::Judge;
use crate::nfa::LookaheadId;
use crate::program::Program;
use crate::raw::OnceBox;
use crate::table::{RowId, Table};

#[derive(Debug)]
pub struct Automaton {
    table: Table,
    program_image: Cow<'static, [u8]>,
    program: OnceBox<Program>,
    judge: Judge,
    /// It is behind a pointer so that a program with no Unicode word boundary does not carry it.
    pub(crate) refine: Option<Refine>,
    pub options: Options,
}

/// See [`Automaton::refined`].
type Refine = fn(&Automaton, RowId, &Input, usize) -> RowId;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Patterns match bytes rather than UTF-8 text.
    pub binary: bool,
    pub keep_bom: bool,
    pub recovery: Recovery,
    /// Some mode has `#[unmatched(merge)]`, which goes on one character after a failed scan's start.
    pub merges: bool,
    /// Some rule begins with an assertion.
    pub looks_behind: bool,
    /// Some rule has an assertion or a lookahead.
    pub has_conditions: bool,
    /// The table has [rows](Program::boundary_rows) that a Unicode word boundary leaves open.
    pub has_word_boundaries: bool,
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
            program_image,
            program: OnceBox::new(),
            judge: if options.has_conditions { Judge::PRESENT } else { Judge::ABSENT },
            refine: if options.has_word_boundaries { Some(Automaton::refined) } else { None },
            options,
        }
    }

    #[inline]
    pub fn program(&self) -> &Program {
        self.program.get().unwrap_or_else(|| self.unpack())
    }

    #[cold]
    #[inline(never)]
    fn unpack(&self) -> &Program {
        self.program
            .get_or_init(|| Program { judge: self.judge, ..image::decode(&self.program_image) })
    }

    pub fn behind(&self, input: &Input, at: usize) -> Behind {
        if self.options.looks_behind { self.program().behind(input, at) } else { Behind::default() }
    }

    #[inline]
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// Whether a lookahead holds at index `at` of a window, if the next few bytes decide that.
    #[inline(never)]
    pub fn glance(&self, id: LookaheadId, bytes: &[u8], at: usize) -> Option<bool> {
        let (program, input) = (self.program(), Input { finished: false, ..Input::whole(bytes) });
        program.lookaheads[id.0 as usize].at_a_glance(program, &input, at)
    }
}
