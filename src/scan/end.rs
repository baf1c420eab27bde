//! Handles the end of the input: modes that are still open, and a checkpoint that goes on past the
//! end.

use lexgen_core::input::NeedMore;
use lexgen_core::nfa::RuleSet;

use super::fallback::{Event, Fallback};
use super::{Fault, Reach};
use crate::state::Phase;

impl<R: Reach> Fallback<'_, '_, R> {
    /// Lets lexing go on if there is text past the offset where the input once ended.
    #[cold]
    pub(super) fn reopen_if_more_text(&mut self) -> Result<(), NeedMore> {
        let state = &mut self.engine.state;
        if self.cx.input.byte(self.at.offset)?.is_some() {
            state.set_phase(Phase::at(self.at.offset));
        } else if state.phase() == Phase::Reopened {
            state.set_phase(Phase::Done);
        }
        Ok(())
    }

    pub(super) fn end_of_input(&mut self) -> Event {
        let (end, kept, unclosed) = (self.at.offset, self.at.kept, self.close_unclosed_modes());
        self.take_until(end);
        if let Some(fault) = unclosed {
            self.engine.state.set_phase(Phase::Unclosed);
            return Event::Fault(fault);
        }
        if let (0, Some(kept)) = (self.engine.state.depth(), kept) {
            return Event::Fault(Fault::Unfinished(kept.rule));
        }
        self.engine.state.set_phase(Phase::Done);
        let eof = self.specials().eof;
        eof.map_or(Event::Nothing, |rule| Event::Match(self.matched(rule, end)))
    }

    /// Pops all modes if any of them has no `#[eof]`. Returns the fault, unless it was reported
    /// before.
    fn close_unclosed_modes(&mut self) -> Option<Fault> {
        if self.engine.state.depth() == 0 {
            return None;
        }
        let fault = match self.engine.state.phase() {
            Phase::Unclosed => None,
            _ => Some(self.unclosed_mode()?),
        };
        self.engine.allocated_state_mut::<R>().close_modes();
        fault
    }

    /// The fault for the innermost pushed mode that has no `#[eof]`, if there is such a mode.
    fn unclosed_mode(&mut self) -> Option<Fault> {
        let (situation, specials_of) = (self.situation, self.specials_of);
        let has_eof = |mode| specials_of(RuleSet { mode, situation }).eof.is_some();
        let mode = self.engine.state.mode();
        if !has_eof(mode) {
            return Some(Fault::Unclosed { mode, opener: None });
        }
        if !R::MODES {
            return None;
        }
        self.engine.locate_openers(&self.cx);
        let frames = self.engine.state.frames();
        let found = self.engine.heap.parts_mut().caches.find_unclosed(frames, situation, has_eof);
        let mut found = found.iter();
        Some(Fault::Unclosed {
            mode: found.next()?.below,
            opener: Some(found.next()?.opener.clone()),
        })
    }
}
