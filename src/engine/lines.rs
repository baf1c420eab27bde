//! Finds the line and column of an offset, counting no text twice over, in any order of questions.
//!
//! The engine's own position only moves on, and never past the *floor*: the least offset that may
//! yet be asked about. A question a little past the floor is counted from there. For those far
//! past it, inside one long item, there are signposts.

use alloc::vec::Vec;

use lexgen_core::raw::Shared;

use super::stack::Frames;
use super::{Context, Engine};
use crate::Span;
use crate::error::Stretch;
use crate::location::Position;

/// The distance between signposts, and the most that a question counts afresh.
pub(super) const NEAR: usize = 256;

/// Positions about [`NEAR`] bytes apart, in order. Clones share them.
#[derive(Clone, Debug, Default)]
pub(super) struct Signposts(Option<Shared<Vec<Position>>>);

impl Signposts {
    /// The position of `at`, and how many bytes were counted. `from` is that of the floor.
    fn locate(&mut self, cx: &Context, from: Position, at: usize) -> (Position, usize) {
        let covers = |posts: &mut Vec<Position>| {
            let (first, last) = (posts[0].offset(), posts[posts.len() - 1].offset());
            // Once most of them lie behind, to start again costs less than the text passed.
            let is_spent = from.offset().saturating_sub(first) > last.saturating_sub(from.offset());
            first <= from.offset() && !is_spent
        };
        let posts = match self.0.take() {
            Some(posts) if posts.with(covers) => posts,
            _ => Shared::new(alloc::vec![from]),
        };
        self.0.insert(posts).with(|posts| {
            let mut counted = 0;
            let mut last = posts[posts.len() - 1];
            while at.saturating_sub(last.offset()) > NEAR {
                let next = cx.floor(last.offset(), last.offset() + NEAR);
                last = last.advanced(&cx.input, next, cx.is_binary());
                if last.offset() != next {
                    // A stream has dropped the text between.
                    *posts = alloc::vec![from];
                    last = from;
                    continue;
                }
                posts.push(last);
                counted += NEAR;
            }
            let post = posts[posts.partition_point(|post| post.offset() <= at) - 1];
            let nearest = if post.offset() > from.offset() { post } else { from };
            (nearest.advanced(&cx.input, at, cx.is_binary()), counted + at - nearest.offset())
        })
    }
}

impl Engine {
    /// The last signpost up to `at`, if it is past the engine's own position.
    #[inline]
    pub(super) fn signpost_before(&self, at: usize) -> Option<Position> {
        let last = |posts: &mut Vec<Position>| {
            posts[..posts.partition_point(|post| post.offset() <= at)].last().copied()
        };
        let post = self.rare.get()?.signposts.borrow().0.as_ref()?.with(last)?;
        (post.offset() > self.position.get().offset()).then_some(post)
    }

