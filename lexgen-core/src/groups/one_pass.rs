//! The quick way to resolve groups, for patterns that never leave it open where a group is.
//!
//! Several threads may be live, as in `POST|PUT`, so long as all that read a byte have passed the
//! same group marks. One set of registers then serves them all, and a table says what to do.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::tagged::apply;
use super::{Groups, Register};
use crate::nfa::{Mark, State, StateId};

/// Past either limit the simulation is used. A row takes 1 KiB.
const MAX_ROWS: usize = 4096;
const MAX_WORK: usize = 1 << 21;

#[derive(Debug)]
pub(crate) struct OnePass {
    rows: Vec<[Entry; 256]>,
    /// For each row, the marks to apply if the token ends there.
    endings: Vec<u16>,
    /// Lists of marks. The first is empty.
    marks: Vec<Vec<Mark>>,
}

/// Apply these marks, read the byte, and go to that row.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(4))]
struct Entry {
    marks: u16,
    row: u16,
}

impl OnePass {
    pub(super) fn new(groups: &Groups) -> Option<Self> {
        let nfa = &groups.nfa;
        let mut table = OnePass { rows: vec![], endings: vec![], marks: vec![vec![]] };
        let mut kernels = vec![vec![StateId(0)]];
        let mut known = BTreeMap::from([(kernels[0].clone(), 0)]);
        let mut work = 0;
        while let Some(kernel) = kernels.get(table.rows.len()) {
            let reached = table.close(groups, kernel)?;
            let states: Vec<_> = reached.keys().copied().collect();
            let mut row = [Entry::default(); 256];
            for (low, high) in nfa.ranges(&states) {
                work += states.len();
                let (mut next, mut marks) = (Vec::new(), None);
                for (&state, &passed) in &reached {
                    if let Some(target) = nfa.follow(state, low) {
                        next.push(target);
                        (*marks.get_or_insert(passed) == passed).then_some(())?;
                    }
                }
                next.sort_unstable();
                next.dedup();
                let index = *known.entry(next).or_insert_with_key(|next| {
                    kernels.push(next.clone());
                    kernels.len() - 1
                });
                row[low.into()..=high.into()].fill(Entry { marks: marks?, row: index as u16 });
            }
            if kernels.len() > MAX_ROWS || work > MAX_WORK {
                return None;
            }
            let accept = StateId(nfa.states.len() as u32 - 1);
            table.endings.push(reached.get(&accept).copied().unwrap_or(0));
            table.rows.push(row);
        }
        Some(table)
    }

    /// The states that `kernel` leads to without reading, each with the marks on the way there.
    /// `None` if there is an assertion, or if two ways to one state pass different marks.
    fn close(&mut self, groups: &Groups, kernel: &[StateId]) -> Option<BTreeMap<StateId, u16>> {
        let mut reached = BTreeMap::new();
        let mut stack: Vec<_> = kernel.iter().map(|&state| (state, 0)).collect();
        while let Some((state, passed)) = stack.pop() {
            match reached.insert(state, passed) {
                Some(earlier) if earlier == passed => continue,
                Some(_) => return None,
                None => {}
            }
            match *groups.nfa.state(state) {
                State::Split(ref ways) => stack.extend(ways.iter().map(|&way| (way, passed))),
                State::Mark(
                    mark @ (Mark::Offset(first) | Mark::Clear { from: first, .. }),
                    next,
                ) if first < groups.deciding => {
                    stack.push((next, self.followed_by(passed, mark)?));
                }
                State::Mark(_, next) => stack.push((next, passed)),
                State::Assert(..) => return None,
                State::Match(_) | State::Accept(_) => {}
            }
        }
        Some(reached)
    }

    fn followed_by(&mut self, list: u16, mark: Mark) -> Option<u16> {
        let longer = [&self.marks[usize::from(list)][..], &[mark]].concat();
        let index = self.marks.iter().position(|known| *known == longer).unwrap_or_else(|| {
            self.marks.push(longer);
            self.marks.len() - 1
        });
        (index < MAX_ROWS).then_some(index as u16)
    }

    pub(super) fn run(&self, token: &[u8], registers: &mut [Register]) {
        let mut apply_all = |marks: u16, offset| {
            for &mark in &self.marks[usize::from(marks)] {
                apply(mark, registers, offset);
            }
        };
        let (mut row, mut at) = (0, 0);
        while let Some(&byte) = token.get(at) {
            let entries = &self.rows[usize::from(row)];
            let entry = entries[usize::from(byte)];
            if entry.marks != 0 {
                apply_all(entry.marks, at);
            }
            at += 1;
            if entry == (Entry { marks: 0, row }) {
                // In a loop, no load has to wait for the one before it.
                let looping = |byte: &&u8| entries[usize::from(**byte)] == entry;
                at += token[at..].iter().take_while(looping).count();
            }
            row = entry.row;
        }
        apply_all(self.endings[usize::from(row)], at);
    }
}
