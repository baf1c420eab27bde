//! A lexer as a DFA, with all else that decides its items: what each accept does, the modes'
//! `#[unmatched]` and `#[eof]`, and what an error covers. Tests hold it to the real lexer.

mod stack;
mod walk;

use std::collections::BTreeSet;

use lexgen::__private::RuleId;
use lexgen_core::automaton::Recovery;
use lexgen_core::dfa::{Dfa, DfaStateId, Symbol, Unit, minimize};
use lexgen_core::nfa::{State, StateId};
use lexgen_core::program::{Action, Effect};

pub(crate) use stack::{Below, Frame};
pub(crate) use walk::{Item, Scan};

use crate::grammar::Grammar;

pub(crate) const BOM: Symbol = 0xFEFF;
pub(crate) const LINE_ENDS: [Symbol; 2] = [0x0A, 0x0D];

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) dfa: Dfa,
    /// For each state.
    pub(crate) accepts: Vec<Option<Accept>>,
    /// For each start.
    pub(crate) modes: Vec<Mode>,
    pub(crate) recovery: Recovery,
    pub(crate) keeps_bom: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Accept {
    pub(crate) output: Output,
    pub(crate) action: Action,
}

/// What becomes of some text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Output {
    Token(String),
    Error,
    Skip,
    /// It begins the next item.
    More,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mode {
    /// What text becomes if no rule matches it: a token, or an error.
    pub(crate) unmatched: Output,
    /// One token covers a whole run of such text.
    pub(crate) merges: bool,
    pub(crate) eof: Option<Output>,
}

impl Mode {
    pub(crate) const PLAIN: Mode = Mode { unmatched: Output::Error, merges: false, eof: None };
}

impl Machine {
    /// `dfa` is that of the rules, or of a part of them, and is not minimized. If it lacks a mode,
    /// its rules change none.
    pub(crate) fn new(grammar: &Grammar, dfa: &lexgen::Dfa) -> Self {
        let automaton = grammar.rules.__automaton();
        let (program, starts) = (automaton.program(), &dfa.__automaton().starts);
        let has_all_modes = starts.len() == program.modes.len();
        let accept = |set: &Vec<StateId>| {
            let tags = set.iter().filter_map(|&state| match program.nfa.state(state) {
                State::Accept(tag) => Some(tag),
                _ => None,
            });
            let rule = program.rule(tags.min()?.rule);
            let output = match rule.effect {
                Effect::Token => Output::Token(rule.name.clone()),
                Effect::Invalid => Output::Error,
                Effect::Skip => Output::Skip,
                Effect::More => Output::More,
            };
            Some(Accept { output, action: if has_all_modes { rule.action } else { Action::Stay } })
        };
        let token = |rule: RuleId| Output::Token(grammar.names[usize::from(rule.0)].clone());
        let mode = |(name, _): &(String, DfaStateId)| {
            let index = program.modes.iter().position(|mode| mode.name == *name);
            index.and_then(|index| grammar.specials.get(index)).map_or(Mode::PLAIN, |it| Mode {
                unmatched: it.unmatched.map_or(Output::Error, token),
                merges: it.merges,
                eof: it.eof.map(token),
            })
        };
        Machine {
            dfa: dfa.__automaton().clone(),
            accepts: dfa.__sets().iter().map(accept).collect(),
            modes: starts.iter().map(mode).collect(),
            recovery: automaton.options.recovery,
            keeps_bom: automaton.options.keep_bom,
        }
    }

    pub(crate) fn start(&self, mode: usize) -> DfaStateId {
        self.dfa.starts[mode].1
    }

    pub(crate) fn accept(&self, state: DfaStateId) -> Option<&Accept> {
        self.accepts[state.0].as_ref()
    }

    /// Whether it passes over this symbol at the start of a text.
    pub(crate) fn passes(&self, symbol: Symbol) -> bool {
        symbol == BOM && self.dfa.unit == Unit::Char && !self.keeps_bom
    }

    /// Whether text that no rule matches may take in this symbol and another, in one item.
    pub(crate) fn error_spans(&self, symbol: Symbol) -> bool {
        match self.recovery {
            Recovery::Prefix => true,
            Recovery::Character => false,
            Recovery::Line => !LINE_ENDS.contains(&symbol),
        }
    }

    /// The DFA, with each accept named after all that it does, and each mode after its number.
    pub(crate) fn labelled(&self) -> Dfa {
        let mut dfa = self.dfa.clone();
        for (state, accept) in dfa.states.iter_mut().zip(&self.accepts) {
            state.accepts = accept.as_ref().map(|accept| format!("{accept:?}"));
        }
        dfa.starts.iter_mut().enumerate().for_each(|(mode, start)| start.0 = mode.to_string());
        dfa
    }

    pub(crate) fn minimized(self) -> Self {
        let mut minimal = minimize(&self.labelled());
        for (start, old) in minimal.dfa.starts.iter_mut().zip(&self.dfa.starts) {
            start.0.clone_from(&old.0);
        }
        let accepts = minimal.groups.iter().map(|group| self.accept(group[0]).cloned()).collect();
        Machine { dfa: minimal.dfa, accepts, ..self }
    }

    pub(crate) fn outputs_mut(&mut self) -> impl Iterator<Item = &mut Output> {
        let specials =
            self.modes.iter_mut().flat_map(|it| it.eof.iter_mut().chain([&mut it.unmatched]));
        self.accepts.iter_mut().flatten().map(|accept| &mut accept.output).chain(specials)
    }

    /// Those of its tokens.
    pub(crate) fn names(&self) -> BTreeSet<String> {
        let specials = self.modes.iter().flat_map(|it| it.eof.iter().chain([&it.unmatched]));
        let outputs = self.accepts.iter().flatten().map(|accept| &accept.output).chain(specials);
        outputs.filter_map(Output::name).map(String::from).collect()
    }
}

impl Output {
    pub(crate) fn name(&self) -> Option<&str> {
        if let Output::Token(name) = self { Some(name) } else { None }
    }

    /// Whether the lexer gives it.
    pub(crate) fn is_item(&self) -> bool {
        matches!(self, Output::Token(_) | Output::Error)
    }
}
