//! Finds the line and column of any offset in the bytes at hand, in any order.
//!
//! A cursor remembers the last answer, so a parser that asks in the order of the text counts each
//! byte once and allocates nothing. Every other question goes to an index of positions. The index is
//! made on first need, begins where the cursor was then, and grows both ways. A lexer shares its index
//! with its clones, and a stream empties its index when it discards text.

use core::cell::{Cell, OnceCell};

use lexgen_core::input::Input;
use lexgen_core::raw::Shared;

use crate::Span;
use crate::text::{Context, Position, PositionIndex, Stretch};

/// The distance between the positions in the index. They then take an eighth of the text's size.
const STRIDE: usize = 256;
/// Counting this many bytes again is cheaper than making an index.
const SHORT_COUNT: usize = 4 * STRIDE;

/// Without an index, either the text begins at line 1, column 1, or the cursor is still at its start.
/// So the location at which the text begins is never lost.
#[derive(Clone, Debug)]
pub(crate) struct Lines {
    /// This field comes first, so that a clone need not hold the cursor while it counts a reference.
    index: OnceCell<Shared<Index>>,
    cursor: Cell<LineCursor>,
}

/// A [`Position`] in 16 bytes, since every lexer holds one.
#[derive(Clone, Copy, Debug)]
struct LineCursor {
    /// The distance from the first byte at hand.
    distance: u32,
    lines: u32,
    chars: u32,
    wide_chars: u16,
    /// Every offset less than this far ahead is on the cursor's line, and each byte there is a column.
    plain_reach: u8,
    /// The last position did not fit these fields. An index exists, and answers in the cursor's place.
    has_overflowed: bool,
}

#[derive(Debug)]
struct Index {
    /// Where the text begins.
    origin: Position,
    positions: PositionIndex<STRIDE>,
    /// The number of bytes counted so far, for the tests of linear time.
    steps: u64,
}

impl LineCursor {
    const START: Self = LineCursor {
        distance: 0,
        lines: 0,
        chars: 0,
        wide_chars: 0,
        plain_reach: 0,
        has_overflowed: false,
    };
    const OVERFLOWED: Self = LineCursor { has_overflowed: true, ..LineCursor::START };

    /// `base` is the offset of the first byte at hand.
    #[inline]
    fn at(position: Position, base: usize, plain_reach: u8) -> Option<Self> {
        Some(LineCursor {
            distance: position.offset.checked_sub(base)?.try_into().ok()?,
            lines: position.lines.try_into().ok()?,
            chars: position.chars.try_into().ok()?,
            wide_chars: position.wide_chars.try_into().ok()?,
            plain_reach,
            has_overflowed: false,
        })
    }

    #[inline]
    fn position(self, base: usize) -> Position {
        Position {
            offset: base + self.distance as usize,
            lines: self.lines as usize,
            chars: self.chars as usize,
            wide_chars: self.wide_chars.into(),
        }
    }
}

impl Lines {
    /// For a text that begins at line 1, column 1.
    #[inline]
    pub(crate) const fn new() -> Self {
        Lines { cursor: Cell::new(LineCursor::START), index: OnceCell::new() }
    }

    /// For a text that begins at `origin`, with its first byte at hand.
    #[inline]
    pub(crate) fn from_origin(origin: Position) -> Self {
        Lines::counting_from(origin, origin, origin.offset)
    }

    /// For a text that begins at `origin`, and of which only what follows `first` needs counting.
    /// `base` is the offset of the first byte at hand.
    #[inline]
    pub(crate) fn counting_from(first: Position, origin: Position, base: usize) -> Self {
        let cursor = LineCursor::at(first, base, 0).unwrap_or(LineCursor::OVERFLOWED);
        let lines = Lines { cursor: Cell::new(cursor), ..Lines::new() };
        if first != origin || first.offset != base || cursor.has_overflowed {
            lines.make_index(origin, first);
        }
        lines
    }

