//! Releases the tokens of a stream that wait only because more text might lengthen them.
//!
//! A flush sets a [`Barrier`] after the text at hand. Each scan from before the barrier is first made as
//! if the input ended there. If that finds no match, the scan is made again on the real input, and may
//! cross the barrier. So the items do not depend on whether more text has arrived since the flush.

use lexgen_core::input::{Input, NeedMore};
use lexgen_core::scanner::Barrier;

use super::fallback::{Event, Fallback};
use super::{Engine, Reach};
use crate::text::Context;

impl Engine {
    pub(crate) fn flush(&mut self, cx: &Context) {
        let (floor, scratch) = (self.floor(), &mut self.heap.parts_mut().scratch);
        if cx.input.finished {
            // The real end of the input releases all that a barrier there would.
            scratch.barrier = None;
        } else if cx.whole_end() > floor {
            scratch.barrier.get_or_insert_default().move_to(cx.whole_end(), floor);
        }
        self.open_fast_path(cx);
    }

    /// The barrier, if it lies past `offset`.
    #[inline]
    pub(super) fn barrier_after(&self, offset: usize) -> Option<&Barrier> {
        self.heap.get()?.scratch.barrier.as_deref().filter(|barrier| barrier.offset() > offset)
    }

    /// The input as a scan from `start` sees it first.
    pub(super) fn cut_at_barrier<'a>(&self, input: &Input<'a>, start: usize) -> Input<'a> {
        self.barrier_after(start).map_or(*input, |barrier| barrier.cut(input))
    }
}

impl<R: Reach> Fallback<'_, '_, R> {
    /// The next match, if the barrier ends it or it ends before the barrier.
    #[inline]
    pub(super) fn scan_to_barrier(&mut self) -> Result<Option<Event>, NeedMore> {
        let (Context { automaton, input }, rules, start) = (self.cx, self.rules(), self.at.offset);
        let barrier = self.engine.heap.get_mut().and_then(|parts| parts.scratch.barrier.as_mut());
        let scan = match barrier {
            Some(barrier) if start < barrier.offset() => {
                barrier.scan(automaton, &input, rules, start)?
            }
            Some(barrier) if start == barrier.offset() => return Ok(self.take_unmatched()),
            _ => return Ok(None),
        };
        Ok(match scan.found {
            _ if self.exceeds_limit(scan.reach) => None,
            Ok(hit) => {
                self.engine.heap.parts_mut().caches.scanner.pass_to(automaton, &input, start);
                Some(self.take_hit(hit))
            }
            // A token may begin here. The unmatched text before it waits only in case none does.
            Err(miss) if miss.starved => self.take_unmatched(),
            Err(_) => None,
        })
    }
}