    /// Where the current item begins.
    #[inline]
    pub(crate) fn position<'a>(&self, cx: impl FnOnce() -> Context<'a>) -> Position {
        let Span { start, end } = self.span();
        self.on_this_line(start).unwrap_or_else(|| self.settled_position(&cx(), start, end > start))
    }

    /// Where the current item ends.
    #[inline]
    pub(crate) fn end_position<'a>(&self, cx: impl FnOnce() -> Context<'a>) -> Position {
        let end = self.span.end;
        self.on_this_line(end).unwrap_or_else(|| self.settled_position(&cx(), end, false))
    }

    /// The position of `at`, if only plain columns lie between it and the engine's own.
    #[inline]
    fn on_this_line(&self, at: usize) -> Option<Position> {
        let position = self.position.get();
        let distance = at.wrapping_sub(position.offset());
        (distance < self.plain_reach.get().into()).then(|| position.after_columns(distance))
    }

    /// Counts up to `at`, and looks how far the next questions may go without counting.
    #[inline(never)]
    fn settled_position(&self, cx: &Context, at: usize, covers_text: bool) -> Position {
        let position = self.locate(cx, at).settled(&cx.input, covers_text);
        let plain = self.position.get().plain_ahead(&cx.input);
        self.plain_reach.set(plain.map_or(0, |bytes| bytes + 1));
        position
    }

    /// A span at or after the current item's start, with its place.
    pub(crate) fn stretch(&self, cx: &Context, span: Span) -> Stretch {
        self.catch_up(cx);
        self.stretch_ahead(cx, span)
    }

    #[inline]
    fn stretch_ahead(&self, cx: &Context, span: Span) -> Stretch {
        let start = self.locate_ahead(cx, span.start).settled(&cx.input, !span.is_empty());
        let end = self.locate_ahead(cx, span.end).settled(&cx.input, false);
        Stretch { span, start, end }
    }

    /// The position of `at`, unsettled.
    #[inline]
    pub(super) fn locate(&self, cx: &Context, at: usize) -> Position {
        self.catch_up(cx);
        self.locate_ahead(cx, at)
    }

    /// Counts up to the floor, so that no text before it is needed for a location.
    #[inline]
    pub(crate) fn catch_up(&self, cx: &Context) {
        if self.rare.get().is_some_and(|rare| !rare.stack.borrow().is_settled()) {
            self.settled_frames(cx);
        }
        self.count_to(cx, self.floor());
    }

    /// The stack, with the place of every opener.
    pub(super) fn settled_frames(&self, cx: &Context) -> Frames {
        let Some(rare) = self.rare.get() else { return Frames::default() };
        rare.stack.borrow_mut().settle(|opener| self.locate_opener(cx, opener)).clone()
    }

    /// For a span before the floor, past which lines have not been counted.
    fn locate_opener(&self, cx: &Context, opener: Span) -> Stretch {
        self.count_to(cx, opener.start.min(self.floor()));
        self.stretch_ahead(cx, opener)
    }

    /// Where the input begins.
    pub(super) fn origin(&self) -> Position {
        if self.is_at_origin.get() {
            return self.position.get();
        }
        self.rare.get().map_or(Position::START, |rare| rare.origin.get())
    }

    /// Saves the origin, if the position is leaving it. Most lexers never count a line.
    #[inline]
    pub(super) fn move_position(&self, position: Position) {
        if self.is_at_origin.replace(false) {
            self.rare().origin.set(self.position.get());
        }
        self.position.set(position);
        self.plain_reach.set(0);
    }

    /// Moves the position back to `offset` or before, counting little more than the text between.
    pub(super) fn count_back_to(&self, cx: &Context, offset: usize) {
        let (position, origin) = (self.position.get(), self.origin());
        let first = origin.moved_to(if offset == 0 { 0 } else { cx.input.origin });
        let (earlier, counted) = match position.counted_back(&cx.input, offset, cx.is_binary()) {
            Some(earlier) => (earlier, position.offset() - earlier.offset()),
            None => (first, position.offset() - first.offset()),
        };
        if let Some(rare) = self.rare.get() {
            rare.count_steps(counted);
        }
        self.move_position(earlier);
    }

    #[inline]
    fn count_to(&self, cx: &Context, offset: usize) {
        let position = self.position.get();
        if position.offset() < offset {
            self.move_position(position.advanced(&cx.input, offset, cx.is_binary()));
        }
    }

    #[inline]
    pub(super) fn locate_ahead(&self, cx: &Context, at: usize) -> Position {
        let (from, at) = (self.position.get(), at.min(cx.input.end()));
        if at <= from.offset() {
            return from;
        }
        // What is short needs no heap.
        if at - from.offset() <= NEAR + NEAR / 4 {
            return from.advanced(&cx.input, at, cx.is_binary());
        }
        self.locate_far(cx, from, at)
    }

    #[cold]
    fn locate_far(&self, cx: &Context, from: Position, at: usize) -> Position {
        if from.offset() < cx.input.base {
            return from;
        }
        let rare = self.rare();
        let (position, counted) = rare.signposts.borrow_mut().locate(cx, from, at);
        rare.count_steps(counted);
        position
    }
}
