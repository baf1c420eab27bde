//! The subset construction: each state of the DFA is a set of states that the NFA can be in at once.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::{vec, vec::Vec};

use super::alphabet::{Column, Pieces};
use super::{Dfa, DfaState, DfaStateId, SymbolSet, Unit};
use crate::nfa::{RuleId, StateId, Tag};
use crate::stamps::StampSet;

/// An NFA with no assertions, whose edges read whole symbols.
#[derive(Debug)]
pub struct PlainNfa {
    pub unit: Unit,
    /// What the edges read.
    pub classes: Vec<SymbolSet>,
    pub nodes: Vec<Node>,
    pub rules: BTreeMap<RuleId, PlainRule>,
    /// The name of each mode, and its start.
    pub starts: Vec<(String, StateId)>,
}

#[derive(Debug)]
pub struct PlainRule {
    pub name: String,
    pub tag: Tag,
}

#[derive(Clone, Debug)]
pub struct Node {
    /// A start belongs to no rule.
    pub rule: Option<RuleId>,
    pub kind: NodeKind,
}

#[derive(Clone, Debug)]
pub enum NodeKind {
    /// Each edge has the index of a class.
    Match(Vec<(usize, StateId)>),
    Split(Vec<StateId>),
    Accept,
}

#[derive(Debug)]
pub struct Subsets {
    pub dfa: Dfa,
    /// For each state of the DFA, its states of the NFA.
    pub sets: Vec<Vec<StateId>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub states: usize,
    /// Few states can take long too, if their sets are large.
    pub steps: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    States(usize),
    Steps(usize),
}

#[derive(Debug)]
pub struct TooBig {
    pub limit: Limit,
    /// The rule that is most to blame.
    pub rule: Option<RuleId>,
}

impl PlainNfa {
    #[inline]
    pub fn to_dfa(&self, limits: Limits) -> Result<Subsets, TooBig> {
        let mut construction = Construction {
            nfa: self,
            sets: Vec::new(),
            known: BTreeMap::new(),
            seen: StampSet::new(self.nodes.len()),
            steps: 0,
            limits,
        };
        match construction.run() {
            Ok(dfa) => Ok(Subsets { dfa, sets: construction.sets }),
            Err(limit) => Err(TooBig { limit, rule: self.most_to_blame(&construction.sets) }),
        }
    }

    /// Of the rules that accept in a set, the one with the best tag.
    #[inline]
    pub fn winner(&self, set: &[StateId]) -> Option<&PlainRule> {
        let accepts = set.iter().filter(|&&it| matches!(self.node(it).kind, NodeKind::Accept));
        accepts.filter_map(|&state| self.rule_of(state)).min_by_key(|rule| rule.tag)
    }

    #[inline]
    fn node(&self, state: StateId) -> &Node {
        &self.nodes[state.0 as usize]
    }

    #[inline]
    fn rule_of(&self, state: StateId) -> Option<&PlainRule> {
        self.rules.get(&self.node(state).rule?)
    }

    #[inline]
    fn is_lazy(&self, state: StateId) -> bool {
        self.rule_of(state).is_some_and(|rule| rule.tag.lazy)
    }

    /// The rule whose own states make the most different sets, or else the largest rule.
    #[inline]
    fn most_to_blame(&self, sets: &[Vec<StateId>]) -> Option<RuleId> {
        let same_rule = |a: &StateId, b: &StateId| self.node(*a).rule == self.node(*b).rule;
        let parts: BTreeSet<_> = sets.iter().flat_map(|set| set.chunk_by(same_rule)).collect();
        let mut blame = BTreeMap::<RuleId, (usize, usize)>::new();
        for rule in parts.iter().filter_map(|part| self.node(part[0]).rule) {
            blame.entry(rule).or_default().0 += 1;
        }
        for rule in self.nodes.iter().filter_map(|node| node.rule) {
            blame.entry(rule).or_default().1 += 1;
        }
        blame.into_iter().max_by_key(|(_, blame)| *blame).map(|(rule, _)| rule)
    }
}

struct Construction<'a> {
    nfa: &'a PlainNfa,
    /// In the order in which they were found.
    sets: Vec<Vec<StateId>>,
    known: BTreeMap<Vec<StateId>, DfaStateId>,
    seen: StampSet,
    steps: usize,
    limits: Limits,
}

impl Construction<'_> {
    #[inline]
    fn run(&mut self) -> Result<Dfa, Limit> {
        let nfa = self.nfa;
        let classes: Vec<_> = nfa.classes.iter().collect();
        let pieces = Pieces::new(&classes);
        self.spend(pieces.cost())?;
        let alphabet = pieces.into_alphabet();

        let mut starts = Vec::new();
        for (mode, start) in &nfa.starts {
            starts.push((mode.clone(), self.state_for(&[*start])?));
        }
        // To fill in a row may find new sets, which wait for their own rows.
        let mut states = Vec::new();
        while let Some(set) = self.sets.get(states.len()).cloned() {
            let accepts = nfa.winner(&set).map(|rule| rule.name.clone());
            states.push(DfaState { accepts, moves: self.moves(&set, &alphabet.columns_of)? });
        }
        Ok(Dfa { unit: nfa.unit, columns: alphabet.columns, starts, states })
    }

    /// One row of the table: where each column leads from a set.
    #[inline]
    fn moves(
        &mut self,
        set: &[StateId],
        columns_of: &[Vec<Column>],
    ) -> Result<Vec<(Column, DfaStateId)>, Limit> {
        let mut reached = BTreeMap::<Column, Vec<StateId>>::new();
        for &state in set {
            let NodeKind::Match(edges) = &self.nfa.node(state).kind else { continue };
            for &(class, next) in edges {
                self.spend(columns_of[class].len())?;
                columns_of[class].iter().for_each(|&it| reached.entry(it).or_default().push(next));
            }
        }
        reached.into_iter().map(|(column, next)| Ok((column, self.state_for(&next)?))).collect()
    }

    /// The DFA's state for the closure of these states. It is added if it is new.
    #[inline]
    fn state_for(&mut self, states: &[StateId]) -> Result<DfaStateId, Limit> {
        let set = self.closure(states);
        self.spend(set.len())?;
        if let Some(&known) = self.known.get(&set) {
            return Ok(known);
        }
        if self.sets.len() == self.limits.states {
            return Err(Limit::States(self.limits.states));
        }
        let new = DfaStateId(self.sets.len());
        self.known.insert(set.clone(), new);
        self.sets.push(set);
        Ok(new)
    }

    /// The ε-closure: these states, and all that they lead to without reading.
    ///
    /// A lazy rule prefers some of its states to others, and drops those that come after its
    /// accept. So its states keep their order, while all others are sorted.
    #[inline]
    fn closure(&mut self, states: &[StateId]) -> Vec<StateId> {
        let nfa = self.nfa;
        let (mut set, mut finished) = (vec![], None);
        let mut stack: Vec<_> = states.iter().rev().copied().collect();
        self.seen.clear();
        while let Some(state) = stack.pop() {
            let node = nfa.node(state);
            if finished == Some(node.rule) || !self.seen.insert(state) {
                continue;
            }
            set.push(state);
            match &node.kind {
                NodeKind::Split(ways) => stack.extend(ways.iter().rev()),
                NodeKind::Accept if nfa.is_lazy(state) => finished = Some(node.rule),
                _ => {}
            }
        }
        set.sort_by_cached_key(|&it| (nfa.node(it).rule, (!nfa.is_lazy(it)).then_some(it)));
        set
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.limits.steps { Err(Limit::Steps(self.limits.steps)) } else { Ok(()) }
    }
}
