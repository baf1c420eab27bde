//! Lets a walk stop where an earlier one was in the same row and failed. So of several unclosed
//! comments, only the first is read to the end of the input.

use alloc::vec::Vec;

use super::{RowId, Table, Walk, Walked};
use crate::input::{Input, NeedMore};
use crate::milestones::Milestones;

/// The distance between the offsets at which walks leave and look up dead ends.
const STRIDE: usize = 1024;

/// Where a walk that is in some row at a milestone stops, without passing another accept.
pub(crate) type DeadEnds = Milestones<RowId, Stop, STRIDE>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    row: RowId,
    at: usize,
}

/// A walk that reads and writes the dead ends.
#[derive(Debug)]
pub(crate) struct RecordedWalk {
    walk: Walk,
    /// The milestones passed since the last accept, with the row at each.
    passed: Vec<(usize, RowId)>,
    /// How many bytes were not read, since a dead end told where they lead.
    spared: usize,
}

impl RecordedWalk {
    pub(crate) fn new(walk: Walk) -> Self {
        RecordedWalk { walk, passed: Vec::new(), spared: 0 }
    }

    /// How many bytes it has looked at.
    pub(crate) fn work(&self) -> usize {
        self.walk.at - self.walk.start - self.spared
    }

    pub(crate) fn spared(&self) -> usize {
        self.spared
    }

    /// Walks as far as the bytes at hand allow.
    pub(crate) fn run(
        &mut self,
        table: &Table,
        input: &Input,
        dead_ends: &mut DeadEnds,
    ) -> Result<Walked, NeedMore> {
        let RecordedWalk { walk, passed, spared } = self;
        loop {
            let milestone = (walk.at / STRIDE + 1).saturating_mul(STRIDE);
            walk.advance(table, input.until(milestone).from(walk.at), None);
            if walk.at < milestone {
                break;
            }
            if passed.first().is_some_and(|first| first.0 <= walk.end) {
                passed.clear();
            }
            match dead_ends.verdict(milestone, &walk.row) {
                Some(stop) if stop.at <= input.end() => {
                    *spared += stop.at - walk.at;
                    (walk.row, walk.at) = (stop.row, stop.at);
                    break;
                }
                _ => passed.push((milestone, walk.row)),
            }
        }
        let walked = walk.conclude(table, input)?;
        let in_vain = passed.drain(..).filter(|passed| passed.0 > walk.end);
        dead_ends.remember(in_vain, Stop { row: walk.row, at: walk.at }, walk.start);
        Ok(walked)
    }
}
