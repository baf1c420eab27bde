//! From rules to images: parse, build the NFA, check it, tabulate it.

mod class;
mod parse;
mod pattern;
mod program;
mod shadow;
mod spec;
mod suggest;
mod syntax;
mod tabulate;
mod thompson;

use std::prelude::rust_2024::*;

pub use pattern::GroupName;
pub use spec::{Define, LookaheadSpec, ModeSpec, Problem, RuleSpec, Site, Source, Spec};
pub use suggest::{nearest, unknown_name};

use crate::automaton::Automaton;
use crate::image;
use crate::table::Packed;

/// The most states and edges in a lexer's NFAs together.
pub const MAX_SIZE: usize = 1_000_000;
/// The deepest that a pattern may nest, its `define`s included.
pub const MAX_DEPTH: u32 = 250;
/// The most characters, classes and operators in a pattern once its `define`s are filled in.
pub const MAX_PARTS: usize = 100_000;
pub const MAX_MODES: usize = 1_000;
/// The usual budget of the step table.
pub const TABLE_ROWS: usize = 8192;

#[derive(Debug)]
pub struct Compiled {
    /// The named groups of each rule whose pattern could be read.
    pub groups: Vec<Option<Vec<GroupName>>>,
    pub images: Result<Images, Vec<Problem>>,
}

#[derive(Debug)]
pub struct Images {
    pub program: Vec<u8>,
    pub notes: Vec<u8>,
    pub table: Option<Packed>,
}

/// Goes on after a problem, so that all of them are found in one run.
pub fn compile(spec: &Spec) -> Compiled {
    let mut problems = spec.check();
    let rules = parse::parse_rules(spec, &mut problems);
    let groups = rules.iter().map(|rule| Some(rule.as_ref()?.groups.clone())).collect();
    if problems.iter().any(|problem| problem.site == Site::Lexer) {
        return Compiled { groups, images: Err(problems) };
    }
    let mut built = program::build(spec, &rules, &mut problems);
    if !spec.allow_shadowed {
        shadow::check(spec, &rules, &built, &mut problems);
    }
    if !problems.is_empty() {
        return Compiled { groups, images: Err(problems) };
    }
    let table = tabulate::tabulate(spec, &mut built.program).map(|plan| plan.pack());
    let (program, notes) = (image::encode(&built.program), image::encode(&built.notes));
    Compiled { groups, images: Ok(Images { program, notes, table }) }
}

impl Images {
    pub fn into_automaton(self, spec: &Spec) -> Automaton {
        Automaton::owned(self.program, self.table.as_ref(), spec.binary, spec.keep_bom)
    }
}
