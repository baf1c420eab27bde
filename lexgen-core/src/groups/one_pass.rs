//! The quick way to resolve groups, for patterns that never leave it open where a group is.
//!
//! Several threads may be live, as in `POST|PUT`, so long as all that read a byte have passed the
//! same group marks. One set of registers then serves them all, and a table says what to do.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::tagged::apply;
use super::{Groups, Register};
use crate::nfa::{Mark, State, StateId};
use crate::sort::sort_by_key;

/// Past either limit the simulation is used. A row takes 1 KiB.
const MAX_ROWS: usize = 4096;
const MAX_WORK: usize = 1 << 21;

#[derive(Debug, Default)]
pub struct OnePass {
    rows: Vec<[Entry; 256]>,
    /// For each row, the marks that are passed if the token ends there.
    endings: Vec<u16>,
    /// Lists of marks. The first is empty.
    marks: Vec<Vec<Mark>>,
    /// What each list leaves in each register that it changes.
    writes: Vec<Write>,
}

/// Pass this list of marks, read the byte, and go to that row.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(4))]
struct Entry {
    marks: u16,
    row: u16,
}

#[derive(Debug)]
struct Write {
    marks: u16,
    register: u32,
    /// It stores the offset, rather than clears.
    stores: bool,
}

impl OnePass {
    pub(super) fn new(groups: &Groups) -> Option<Self> {
        let nfa = &groups.nfa;
        let mut table = OnePass { marks: vec![vec![]], ..OnePass::default() };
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
                        if *marks.get_or_insert(passed) != passed {
                            return None;
                        }
                    }
                }
                sort_by_key(&mut next, |&it| it);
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
        for (list, marks) in table.marks.iter().zip(0..) {
            let mut registers = vec![Register::MAX; groups.deciding as usize];
            list.iter().for_each(|&mark| apply(mark, &mut registers, 0));
            let changed = registers.into_iter().zip(0..).filter(|it| it.0 != Register::MAX);
            table.writes.extend(changed.map(|(value, register)| Write {
                marks,
                register,
                stores: value != 0,
            }));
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

    /// Fills `registers`, which are zero, as [`Captures`](super::Captures) holds them. `passed` is
    /// scratch space.
    pub(super) fn run(&self, token: &[u8], registers: &mut [Register], passed: &mut Vec<Register>) {
        // Marks only overwrite, so it is enough to note where each list was last passed.
        passed.clear();
        passed.resize(self.marks.len(), 0);
        let (rows, passed) = (self.rows.as_slice(), passed.as_mut_slice());
        let (mut row, mut at) = (0, 0);
        // The row mostly stays or moves on by one. Branches that foresee this spare each load the
        // wait for the one before it.
        while let Some(&byte) = token.get(at) {
            let entries = &rows[usize::from(row)];
            let next = entries[usize::from(byte)];
            at += 1;
            passed[usize::from(next.marks)] = at as Register;
            if next == (Entry { marks: 0, row }) {
                at +=
                    token[at..].iter().take_while(|&&it| entries[usize::from(it)] == next).count();
                continue;
            }
            row = next.row;
            for (&byte, entries) in token[at..].iter().zip(&rows[usize::from(row)..]) {
                let next = entries[usize::from(byte)];
                if next.row != row + 1 {
                    break;
                }
                (at, row) = (at + 1, row + 1);
                passed[usize::from(next.marks)] = at as Register;
            }
        }
        passed[usize::from(self.endings[usize::from(row)])] = token.len() as Register + 1;

        // The latest write to a register stands.
        for &Write { marks, register, stores } in &self.writes {
            let register = &mut registers[register as usize];
            *register = (*register).max(2 * passed[usize::from(marks)] + Register::from(stores));
        }
    }
}
