//! Lets the engine scan one item ahead, and go back.
//!
//! From a peek until its item is taken, the engine has two spans. Between calls `span` is the item
//! last returned, and [`Peek::other_span`] the peeked one. During the peek's scan they are swapped.

use lexgen_core::nfa::{ModeId, TokenClass};

use super::rare::{Standpoint, Undo};
use super::stack::{Frames, Stack};
use super::{Context, Engine, Phase};
use crate::Span;

/// A peek that has been begun, and whose item has not been taken.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peek {
    other_span: OtherSpan,
    /// Going back restores these three, and the [`Undo`].
    mode: ModeId,
    last: TokenClass,
    phase: Phase,
}

/// A span as its start and length. Were it a `Span`, the compiler would copy it with one wide load,
/// which has to wait for the two narrow stores that have just made it. Packed, it fits
/// into the engine without padding.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
struct OtherSpan {
    start: usize,
    length: usize,
}

impl OtherSpan {
    #[inline(always)]
    fn of(span: Span) -> Self {
        OtherSpan { start: span.start, length: span.end - span.start }
    }

    #[inline(always)]
    fn get(self) -> Span {
        Span { start: self.start, end: self.start + self.length }
    }
}

impl Engine {
    #[inline(always)]
    fn swap_spans(&mut self) {
        let own = OtherSpan::of(self.span());
        if let Some(peek) = &mut self.peek {
            self.span = core::mem::replace(&mut peek.other_span, own).get();
        }
    }

    #[inline(always)]
    pub(crate) fn is_peeking(&self) -> bool {
        self.peek.is_some()
    }

    /// Before a peek's scan, or before it goes on with more input.
    #[inline(always)]
    pub(crate) fn begin_peek(&mut self) {
        if self.peek.is_some() {
            self.swap_spans();
            return;
        }
        let other_span = OtherSpan::of(self.span());
        self.peek = Some(Peek { other_span, mode: self.mode, last: self.last, phase: self.phase });
        if let Some(rare) = self.rare.get_mut() {
            rare.undo.parked = rare.parked;
            rare.undo.reread = rare.reread;
            rare.undo.frames = None;
            rare.undo.matches.clear();
        }
    }

    #[inline(always)]
    pub(crate) fn end_peek(&mut self) {
        self.swap_spans();
    }

    /// The peeked item is now the one last returned.
    #[inline(always)]
    pub(crate) fn take_peeked(&mut self) {
        self.span = self.peeked_span();
        self.peek = None;
    }

    /// Without a peek, it is that of the item last returned.
    #[inline(always)]
    pub(crate) fn peeked_span(&self) -> Span {
        match &self.peek {
            Some(peek) => peek.other_span.get(),
            None => self.span(),
        }
    }

    pub(super) fn set_peeked_span(&mut self, span: Span) {
        if let Some(peek) = &mut self.peek {
            peek.other_span = OtherSpan::of(span);
        }
    }

    /// Goes back to before the peek.
    pub(crate) fn rewind(&mut self) {
        let Some(Peek { mode, last, phase, .. }) = self.peek.take() else { return };
        self.close_fast_path();
        (self.mode, self.last, self.phase) = (mode, last, phase);
        if let Some(rare) = self.rare.get_mut() {
            let Undo { parked, frames, reread, .. } = core::mem::take(&mut rare.undo);
            rare.parked = parked;
            rare.extension = None;
            rare.reread = reread;
            if !matches!(phase, Phase::Unclosed | Phase::Done) {
                rare.closed_modes = None;
            }
            if let Some(frames) = frames {
                *rare.stack.get_mut() = Stack::of(frames);
            }
        }
    }

    /// What the peek has done to the modes so far is not to be undone.
    pub(crate) fn keep_modes(&mut self) {
        if let Some(Peek { mode, .. }) = &mut self.peek {
            *mode = self.mode;
            if let Some(rare) = self.rare.get_mut() {
                rare.undo.frames = None;
            }
        }
    }

    /// Saves the stack, if a peek is about to change it for the first time.
    #[cold]
    pub(super) fn save_stack(&mut self, cx: &Context) {
        if self.rare().undo.frames.is_none() {
            self.rare_mut().undo.frames = Some(self.settled_frames(cx));
        }
    }

    #[inline]
    pub(super) fn undo(&self) -> Option<&Undo> {
        self.rare.get().filter(|_| self.is_peeking()).map(|rare| &rare.undo)
    }

    #[inline]
    pub(super) fn has_undo(&self) -> bool {
        self.undo().is_some_and(|undo| undo.parked.is_some() || undo.frames.is_some())
            || self.undo().is_some_and(|undo| !undo.matches.is_empty() || undo.switches != 0)
    }

    /// Where the engine stands after the item last returned.
    #[inline]
    pub(crate) fn standpoint(&self) -> Standpoint {
        let parked = match self.undo() {
            Some(undo) => undo.parked,
            None => self.rare.get().and_then(|rare| rare.parked),
        };
        parked.unwrap_or(Standpoint::at(self.span.end))
    }

    /// The mode after the item last returned.
    pub(crate) fn mode_shown(&self) -> ModeId {
        if let Some(Peek { mode, .. }) = self.peek { mode } else { self.mode }
    }

    pub(super) fn last_shown(&self) -> TokenClass {
        self.peek.map_or(self.last, |before| before.last)
    }

    pub(crate) fn depth_shown(&self) -> usize {
        self.undo().and_then(|undo| undo.frames.as_ref()).map_or(self.depth(), Frames::len)
    }

    pub(super) fn frames_shown(&self, cx: &Context) -> Frames {
        let saved = self.undo().and_then(|undo| undo.frames.clone());
        saved.unwrap_or_else(|| self.settled_frames(cx))
    }

    pub(super) fn reread_shown(&self) -> u64 {
        self.undo().map(|undo| undo.reread).or(self.rare.get().map(|rare| rare.reread)).unwrap_or(0)
    }

    pub(super) fn phase_shown(&self) -> Phase {
        if let Some(Peek { phase, .. }) = self.peek { phase } else { self.phase }
    }

    pub(crate) fn is_done_shown(&self) -> bool {
        self.phase_shown().is_over()
    }
}
