//! The changes that the driver and a rule's code make to the current item.

use core::ops::Range;

use lexgen_core::automaton::Automaton;
use lexgen_core::groups::Captures;
use lexgen_core::input::Input;
use lexgen_core::nfa::{ModeId, RuleId, TokenClass};
use lexgen_core::program::Action;

use super::{Engine, Fault};
use crate::Span;
use crate::state::{Kept, Phase, ScanStart};
use crate::text::Context;

impl Engine {
    #[inline(always)]
    pub(crate) fn set_span(&mut self, span: Span) {
        self.state.set_span(span);
    }

    /// Sets the span by its indices into the bytes at hand.
    #[inline(always)]
    pub(crate) fn set_indices(&mut self, indices: Range<usize>) {
        self.state.set_indices(indices);
    }

    #[inline(always)]
    pub(crate) fn set_end(&mut self, end: usize) {
        self.state.set_end(end);
    }

    #[inline(always)]
    pub(crate) fn set_last(&mut self, last: TokenClass) {
        self.state.set_last(last);
    }

    /// Lengthens the current match by `bytes`, rounded up to whole characters and kept within the
    /// input.
    #[inline]
    pub(crate) fn lengthen_match(&mut self, automaton: &Automaton, input: Input, bytes: usize) {
        let end = self.span().end;
        self.set_end(match input.bytes.get(end.wrapping_sub(input.base).saturating_add(bytes)) {
            Some(..0x80 | 0xC0..) => end + bytes,
            _ => end_after(automaton, input.bytes, input.base, end, bytes),
        });
    }

    /// Lengthens the item last returned, and moves the next scan past it. There must be no peek.
    #[inline]
    pub(crate) fn lengthen_item(&mut self, automaton: &Automaton, input: Input, bytes: usize) {
        self.lengthen_match(automaton, input, bytes);
        if !self.has_fast_path() {
            self.scan_after_item(&self.context(automaton, input));
        }
    }

    /// Makes sure that the next scan starts no earlier than the end of the current item.
    #[cold]
    fn scan_after_item(&mut self, cx: &Context) {
        if self.state.phase() == Phase::Start {
            // If the item now covers a byte-order mark, that mark still takes up no column.
            let _ = self.pass_bom(cx);
        }
        let next = self.state.next_scan();
        self.continue_from(ScanStart { offset: next.offset.max(self.span().end), ..next });
    }

    /// Changes the mode. `opener` is what an error points at if a pushed mode is never closed.
    #[inline(always)]
    pub(crate) fn act(&mut self, cx: &Context, action: Action, opener: Span) -> Result<(), Fault> {
        match action {
            Action::Stay => {}
            Action::Switch(mode) => self.state_mut().switch_mode(mode),
            Action::Pop if self.state_mut().pop_mode() => {}
            Action::Pop => return Err(Fault::NothingToPop),
            Action::Push(_) if self.state.depth() >= self.limits().max_depth => {
                return Err(Fault::TooDeep);
            }
            Action::Push(mode) => {
                if self.state.has_full_stack() {
                    self.locate_openers(cx);
                }
                self.state_mut().push_mode(mode, opener);
            }
        }
        Ok(())
    }

    /// Changes the mode for the parser, after the item last returned. There must be no peek.
    pub(crate) fn act_for_parser(&mut self, cx: &Context, action: Action) -> Result<(), Fault> {
        self.act(cx, action, self.span())?;
        self.state_mut().forget_closed_modes();
        Ok(())
    }

    /// A quicker [`Engine::act_for_parser`] for a switch, which some parsers make at every token.
    #[inline]
    pub(crate) fn switch_for_parser(&mut self, mode: ModeId) {
        self.state_mut().switch_mode(mode);
        self.state_mut().forget_closed_modes();
    }

    /// Counts a match that was given back whole, and returns whether lexing may try that offset
    /// again.
    pub(crate) fn may_stall(&mut self) -> bool {
        self.state_mut().may_stall()
    }

    /// Notes that the current match has emitted a token, and returns the token's index in the
    /// queue.
    pub(crate) fn emit(&mut self) -> usize {
        self.close_fast_path();
        self.state_mut().emit()
    }

    /// Makes the first emitted token in the queue the current item, with this span. `kept_by` is
    /// the `more` rule that has kept the text of the match just made, if any.
    pub(crate) fn take_emitted(&mut self, span: Span, kept_by: Option<RuleId>) {
        let (waiting, next) = (self.state.waiting(), self.state.next_scan());
        let kept = kept_by.map(|rule| Kept { start: self.span().start, rule }).or(next.kept);
        self.state_mut().set_next_scan(ScanStart { kept, ..next });
        self.state_mut().set_waiting(waiting.start + 1..waiting.end);
        self.set_span(span);
    }

    /// Goes back to the fast path after the last emitted token, unless text has been kept for the
    /// next item. Returns whether it has done so.
    pub(crate) fn leave_emitted(&mut self, cx: &Context) -> bool {
        let next = self.state.next_scan();
        let may_leave = self.state.has_emitted()
            && next == ScanStart::at(next.offset)
            && self.state.phase() == Phase::Running;
        if may_leave {
            self.state_mut().take_next_scan();
            self.set_span(next.offset..next.offset);
            self.open_fast_path(cx);
        }
        may_leave
    }

    pub(crate) fn drop_emitted(&mut self) {
        if !self.state.waiting().is_empty() {
            self.state_mut().set_waiting(0..0);
        }
    }

    /// Ends lexing, after an error.
    pub(crate) fn stop(&mut self) {
        self.close_fast_path();
        self.state.set_phase(Phase::Failed);
        self.drop_extension();
    }

    /// Notes that a callback has read its match's offset or location. A document must then run that
    /// callback again when an edit moves the match.
    #[inline(always)]
    pub(crate) fn note_position_read(&self) {
        #[cfg(feature = "document")]
        if let Some(parts) = self.heap.get() {
            parts.scratch.was_position_read.set(true);
        }
    }

    /// Whether a callback has read its position since the last call. Only a stream always notes
    /// that.
    #[cfg(feature = "document")]
    pub(crate) fn was_position_read(&self) -> bool {
        self.heap.parts().scratch.was_position_read.take()
    }

    /// Finds the groups of the current match.
    #[inline]
    pub(crate) fn resolve_groups(&mut self, cx: &Context, rule: RuleId, start: usize) {
        let (program, end) = (cx.automaton.program(), self.span().end);
        if let Some(groups) = &program.rule(rule).groups {
            // The assertions inside the groups must see the input that the scan has seen.
            let barrier = self.barrier_after(start).filter(|it| it.has_matched_from(start));
            let input = barrier.map_or(cx.input, |barrier| barrier.cut(&cx.input));
            let captures = self.heap.parts_mut().scratch.captures.get_or_insert_default();
            captures.resolve(groups, &program.word, &input, start..end);
        }
    }

    /// The groups of the last match that had any.
    #[inline]
    pub(crate) fn captures(&self) -> Option<&Captures> {
        self.heap.get()?.scratch.captures.as_deref()
    }
}

/// The end of a match that is lengthened by `more` bytes, where that sum is inside a character or
/// past the text.
#[cold]
fn end_after(automaton: &Automaton, bytes: &[u8], base: usize, end: usize, more: usize) -> usize {
    let cx = Context { automaton, input: Input { base, ..Input::whole(bytes) } };
    if more == 0 { end } else { cx.ceiling(end.saturating_add(more)).max(end) }
}
