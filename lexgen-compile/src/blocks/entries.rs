//! Gives every piece its outcome: by its key if it is an exception, and else by its first byte.

use std::collections::{BTreeMap, HashSet};

use lexgen_core::blocks::{MAX_KEY, key_of};

use super::graph::{Graph, NodeId};
use super::mode_dfa::PieceOutcome;

/// For one first byte, the search for exceptions visits at most so many prefixes, and keeps at most so
/// many keys. Past either, the pieces with that first byte are hard.
const MAX_PREFIXES: usize = 2048;
const MAX_EXCEPTIONS: usize = 256;

pub(super) struct Entries {
    /// For each ASCII byte.
    pub(super) by_first_byte: Vec<PieceOutcome>,
    pub(super) by_key: BTreeMap<u64, Exception>,
    pub(super) ignores_case: bool,
}

pub(super) struct Exception {
    /// One of the pieces that have the key.
    pub(super) piece: Vec<u8>,
    /// What holds for all of them.
    pub(super) outcome: PieceOutcome,
}

impl Entries {
    pub(super) fn new(graph: &Graph, ignores_case: bool) -> Self {
        let mut entries =
            Entries { by_first_byte: Vec::new(), by_key: BTreeMap::new(), ignores_case };
        for byte in 0..0x80 {
            let split = graph.first(byte).and_then(|node| {
                let split = |default| split(graph, byte, node, default, ignores_case);
                split(default_outcome(graph, node)).or_else(|| split(PieceOutcome::HARD))
            });
            let (default, exceptions) = split.unwrap_or((PieceOutcome::HARD, Vec::new()));
            entries.by_first_byte.push(default);
            for piece in exceptions {
                let outcome = outcome_of_key(graph, &piece, ignores_case);
                entries.by_key.insert(key_of(&piece, ignores_case), Exception { piece, outcome });
            }
        }
        entries
    }
}

/// The outcome that most pieces from this node are likely to have.
fn default_outcome(graph: &Graph, first: NodeId) -> PieceOutcome {
    let node = graph.node(first);
    let widest = node.edges.iter().max_by_key(|edge| edge.0.len());
    node.common.or_else(|| graph.node(widest?.1).common).unwrap_or(PieceOutcome::HARD)
}

/// Splits the pieces that begin with `byte` into those that `default` can stand for and the exceptions.
/// It returns `default` with the hazards of all the former. `None` if there are too many exceptions.
fn split(
    graph: &Graph,
    byte: u8,
    first: NodeId,
    mut default: PieceOutcome,
    ignores_case: bool,
) -> Option<(PieceOutcome, Vec<Vec<u8>>)> {
    // The default may take on the hazards of a piece with the same rule. For `b"..."`, that makes every
    // name that begins with `b` hard before a quote, which is rare. A space follows too many names for
    // that, so a piece that a space could lengthen becomes an exception.
    let mut absorb = |outcome: PieceOutcome| {
        let adds_space = outcome.hazards.contains(b' ') && !default.hazards.contains(b' ');
        default.meet(outcome).filter(|_| !adds_space).map(|both| default = both).is_some()
    };
    let (mut pending, mut seen, mut exceptions) =
        (vec![(vec![byte], first)], HashSet::new(), Vec::new());
    while let Some((piece, id)) = pending.pop() {
        // All longer pieces with this prefix share its key.
        if piece.len() > MAX_KEY {
            exceptions.push(piece);
            continue;
        }
        let node = graph.node(id);
        for &(bytes, next) in &node.edges {
            if graph.node(next).common.is_some_and(&mut absorb) {
                continue;
            }
            for longer in bytes.iter().map(|byte| [&piece[..], &[byte]].concat()) {
                if seen.insert((key_of(&longer, ignores_case), next)) {
                    pending.push((longer, next));
                }
            }
        }
        if !absorb(node.outcome) {
            exceptions.push(piece);
        }
        if seen.len() > MAX_PREFIXES || exceptions.len() > MAX_EXCEPTIONS {
            return None;
        }
    }
    Some((default, exceptions))
}

/// What holds for all the pieces that have the same key as this one.
pub(super) fn outcome_of_key(graph: &Graph, piece: &[u8], ignores_case: bool) -> PieceOutcome {
    if piece.len() > MAX_KEY {
        return PieceOutcome::HARD;
    }
    let case_bit = if ignores_case && piece.len() > 1 { 0x20 } else { 0 };
    let spellings = |byte: u8| [byte, byte ^ case_bit];
    let mut nodes: HashSet<_> =
        spellings(piece[0]).into_iter().filter_map(|it| graph.first(it)).collect();
    for &byte in &piece[1..] {
        let nexts = |node| spellings(byte).into_iter().filter_map(move |it| graph.next(node, it));
        nodes = nodes.into_iter().flat_map(nexts).collect();
    }
    let outcomes = nodes.into_iter().map(|node| Some(graph.node(node).outcome));
    outcomes.reduce(|a, b| a?.meet(b?)).flatten().unwrap_or(PieceOutcome::HARD)
}
