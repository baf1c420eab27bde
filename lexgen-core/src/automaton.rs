//! A lexer's constants: its table, and its program, which is unpacked on first need.
//!
//! Code that only some rules need is behind a pointer here, so that other programs do not link it.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::image;
use crate::input::Input;
use crate::look::Behind;
use crate::lookahead::Evaluator;
use crate::names::Names;
use crate::nfa::LookaheadId;
use crate::program::Program;
use crate::raw::OnceBox;
use crate::scanner::{Simulate, Simulator};
use crate::table::{RowId, Table};

#[derive(Debug)]
pub struct Automaton {
    table: Table,
    program_image: Cow<'static, [u8]>,
    program: OnceBox<Program>,
    decode: fn(&Automaton) -> &Program,
    evaluator: Evaluator,
    pub(crate) refine: Option<Refine>,
    pub(crate) simulate: Option<Simulate>,
    pub names: Names,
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
    /// The table has gaps, or a scan may back up far.
    pub needs_simulation: bool,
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
    /// The program may be empty, if nothing needs the simulation or a group.
    pub const fn new(
        program: &'static [u8],
        table: &'static [u16],
        names: Names,
        options: Options,
    ) -> Self {
        let mut automaton =
            Automaton::of(Cow::Borrowed(program), Table::new(table), names, options);
        if program.is_empty() {
            automaton.decode = |_| unreachable!("these rules need no program");
        }
        automaton
    }

    /// For images made at run time.
    #[inline]
    pub fn owned(program: Vec<u8>, table: Vec<u16>, names: Names, options: Options) -> Self {
        Automaton::of(Cow::Owned(program), Table::owned(table), names, options)
    }

    #[inline]
    const fn of(
        program_image: Cow<'static, [u8]>,
        table: Table,
        names: Names,
        options: Options,
    ) -> Self {
        Automaton {
            table,
            program_image,
            program: OnceBox::new(),
            decode: Automaton::decoded,
            evaluator: if options.has_conditions { Evaluator::PRESENT } else { Evaluator::ABSENT },
            refine: if options.has_word_boundaries { Some(Automaton::refined) } else { None },
            simulate: if options.needs_simulation { Some(Simulator::conclude) } else { None },
            names,
            options,
        }
    }

    #[inline]
    pub fn program(&self) -> &Program {
        self.program.get().unwrap_or_else(|| (self.decode)(self))
    }

    fn decoded(&self) -> &Program {
        self.program.get_or_init(|| Program {
            evaluator: self.evaluator,
            ..image::decode(&self.program_image)
        })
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
