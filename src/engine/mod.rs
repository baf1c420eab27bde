//! The scanning core that all four inputs share. It does no I/O and knows no token type: given the
//! bytes at hand, it says which rule matches next, what is wrong, or that it needs more.
//!
//! An [`Engine`] is a small cursor. It finds most matches in the lanes' list, or by one walk over the
//! table. All else is [`careful`]'s, which decides when those two may go on.

mod bom;
mod careful;
mod context;
mod extension;
mod faults;
mod fork;
mod gear;
mod lines;
mod modes;
mod peek;
mod rare;
#[cfg(feature = "document")]
mod saved_modes;
mod snapshot;
mod stack;
mod tail;

use core::cell::Cell;

use lexgen_core::automaton::Automaton;
use lexgen_core::groups::Captures;
use lexgen_core::input::Input;
use lexgen_core::lanes::Lanes;
use lexgen_core::nfa::{ModeId, RuleId};
use lexgen_core::table::{Found, PackedEnding, Table};

pub(crate) use bom::{Bom, find_bom};
pub(crate) use careful::Event;
pub(crate) use context::Context;
pub use extension::{Extender, Extent};
pub(crate) use faults::{Unmatched, unmatched};
pub(crate) use modes::Actor;
pub(crate) use rare::Kept;
pub(crate) use snapshot::Snapshot;
#[cfg(feature = "document")]
pub(crate) use {saved_modes::Modes, stack::Frames};

use crate::Span;
use crate::location::Position;
use gear::Gear;
use peek::{Mark, OtherSpan};
use rare::{Rare, RareCell, Settings, Stalls, Standpoint};

/// A callback may give back all of its match this many times at one offset, changing the mode.
const MAX_STALLS: u32 = 64;

#[derive(Debug)]
pub(crate) struct Engine {
    /// The item last returned, or the match that is being made into one. The next scan starts at
    /// its end, unless the engine is parked elsewhere.
    span: Span,
    gear: Gear,
    mode: ModeId,
    phase: Phase,
    /// The text begins after a UTF-8 byte-order mark.
    has_bom: bool,
    /// How far lines have been counted: see [`lines`].
    position: Cell<Position>,
    /// Set from a peek until its item is taken: see [`peek`].
    mark: Option<Mark>,
    other_span: OtherSpan,
    rare: RareCell,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// A byte-order mark may follow.
    Start,
    Running,
    Done,
}

/// A rule has matched the engine's span, of which its own text begins at `start`.
#[derive(Clone, Copy)]
pub(crate) struct Matched {
    pub(crate) rule: RuleId,
    pub(crate) start: usize,
}

pub(crate) enum Quick {
    Match(Matched),
    /// The span is one ASCII byte that begins no token.
    Stray,
    NeedsCare,
}

impl Engine {
    /// For text in memory.
    #[inline(always)]
    pub(crate) fn new(automaton: &Automaton, table: &Table, text: &[u8]) -> Self {
        let mut engine = Engine::unstarted();
        if !text.is_empty() && !bom::may_begin_with(text[0]) && !table.is_blank() {
            engine.phase = Phase::Running;
            let may_take = Lanes::may_take(automaton, text.len());
            engine.gear = if may_take { Gear::setting_off(text.len()) } else { Gear::WALKING_ON };
        }
        engine
    }

    #[inline(always)]
    pub(crate) const fn unstarted() -> Self {
        Engine {
            span: 0..0,
            gear: Gear::CARE,
            mode: ModeId(0),
            phase: Phase::Start,
            has_bom: false,
            position: Cell::new(Position::START),
            mark: None,
            other_span: OtherSpan::NONE,
            rare: RareCell::EMPTY,
        }
    }

    #[inline(always)]
    pub(crate) fn span(&self) -> Span {
        Span { start: self.span.start, end: self.span.end }
    }

    #[inline(always)]
    pub(crate) fn context<'a>(&self, automaton: &'a Automaton, input: Input<'a>) -> Context<'a> {
        let origin = input.origin + if self.has_bom { bom::UTF8.len() } else { 0 };
        Context { automaton, input: Input { origin, ..input } }
    }

