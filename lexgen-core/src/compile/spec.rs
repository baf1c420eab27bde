//! What a lexer is made from, and how a mistake in it is reported.

use std::prelude::rust_2024::*;
use std::{format, vec};

use super::{MAX_MODES, TABLE_ROWS, unknown_name};
use crate::nfa::ModeId;
use crate::program::{Action, Effect};
use crate::table::MAX_RULES;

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
    /// The most lists of threads to tabulate. With 0 there is no table.
    pub table_rows: usize,
}

#[derive(Clone, Debug)]
pub struct RuleSpec {
    pub name: String,
    pub source: Source,
    pub priority: i64,
    pub ignore_case: bool,
    pub lookaheads: Vec<LookaheadSpec>,
    /// If empty, the first mode.
    pub modes: Vec<ModeId>,
    pub action: Action,
    pub effect: Effect,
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
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub site: Site,
    pub message: String,
}

/// The part of a [`Spec`] that is at fault, by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Lexer,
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
            table_rows: TABLE_ROWS,
        }
    }
}

impl RuleSpec {
    pub fn new(name: String, source: Source) -> Self {
        RuleSpec {
            name,
            source,
            priority: 0,
            ignore_case: false,
            lookaheads: vec![],
            modes: vec![],
            action: Action::Stay,
            effect: Effect::Token,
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

    /// Finds the problems that lie outside the patterns.
    pub(super) fn check(&self) -> Vec<Problem> {
        let mut problems = Vec::new();
        let mut report = |site, message| problems.push(Problem { site, message });
        if self.rules.len() > MAX_RULES || self.modes.len() > MAX_MODES {
            let limits = format!("{MAX_RULES} rules and {MAX_MODES} modes");
            report(Site::Lexer, format!("this lexer is too big: the limit is {limits}"));
            return problems;
        }
        for (index, define) in self.defines.iter().enumerate() {
            if self.defines[..index].iter().any(|earlier| earlier.name == define.name) {
                report(Site::Define(index), format!("`{}` is defined twice", define.name));
            }
        }
        let reachable = self.reachable_modes();
        for (index, ModeSpec { name, .. }) in self.modes.iter().enumerate() {
            if self.modes[..index].iter().any(|earlier| earlier.name == *name) {
                report(Site::Mode(index), format!("mode `{name}` is declared twice"));
            } else if !reachable[index] {
                let message = format!(
                    "mode `{name}` is unreachable: no rule that can run has `push = {name}` or \
                     `switch = {name}`\nif your own code enters it, add `manual_modes({name})`"
                );
                report(Site::Mode(index), message);
            }
        }
        problems
    }

    fn reachable_modes(&self) -> Vec<bool> {
        let mut reachable = vec![false; self.mode_count()];
        let manual = (0..self.modes.len()).filter(|&mode| self.modes[mode].manual);
        let mut stack: Vec<usize> = manual.chain([0]).collect();
        while let Some(mode) = stack.pop() {
            if reachable.get(mode) == Some(&false) {
                reachable[mode] = true;
                for rule in self.rules.iter().filter(|rule| rule.applies_in(mode)) {
                    if let Action::Push(next) | Action::Switch(next) = rule.action {
                        stack.push(next.0.into());
                    }
                }
            }
        }
        reachable
    }
}
