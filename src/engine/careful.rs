//! The engine's other path: one match or error, in any state and at any edge of the input.

use lexgen_core::input::{Input, MAX_CHAR, NeedMore};
use lexgen_core::lanes::{Advice, Lanes};
use lexgen_core::nfa::RuleId;
use lexgen_core::program::Action;
use lexgen_core::scan::Scan;
use lexgen_core::scanner::{Scanner, scan_briefly};
use lexgen_core::table::{Ending, Found};

use super::gear::Gear;
use super::rare::Standpoint;
use super::{Bom, Context, Engine, Kept, Matched, Phase, find_bom};
use crate::Error;
use crate::grammar::Specials;

/// How many tokens are walked between two looks at the lanes.
const WALKS: Gear = Gear::walking(64);

pub(crate) enum Event {
    Match(Matched),
    /// A match on which the rule's `extend` callback has had its say.
    Extended(Matched),
    Error(Error),
    /// No more items for now, or ever.
    Nothing,
}

/// The engine during one careful scan.
pub(super) struct Careful<'e, 'a> {
    pub(super) engine: &'e mut Engine,
    pub(super) cx: Context<'a>,
    pub(super) at: Standpoint,
    pub(super) specials: Specials,
}

impl Engine {
    /// The next event. `kept` is the text that goes before it, and `specials` are the mode's.
    #[inline(never)]
    pub(crate) fn advance(
        &mut self,
        cx: &Context,
        kept: Option<Kept>,
        specials: Specials,
    ) -> Event {
        let mut careful = self.careful(cx, kept, specials);
        let outcome = careful.run();
        careful.leave(outcome)
    }

    #[inline]
    pub(super) fn careful<'e, 'a>(
        &'e mut self,
        cx: &Context<'a>,
        kept: Option<Kept>,
        specials: Specials,
    ) -> Careful<'e, 'a> {
        let mut at = Standpoint { kept, ..Standpoint::at(self.span.end) };
        if let Some(rare) = self.rare.get_mut() {
            rare.emitted_from = None;
            at = rare.parked.take().unwrap_or(at);
        }
        Careful { engine: self, cx: *cx, at, specials }
    }

    /// Passes over a UTF-8 byte-order mark, and gives any other.
    pub(super) fn pass_bom(&mut self, cx: &Context) -> Result<Option<Bom>, NeedMore> {
        let bom = find_bom(cx.automaton, &cx.input)?;
        if let Some(Bom::Utf8 { length }) = bom {
            self.has_bom = true;
            self.position.set(self.position.get().moved_to(length));
        }
        self.phase = Phase::Running;
        Ok(bom)
    }
}

impl Careful<'_, '_> {
    #[inline]
    fn run(&mut self) -> Result<Event, NeedMore> {
        match self.engine.phase {
            Phase::Running => {}
            Phase::Done => return Ok(Event::Nothing),
            Phase::Start => match self.engine.pass_bom(&self.cx)? {
                None => {}
                Some(Bom::Foreign { name, length }) => return Ok(self.foreign(name, length)),
                Some(Bom::Utf8 { length }) => {
                    self.at.cursor = length;
                    self.cx.input.origin = length;
                }
            },
        }
        let rare = self.engine.rare.get();
        let is_extending = rare.is_some_and(|rare| rare.extension.is_some());
        let is_waiting = rare.is_some_and(|rare| rare.scanner.is_waiting());
        if !self.engine.gear.is_walking()
            && !is_extending
            && !is_waiting
            && self.at.unmatched_from.is_none()
        {
            if let Some(matched) = self.follow_lanes() {
                return Ok(Event::Match(matched));
            }
        }
        // Nothing is read past the limit and one character, so that how much more of the input has
        // arrived cannot change the outcome.
        let horizon = self.limit().saturating_add(MAX_CHAR);
        self.cx.input = self.cx.input.until(horizon);
        match if is_extending { self.go_on_extending() } else { self.scan() } {
            Err(NeedMore) if self.cx.input.end() >= horizon => Ok(self.too_long()),
            other => other,
        }
    }

    /// Leaves the engine where the next call can go on, and lets a quick walk do so only if it can.
    #[inline]
    fn leave(self, outcome: Result<Event, NeedMore>) -> Event {
        let Careful { engine, at, .. } = self;
        let event = outcome.unwrap_or(Event::Nothing);
        if let Event::Nothing = event {
            engine.take_care();
            engine.span = at.item_start()..at.item_start();
            if at != Standpoint::at(at.item_start()) {
                engine.rare_mut().parked = Some(at);
            }
        } else if engine.gear.is_walking() {
            let is_wary = engine.rare.get().is_some_and(|rare| rare.scanner.is_wary(at.cursor));
            engine.gear = if is_wary { Gear::CARE } else { engine.gear.after_care() };
        }
        event
    }

    /// The end of the longest item that may begin where the next does.
    #[inline]
    fn limit(&self) -> usize {
        self.at.item_start().saturating_add(self.engine.max_token())
    }

    #[inline]
    pub(super) fn exceeds_limit(&self, end: usize) -> bool {
        end > self.limit()
    }

