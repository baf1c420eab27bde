//! From rules to images: parse, build the NFA, check it, tabulate it, and choose the states
//! that become code.
//!
//! Depend on `lexgen-rs` instead: nothing here is a stable interface.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "it is no public interface")]

mod blocks;
mod class;
pub mod code;
mod flags;
mod members;
mod modes;
mod parse;
mod pattern;
mod program;
mod shadow;
mod situations;
mod spec;
mod steps;
mod suggest;
mod syntax;
mod tabulate;
mod thompson;
mod ties;

pub use blocks::BlockTables;
pub use flags::Case;
pub use pattern::GroupName;
pub use situations::{Gate, Last, Situations, VariantSpec};
pub use spec::{
    Define, LookaheadSpec, ModeSpec, Problem, RuleSpec, Site, Source, Spec, Ties, Unmatched,
};
pub use steps::{Operator, Step};
pub use suggest::{nearest, unknown_name};

use lexgen_core::automaton::{Automaton, Options, Recovery};
use lexgen_core::image;
use lexgen_core::names::Names;
use lexgen_core::nfa::RuleId;
use lexgen_core::program::{Program, Slowness};
use lexgen_core::quoted::Quoted;

use code::Code;
use flags::Flags;
use tabulate::Tabulator;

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
    pub table: Vec<u16>,
    /// Empty unless the spec asks for it.
    pub code: Code,
    /// The tables for blocks, each with the modes that use it. Empty unless the spec asks for them.
    pub blocks: Vec<(Vec<usize>, BlockTables)>,
    /// Empty unless the spec asks for them.
    pub steps: Vec<Step>,
    pub names: Names,
    pub options: Options,
    /// Lexing needs the program, and not only pictures and traces.
    pub needs_program: bool,
}

/// Goes on after a problem, so that all of them are found in one run.
pub fn compile(spec: &Spec) -> Compiled {
    let refuse =
        |problem| Compiled { groups: vec![None; spec.rules.len()], images: Err(vec![problem]) };
    if let Some(problem) = spec.check_size() {
        return refuse(problem);
    }
    let flags = match Flags::initial(spec.binary, &spec.flags) {
        Ok(flags) => flags,
        Err(message) => return refuse(Problem { site: Site::Flags, message }),
    };
    let situations = match Situations::new(spec) {
        Ok(situations) => situations,
        Err(problem) => return refuse(problem),
    };
    let mut spec = spec.clone();
    let written = spec.rules.len();
    spec.inherit();
    if let Some(problem) = spec.check_size() {
        return refuse(problem);
    }
    let mut problems = spec.check();
    let rules = parse::parse_rules(&spec, flags, &mut problems);
    let groups = rules[..written].iter().map(|rule| Some(rule.as_ref()?.groups.clone())).collect();
    if spec.ties == Ties::Specific {
        compute_priorities(&mut spec, &rules);
    }

    let spec = &spec;
    let mut built = program::build(spec, &situations, &rules, &mut problems);
    if spec.ties != Ties::ByOrder {
        ties::check(spec, &built.program, &mut problems);
    }
    if !spec.allow_shadowed {
        shadow::check(spec, &rules, &built, &mut problems);
    }
    // A copy has the problems of its original.
    problems.retain(|problem| match problem.site {
        Site::Rule(rule) | Site::Lookahead { rule, .. } => rule < written,
        _ => true,
    });
    if !problems.is_empty() {
        return Compiled { groups, images: Err(problems) };
    }
    let (mut table, mut code, mut slow_rules) = (tabulate::blank(), Code::default(), Vec::new());
    let (mut options, mut blocks) = (options_of(spec, &built.program), Vec::new());
    if spec.table_rows > 0 {
        let plan;
        let tabulator = Tabulator::new(spec, &built.program, situations.count());
        (plan, slow_rules) = tabulator.plan();
        if spec.deny_slow_rules && !slow_rules.is_empty() {
            let problems = slow_rules.into_iter().map(|(rule, why)| too_slow(spec, rule, why));
            return Compiled { groups, images: Err(problems.collect()) };
        }
        let boundary_rows;
        (table, boundary_rows) = tabulate::lay_out(&plan);
        if spec.wants_code {
            code = code::build(spec, &rules, &built.program, &tabulator, &plan);
        }
        if spec.wants_blocks {
            blocks = blocks::build(spec, &situations, &plan);
        }
        let rereads_errors = options.merges || options.recovery != Recovery::Prefix;
        options.needs_simulation =
            options.has_conditions || plan.has_gaps() || plan.backs_up_far(rereads_errors);
        options.has_word_boundaries = !boundary_rows.is_empty();
        built.program.contenders = plan.contenders;
        built.program.boundary_rows = boundary_rows;
    }
    built.notes.slow_rules = slow_rules;
    let (program, notes) = (image::encode(&built.program), image::encode(&built.notes));
    let has_groups = built.program.rules.iter().any(|rule| rule.groups.is_some());
    let images = Images {
        program,
        notes,
        table,
        code,
        blocks,
        steps: built.steps,
        names: names_of(spec, &built.program),
        options,
        needs_program: options.needs_simulation || has_groups,
    };
    Compiled { groups, images: Ok(images) }
}

