//! Hopcroft's minimization.
//!
//! States begin in groups by what they accept. A group is split when some symbol leads only a part
//! of it into another group, the splitter. When no group can be split, no text tells the states of
//! a group apart, and each group becomes one state.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

use super::{Column, Dfa, DfaState, DfaStateId};

#[derive(Debug)]
pub struct Minimal {
    pub dfa: Dfa,
    /// For each state, the states that it stands for, in order.
    pub groups: Vec<Vec<DfaStateId>>,
    /// How the groups came about.
    pub splits: Vec<Split>,
}

/// These states left their group, since `column` leads them elsewhere than the rest of it.
#[derive(Debug)]
pub struct Split {
    pub leavers: Vec<DfaStateId>,
    pub column: Column,
}

#[inline]
pub fn minimize(dfa: &Dfa) -> Minimal {
    let mut moves_into = vec![Vec::new(); dfa.states.len()];
    for (from, state) in dfa.states.iter().enumerate() {
        for &(column, to) in &state.moves {
            moves_into[to.0].push((column, DfaStateId(from)));
        }
    }

    let (mut partition, mut splits) = (Partition::by_accept(dfa), Vec::new());
    let mut splitters: BTreeSet<usize> = (0..partition.groups.len()).collect();
    while let Some(splitter) = splitters.pop_first() {
        let moves = partition.groups[splitter].iter().flat_map(|to| &moves_into[to.0]);
        for (column, sources) in by_key(moves.copied()) {
            let sources = sources.into_iter().map(|state| (partition.group_of[state.0], state));
            for (old, leavers) in by_key(sources) {
                if leavers.len() == partition.groups[old].len() {
                    continue;
                }
                let new = partition.split_off(old, &leavers);
                // Once the whole has been a splitter, one half makes all the splits that the other
                // would. To take the smaller is what bounds the time by n log n.
                let is_smaller = leavers.len() <= partition.groups[old].len();
                splitters.insert(if is_smaller || splitters.contains(&old) { new } else { old });
                splits.push(Split { leavers, column });
            }
        }
    }

    let mut groups: Vec<_> = partition.groups.into_iter().map(Vec::from_iter).collect();
    groups.sort();
    Minimal { dfa: merge(dfa, &groups), groups, splits }
}

struct Partition {
    groups: Vec<BTreeSet<DfaStateId>>,
    /// For each state, the index of its group.
    group_of: Vec<usize>,
}

impl Partition {
    #[inline]
    fn by_accept(dfa: &Dfa) -> Self {
        let states = dfa.states.iter().enumerate();
        let groups = by_key(states.map(|(index, state)| (&state.accepts, DfaStateId(index))));
        let groups: Vec<_> = groups.into_values().collect();
        let group_of = index_of_group(&groups, dfa);
        Partition { groups: groups.into_iter().map(BTreeSet::from_iter).collect(), group_of }
    }

    /// Moves some states of a group to a new one, and gives its index.
    #[inline]
    fn split_off(&mut self, old: usize, leavers: &[DfaStateId]) -> usize {
        let new = self.groups.len();
        for state in leavers {
            self.groups[old].remove(state);
            self.group_of[state.0] = new;
        }
        self.groups.push(leavers.iter().copied().collect());
        new
    }
}

/// The DFA with a state for each group. Any state of a group can speak for it.
#[inline]
fn merge(dfa: &Dfa, groups: &[Vec<DfaStateId>]) -> Dfa {
    let group_of = index_of_group(groups, dfa);
    let merged = |state: DfaStateId| DfaStateId(group_of[state.0]);
    let state = |group: &Vec<DfaStateId>| {
        let DfaState { accepts, moves } = dfa.state(group[0]);
        let moves = moves.iter().map(|&(column, to)| (column, merged(to))).collect();
        DfaState { accepts: accepts.clone(), moves }
    };
    Dfa {
        unit: dfa.unit,
        columns: dfa.columns.clone(),
        starts: dfa.starts.iter().map(|(mode, start)| (mode.clone(), merged(*start))).collect(),
        states: groups.iter().map(state).collect(),
    }
}

#[inline]
fn index_of_group(groups: &[Vec<DfaStateId>], dfa: &Dfa) -> Vec<usize> {
    let mut group_of = vec![0; dfa.states.len()];
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|state| group_of[state.0] = index);
    }
    group_of
}

fn by_key<K: Ord>(states: impl Iterator<Item = (K, DfaStateId)>) -> BTreeMap<K, Vec<DfaStateId>> {
    let mut lists = BTreeMap::<K, Vec<DfaStateId>>::new();
    states.for_each(|(key, state)| lists.entry(key).or_default().push(state));
    lists
}

/// Patterns seldom give the tangled automata on which a slip in the choice of splitters shows.
#[test]
fn no_group_of_a_random_automaton_can_be_split_further() {
    let mut seed = 1_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    for count in (2..14).cycle().take(2000) {
        let mut state = |_| DfaState {
            accepts: (below(2) == 0).then(|| "R".into()),
            moves: (0..below(3)).map(|it| (Column(it), DfaStateId(below(count)))).collect(),
        };
        let states = (0..count).map(&mut state).collect();
        let dfa = Dfa { unit: super::Unit::Byte, columns: vec![], starts: vec![], states };
        let groups = minimize(&dfa).groups;
        let group_of = index_of_group(&groups, &dfa);
        let row = |&state: &DfaStateId| {
            Vec::from_iter(dfa.state(state).moves.iter().map(|it| (it.0, group_of[it.1.0])))
        };
        for group in &groups {
            assert!(group.iter().all(|state| row(state) == row(&group[0])), "{dfa:?}");
        }
    }
}
