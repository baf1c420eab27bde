//! Finds the line and column of an offset, counting no text twice over, in any order of questions.
//!
//! One position says how far lines have been counted. A question a little past it is counted from
//! there. For those far past it, inside one long item, there are signposts.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use lexgen_core::input::Input;
use lexgen_core::raw::Shared;

use crate::Span;
use crate::text::{Context, Position, Stretch, bom};

/// The distance between signposts, and the most that a question counts afresh.
pub(crate) const NEAR: usize = 256;
/// A clone may have this many bytes to count before it knows its line.
const MAX_LAG: usize = 4 * NEAR;

#[derive(Clone, Debug)]
pub(crate) struct Lines {
    /// How far they have been counted.
    position: Cell<Position>,
    /// The offsets less than this far past the position are on its line, a column apart.
    plain_reach: Cell<u8>,
    origin: Cell<Origin>,
}

/// Where the input begins.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    /// At the position. It is saved only when that moves, since most lexers never count a line.
    Here,
    /// At [`FarLines::origin`], or without that at line 1, column 1.
    Saved,
    /// The same two, where a UTF-8 byte-order mark follows. That takes up no column.
    HereBeforeBom,
    SavedBeforeBom,
}

/// The part of the lines that is seldom needed.
#[derive(Clone, Debug, Default)]
pub(crate) struct FarLines {
    origin: Cell<Position>,
    signposts: RefCell<Signposts>,
    /// Bytes that were counted or copied, apart from those that the position has passed, and
    /// modes that were searched.
    steps: Cell<u64>,
}

/// Holds that part, once it is made.
pub(crate) trait FarSlot {
    fn far_lines(&self) -> Option<&FarLines>;
    fn make_far_lines(&self) -> &FarLines;
}

impl FarLines {
    pub(crate) fn has_origin(&self) -> bool {
        self.origin.get() != Position::START
    }

    pub(crate) fn only_origin(&self) -> Self {
        FarLines { origin: self.origin.clone(), ..FarLines::default() }
    }

    pub(crate) fn count_steps(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as u64);
    }
}

/// Positions about [`NEAR`] bytes apart, in order. Clones share them.
#[derive(Clone, Debug, Default)]
struct Signposts(Option<Shared<Vec<Position>>>);

impl Signposts {
    /// The position of `at`, and how many bytes were counted. `from` is the one counted to.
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

impl Lines {
    #[inline(always)]
    pub(crate) fn start() -> Self {
        Lines::from_origin(Position::START)
    }

    #[inline(always)]
    pub(crate) fn from_origin(origin: Position) -> Self {
        Lines {
            position: Cell::new(origin),
            plain_reach: Cell::new(0),
            origin: Cell::new(Origin::Here),
        }
    }

    /// The offset up to which they have been counted.
    #[inline(always)]
    pub(crate) fn counted(&self) -> usize {
        self.position.get().offset()
    }

    /// Whether a clone at `offset` would have much to count before it knew its line.
    #[inline(always)]
    pub(crate) fn lag_behind(&self, offset: usize) -> bool {
        offset > self.counted().wrapping_add(MAX_LAG)
    }

    pub(crate) fn origin(&self, far: &impl FarSlot) -> Position {
        match self.origin.get() {
            Origin::Here => self.position.get(),
            Origin::HereBeforeBom => self.position.get().moved_to(0),
            _ => far.far_lines().map_or(Position::START, |far| far.origin.get()),
        }
    }

    #[inline(always)]
    pub(crate) fn bom_length(&self) -> usize {
        match self.origin.get() {
            Origin::Here | Origin::Saved => 0,
            Origin::HereBeforeBom | Origin::SavedBeforeBom => bom::UTF8.len(),
        }
    }

    /// The input begins with a UTF-8 byte-order mark.
    pub(crate) fn note_bom(&self) {
        self.position.set(self.position.get().moved_to(self.counted().max(bom::UTF8.len())));
        self.plain_reach.set(0);
        self.origin.set(match self.origin.get() {
            Origin::Here | Origin::HereBeforeBom => Origin::HereBeforeBom,
            Origin::Saved | Origin::SavedBeforeBom => Origin::SavedBeforeBom,
        });
    }

    /// The position of `at`, if only plain columns lie between it and the one counted to.
    #[inline(always)]
    pub(crate) fn on_this_line(&self, at: usize) -> Option<Position> {
        let position = self.position.get();
        let distance = at.wrapping_sub(position.offset());
        (distance < self.plain_reach.get().into()).then(|| position.after_columns(distance))
    }

