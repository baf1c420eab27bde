//! What became of earlier scans, noted at every `STRIDE`th offset.
//!
//! A scan that comes to a milestone in the same state as an earlier one has the same future, and
//! takes that one's verdict. So no state is followed twice over more than a stride of the text.

use alloc::vec::Vec;

use crate::raw::Shared;

/// Clones share their verdicts, which are facts about the text: to clone copies nothing, and what
/// a clone has learnt is not lost when it is dropped.
#[derive(Debug)]
pub(crate) struct Milestones<State, Verdict, const STRIDE: usize>(
    Option<Shared<Notes<State, Verdict>>>,
);

#[derive(Debug)]
struct Notes<State, Verdict> {
    /// The number of the milestone that `verdicts` begins with.
    first: usize,
    verdicts: Vec<Vec<(State, Verdict)>>,
}

impl<State: PartialEq, Verdict: Copy, const STRIDE: usize> Milestones<State, Verdict, STRIDE> {
    pub(crate) fn verdict(&self, offset: usize, state: &State) -> Option<Verdict> {
        self.0.as_ref()?.with(|notes| {
            let known = notes.verdicts.get((offset / STRIDE).checked_sub(notes.first)?)?;
            known.iter().find(|known| known.0 == *state).map(|known| known.1)
        })
    }

    /// Notes the verdict at each milestone of a scan's `trail`. No scan of this lexer will start
    /// before `floor` again.
    pub(crate) fn remember(
        &mut self,
        trail: impl Iterator<Item = (usize, State)>,
        verdict: Verdict,
        floor: usize,
    ) {
        let mut trail = trail.peekable();
        if trail.peek().is_none() {
            return;
        }
        let new = || Shared::new(Notes { first: floor / STRIDE, verdicts: Vec::new() });
        let shared = self.0.get_or_insert_with(new);
        // A clone may still be before the floor.
        let alone = shared.is_alone();
        shared.with(|notes| {
            if alone {
                notes.forget_before(floor / STRIDE);
            }
            for (offset, state) in trail {
                let verdicts = notes.at(offset / STRIDE);
                verdicts.reserve_exact(1);
                verdicts.push((state, verdict));
            }
        });
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

impl<State, Verdict> Notes<State, Verdict> {
    /// Waits until most are spent, so that moving the rest costs no more than they did.
    fn forget_before(&mut self, milestone: usize) {
        let spent = milestone.saturating_sub(self.first);
        if spent > self.verdicts.len() / 2 {
            self.verdicts = self.verdicts.split_off(spent.min(self.verdicts.len()));
            self.first += spent;
        }
    }

    fn at(&mut self, milestone: usize) -> &mut Vec<(State, Verdict)> {
        if milestone < self.first {
            // With room to spare, for the same reason.
            let first = milestone.saturating_sub(self.verdicts.len() / 2);
            let mut verdicts = Vec::new();
            verdicts.resize_with(self.first - first, Vec::new);
            verdicts.append(&mut self.verdicts);
            *self = Notes { first, verdicts };
        }
        let index = milestone - self.first;
        if self.verdicts.len() <= index {
            self.verdicts.resize_with(index + 1, Vec::new);
        }
        &mut self.verdicts[index]
    }
}

impl<State, Verdict, const STRIDE: usize> Default for Milestones<State, Verdict, STRIDE> {
    fn default() -> Self {
        Milestones(None)
    }
}

impl<State, Verdict, const STRIDE: usize> Clone for Milestones<State, Verdict, STRIDE> {
    fn clone(&self) -> Self {
        Milestones(self.0.clone())
    }
}