    /// Forgets all that has been counted. The whole text must be at hand.
    #[cold]
    pub(crate) fn recount(&mut self, cx: &Context) {
        *self = Lines::from_origin(self.count(cx, cx.input.base));
    }

    /// The position at which the text begins.
    pub(crate) fn origin(&self, base: usize) -> Position {
        match (self.index.get(), self.cursor.get()) {
            (Some(index), _) => index.with(|index| index.origin),
            (None, cursor) if cursor.distance == 0 => cursor.position(base),
            (None, _) => Position::START.moved_to(base),
        }
    }

    /// The position of `at`, if the cursor gives it without reading any text.
    #[inline]
    pub(crate) fn at_a_glance(&self, at: usize, base: usize) -> Option<Position> {
        let cursor = self.cursor.get();
        let position = cursor.position(base);
        let distance = at.wrapping_sub(position.offset);
        (distance < cursor.plain_reach.into()).then(|| position.after_columns(distance))
    }

    /// Moves the cursor to `at` and returns its position, if `at` lies a few ASCII bytes past the
    /// cursor's reach. This is the usual step from one line to the next.
    #[inline]
    pub(crate) fn step_to(&self, input: &Input, at: usize) -> Option<Position> {
        let cursor = self.cursor.get();
        // Only `locate` may move a cursor that still holds the origin.
        let plain = cursor.plain_reach.checked_sub(1).filter(|_| cursor.distance != 0)?;
        let reached = cursor.position(input.base).after_columns(plain.into());
        let position = reached.advanced_a_little(input, at)?;
        self.cursor.set(LineCursor::at(position, input.base, position.plain_reach(input))?);
        Some(position)
    }

    /// The position of `at`. The cursor moves there, unless `at` is within its reach. A `\r` just before
    /// `at` still counts as a character: see [`Position::resolve_cr`].
    #[inline(never)]
    pub(crate) fn locate(&self, cx: &Context, at: usize) -> Position {
        if let Some(position) = self.at_a_glance(at, cx.input.base) {
            return position;
        }
        let (input, cursor, position) = (&cx.input, self.cursor.get(), self.count(cx, at));
        let moved = LineCursor::at(position, input.base, position.plain_reach(input));
        let holds_origin = cursor.distance == 0 && cursor.lines | cursor.chars != 0;
        if moved.is_none_or(|moved| holds_origin && moved.distance != 0) {
            self.index(input.base);
        }
        self.cursor.set(moved.unwrap_or(LineCursor::OVERFLOWED));
        position
    }

    /// A span, with the positions of its two ends.
    pub(crate) fn stretch(&self, cx: &Context, span: Span) -> Stretch {
        let [start, end] = [(span.start, !span.is_empty()), (span.end, false)]
            .map(|(at, covers_text)| self.locate(cx, at).resolve_cr(&cx.input, covers_text));
        Stretch { span, start, end }
    }

    /// Counts up to `at` from the cursor, from the start of a short text, or from the index.
    #[inline(never)]
    fn count(&self, cx: &Context, at: usize) -> Position {
        let Context { input, .. } = cx;
        let (at, cursor) = (at.min(input.end()), self.cursor.get());
        let ahead = at.checked_sub(cursor.position(input.base).offset);
        let from = match (self.index.get(), ahead.filter(|_| !cursor.has_overflowed)) {
            (None, Some(_)) | (Some(_), Some(..=STRIDE)) => cursor.position(input.base),
            (None, None) if cursor.distance as usize <= SHORT_COUNT => self.origin(input.base),
            _ => self.index(input.base).with(|index| index.position_before(cx, at)),
        };
        from.advanced(input, at, cx.is_binary())
    }

    /// Whether a clone that stands at the index `at` can find its line without counting much text.
    #[inline]
    pub(crate) fn is_ready_to_clone(&self, at: usize) -> bool {
        let ahead = at.wrapping_sub(self.cursor.get().distance as usize);
        ahead <= SHORT_COUNT || self.has_index()
    }

