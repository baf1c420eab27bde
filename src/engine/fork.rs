//! Clones an engine, in constant time on average.

use alloc::boxed::Box;

use super::rare::{Rare, RareCell};
use super::{Context, Engine, lines};

/// A clone may have this many bytes to count before it knows its line.
const FORK_LAG: usize = 4 * lines::NEAR;

impl Engine {
    /// The cursor, without a peek or what is rare.
    #[inline]
    pub(crate) fn copy(&self) -> Self {
        Engine {
            span: self.span(),
            position: self.position.clone(),
            plain_reach: self.plain_reach.clone(),
            is_at_origin: self.is_at_origin.clone(),
            peek: None,
            rare: RareCell::none(),
            ..*self
        }
    }

    /// Whether a copy is all that a clone needs.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.rare.get().is_none() && !self.is_peeking() && !self.lags(self.span.end)
    }

    /// A copy, with as much of what is rare as a clone needs.
    pub(crate) fn fork(&self, cx: &Context) -> Self {
        let rare = RareCell::of(self.fork_rare(cx));
        Engine { rare, peek: self.peek, ..self.copy() }
    }

    /// Whether a clone at `cursor` would have much to count before it knew its line.
    #[inline]
    fn lags(&self, cursor: usize) -> bool {
        cursor > self.position.get().offset().wrapping_add(FORK_LAG)
    }

    /// Does, once for all clones, the counting and copying that each would otherwise repeat.
    fn fork_rare(&self, cx: &Context) -> Option<Box<Rare>> {
        let parked = self.rare.get().and_then(|rare| rare.parked);
        let cursor = parked.map_or(self.peeked_span().end, |parked| parked.cursor);
        if self.lags(cursor) {
            self.catch_up(cx);
        }
        let is_in_long_item = self.lags(cursor);
        if is_in_long_item {
            self.locate_ahead(cx, cursor);
        }
        let rare = self.rare.get()?;
        if rare.emitted_from.is_some() {
            self.tail(cx, self.floor()..cursor);
        }
        let is_needed = is_in_long_item || self.has_undo() || rare.matters_from(cursor);
        is_needed.then(|| rare.fork(self.settled_frames(cx)))
    }
}
