//! What a lexer is made from, and how a mistake in it is reported.

use lexgen_core::automaton::Recovery;
use lexgen_core::nfa::{ModeId, RuleId};
use lexgen_core::program::{Action, Effect};
use lexgen_core::table::MAX_RULES;

use super::{Case, Gate, Last, MAX_MODES, TABLE_ROWS, VariantSpec, unknown_name};

#[derive(Clone, Debug)]
pub struct Spec {
    /// Of two rules that tie in all else, the earlier wins.
    pub rules: Vec<RuleSpec>,
    pub defines: Vec<Define>,
    /// If empty, there is one mode, without a name.
    pub modes: Vec<ModeSpec>,
    pub binary: bool,
    pub keep_bom: bool,
    pub allow_shadowed: bool,
    /// A rule may match the empty text, which is still never a token. There must be no table.
    pub allow_empty: bool,
    /// The most lists of threads to tabulate. With 0 there is no table.
    pub table_rows: usize,
    /// Long patterns, and many, add to that budget.
    pub table_grows: bool,
    /// The common states are to be written as code too.
    pub wants_code: bool,
    /// The tables by which a list takes tokens from blocks are to be derived.
    pub wants_blocks: bool,
    /// The steps of Thompson's construction are to be listed.
    pub wants_steps: bool,
    /// A rule whose tokens may leave the table is a problem.
    pub deny_slow_rules: bool,
    pub recovery: Recovery,
    pub ties: Ties,
    /// For the rules that say nothing of case.
    pub case: Case,
    /// The flags that every pattern starts with, as in `(?flags)`.
    pub flags: String,
    /// For each mode, or for none, what stands for text that no rule matches.
    pub unmatched: Vec<Option<Unmatched>>,
    /// The kinds of token, which gates name.
    pub variants: Vec<VariantSpec>,
    /// Names for several of what a gate may name.
    pub sets: Vec<(String, Vec<Last>)>,
    /// The variant that each rule gives, if any. It goes on with the rules past those of the spec.
    pub variant_of: Vec<Option<usize>>,
    /// The gates of those rules.
    pub other_gates: Vec<Gate>,
}

/// What becomes of two rules that match one text at one priority.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ties {
    /// A literal wins, and then the earlier rule.
    #[default]
    ByOrder,
    /// A rule without a priority gets the one that logos would compute, and a tie is a problem.
    Specific,
    /// A tie between two patterns is a problem.
    Refuse,
}

/// An `#[unmatched]` variant. Its rule is past those of the spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unmatched {
    pub rule: RuleId,
    /// One token covers a whole run of such text.
    pub merge: bool,
}

#[derive(Clone, Debug)]
pub struct RuleSpec {
    pub name: String,
    /// What an error calls it, in place of its name.
    pub description: Option<String>,
    pub source: Source,
    pub priority: i64,
    /// The user has given that priority.
    pub has_priority: bool,
    /// How many modes its own mode inherits from. At one priority, the later generation wins.
    pub generation: usize,
    /// The index of the rule that it stands for in a later generation.
    pub copy_of: Option<usize>,
    pub case: Case,
    pub lookaheads: Vec<LookaheadSpec>,
    /// If empty, the first mode.
    pub modes: Vec<ModeId>,
    pub gate: Gate,
    pub action: Action,
    pub effect: Effect,
    /// The message, if the effect is an error.
    pub words: String,
    /// More input could have mended that error.
    pub is_incomplete: bool,
    /// Code runs at each match, so the match must be seen even if it is skipped.
    pub has_code: bool,
    /// Something reads the named groups.
    pub wants_groups: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    Literal(Vec<u8>),
    Regex(String),
}

#[derive(Clone, Debug)]
pub struct LookaheadSpec {
    pub regex: String,
    pub negated: bool,
}

#[derive(Clone, Debug)]
pub struct Define {
    pub name: String,
    pub regex: String,
}

#[derive(Clone, Debug)]
pub struct ModeSpec {
    pub name: String,
    /// Something other than a rule's action enters it.
    pub manual: bool,
    /// It has all of this mode's rules as well.
    pub parent: Option<ModeId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub site: Site,
    pub message: String,
}

