//! The NFA as people read it: a class is one state, and the start splits come first.

use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::fmt;
use core::ops::Range;

use lexgen_core::dfa::Unit;
use lexgen_core::nfa::{Condition, State, StateId, Tag};
use lexgen_core::program::{Action, Effect, Label, Notes, Program, Rule};

use super::{Dfa, DfaError, Show, Subject, list};
use crate::error::Escaped;

/// A lexer's combined NFA, or a part of it, from [`Lexer::nfa`](crate::Lexer::nfa). It displays as
/// its [`dump`](Nfa::dump).
///
/// States have the same numbers in every part, and in a [`Trace`](crate::Trace).
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer)]
/// enum Token {
///     #[token("if")]
///     If,
///     #[regex(r"\pL+")]
///     Name,
/// }
///
/// let listing = Token::nfa().rule("Name").unwrap().dump();
/// assert!(listing.contains(r"match \pL -> 5"));
/// ```
#[derive(Clone, Debug)]
pub struct Nfa {
    pub(super) nodes: Vec<Node>,
    /// The modes that are shown. Each one's index is that of its start node.
    pub(super) modes: Vec<(usize, String)>,
    /// The rules that are shown.
    pub(super) rules: Vec<RuleView>,
    /// The node of each state of the real NFA.
    node_of: Vec<usize>,
    /// The states of the real NFA, which read bytes.
    pub(super) states: Vec<State>,
    pub(super) labels: Vec<Label>,
    pub(super) unit: Unit,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) next: Vec<usize>,
    /// The real states that it stands for.
    pub(super) states: Range<usize>,
    /// The index of a match's label.
    pub(super) label: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Start,
    Split,
    Match(String),
    Assert(String),
    Accept,
}

#[derive(Clone, Debug)]
pub(super) struct RuleView {
    pub(super) name: String,
    /// The pattern and the options.
    pub(super) written: String,
    pub(super) priority: i64,
    pub(super) tag: Tag,
    /// What it asks of the place of a match, beside its pattern.
    pub(super) condition: Option<String>,
    /// It starts at the first and accepts at the last.
    pub(super) nodes: Range<usize>,
}

impl Node {
    #[inline]
    pub(super) fn edge_label(&self) -> &str {
        match &self.kind {
            Kind::Match(label) | Kind::Assert(label) => label,
            _ => "ε",
        }
    }
}

impl Nfa {
    #[inline]
    pub(crate) fn new(subject: &Subject) -> Self {
        let (program, notes) = (subject.automaton.program(), &subject.notes);
        let starts = program.modes.iter().map(|mode| mode.start.0 as usize);
        let mut spans: Vec<(Range<usize>, Option<usize>)> =
            starts.map(|at| (at..at + 1, None)).collect();
        let (mut at, mut classes) = (0, notes.classes.iter().peekable());
        while at < program.nfa.states.len() - program.modes.len() {
            let class = classes.next_if(|class| class.head.0 as usize == at);
            let end = at + class.map_or(1, |class| class.states as usize);
            spans.push((at..end, class.map(|class| class.label as usize)));
            at = end;
        }
        let mut node_of = vec![0; program.nfa.states.len()];
        for (node, (states, _)) in spans.iter().enumerate() {
            node_of[states.clone()].fill(node);
        }

        let node = |(index, (states, label)): (usize, &(Range<usize>, Option<usize>))| {
            let (kind, next) = match &program.nfa.states[states.start] {
                State::Split(ways) if index < program.modes.len() => (Kind::Start, ways.to_vec()),
                State::Split(ways) => (Kind::Split, ways.to_vec()),
                State::Mark(_, next) => (Kind::Split, vec![*next]),
                State::Assert(it, next) => {
                    (Kind::Assert(condition(program, notes, *it)), vec![*next])
                }
                State::Accept(_) => (Kind::Accept, vec![]),
                State::Match(_) => {
                    let edges =
                        states.clone().flat_map(|state| program.nfa.edges(StateId(state as u32)));
                    let out = edges
                        .map(|edge| edge.next)
                        .find(|next| !states.contains(&(next.0 as usize)));
                    let label = label.map_or("", |label| &notes.labels[label].text);
                    let label = if label == " " { "' '" } else { label };
                    (Kind::Match(label.into()), out.into_iter().collect())
                }
            };
            let next = next.iter().map(|state| node_of[state.0 as usize]).collect();
            Node { kind, next, states: states.clone(), label: *label }
        };
        let nodes = spans.iter().enumerate().map(node).collect();

        let mut first = program.modes.len();
        let view = |(index, rule): (usize, &Rule)| {
            let end = node_of[rule.accept.0 as usize] + 1;
            let nodes = core::mem::replace(&mut first, end)..end;
            let written = written(program, notes, index);
            RuleView {
                name: rule.name.clone(),
                written,
                priority: notes.rules[index].priority,
                tag: rule.tag,
                condition: outer_condition(program, notes, index),
                nodes,
            }
        };
        let rules = program.rules.iter().enumerate().map(view).collect();
        let modes = program.modes.iter().map(|mode| mode.name.clone()).enumerate().collect();
        let (states, labels) = (program.nfa.states.clone(), notes.labels.clone());
        let unit = if subject.automaton.options.binary { Unit::Byte } else { Unit::Char };
        Nfa { nodes, modes, rules, node_of, states, labels, unit }
    }

    /// Only the rules of this name: a variant's, or `skip` or `more`. `None` if there are none.
    #[must_use]
    #[inline]
    pub fn rule(mut self, name: &str) -> Option<Nfa> {
        self.rules.retain(|rule| rule.name == name);
        let shown = |next: &usize| self.rules.iter().any(|rule| rule.nodes.contains(next));
        self.modes.retain(|&(start, _)| {
            self.nodes[start].next.retain(shown);
            !self.nodes[start].next.is_empty()
        });
        (!self.rules.is_empty()).then_some(self)
    }

