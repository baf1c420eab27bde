//! Clones an engine, in constant time on average.

use alloc::boxed::Box;

use lexgen_core::input::Input;
use lexgen_core::table::{Found, Table};

use super::gear::Gear;
use super::peek::Mark;
use super::rare::{Rare, RareCell};
use super::{Context, Engine, Phase, lines};

/// A clone may have this many bytes to count before it knows its line.
const FORK_LAG: usize = 4 * lines::NEAR;

impl Engine {
    /// Whether [`Engine::fork_lightly`] will do, with [`Engine::copy_stack`] if there are modes.
    #[inline(always)]
    pub(crate) fn is_light(&self) -> bool {
        !self.is_peeking_with_care()
            && !self.lags()
            && self.rare.get().is_none_or(|rare| rare.is_only_a_stack(self.furthest()))
    }

    /// The end of the peeked item, or else of the last.
    #[inline(always)]
    fn furthest(&self) -> usize {
        if self.mark.is_some() { self.other_span.get().end } else { self.span.end }
    }

    /// Whether a clone would have much to count before it knew its line.
    #[inline(always)]
    fn lags(&self) -> bool {
        self.furthest().wrapping_sub(self.position.get().offset()) > FORK_LAG
    }

    /// An engine at the same place, without all that is rare. A clone does not share the list, but
    /// most want only its `next` token.
    #[inline(always)]
    pub(crate) fn fork_lightly(&self, next: Option<Found>) -> Self {
        let (mark, other_span) = match next {
            Some(found) if found.ending.is_rule() => Mark::found(found),
            _ => (self.mark, self.other_span),
        };
        let may_walk = self.gear.is_walking() || self.gear.is_following();
        Engine {
            span: self.span(),
            gear: if may_walk { Gear::ON_TRIAL } else { Gear::CARE },
            mode: self.mode,
            phase: self.phase,
            has_bom: self.has_bom,
            position: self.position.clone(),
            mark,
            other_span,
            rare: RareCell::EMPTY,
        }
    }

    /// For an engine with nothing to take care of, as a light fork has even where its parent has just
    /// left the list. Else a look at one token would cost it a block.
    #[inline(always)]
    pub(crate) fn walk_if_able(&mut self, table: &Table, input: &Input) {
        if self.phase == Phase::Running && !table.is_blank() && self.span.end < input.end() {
            self.gear = Gear::ON_TRIAL;
        }
    }

    /// Gives a light fork the modes that are pushed.
    #[inline(never)]
    pub(crate) fn copy_stack(&mut self, from: &Engine, cx: &Context) {
        self.rare = RareCell::of(Rare::of_stack(from.settled_frames(cx)));
    }

    /// An engine at the same place, made in constant time on average.
    pub(crate) fn fork(&self, cx: &Context) -> Self {
        let cursor = self.furthest();
        let is_simple =
            !self.lags() && self.rare.get().is_none_or(|rare| self.is_dispensable(rare, cursor));
        let rare = if is_simple { None } else { self.fork_rare(cx, cursor) };
        let mut fork = self.fork_lightly(None);
        if let Some(rare) = rare {
            if self.gear.is_following() && rare.scanner.is_wary(cursor) {
                fork.gear = Gear::CARE;
            }
            fork.rare = RareCell::of(rare);
        } else {
            fork.walk_if_able(cx.automaton.table(), &cx.input);
        }
        fork
    }

    /// Whether a clone that goes on from `cursor` can do without all that is rare.
    #[inline]
    fn is_dispensable(&self, rare: &Rare, cursor: usize) -> bool {
        self.depth() == 0 && rare.is_only_a_stack(cursor) && !self.has_undo()
    }

    /// Does, once for all clones, the counting and copying that each would otherwise repeat.
    #[inline(never)]
    fn fork_rare(&self, cx: &Context, cursor: usize) -> Option<Box<Rare>> {
        self.catch_up(cx);
        let cursor = self.rare.get().and_then(|rare| rare.parked).map_or(cursor, |it| it.cursor);
        let is_long = cursor.saturating_sub(self.position.get().offset()) > FORK_LAG;
        if is_long {
            self.locate_ahead(cx, cursor);
        }
        let rare = self.rare.get()?;
        if rare.emitted_from.is_some() {
            self.tail(cx, self.floor()..cursor);
        }
        let needs_signposts = is_long && !rare.signposts.borrow().is_empty();
        if self.is_dispensable(rare, cursor) && !needs_signposts {
            return None;
        }
        Some(rare.fork(self.settled_frames(cx), cursor))
    }
}
