//! The best match that a scan has passed so far.

use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::input::{Input, NeedMore};
use crate::lookahead::Conditions;
use crate::nfa::{RuleId, Tag};
use crate::program::Program;
use crate::scan::Hit;
use crate::sort::sort_by_key;
use crate::watcher::Watcher;

/// How many matches may wait for their lookahead to be tried. Waiting spares the work, and the
/// delay on a stream, whenever a longer match turns up.
const MAX_DOUBTFUL: usize = 64;

#[derive(Clone, Debug, Default)]
pub(crate) struct Best {
    sure: Option<Hit>,
    /// Matches that beat `sure` if their lookahead holds, the best last.
    doubtful: Vec<Hit>,
    /// A rule whose lookahead failed only because the input ended.
    starved: Option<RuleId>,
}

impl Best {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.sure = None;
        self.doubtful.clear();
        self.starved = None;
    }

    /// A later accept beats all earlier ones; among those at one offset, the smallest tag wins.
    #[inline]
    pub(crate) fn note(&mut self, accepts: &mut [Tag], end: usize) {
        if accepts.len() > 1 {
            sort_by_key(accepts, |tag| Reverse(tag.rank));
        }
        for tag in accepts {
            let hit = Hit { rule: tag.rule, end };
            if tag.guarded {
                self.doubtful.push(hit);
            } else {
                self.sure = Some(hit);
                self.doubtful.clear();
            }
        }
    }

    #[inline]
    pub(crate) fn has_many_doubts(&self) -> bool {
        self.doubtful.len() > MAX_DOUBTFUL
    }

    /// Tries the lookahead of the doubtful matches, best first, until one holds.
    #[inline]
    pub(crate) fn settle(
        &mut self,
        conditions: &mut Conditions,
        program: &Program,
        input: &Input,
        watcher: &mut impl Watcher,
    ) -> Result<(), NeedMore> {
        if self.doubtful.is_empty() {
            Ok(())
        } else {
            self.try_doubtful(conditions, program, input, watcher)
        }
    }

    fn try_doubtful(
        &mut self,
        conditions: &mut Conditions,
        program: &Program,
        input: &Input,
        watcher: &mut impl Watcher,
    ) -> Result<(), NeedMore> {
        while let Some(&hit) = self.doubtful.last() {
            let holds = conditions.allow(program, input, hit)?;
            watcher.guard(hit, holds);
            if holds {
                self.sure = Some(hit);
                self.doubtful.clear();
            } else {
                if conditions.wants_more(program, input, hit) {
                    self.starved.get_or_insert(hit.rule);
                }
                self.doubtful.pop();
            }
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn sure(&self) -> Option<Hit> {
        self.sure
    }

    pub(crate) fn starved(&self) -> Option<RuleId> {
        self.starved
    }
}
