//! Restates the rules that are shown as an NFA for the subset construction. States keep their ids.

use alloc::collections::BTreeMap;
use alloc::{format, vec, vec::Vec};

use lexgen_core::dfa::{Node, NodeKind, PlainNfa, PlainRule, SymbolSet, Unit};
use lexgen_core::nfa::{RuleId, State, StateId};

use super::DfaError;
use crate::inspect::graph::{Kind, Nfa, RuleView};

#[inline]
pub(super) fn nfa(nfa: &Nfa) -> Result<PlainNfa, DfaError> {
    let unit = nfa.unit;
    nfa.rules.iter().try_for_each(|rule| refuse_conditions(nfa, rule))?;
    let first_state = |node: usize| StateId(nfa.nodes[node].states.start as u32);
    let mut nodes = vec![Node { rule: None, kind: NodeKind::Split(Vec::new()) }; nfa.states.len()];
    let mut classes = Classes::default();
    let (mut starts, mut rules) = (Vec::new(), BTreeMap::new());

    for (start, mode) in &nfa.modes {
        let ways = nfa.nodes[*start].next.iter().copied().map(first_state).collect();
        nodes[nfa.nodes[*start].states.start].kind = NodeKind::Split(ways);
        starts.push((mode.clone(), first_state(*start)));
    }
    for (index, view) in nfa.rules.iter().enumerate() {
        // A rule's copies share its id, and differ in rank.
        let id = RuleId(index as u16);
        let rule = Some(id);
        rules.insert(id, PlainRule { name: view.name.clone(), tag: view.tag });
        for node in &nfa.nodes[view.nodes.clone()] {
            // Over characters, one edge takes the place of the states that read a class's bytes.
            if let (Unit::Char, Some(label), &[next]) = (unit, node.label, &node.next[..]) {
                let class = classes.index_of(nfa.labels[label].members.clone());
                let kind = NodeKind::Match(vec![(class, first_state(next))]);
                nodes[node.states.start] = Node { rule, kind };
                continue;
            }
            for state in node.states.clone() {
                nodes[state] = Node { rule, kind: over_bytes(&nfa.states[state], &mut classes) };
            }
        }
    }
    Ok(PlainNfa { unit, classes: classes.sets, nodes, rules, starts })
}

#[inline]
fn over_bytes(state: &State, classes: &mut Classes) -> NodeKind {
    match state {
        State::Match(edges) => {
            let mut class = |low: u8, high: u8| classes.index_of(vec![(low.into(), high.into())]);
            NodeKind::Match(edges.iter().map(|it| (class(it.low, it.high), it.next)).collect())
        }
        State::Split(ways) => NodeKind::Split(ways.to_vec()),
        State::Assert(_, next) | State::Mark(_, next) => NodeKind::Split(vec![*next]),
        State::Accept(_) => NodeKind::Accept,
    }
}

#[inline]
fn refuse_conditions(nfa: &Nfa, rule: &RuleView) -> Result<(), DfaError> {
    let assertion = nfa.nodes[rule.nodes.clone()].iter().find_map(|node| match &node.kind {
        Kind::Assert(label) => Some(format!("it asserts {label}")),
        _ => None,
    });
    match assertion.as_ref().or(rule.condition.as_ref()) {
        Some(condition) => Err(DfaError::not_plain(&rule.name, condition)),
        None => Ok(()),
    }
}

/// Each class once.
#[derive(Default)]
struct Classes {
    sets: Vec<SymbolSet>,
    indices: BTreeMap<Vec<(u32, u32)>, usize>,
}

impl Classes {
    #[inline]
    fn index_of(&mut self, ranges: Vec<(u32, u32)>) -> usize {
        *self.indices.entry(ranges).or_insert_with_key(|ranges| {
            self.sets.push(SymbolSet::new(ranges.iter().copied()));
            self.sets.len() - 1
        })
    }
}
