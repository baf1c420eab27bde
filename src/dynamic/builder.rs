//! Gathers rules and compiles them.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use lexgen_compile::{
    Case, Define, Gate, Last, LookaheadSpec, ModeSpec, RuleSpec, Source, Spec, VariantSpec,
};
use lexgen_core::automaton::Recovery;
use lexgen_core::nfa::ModeId;
use lexgen_core::program::{Action, Effect};

use super::Rules;

/// One rule. Its methods mean what the [options](crate::manual::attributes) of the same names do.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    spec: RuleSpec,
    modes: Vec<String>,
    in_all_modes: bool,
    action: NamedAction,
    after: Vec<String>,
    not_after: Vec<String>,
    is_trivia: bool,
}

#[derive(Clone, Debug)]
enum NamedAction {
    Stay,
    Push(String),
    Pop,
    Switch(String),
}

impl Rule {
    /// A rule that matches `text` itself.
    pub fn token(name: impl Into<String>, text: impl Into<Vec<u8>>) -> Self {
        Rule::new(name.into(), Source::Literal(text.into()))
    }

    /// A rule that matches a pattern.
    pub fn regex(name: impl Into<String>, pattern: impl Into<String>) -> Self {
        Rule::new(name.into(), Source::Regex(pattern.into()))
    }

    fn new(name: String, source: Source) -> Self {
        let spec = RuleSpec { wants_groups: true, ..RuleSpec::new(name, source) };
        Rule {
            spec,
            modes: Vec::new(),
            in_all_modes: false,
            action: NamedAction::Stay,
            after: Vec::new(),
            not_after: Vec::new(),
            is_trivia: false,
        }
    }

    /// Drops its matches.
    pub fn skip(mut self) -> Self {
        self.spec.effect = Effect::Skip;
        self
    }

    /// Keeps its matches as the start of the next token.
    pub fn more(mut self) -> Self {
        self.spec.effect = Effect::More;
        self
    }

    /// Of matches of one length, the higher priority wins. The default is 0.
    pub fn priority(mut self, priority: i64) -> Self {
        self.spec.priority = priority;
        self.spec.has_priority = true;
        self
    }

    /// Matches in any case.
    pub fn ignore_case(mut self) -> Self {
        self.spec.case = Case::Ignore;
        self
    }

    /// Matches ASCII letters in either case, and all else exactly.
    pub fn ignore_ascii_case(mut self) -> Self {
        self.spec.case = Case::IgnoreAscii;
        self
    }

    /// Makes each match an error of kind [`Invalid`](crate::ErrorKind::Invalid), with this message.
    /// With a group named `here`, the error's span is that group's.
    pub fn invalid(mut self, message: impl Into<String>) -> Self {
        self.spec.effect = Effect::Invalid;
        self.spec.words = message.into();
        self
    }

    /// Makes the error of an [`invalid`](Rule::invalid) rule [incomplete](crate::Error::is_incomplete).
    pub fn incomplete(mut self) -> Self {
        self.spec.is_incomplete = true;
        self
    }

    /// Applies in every mode, as with `mode = *`.
    pub fn all_modes(self) -> Self {
        Rule { in_all_modes: true, ..self }
    }

    /// Matches only where `pattern` follows.
    pub fn followed_by(mut self, pattern: impl Into<String>) -> Self {
        self.spec.lookaheads.push(LookaheadSpec { regex: pattern.into(), negated: false });
        self
    }

    /// Matches only where `pattern` does not follow.
    pub fn not_followed_by(mut self, pattern: impl Into<String>) -> Self {
        self.spec.lookaheads.push(LookaheadSpec { regex: pattern.into(), negated: true });
        self
    }

    /// Applies only if the last token is of a rule with one of these names. A name may also be
    /// `start`, `error`, or that of a [set](Builder::set). May be repeated.
    pub fn after(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.after.extend(names.into_iter().map(Into::into));
        self
    }

    /// Applies only if it is not. May be repeated.
    pub fn not_after(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.not_after.extend(names.into_iter().map(Into::into));
        self
    }

    /// Its tokens, and those of other rules of its name, do not count as the last token.
    pub fn trivia(self) -> Self {
        Rule { is_trivia: true, ..self }
    }

