//! The line and column of an item, or of any span in the bytes at hand.

use super::Engine;
use crate::Span;
use crate::text::{Context, Position, Stretch};

impl Engine {
    /// Where the item with this span begins. `base` is the offset of the first byte at hand.
    #[inline]
    pub(crate) fn position<'a>(
        &self,
        Span { start, end }: Span,
        base: usize,
        cx: impl FnOnce() -> Context<'a>,
    ) -> Position {
        self.lines.at_a_glance(start, base).unwrap_or_else(|| self.count(&cx(), start, end > start))
    }

    /// Where the item with this span ends.
    #[inline]
    pub(crate) fn end_position<'a>(
        &self,
        Span { end, .. }: Span,
        base: usize,
        cx: impl FnOnce() -> Context<'a>,
    ) -> Position {
        self.lines.at_a_glance(end, base).unwrap_or_else(|| self.count(&cx(), end, false))
    }

    #[inline(never)]
    fn count(&self, cx: &Context, at: usize, covers_text: bool) -> Position {
        let stepped = self.lines.step_to(&cx.input, at);
        stepped.unwrap_or_else(|| self.lines.locate(cx, at).resolve_cr(&cx.input, covers_text))
    }

    pub(crate) fn stretch(&self, cx: &Context, span: Span) -> Stretch {
        self.lines.stretch(cx, span)
    }

    /// The position at which the text begins.
    #[inline]
    pub(crate) fn origin_position(&self, cx: &Context) -> Position {
        self.lines.origin(cx.input.base)
    }

    /// The position before which no later item begins.
    pub(crate) fn floor_position(&self, cx: &Context) -> Position {
        self.lines.locate(cx, self.floor())
    }

    /// Finds the lines and columns of the modes' openers, so that their text is no longer needed.
    pub(super) fn locate_openers(&mut self, cx: &Context) {
        self.state.locate_openers(&|opener| self.lines.stretch(cx, opener));
    }

    /// Must be called before a stream discards the bytes before `new_base`. That offset must not lie
    /// past [`Engine::oldest_needed`].
    pub(crate) fn prepare_to_discard(&mut self, cx: &Context, new_base: usize) {
        let saved = self.heap.get_mut().into_iter().flat_map(|parts| parts.record.states_mut());
        for state in saved {
            state.save_openers(&|opener| self.lines.stretch(cx, opener));
        }
        self.state.save_openers(&|opener| self.lines.stretch(cx, opener));
        let floor = self.floor();
        self.lines.discard_before(cx, floor, new_base);
        self.rebase(new_base);
    }
}
