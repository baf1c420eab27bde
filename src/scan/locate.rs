//! The line and column of an item, or of a span near it.
//!
//! Lines are never counted past the *floor*: the least offset that may yet be asked about.

use super::Engine;
use crate::Span;
use crate::state::State;
use crate::text::{Context, Position, Stretch};

impl Engine {
    /// Where the current item, or the one shown, begins. It has this span.
    #[inline]
    pub(crate) fn position<'a>(&self, span: Span, cx: impl FnOnce() -> Context<'a>) -> Position {
        let Span { start, end } = span;
        self.lines.on_this_line(start).unwrap_or_else(|| self.count(&cx(), start, end > start))
    }

    /// Where it ends.
    #[inline]
    pub(crate) fn end_position<'a>(
        &self,
        Span { end, .. }: Span,
        cx: impl FnOnce() -> Context<'a>,
    ) -> Position {
        self.lines.on_this_line(end).unwrap_or_else(|| self.count(&cx(), end, false))
    }

    /// Counts up to `at`, and looks how far the next questions may go without counting.
    #[inline(never)]
    fn count(&self, cx: &Context, at: usize, covers_text: bool) -> Position {
        let may_pass_all = self.state.is_plain() && self.floor() == at;
        let near = may_pass_all.then(|| self.lines.count_a_little(&cx.input, at, &self.heap));
        let position = near.flatten().unwrap_or_else(|| self.count_far(cx, at, covers_text));
        self.lines.look_ahead(&cx.input);
        position
    }

    #[inline(never)]
    fn count_far(&self, cx: &Context, at: usize, covers_text: bool) -> Position {
        self.locate(cx, at).heeding_cr(&cx.input, covers_text)
    }

    /// A span at or after the current item's start, with its place.
    pub(crate) fn stretch(&self, cx: &Context, span: Span) -> Stretch {
        self.catch_up(cx);
        self.lines.stretch(cx, span, &self.heap)
    }

    /// The position of `at`, where a `\r` just before it is still a character.
    #[inline]
    pub(super) fn locate(&self, cx: &Context, at: usize) -> Position {
        self.catch_up(cx);
        self.lines.locate(cx, at, &self.heap)
    }

    /// That of the floor, before which no later item begins.
    pub(crate) fn floor_position(&self, cx: &Context) -> Position {
        let (floor, position) = (self.floor(), self.locate(cx, self.floor()));
        // Lines are counted from after a byte-order mark.
        position.moved_to(floor)
    }

    /// Counts up to the floor, so that no text before it is needed for a location.
    #[inline]
    pub(crate) fn catch_up(&self, cx: &Context) {
        self.locate_openers(cx);
        self.lines.count_to(cx, self.floor(), &self.heap);
    }

    #[inline]
    pub(super) fn locate_openers(&self, cx: &Context) {
        if self.state.has_openers() {
            self.locate_openers_of(cx, &self.state);
        }
    }

    /// They may lie before the floor, so this comes before any counting.
    #[inline(never)]
    pub(super) fn locate_openers_of(&self, cx: &Context, state: &State) {
        let floor = self.floor();
        state.locate_openers(|opener| {
            self.lines.count_to(cx, opener.start.min(floor), &self.heap);
            self.lines.stretch(cx, opener, &self.heap)
        });
    }

    /// A copy of the state, made in constant time on average.
    pub(super) fn copy_state(&self, cx: &Context) -> State {
        self.locate_openers(cx);
        self.state.clone()
    }

    #[inline]
    pub(super) fn floor(&self) -> usize {
        self.state.floor().min(self.floor_of_peek())
    }
}
