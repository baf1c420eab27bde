//! One character of a class, as a small automaton over bytes.

use std::collections::HashMap;

use lexgen_core::nfa::{Edge, StateId};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

/// The target of an edge that has yet to be joined to anything.
pub(super) const LOOSE: StateId = StateId(u32::MAX);

#[derive(Debug)]
pub(super) struct Class {
    /// The edges of match states numbered from 0, where the class starts. Its ends are [`LOOSE`].
    pub(super) states: Vec<Vec<Edge>>,
    /// The length in bytes, if all members have the same.
    pub(super) width: Option<usize>,
    pub(super) label: String,
    /// Sorted ranges. A byte stands as the character of its number.
    pub(super) members: Vec<(char, char)>,
    pub(super) is_of_bytes: bool,
}

impl Class {
    /// From sorted ranges of bytes.
    pub(super) fn of_bytes(ranges: impl Iterator<Item = (u8, u8)>, label: String) -> Self {
        let edges: Vec<_> = ranges.map(|(low, high)| Edge { low, high, next: LOOSE }).collect();
        let members = edges.iter().map(|edge| (edge.low.into(), edge.high.into())).collect();
        Class { states: vec![edges], width: Some(1), label, members, is_of_bytes: true }
    }

    /// From sorted ranges of characters. States that lead on in the same way are shared.
    pub(super) fn of_chars(ranges: impl Iterator<Item = (char, char)>, label: String) -> Self {
        let members: Vec<_> = ranges.collect();
        let sequences: Vec<_> =
            members.iter().flat_map(|it| Utf8Sequences::new(it.0, it.1)).collect();
        let (first, last) = (sequences.first(), sequences.last());
        let width =
            first.map(Utf8Sequence::len).filter(|&it| Some(it) == last.map(Utf8Sequence::len));
        let mut class = Class { states: vec![vec![]], width, label, members, is_of_bytes: false };
        class.states[0] = class.edges(&sequences, 0, &mut HashMap::new());
        class
    }

    /// The edges that read byte `depth` of `sequences`, which agree on the bytes before it.
    fn edges(
        &mut self,
        sequences: &[Utf8Sequence],
        depth: usize,
        shared: &mut HashMap<Vec<Edge>, StateId>,
    ) -> Vec<Edge> {
        let mut edges: Vec<Edge> = Vec::new();
        for alike in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let range = alike[0].as_slice()[depth];
            let next = if depth + 1 == alike[0].len() {
                LOOSE
            } else {
                let rest = self.edges(alike, depth + 1, shared);
                *shared.entry(rest).or_insert_with_key(|rest| {
                    self.states.push(rest.clone());
                    StateId(self.states.len() as u32 - 1)
                })
            };
            match edges.last_mut() {
                Some(last) if last.next == next && last.high + 1 == range.start => {
                    last.high = range.end;
                }
                _ => edges.push(Edge { low: range.start, high: range.end, next }),
            }
        }
        edges
    }

    pub(super) fn is_empty(&self) -> bool {
        self.states[0].is_empty()
    }

    /// Appends the bytes of some member.
    pub(super) fn sample(&self, out: &mut Vec<u8>) {
        let mut state = StateId(0);
        while let Some(edge) = self.states.get(state.0 as usize).and_then(|edges| edges.first()) {
            out.push(edge.low);
            state = edge.next;
        }
    }
}