/// The part of a [`Spec`] that is at fault, by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    Lexer,
    Flags,
    Rule(usize),
    Lookahead { rule: usize, index: usize },
    Define(usize),
    Mode(usize),
}

impl Default for Spec {
    fn default() -> Self {
        Spec {
            rules: vec![],
            defines: vec![],
            modes: vec![],
            binary: false,
            keep_bom: false,
            allow_shadowed: false,
            allow_empty: false,
            table_rows: TABLE_ROWS,
            table_grows: true,
            wants_code: false,
            wants_blocks: false,
            wants_steps: false,
            deny_slow_rules: false,
            recovery: Recovery::Prefix,
            ties: Ties::ByOrder,
            case: Case::Exact,
            flags: String::new(),
            unmatched: vec![],
            variants: vec![],
            sets: vec![],
            variant_of: vec![],
            other_gates: vec![],
        }
    }
}

impl RuleSpec {
    pub fn new(name: String, source: Source) -> Self {
        RuleSpec {
            name,
            description: None,
            source,
            priority: 0,
            has_priority: false,
            generation: 0,
            copy_of: None,
            case: Case::Exact,
            lookaheads: vec![],
            modes: vec![],
            gate: Gate::default(),
            action: Action::Stay,
            effect: Effect::Token,
            words: String::new(),
            is_incomplete: false,
            has_code: false,
            wants_groups: false,
        }
    }

    pub(super) fn applies_in(&self, mode: usize) -> bool {
        let mode = ModeId(mode as u16);
        self.modes.contains(&mode) || self.modes.is_empty() && mode == ModeId(0)
    }

    pub(super) fn is_literal(&self) -> bool {
        matches!(self.source, Source::Literal(_))
    }

    pub(super) fn is_silent(&self) -> bool {
        self.effect == Effect::Skip && self.action == Action::Stay && !self.has_code
    }

    /// Whether its token depends only on its variant and its text, and the match does nothing else.
    pub(super) fn is_bare_token(&self) -> bool {
        let has_code = self.has_code || self.wants_groups;
        self.effect == Effect::Token && self.action == Action::Stay && !has_code
    }

    /// The pattern as the user wrote it.
    pub(super) fn text(&self) -> String {
        match &self.source {
            Source::Regex(regex) => regex.clone(),
            Source::Literal(bytes) => match core::str::from_utf8(bytes) {
                Ok(text) => text.into(),
                Err(_) => bytes.escape_ascii().to_string(),
            },
        }
    }
}

impl Spec {
    /// The mode of this name, or a message that says there is none.
    pub fn find_mode(&self, name: &str) -> Result<ModeId, String> {
        match self.modes.iter().position(|mode| mode.name == name) {
            Some(index) => Ok(ModeId(index as u16)),
            None if self.modes.is_empty() => {
                Err(format!("unknown mode `{name}`; declare it with `modes(Main, {name})`"))
            }
            None => Err(unknown_name("mode", name, self.modes.iter().map(|mode| &*mode.name))),
        }
    }

    pub(super) fn mode_count(&self) -> usize {
        self.modes.len().max(1)
    }

    /// A problem if there are too many rules or modes to go on with.
    pub(super) fn check_size(&self) -> Option<Problem> {
        let counts =
            [("rules", self.rules.len(), MAX_RULES), ("modes", self.modes.len(), MAX_MODES)];
        let (what, count, limit) = counts.into_iter().find(|it| it.1 > it.2)?;
        let message =
            format!("this lexer is too big: it has {count} {what}, and the limit is {limit}");
        Some(Problem { site: Site::Lexer, message })
    }

    /// Finds the problems that lie outside the patterns.
    pub(super) fn check(&self) -> Vec<Problem> {
        let mut problems = Vec::new();
        for (index, define) in self.defines.iter().enumerate() {
            if self.defines[..index].iter().any(|earlier| earlier.name == define.name) {
                let message = format!("`{}` is defined twice", define.name);
                problems.push(Problem { site: Site::Define(index), message });
            }
        }
        self.check_modes(&mut problems);
        problems
    }
}