    /// Only the mode of this name, and its rules. `None` if there is no such mode.
    #[must_use]
    #[inline]
    pub fn mode(mut self, name: &str) -> Option<Nfa> {
        self.modes.retain(|mode| mode.1 == name);
        let start = &self.nodes[self.modes.first()?.0];
        self.rules.retain(|rule| start.next.contains(&rule.nodes.start));
        Some(self)
    }

    /// A listing, with one line for each state.
    #[must_use]
    #[inline]
    pub fn dump(&self) -> String {
        self.to_string()
    }

    /// Text for Graphviz.
    #[must_use]
    #[inline]
    pub fn dot(&self) -> String {
        Show(|f| super::dot::write(self, f)).to_string()
    }

    /// A picture, which needs no Graphviz.
    #[must_use]
    #[inline]
    pub fn svg(&self) -> String {
        Show(|f| super::svg::write(self, f)).to_string()
    }

    /// The DFA, by the subset construction. It reads characters, or bytes if the lexer is binary.
    ///
    /// # Errors
    /// If a rule has an assertion, a lookahead, `after`, `not_after` or `when`, or if the DFA would
    /// have more than 10,000 states or take more than five million steps to make.
    #[inline]
    pub fn to_dfa(&self) -> Result<Dfa, DfaError> {
        Dfa::new(self)
    }

    /// The name and the nodes of each rule that is shown.
    #[doc(hidden)]
    #[inline]
    pub fn __rules(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        self.rules.iter().map(|rule| (&*rule.name, rule.nodes.clone()))
    }

    /// Each node, shown or not, and those that it leads to.
    #[doc(hidden)]
    #[inline]
    pub fn __edges(&self) -> impl Iterator<Item = (usize, &[usize])> {
        self.nodes.iter().map(|node| &*node.next).enumerate()
    }

    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn __node_of(&self, state: StateId) -> usize {
        self.node_of(state)
    }

    #[inline]
    pub(super) fn node_of(&self, state: StateId) -> usize {
        self.node_of[state.0 as usize]
    }
}

impl fmt::Display for Nfa {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (start, name) in &self.modes {
            let gap = if name.is_empty() { "" } else { " " };
            writeln!(f, "{start:4}  start{gap}{name} -> {}", list(&self.nodes[*start].next))?;
        }
        for rule in &self.rules {
            writeln!(f, "\n{} = {}", rule.name, rule.written)?;
            for id in rule.nodes.clone() {
                let Node { kind, next, .. } = &self.nodes[id];
                write!(f, "{id:4}  ")?;
                match kind {
                    Kind::Start | Kind::Split => writeln!(f, "split -> {}", list(next))?,
                    Kind::Match(label) => writeln!(f, "match {label} -> {}", list(next))?,
                    Kind::Assert(label) => writeln!(f, "assert {label} -> {}", list(next))?,
                    Kind::Accept => {
                        writeln!(f, "accept {}, priority {}", rule.name, rule.priority)?
                    }
                }
            }
        }
        Ok(())
    }
}

#[inline]
fn condition(program: &Program, notes: &Notes, condition: Condition) -> String {
    match condition {
        Condition::Look(look) => look.to_string(),
        Condition::Ahead(id) => {
            let not = if program.lookaheads[id.0 as usize].negated { "not " } else { "" };
            format!("{not}followed by {}", unquoted(&notes.lookaheads[id.0 as usize]))
        }
    }
}

#[inline]
fn outer_condition(program: &Program, notes: &Notes, index: usize) -> Option<String> {
    let note = &notes.rules[index];
    match program.rules[index].guards.first() {
        Some(&guard) => {
            Some(format!("it must be {}", condition(program, notes, Condition::Ahead(guard))))
        }
        None if note.when.is_some() => Some("it has a `when` condition".into()),
        None => (!note.after.is_empty()).then(|| "it depends on the last token".into()),
    }
}

#[inline]
fn written(program: &Program, notes: &Notes, index: usize) -> String {
    let (rule, note) = (&program.rules[index], &notes.rules[index]);
    let mut parts = vec![if note.literal {
        format!("\"{}\"", Escaped(note.pattern.as_bytes()))
    } else {
        unquoted(&note.pattern)
    }];
    parts.extend(rule.guards.iter().map(|&id| condition(program, notes, Condition::Ahead(id))));
    parts.extend(match (rule.effect, &*rule.name) {
        (Effect::Token, _) | (_, "skip" | "more" | "invalid") => None,
        (Effect::Skip, _) => Some("skip".into()),
        (Effect::More, _) => Some("more".into()),
        (Effect::Invalid, _) => Some("invalid".into()),
    });
    parts.extend(match rule.action {
        Action::Stay => None,
        Action::Push(mode) => Some(format!("push {}", program.mode(mode).name)),
        Action::Pop => Some("pop".into()),
        Action::Switch(mode) => Some(format!("switch {}", program.mode(mode).name)),
    });
    parts.join("  ·  ")
}

/// A regex has no quotes around it, so the spaces at its ends need a mark.
#[inline]
fn unquoted(regex: &str) -> String {
    let inner = regex.trim_start_matches(' ');
    let middle = inner.trim_end_matches(' ');
    let [before, after] = [regex.len() - inner.len(), inner.len() - middle.len()];
    format!("{}{}{}", "␣".repeat(before), Escaped(middle.as_bytes()), "␣".repeat(after))
}
