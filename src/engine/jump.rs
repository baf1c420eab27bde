//! Sets the engine down elsewhere in the same text, or hands the text over to other rules.
//!
//! What scans have learnt of the text stays true, and is kept, so that lexing stays linear.

use alloc::boxed::Box;
use core::cell::Cell;

use lexgen_core::automaton::Automaton;
use lexgen_core::nfa::{ModeId, TokenClass};

use super::rare::{Rare, RareCell, Settings, Standpoint};
use super::{Context, Engine, Phase};
use crate::location::{Location, Position};

impl Engine {
    /// Begins anew, in a piece of a larger file.
    #[inline]
    pub(crate) fn set_origin(&mut self, offset: usize, location: Location) {
        self.forget_all_but_settings(Position::START);
        self.span = offset..offset;
        self.phase = if offset == 0 { Phase::Start } else { Phase::Running };
        self.has_bom = false;
        self.last = TokenClass::NONE;
        self.position.set(Position::at(offset, location));
        self.plain_reach.set(0);
        self.is_at_origin.set(true);
    }

    /// Goes on from `offset`, in the same modes and after the same token, unless that is the start.
    /// The whole input must be at hand, and there must be
    /// no peek.
    pub(crate) fn jump(&mut self, cx: &Context, offset: usize) {
        let offset = cx.ceiling(offset.max(cx.input.base));
        if offset == 0 && self.has_bom {
            // Their columns do not count the mark.
            self.settled_frames(cx);
            self.has_bom = false;
        }
        if offset < self.position.get().offset() {
            self.count_back_to(cx, offset);
        }
        if offset > 0 && self.phase == Phase::Start && cx.input.base == 0 {
            // With the whole input at hand, nothing has to wait.
            let _ = self.pass_bom(cx);
        }
        if let Some(rare) = self.rare.get_mut() {
            rare.leave_item();
            rare.scanner.jump(offset);
        }
        if offset <= cx.input.origin {
            self.last = TokenClass::NONE;
        }
        self.span = offset..offset;
        self.phase = if offset == 0 { Phase::Start } else { Phase::Running };
        self.close_fast_path();
    }

    /// Gives one that goes on at the same place with other rules, in their first mode. There must
    /// be no peek.
    #[inline]
    pub(crate) fn hand_over<'a>(
        &mut self,
        cx: impl FnOnce(&Self) -> Context<'a>,
        to: &Automaton,
    ) -> Self {
        if self.rare.get().is_some() || self.phase != Phase::Running {
            self.leave_rules(&cx(self), to);
        }
        let rare = core::mem::replace(&mut self.rare, RareCell::none());
        Engine { mode: ModeId(0), last: TokenClass::NONE, rare, ..self.copy() }
    }

    /// Drops what only the old rules need, and lets lexing go on even if it had ended.
    #[cold]
    fn leave_rules(&mut self, cx: &Context, to: &Automaton) {
        let cursor = self.standpoint().cursor;
        if let Some(rare) = self.rare.get() {
            self.rare = RareCell::of(rare.for_other_rules(cx.automaton, to, cursor));
        }
        if self.phase == Phase::Start {
            self.span = cursor..cursor;
        } else {
            self.phase = Phase::Running;
        }
        if self.span.end != cursor {
            self.rare_mut().parked = Some(Standpoint::at(cursor));
        }
        self.open_fast_path(cx);
    }

    /// Drops what is rare, but for the settings, and saves `origin` there unless it is the usual.
    #[inline]
    pub(super) fn forget_all_but_settings(&mut self, origin: Position) {
        let settings = *self.settings();
        self.rare = RareCell::none();
        self.close_fast_path();
        if settings != Settings::DEFAULT || origin != Position::START {
            let rare = self.rare_mut();
            (rare.settings, rare.origin) = (settings, Cell::new(origin));
        }
    }
}

impl Rare {
    /// What a lexer of the rules `to` needs of this, if it goes on from `cursor`.
    #[inline(never)]
    pub(super) fn for_other_rules(
        &self,
        from: &Automaton,
        to: &Automaton,
        cursor: usize,
    ) -> Option<Box<Rare>> {
        let mut dormant = self.dormant.clone();
        dormant.put(from, &self.scanner, cursor);
        let is_usual = self.settings == Settings::DEFAULT && self.origin.get() == Position::START;
        if is_usual && dormant.is_empty() {
            return None;
        }
        let mut rare = Box::<Rare>::default();
        (rare.settings, rare.origin) = (self.settings, self.origin.clone());
        rare.scanner = dormant.take(to);
        rare.dormant = dormant;
        Some(rare)
    }
}