    /// Applies in this mode, rather than the first. May be repeated.
    pub fn mode(mut self, mode: impl Into<String>) -> Self {
        self.modes.push(mode.into());
        self
    }

    /// Enters a mode, until a pop.
    pub fn push(self, mode: impl Into<String>) -> Self {
        Rule { action: NamedAction::Push(mode.into()), ..self }
    }

    /// Leaves a pushed mode.
    pub fn pop(self) -> Self {
        Rule { action: NamedAction::Pop, ..self }
    }

    /// Replaces the current mode.
    pub fn switch(self, mode: impl Into<String>) -> Self {
        Rule { action: NamedAction::Switch(mode.into()), ..self }
    }

    fn resolve(&self, spec: &Spec) -> Result<RuleSpec, String> {
        let mut modes =
            self.modes.iter().map(|name| spec.find_mode(name)).collect::<Result<_, _>>()?;
        if self.in_all_modes {
            modes = (0..spec.modes.len()).map(|mode| ModeId(mode as u16)).collect();
        }
        let action = match &self.action {
            NamedAction::Stay => Action::Stay,
            NamedAction::Push(name) => Action::Push(spec.find_mode(name)?),
            NamedAction::Pop => Action::Pop,
            NamedAction::Switch(name) => Action::Switch(spec.find_mode(name)?),
        };
        let find = |names| find_lasts(spec, names);
        let gate =
            Gate { after: find(&self.after)?, not_after: find(&self.not_after)?, when: None };
        Ok(RuleSpec { modes, gate, action, ..self.spec.clone() })
    }
}

fn find_lasts(spec: &Spec, names: &[String]) -> Result<Vec<Last>, String> {
    let lasts: Result<Vec<_>, _> = names.iter().map(|name| spec.find_lasts(name)).collect();
    Ok(lasts?.concat())
}

/// The rules and options of a lexer. Of two rules that tie in all else, the one added first wins.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    spec: Spec,
    rules: Vec<Rule>,
    /// The index of a mode, and the name of the one that it inherits from.
    parents: Vec<(usize, String)>,
    sets: Vec<(String, Vec<String>)>,
}

/// What becomes of rules that match one text at one priority, as with `ties = "..."`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ties {
    /// A rule without a priority gets the one that logos would compute, and a tie is a mistake.
    Specific,
    /// A tie between two patterns is a mistake.
    Refuse,
}

/// What an error for unmatched text covers, as with `recover = "..."`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recover {
    /// One character.
    Character,
    /// What could have begun a token, but no more than the rest of the line.
    Line,
}

impl Builder {
    /// A lexer without rules.
    pub fn new() -> Self {
        Builder::default()
    }