/// Those of a lexer without a table.
fn options_of(spec: &Spec, program: &Program) -> Options {
    Options {
        binary: spec.binary,
        keep_bom: spec.keep_bom,
        recovery: spec.recovery,
        merges: spec.unmatched.iter().flatten().any(|unmatched| unmatched.merge),
        looks_behind: !program.opening_looks.is_empty(),
        has_conditions: program.has_conditions(),
        has_word_boundaries: false,
        needs_simulation: true,
    }
}

fn names_of(spec: &Spec, program: &Program) -> Names {
    let describe = |rule: &RuleSpec| match (&rule.description, &rule.source) {
        (Some(description), _) => description.clone(),
        (None, Source::Literal(bytes)) => Quoted(bytes).to_string(),
        (None, _) => format!("`{}`", rule.name),
    };
    let modes = program.modes.iter().map(|mode| mode.name.clone());
    Names::of(modes.collect(), spec.rules.iter().map(describe).collect())
}

/// As logos does: two for each byte of a literal, or for each character that a pattern must match.
fn compute_priorities(spec: &mut Spec, rules: &[Option<parse::ParsedRule>]) {
    for (rule, parsed) in spec.rules.iter_mut().zip(rules).filter(|it| !it.0.has_priority) {
        let units = match (&rule.source, parsed) {
            (Source::Literal(bytes), _) => bytes.len(),
            (Source::Regex(_), Some(parsed)) => parsed.pattern.fewest_characters(),
            (Source::Regex(_), None) => 0,
        };
        rule.priority = i64::try_from(units).unwrap_or(i64::MAX).saturating_mul(2);
    }
}

fn too_slow(spec: &Spec, rule: RuleId, slowness: Slowness) -> Problem {
    let (index, reason, remedy) = (usize::from(rule.0), slowness.reason(), slowness.remedy());
    let message = format!("rule `{}` is slow: {reason}\n{remedy}", spec.rules[index].name);
    Problem { site: Site::Rule(index), message }
}

/// The item's index in a list, to which it is added if it is new.
fn index_of<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

impl Images {
    /// For a lexer with mistakes, whose code must compile and is never run.
    pub fn blank() -> Self {
        Images {
            program: Vec::new(),
            notes: Vec::new(),
            table: tabulate::blank(),
            code: Code::default(),
            blocks: Vec::new(),
            steps: Vec::new(),
            names: Names::default(),
            options: options_of(&Spec::default(), &Program::default()),
            needs_program: false,
        }
    }

    pub fn into_automaton(self) -> Automaton {
        Automaton::owned(self.program, self.table, self.names, self.options)
    }
}