    /// The next match, if the lanes have listed it or can. Else sets how many tokens to walk.
    #[inline]
    fn follow_lanes(&mut self) -> Option<Matched> {
        if self.cx.automaton.is_blank() {
            return None;
        }
        if !Lanes::EXIST {
            self.engine.gear = Gear::WALKING_ON;
            return None;
        }
        if self.engine.rare.get().is_none() && !Lanes::can_start(&self.cx.input, self.at.cursor) {
            self.engine.gear = WALKS;
            return None;
        }
        loop {
            let (limit, mode) = (self.limit(), self.engine.mode);
            if !self.engine.gear.is_following() {
                let rare = self.engine.rare_mut();
                if rare.scanner.is_pruning() {
                    return None;
                }
                let input = self.cx.input.until(limit);
                match rare.lanes.advise(self.cx.automaton, &input, mode, self.at.cursor) {
                    Advice::Follow(slot) => self.engine.gear = Gear::following(slot),
                    Advice::Retry if self.pass_skips(&input) => continue,
                    Advice::Retry => return None,
                    Advice::Walk => {
                        self.engine.gear = WALKS;
                        return None;
                    }
                }
            }
            let listed = self.engine.listed(self.cx.automaton.table(), || self.cx.input);
            if let Some((found, rule)) = listed.and_then(|it| Some((it, self.rule_of(it)?))) {
                self.engine.gear = self.engine.gear.next();
                self.skip_to(found.start);
                return Some(self.take_match(rule, found.end));
            }
            let slot = core::mem::replace(&mut self.engine.gear, Gear::CARE).slot();
            let skipped_to = self.engine.rare_mut().lanes.run_out(slot);
            self.skip_to(skipped_to);
            if listed.is_some() {
                return None;
            }
        }
    }

    /// The rule of a listed token, if the list still holds after it.
    #[inline]
    fn rule_of(&mut self, found: Found) -> Option<RuleId> {
        let contenders = match found.ending.unpack() {
            Ending::Rule(rule) => return Some(rule),
            Ending::Contest(contenders) => contenders,
            _ => return None,
        };
        let (program, input) = (self.cx.automaton.program(), self.cx.input.until(self.limit()));
        let scanner = &mut self.engine.rare_mut().scanner;
        let winner =
            scanner.contest(program, &input, contenders, found.start..found.end).ok()??;
        (program.rule(winner).action == Action::Stay).then_some(winner)
    }

    /// Passes over any skipped text that is a short walk long, and says whether there was some.
    #[inline]
    fn pass_skips(&mut self, input: &Input) -> bool {
        let (table, at) = (self.cx.automaton.table(), self.at.cursor - input.base);
        let end = table.past_skips(input.bytes, at, self.engine.mode);
        self.skip_to(input.base + end);
        end > at
    }

    #[inline]
    fn skip_to(&mut self, offset: usize) {
        if offset > self.at.cursor {
            self.at = Standpoint::at(offset);
        }
    }

    #[inline]
    fn scan(&mut self) -> Result<Event, NeedMore> {
        loop {
            if self.cx.input.byte(self.at.cursor)?.is_none() {
                return Ok(self.take_unmatched().unwrap_or_else(|| self.end_of_input()));
            }
            let scan = self.scan_once()?;
            if self.exceeds_limit(scan.reach) {
                return Ok(self.too_long());
            }
            let event = match scan.found {
                Ok(hit) => match self.take_unmatched() {
                    Some(event) => Some(event),
                    None => Some(Event::Match(self.take_match(hit.rule, hit.end))),
                },
                Err(miss) => self.no_match(miss, scan.reach)?,
            };
            if let Some(event) = event {
                return Ok(event);
            }
        }
    }

    #[inline]
    fn scan_once(&mut self) -> Result<Scan, NeedMore> {
        let Context { automaton, ref input } = self.cx;
        let (mode, start) = (self.engine.mode, self.at.cursor);
        let is_needed = |scanner: &Scanner| scanner.is_waiting() || scanner.is_wary(start);
        if self.engine.rare.get().is_none_or(|rare| !is_needed(&rare.scanner)) {
            if let Some(scan) = scan_briefly(automaton, input, mode, start) {
                return Ok(scan);
            }
        }
        self.engine.rare_mut().scanner.scan(automaton, input, mode, start)
    }

    fn end_of_input(&mut self) -> Event {
        let (cursor, eof) = (self.at.cursor, self.specials.eof);
        match (self.engine.depth() > 0, self.at.kept, eof) {
            (true, _, None) => {
                self.take_until(cursor);
                return Event::Error(self.engine.unclosed(&self.cx));
            }
            (false, Some(kept), _) => return self.unfinished(kept.rule),
            _ => self.take_until(cursor),
        }
        self.engine.stop();
        eof.map_or(Event::Nothing, |rule| Event::Match(Matched { rule, start: cursor }))
    }

    /// Makes an item of all from its start to `end`.
    #[inline]
    pub(super) fn take_until(&mut self, end: usize) {
        self.engine.span = self.at.item_start()..end;
        self.at = Standpoint::at(end);
    }

    #[inline]
    pub(super) fn take_match(&mut self, rule: RuleId, end: usize) -> Matched {
        let start = self.at.unmatched_from.unwrap_or(self.at.cursor);
        self.take_until(end);
        Matched { rule, start }
    }
}