    /// The next token in the lanes' list. It is sure only if its ending is a rule.
    #[inline(always)]
    pub(crate) fn listed<'a>(
        &self,
        table: &Table,
        input: impl FnOnce() -> Input<'a>,
    ) -> Option<Found> {
        if !Lanes::EXIST {
            return None;
        }
        match self.rare.get() {
            Some(rare) => {
                rare.lanes.get(self.gear.slot(), table, |at| input().from(at).first().copied())
            }
            None => None,
        }
    }

    /// The next token, if it is a short walk away. `input` must hold none that is too long.
    #[inline(always)]
    pub(crate) fn walk(&self, table: &Table, input: &Input, has_modes: bool) -> Found {
        if !self.gear.is_walking() {
            return Found { ending: PackedEnding::UNKNOWN, start: 0, end: 0 };
        }
        let (base, cursor) = (input.base, self.span.end);
        let mode = if has_modes { self.mode } else { ModeId(0) };
        let found = table.walk(input.bytes, cursor - base, mode, input.finished);
        Found { ending: found.ending, start: base + found.start, end: base + found.end }
    }

    /// The next byte, if it is a stray one where they abound.
    #[inline(always)]
    pub(crate) fn usual_stray(&self, table: &Table, input: &Input) -> Option<Found> {
        let start = self.span.end;
        match table.stray_at(input.bytes, start.wrapping_sub(input.base)) {
            Some(ending) if self.gear.is_walking() => Some(Found { ending, start, end: start + 1 }),
            _ => None,
        }
    }

    /// Takes a sure token that was found.
    #[inline(always)]
    pub(crate) fn pass(&mut self, found: Found) {
        self.gear = self.gear.next();
        self.span = Span { start: found.start, end: found.end };
    }

    /// Takes a sure token that was found, as a match. `kept` is the text that goes before it.
    #[inline(always)]
    pub(crate) fn pass_match(&mut self, found: Found, kept: &mut Option<Kept>) -> Matched {
        let cursor = self.span.end;
        self.pass(found);
        if let Some(before) = *kept {
            // A skip drops what was kept before it.
            if found.start == cursor {
                self.span.start = before.start;
            }
            *kept = None;
        }
        Matched { rule: RuleId(found.ending.0), start: found.start }
    }

    /// Takes what was found if it is a stray byte. In the list, a longer one is a lane gone astray,
    /// and such a lane may have gone on in another mode.
    #[inline(always)]
    pub(crate) fn pass_stray(&mut self, found: Found, has_modes: bool) -> bool {
        let is_stray = found.ending == PackedEnding::STRAY
            && found.end == found.start + 1
            && (!has_modes || self.gear.is_walking());
        if is_stray {
            self.span = Span { start: found.start, end: found.end };
            // Only tokens count towards the lanes.
            if self.gear.is_following() {
                self.gear = self.gear.next();
            }
        }
        is_stray
    }

    /// Makes what it can of a token that was found and is no rule's yet.
    #[inline]
    pub(crate) fn walk_on(
        &mut self,
        table: &Table,
        input: &Input,
        found: Found,
        kept: &mut Option<Kept>,
    ) -> Quick {
        if !self.gear.is_walking() {
            return Quick::NeedsCare;
        }
        let (base, Found { ending, start, end }) = (input.base, found);
        let found = Found { ending, start: start - base, end: end - base };
        let Found { ending, start, end } =
            table.walk_on(input.bytes, found, self.mode, input.finished);
        let found = Found {
            ending,
            start: base + if ending.is_skip() { end } else { start },
            end: base + end,
        };
        if ending.is_rule() {
            return Quick::Match(self.pass_match(found, kept));
        }
        if found.start != self.span.end {
            *kept = None;
        }
        if kept.is_none() && self.pass_stray(found, true) {
            return Quick::Stray;
        }
        self.span = found.start..found.start;
        Quick::NeedsCare
    }

    /// Whether a stream that has run dry can wait as it is, and walk on once it has more.
    #[inline]
    pub(crate) fn waits_lightly(&self, table: &Table, input: &Input) -> bool {
        self.gear.is_walking()
            && table.is_cut_short(input.bytes, self.span.end - input.base, self.mode)
    }

    /// Ends lexing after a walk that has found the end of the input, unless a mode may be open.
    #[inline(always)]
    pub(crate) fn finish_quietly(&mut self, end: usize) -> bool {
        if self.rare.get().is_some() {
            return false;
        }
        self.span = Span { start: end, end };
        self.phase = Phase::Done;
        self.gear = Gear::CARE;
        true
    }

    /// Makes the next scan a careful one.
    #[inline]
    fn take_care(&mut self) {
        self.leave_list();
        self.gear = Gear::CARE;
    }

    /// The next token may not be the list's.
    #[inline]
    fn leave_list(&mut self) {
        if self.gear.is_following() {
            let slot = core::mem::replace(&mut self.gear, Gear::CARE).resumed().slot();
            self.rare_mut().lanes.leave(slot);
        }
    }

    /// Moves the end of the current match or item.
    #[inline]
    pub(crate) fn set_end(&mut self, end: usize) {
        self.leave_list();
        self.span.end = end;
    }

    /// Moves the cursor on to `end`, and the end of the item last returned with it.
    pub(crate) fn lengthen(&mut self, cx: &Context, bytes: usize) {
        if bytes == 0 {
            return;
        }
        // Skipping the check for a byte-order mark keeps it in the item.
        if self.phase == Phase::Start {
            self.phase = Phase::Running;
        }
        let end = cx.ceiling(self.span.end.saturating_add(bytes)).max(self.span.end);
        self.set_end(end);
        if let Some(parked) = self.rare.get_mut().and_then(|rare| rare.parked.as_mut()) {
            parked.cursor = parked.cursor.max(end);
        }
    }

    /// Counts a match that was given back whole, and says whether lexing may try it again.
    pub(crate) fn may_stall(&mut self) -> bool {
        self.take_care();
        let at = self.span.end;
        let stalls = &mut self.rare_mut().stalls;
        *stalls = Stalls { at, count: if stalls.at == at { stalls.count + 1 } else { 1 } };
        stalls.count <= MAX_STALLS
    }

    /// The current match has emitted a token, which comes out before the next scan.
    pub(crate) fn hold_for_emitted(&mut self) {
        self.take_care();
        self.rare_mut().emitted_from = Some(self.span.start);
    }

    /// Shows an emitted token's span as the item last returned, without moving the cursor.
    pub(crate) fn show(&mut self, span: Span, kept: Option<Kept>) {
        let at = Standpoint { kept, ..Standpoint::at(self.span.end) };
        self.rare_mut().parked.get_or_insert(at);
        self.span = span;
    }

    pub(crate) fn stop(&mut self) {
        self.take_care();
        self.phase = Phase::Done;
        if let Some(rare) = self.rare.get_mut() {
            rare.extension = None;
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.phase == Phase::Done
    }

    /// Notes that a callback has learnt where its match stands, which a document must know.
    #[inline(always)]
    pub(crate) fn tell_a_place(&self) {
        #[cfg(feature = "document")]
        if let Some(rare) = self.rare.get() {
            rare.has_told_a_place.set(true);
        }
    }

    /// Whether one has, since this was last asked. Only a stream is sure to know.
    #[cfg(feature = "document")]
    pub(crate) fn has_told_a_place(&self) -> bool {
        self.rare().has_told_a_place.take()
    }

    /// Finds the groups of the current match.
    #[inline]
    pub(crate) fn resolve_groups(&mut self, cx: &Context, matched: Matched) {
        let (program, end) = (cx.automaton.program(), self.span.end);
        if let Some(groups) = &program.rule(matched.rule).groups {
            let captures = self.rare_mut().captures.get_or_insert_default();
            captures.resolve(groups, &program.word, &cx.input, matched.start..end);
        }
    }

    #[inline]
    pub(crate) fn captures(&self) -> Option<&Captures> {
        self.rare.get()?.captures.as_deref()
    }

    #[inline(always)]
    pub(crate) fn max_token(&self) -> usize {
        self.settings().max_token
    }

    pub(crate) fn set_max_token(&mut self, bytes: usize) {
        self.take_care();
        let rare = self.rare_mut();
        rare.settings_mut().max_token = bytes;
        rare.lanes = Default::default();
    }

    pub(crate) fn set_max_depth(&mut self, depth: usize) {
        self.rare_mut().settings_mut().max_depth = depth;
    }

    #[inline(always)]
    fn settings(&self) -> &Settings {
        match self.rare.get() {
            Some(rare) => &rare.settings,
            None => &Settings::DEFAULT,
        }
    }

    /// The least offset whose location may yet be asked for, but for the openers of modes.
    #[inline]
    fn floor(&self) -> usize {
        let peeked = if self.mark.is_some() { self.other_span.get().start } else { usize::MAX };
        let emitted = self.rare.get().and_then(|rare| rare.emitted_from);
        self.span.start.min(peeked).min(emitted.unwrap_or(usize::MAX))
    }

    /// The first offset that the engine may look at again, but for the character before it.
    pub(crate) fn oldest_needed(&self) -> usize {
        let doomed = self.rare.get().and_then(|rare| rare.scanner.oldest_needed());
        self.floor().min(doomed.filter(|_| !self.is_done()).unwrap_or(usize::MAX))
    }

    /// Counts the lines before the oldest offset needed, whose text is about to be dropped.
    pub(crate) fn forget_passed_text(&self, cx: &Context) {
        self.catch_up(cx);
    }

    /// The work of scanning so far, in bytes walked and threads stepped.
    pub(crate) fn steps(&self) -> u64 {
        self.span.end as u64 + self.rare.get().map_or(0, |rare| rare.steps())
    }

    /// How many bytes have been counted for lines or copied, in stretches of any length.
    pub(crate) fn side_steps(&self) -> u64 {
        self.position.get().offset() as u64
            + self.rare.get().map_or(0, |rare| rare.side_steps.get())
    }

    #[inline]
    fn rare(&self) -> &Rare {
        self.rare.get_or_make()
    }

    #[inline]
    fn rare_mut(&mut self) -> &mut Rare {
        self.rare();
        self.rare.get_mut().expect("it has just been made")
    }
}