    /// Counts up to `at` and gives its position, if that is just past what is known to be plain.
    #[inline]
    pub(crate) fn count_a_little(
        &self,
        input: &Input,
        at: usize,
        far: &impl FarSlot,
    ) -> Option<Position> {
        let plain = self.plain_reach.get().checked_sub(1)?;
        let position =
            self.position.get().after_columns(plain.into()).advanced_a_little(input, at)?;
        self.move_to(position, far);
        Some(position)
    }

    /// Looks how far [`Lines::on_this_line`] may go.
    #[inline]
    pub(crate) fn look_ahead(&self, input: &Input) {
        self.plain_reach.set(self.position.get().plain_ahead(input).map_or(0, |bytes| bytes + 1));
    }

    #[inline]
    pub(crate) fn move_to(&self, position: Position, far: &impl FarSlot) {
        if let Origin::Here | Origin::HereBeforeBom = self.origin.get() {
            self.save_origin(far);
        }
        self.position.set(position);
        self.plain_reach.set(0);
    }

    #[cold]
    fn save_origin(&self, far: &impl FarSlot) {
        let origin = self.origin(far);
        if origin != Position::START || far.far_lines().is_some() {
            far.make_far_lines().origin.set(origin);
        }
        self.origin.set(if self.bom_length() > 0 { Origin::SavedBeforeBom } else { Origin::Saved });
    }

    #[inline]
    pub(crate) fn count_to(&self, cx: &Context, offset: usize, far: &impl FarSlot) {
        if self.counted() < offset {
            self.move_to(self.position.get().advanced(&cx.input, offset, cx.is_binary()), far);
        }
    }

    /// Moves the position back to `offset` or before, counting little more than the text between.
    pub(crate) fn count_back_to(&self, cx: &Context, offset: usize, far: &impl FarSlot) {
        let position = self.position.get();
        let first = self.origin(far).moved_to(if offset == 0 { 0 } else { cx.input.origin });
        let earlier = position.counted_back(&cx.input, offset, cx.is_binary()).unwrap_or(first);
        if let Some(far) = far.far_lines() {
            far.count_steps(position.offset() - earlier.offset());
        }
        self.move_to(earlier, far);
        if offset == 0 {
            self.origin.set(Origin::Saved);
        }
    }

    /// The position of `at`, which must not lie before the one counted to. That does not move.
    #[inline]
    pub(crate) fn locate(&self, cx: &Context, at: usize, far: &impl FarSlot) -> Position {
        let (from, at) = (self.position.get(), at.min(cx.input.end()));
        if at <= from.offset() {
            return from;
        }
        // What is short needs no heap.
        if at - from.offset() <= NEAR + NEAR / 4 {
            return from.advanced(&cx.input, at, cx.is_binary());
        }
        locate_far(cx, from, at, far)
    }

    pub(crate) fn stretch(&self, cx: &Context, span: Span, far: &impl FarSlot) -> Stretch {
        let [start, end] = [(span.start, !span.is_empty()), (span.end, false)]
            .map(|(at, covers_text)| self.locate(cx, at, far).heeding_cr(&cx.input, covers_text));
        Stretch { span, start, end }
    }

    /// The last signpost up to `at`, if it is past the position.
    #[inline]
    pub(crate) fn signpost_before(&self, at: usize, far: &impl FarSlot) -> Option<Position> {
        let last = |posts: &mut Vec<Position>| {
            posts[..posts.partition_point(|post| post.offset() <= at)].last().copied()
        };
        let post = far.far_lines()?.signposts.borrow().0.as_ref()?.with(last)?;
        (post.offset() > self.counted()).then_some(post)
    }

    /// How many bytes have been counted or copied.
    pub(crate) fn steps(&self, far: &impl FarSlot) -> u64 {
        self.counted() as u64 + far.far_lines().map_or(0, |far| far.steps.get())
    }
}

#[cold]
fn locate_far(cx: &Context, from: Position, at: usize, far: &impl FarSlot) -> Position {
    if from.offset() < cx.input.base {
        return from;
    }
    let far = far.make_far_lines();
    let (position, counted) = far.signposts.borrow_mut().locate(cx, from, at);
    far.count_steps(counted);
    position
}