    /// Adds a rule.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.rules.push(rule);
        self
    }

    /// Adds a sub-pattern, used as `(?&name)`.
    pub fn define(mut self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        self.spec.defines.push(Define { name: name.into(), regex: pattern.into() });
        self
    }

    /// Gives a name to several of what [`after`](Rule::after) takes, which may be earlier sets too.
    pub fn set(
        mut self,
        name: impl Into<String>,
        members: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.sets.push((name.into(), members.into_iter().map(Into::into).collect()));
        self
    }

    /// Adds a mode. The first is the initial one. No rule needs to enter it.
    pub fn mode(mut self, name: impl Into<String>) -> Self {
        self.spec.modes.push(ModeSpec { name: name.into(), manual: true, parent: None });
        self
    }

    /// Adds a mode that has all of `parent`'s rules as well. Its own win ties.
    pub fn mode_inheriting(mut self, name: impl Into<String>, parent: impl Into<String>) -> Self {
        self.parents.push((self.spec.modes.len(), parent.into()));
        self.mode(name)
    }

    /// Breaks no tie silently.
    pub fn ties(mut self, ties: Ties) -> Self {
        self.spec.ties = match ties {
            Ties::Specific => lexgen_compile::Ties::Specific,
            Ties::Refuse => lexgen_compile::Ties::Refuse,
        };
        self
    }

    /// Makes errors for unmatched text cover less.
    pub fn recover(mut self, recover: Recover) -> Self {
        self.spec.recovery = match recover {
            Recover::Character => Recovery::Character,
            Recover::Line => Recovery::Line,
        };
        self
    }

    /// Makes all rules match in any case.
    pub fn ignore_case(mut self) -> Self {
        self.spec.case = Case::Ignore;
        self
    }

    /// Makes all rules match ASCII letters in either case.
    pub fn ignore_ascii_case(mut self) -> Self {
        self.spec.case = Case::IgnoreAscii;
        self
    }

    /// Sets the flags that every pattern starts with, such as `"Rx"`.
    pub fn flags(mut self, flags: impl Into<String>) -> Self {
        self.spec.flags = flags.into();
        self
    }

    /// Makes each of the [`slow_rules`](Rules::slow_rules) a mistake.
    pub fn deny_slow_rules(mut self) -> Self {
        self.spec.deny_slow_rules = true;
        self
    }

    /// Accepts rules that never win.
    pub fn allow_shadowed(mut self) -> Self {
        self.spec.allow_shadowed = true;
        self
    }

    /// Lexes a leading UTF-8 byte-order mark like any other character.
    pub fn keep_bom(mut self) -> Self {
        self.spec.keep_bom = true;
        self
    }

    /// Sets how many states the step table may have, up to about 32,000. The default is 8,192, and
    /// more for long or many patterns. With 0 there is no table, as with `engine = "nfa"`.
    pub fn table_budget(mut self, states: usize) -> Self {
        self.spec.table_rows = states;
        self.spec.table_grows = false;
        self
    }

    /// Builds a text lexer.
    ///
    /// # Errors
    /// All the mistakes that the derive would report.
    pub fn build(&self) -> Result<Rules, BuildError> {
        self.compile(false)
    }

    /// Builds a binary lexer, as with `#[lexer(bytes)]`.
    ///
    /// # Errors
    /// All the mistakes that the derive would report.
    pub fn build_bytes(&self) -> Result<Rules<[u8]>, BuildError> {
        self.compile(true)
    }

    /// The rules that give tokens of one name are a variant.
    fn name_variants(&self, spec: &mut Spec) {
        let mut indices = BTreeMap::new();
        for Rule { spec: RuleSpec { name, effect, .. }, is_trivia, .. } in &self.rules {
            let variant = (*effect == Effect::Token).then(|| {
                let index = *indices.entry(name).or_insert(spec.variants.len());
                if index == spec.variants.len() {
                    spec.variants.push(VariantSpec { name: name.clone(), is_trivia: false });
                }
                spec.variants[index].is_trivia |= is_trivia;
                index
            });
            spec.variant_of.push(variant);
        }
    }

    fn compile<S: ?Sized>(&self, binary: bool) -> Result<Rules<S>, BuildError> {
        let mut spec = Spec { binary, ..self.spec.clone() };
        let mut messages = Vec::new();
        for (mode, parent) in &self.parents {
            match self.spec.find_mode(parent) {
                Ok(parent) => spec.modes[*mode].parent = Some(parent),
                Err(message) => messages.push(message),
            }
        }
        self.name_variants(&mut spec);
        for (name, members) in &self.sets {
            let added = match find_lasts(&spec, members) {
                Ok(members) if members.is_empty() => Err("it has no members".into()),
                members => members.and_then(|members| spec.add_set(name, members)),
            };
            messages.extend(added.err().map(|message| alloc::format!("set `{name}`: {message}")));
        }
        for rule in &self.rules {
            match rule.resolve(&spec) {
                Ok(rule) => spec.rules.push(rule),
                Err(message) => {
                    messages.push(alloc::format!("rule `{}`: {message}", rule.spec.name))
                }
            }
        }
        match lexgen_compile::compile(&spec).images {
            Ok(images) if messages.is_empty() => {
                let notes = images.notes.clone();
                return Ok(Rules::__of(images.into_automaton(), notes, Vec::new()));
            }
            Ok(_) => {}
            Err(problems) => messages.extend(problems.into_iter().map(|problem| problem.message)),
        }
        Err(BuildError { messages })
    }
}

/// The mistakes in some rules. It displays as their messages, each from a new line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError {
    messages: Vec<String>,
}

impl BuildError {
    /// One message for each mistake.
    pub fn messages(&self) -> impl Iterator<Item = &str> {
        self.messages.iter().map(String::as_str)
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.messages.join("\n"))
    }
}

impl core::error::Error for BuildError {}