    /// Makes sure that clones do not each count the same lines to find a location in `span`.
    ///
    /// Moving the cursor is enough for a short span. That keeps most clones free of the two atomic
    /// operations that a shared index costs them.
    pub(crate) fn prepare_to_clone(&self, cx: &Context, span: Span) {
        let end = span.end.wrapping_sub(cx.input.base);
        if !self.is_ready_to_clone(end) {
            self.locate(cx, span.start);
        }
        if !self.is_ready_to_clone(end) {
            self.index(cx.input.base);
        }
    }

    /// Makes sure that clones do not each count the same lines to find a location anywhere.
    #[inline]
    pub(crate) fn prepare_to_share(&self, input: &Input) {
        if input.bytes.len() > SHORT_COUNT {
            self.index(input.base);
        }
    }

    #[inline]
    pub(crate) fn has_index(&self) -> bool {
        self.index.get().is_some()
    }

    /// Whether these lines, which began as a clone of `other`, have counted text since.
    #[inline]
    pub(crate) fn has_counted_more_than(&self, other: &Lines) -> bool {
        self.has_index() || self.cursor.get().distance != other.cursor.get().distance
    }

    /// The lines of the same text from `at` on, for rules whose columns have another unit.
    #[cold]
    pub(crate) fn for_other_unit(&self, cx: &Context, at: usize) -> Self {
        if cx.input.bytes.len() <= SHORT_COUNT && cx.input.bytes.is_ascii() {
            return self.clone();
        }
        Lines::counting_from(self.locate(cx, at), self.origin(cx.input.base), cx.input.base)
    }

    /// Counts the text before `first`, which a stream is about to discard. The bytes at hand will
    /// then begin at `new_base`.
    pub(crate) fn discard_before(&mut self, cx: &Context, first: usize, new_base: usize) {
        let (base, cursor) = (cx.input.base, self.cursor.get());
        let from = match cursor.position(base) {
            // One long count is quicker than filling an index that is about to be emptied.
            position if position.offset <= first && !cursor.has_overflowed => position,
            _ => self.count(cx, first),
        };
        let first = from.advanced(&cx.input, first, cx.is_binary());
        self.index(base).with(|index| {
            index.steps += (first.offset - from.offset) as u64;
            index.positions.restart(first);
        });
        self.cursor.set(LineCursor::at(first, new_base, 0).unwrap_or(LineCursor::OVERFLOWED));
    }

    /// About how many bytes have been counted, leaving out counts of less than a stride.
    pub(crate) fn steps(&self) -> u64 {
        let in_order = self.cursor.get().distance.into();
        self.index.get().map_or(in_order, |index| index.with(|index| index.steps))
    }

    /// The index, which is made at the cursor if there is none yet.
    fn index(&self, base: usize) -> &Shared<Index> {
        let make = || self.make_index(self.origin(base), self.cursor.get().position(base));
        self.index.get().unwrap_or_else(make)
    }

    #[cold]
    #[inline(never)]
    fn make_index(&self, origin: Position, first: Position) -> &Shared<Index> {
        let index = Index { origin, positions: PositionIndex::new(first), steps: self.steps() };
        self.index.get_or_init(|| Shared::new(index))
    }
}

impl Index {
    /// A position at most a stride before `at`.
    fn position_before(&mut self, cx: &Context, at: usize) -> Position {
        let (first, Context { input, .. }) = (self.positions.first(), cx);
        if at < first.offset && self.origin.offset >= input.base {
            // The index starts again at least its own length further back, so that all the positions
            // which are ever thrown away cover no more than the text.
            let to =
                cx.floor(input.base, at.min(first.offset.saturating_sub(self.positions.length())));
            let earlier = first.counted_back(input, to, cx.is_binary()).unwrap_or(self.origin);
            self.steps += (first.offset - earlier.offset) as u64;
            self.positions.restart(earlier);
        }
        self.steps += self.positions.extend_to(&cx.input, at, cx.is_binary()) as u64;
        self.positions.before(at)
    }
}
