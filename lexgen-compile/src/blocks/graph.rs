//! All the pieces that a mode's text can have, as a graph with the outcome of each.
//!
//! The graph is the product of the mode's DFA with the small automaton that says which bytes lengthen
//! a piece. Each path from a first byte spells one piece.

use std::collections::HashMap;

use super::ascii_set::AsciiSet;
use super::joints::Joints;
use super::mode_dfa::{ModeDfa, PieceOutcome, Rows};
use super::spaces::Spaces;

/// A mode that needs more nodes gets no blocks, which bounds the time of a build.
const MAX_NODES: usize = 8192;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeId(usize);

/// Which bytes would lengthen a piece.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Name,
    Number,
    /// It ends with a byte of `left`.
    OpenSigns,
    ClosedSigns,
}

pub(super) struct Node {
    /// The outcome of a piece that ends here.
    pub(super) outcome: PieceOutcome,
    /// The outcome of all pieces that end here or later, if they have one rule.
    pub(super) common: Option<PieceOutcome>,
    pub(super) edges: Vec<(AsciiSet, NodeId)>,
}

pub(super) struct Graph {
    nodes: Vec<Node>,
    /// For each ASCII byte that is no space, the node of the piece that has only that byte.
    firsts: Vec<Option<NodeId>>,
}

#[derive(Default)]
struct Places {
    list: Vec<(Rows, Shape)>,
    known: HashMap<(Rows, Shape), NodeId>,
}

impl Places {
    fn node(&mut self, rows: Rows, shape: Shape) -> NodeId {
        *self.known.entry((rows, shape)).or_insert_with_key(|place| {
            self.list.push(place.clone());
            NodeId(self.list.len() - 1)
        })
    }
}

impl Graph {
    pub(super) fn new(dfa: &ModeDfa, joints: &Joints, spaces: &Spaces) -> Option<Self> {
        let mut places = Places::default();
        let first = |byte| {
            let shape = match byte {
                _ if spaces.bytes.contains(byte) => return None,
                _ if joints.digit.contains(byte) => Shape::Number,
                _ if joints.name.contains(byte) => Shape::Name,
                _ if joints.left.contains(byte) => Shape::OpenSigns,
                _ => Shape::ClosedSigns,
            };
            // If this byte could lengthen a run of spaces before it, the piece may not start a token. It
            // then gets no rows, which makes it hard.
            let is_safe = !spaces.hazards.contains(byte);
            let starts =
                if is_safe { dfa.starts(!joints.joined_before(byte)) } else { Rows::new() };
            Some(places.node(dfa.step(&starts, byte), shape))
        };
        let firsts = AsciiSet::ALL.iter().map(first).collect();
        let mut nodes = Vec::new();
        while let Some((rows, shape)) = places.list.get(nodes.len()).cloned() {
            if nodes.len() == MAX_NODES {
                return None;
            }
            nodes.push(explore(dfa, joints, &rows, shape, &mut places));
        }
        find_common_outcomes(&mut nodes);
        Some(Graph { nodes, firsts })
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    pub(super) fn first(&self, byte: u8) -> Option<NodeId> {
        self.firsts[usize::from(byte)]
    }

    /// `None` if the byte does not lengthen the piece.
    pub(super) fn next(&self, from: NodeId, byte: u8) -> Option<NodeId> {
        self.node(from).edges.iter().find(|edge| edge.0.contains(byte)).map(|edge| edge.1)
    }

    /// Whether more edges are for one letter in both cases than for one letter in one case.
    pub(super) fn mostly_ignores_case(&self) -> bool {
        let (mut in_both, mut in_one) = (0, 0);
        for (bytes, _) in
            self.nodes.iter().flat_map(|node| &node.edges).filter(|it| it.0.len() <= 2)
        {
            match Vec::from_iter((*bytes & AsciiSet::LETTERS).iter())[..] {
                [capital, small] if capital.eq_ignore_ascii_case(&small) => in_both += 1,
                [_] => in_one += 1,
                _ => {}
            }
        }
        in_both > in_one
    }
}

fn explore(dfa: &ModeDfa, joints: &Joints, rows: &Rows, shape: Shape, places: &mut Places) -> Node {
    let ways = match shape {
        Shape::Name => vec![(joints.name, Shape::Name)],
        Shape::Number => vec![(joints.digit, Shape::Number)],
        Shape::OpenSigns => vec![
            (joints.right & joints.left, Shape::OpenSigns),
            (joints.right & !joints.left, Shape::ClosedSigns),
        ],
        Shape::ClosedSigns => vec![],
    };
    let (mut edges, mut nexts) = (Vec::new(), AsciiSet::ALL);
    for (bytes, shape) in ways {
        let steps = dfa.steps(rows, bytes).into_iter();
        edges.extend(steps.map(|(bytes, rows)| (bytes, places.node(rows, shape))));
        nexts = nexts & !bytes;
    }
    let mut outcome = dfa.outcome(rows, nexts);
    // No piece starts at the `x` of `1x`, since that is joined to the digit. So a block must stop there.
    if shape == Shape::Number && !(joints.name & joints.digit).is_empty() && outcome.rule.is_some()
    {
        outcome.hazards |= joints.name & nexts;
    }
    Node { outcome, common: Some(outcome), edges }
}

/// Narrows each node's `common` by those of its successors, until none changes.
fn find_common_outcomes(nodes: &mut [Node]) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for index in (0..nodes.len()).rev() {
            let Node { common, edges, .. } = &nodes[index];
            let narrowed =
                edges.iter().fold(*common, |all, edge| all?.meet(nodes[edge.1.0].common?));
            has_changed |= narrowed != *common;
            nodes[index].common = narrowed;
        }
    }
}
