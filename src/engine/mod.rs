//! The scanning core that all four inputs share. It does no I/O and knows no token type: given the
//! bytes at hand, it says which rule matches next, what is wrong, or that it needs more.
//!
//! An [`Engine`] is a cursor of plain data. Nearly all its matches come by the [`fast_path`]. All
//! else is the [`fallback`]'s, and what that must remember is [`rare`].

mod bom;
mod context;
mod dormant;
mod end;
mod extension;
mod fallback;
mod fast_path;
mod faults;
mod fork;
mod jump;
mod lines;
mod modes;
mod nested;
mod peek;
mod rare;
mod replay;
mod report;
#[cfg(feature = "document")]
mod saved_modes;
mod snapshot;
mod stack;
mod tail;

use core::cell::Cell;

use lexgen_core::automaton::Automaton;
use lexgen_core::groups::Captures;
use lexgen_core::input::Input;
use lexgen_core::nfa::{ModeId, RuleId, TokenClass};

pub(crate) use bom::{Bom, find_bom};
pub(crate) use context::Context;
pub(crate) use extension::Extender;
pub use extension::Extent;
pub(crate) use fallback::{Circumstances, Event};
pub(crate) use faults::{Fault, Unmatched, unmatched};
pub(crate) use rare::Kept;
pub(crate) use replay::{Made, Record, Recorded};
pub(crate) use snapshot::Snapshot;
#[cfg(feature = "document")]
pub(crate) use {saved_modes::Modes, stack::Frames};

use crate::Span;
use crate::location::Position;
use fast_path::FastPath;
use peek::Peek;
use rare::{Rare, RareCell, Settings, Stalls, Standpoint};

/// A callback may give back all of its match this many times at one offset, changing the mode.
const MAX_STALLS: u32 = 64;

/// The fields that a clone copies stand together, with no padding between them.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Engine {
    rare: RareCell,
    /// The item last returned, or the match that is being made into one. The next scan starts at
    /// its end, unless the engine is parked elsewhere.
    span: Span,
    /// How far lines have been counted: see [`lines`].
    position: Cell<Position>,
    /// The offsets less than this far past the position are on its line, a column apart.
    plain_reach: Cell<u8>,
    /// The position is still the one given to `with_origin`, and has no copy in [`Rare::origin`].
    is_at_origin: Cell<bool>,
    /// The text begins after a UTF-8 byte-order mark.
    has_bom: bool,
    phase: Phase,
    mode: ModeId,
    /// That of the last token, if any rule depends on it.
    last: TokenClass,
    fast_path: FastPath,
    peek: Option<Peek>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// A byte-order mark may follow.
    Start,
    Running,
    /// The input has ended inside a pushed mode, which has been reported. An `#[eof]` may follow.
    Unclosed,
    /// The last item has been made.
    Done,
    /// Resumed from a checkpoint that was done. Lexing goes on if there is more text now.
    Reopened,
    /// An error has ended lexing.
    Failed,
}

impl Phase {
    fn is_over(self) -> bool {
        matches!(self, Phase::Done | Phase::Failed)
    }
}

/// A rule has matched from `start` to `end`. These are indices into the bytes at hand.
#[derive(Clone, Copy)]
pub(crate) struct Matched {
    pub(crate) rule: RuleId,
    /// Before `start`, if `more` rules have kept text for it.
    pub(crate) item_start: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The rule's `extend` callback has had its say.
    pub(crate) is_extended: bool,
}

impl Matched {
    /// The item's offsets, where the bytes at hand begin at `base`.
    #[inline(always)]
    pub(crate) fn span(&self, base: usize) -> Span {
        Span { start: base + self.item_start, end: base + self.end }
    }
}

impl Engine {
    /// For text in memory.
    #[inline]
    pub(crate) fn new(text: &[u8]) -> Self {
        let (phase, fast_path) = match text {
            [first, ..] if bom::may_begin_with(*first) => (Phase::Start, FastPath::Closed),
            _ => (Phase::Running, FastPath::Open),
        };
        Engine { phase, fast_path, ..Engine::unstarted() }
    }

    #[inline]
    pub(crate) const fn unstarted() -> Self {
        Engine {
            span: 0..0,
            fast_path: FastPath::Closed,
            mode: ModeId(0),
            last: TokenClass::NONE,
            phase: Phase::Start,
            has_bom: false,
            position: Cell::new(Position::START),
            plain_reach: Cell::new(0),
            is_at_origin: Cell::new(false),
            peek: None,
            rare: RareCell::none(),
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

    #[inline(always)]
    pub(crate) fn set_span(&mut self, span: Span) {
        self.span = span;
    }

    /// Moves the end of the current match.
    #[inline]
    pub(crate) fn set_end(&mut self, end: usize) {
        self.span.end = end;
    }

    /// Moves the end of the current match on, by whole characters and within the input.
    #[inline]
    pub(crate) fn lengthen_match(&mut self, automaton: &Automaton, input: Input, bytes: usize) {
        let index = self.span.end.wrapping_sub(input.base).saturating_add(bytes);
        match input.bytes.get(index) {
            Some(..0x80 | 0xC0..) => self.span.end += bytes,
            _ => {
                self.span.end = end_after(automaton, input.bytes, input.base, self.span.end, bytes)
            }
        }
    }

    /// The same for the item last returned, and the cursor with it. There must be no peek.
    #[inline]
    pub(crate) fn lengthen_item(&mut self, automaton: &Automaton, input: Input, bytes: usize) {
        self.lengthen_match(automaton, input, bytes);
        if self.fast_path == FastPath::Closed {
            if self.phase == Phase::Start {
                // A byte-order mark is in the item, and still takes up no column.
                let _ = self.pass_bom(&self.context(automaton, input));
            }
            if let Some(parked) = self.rare.get_mut().and_then(|rare| rare.parked.as_mut()) {
                parked.cursor = parked.cursor.max(self.span.end);
            }
        }
    }

    /// Counts a match that was given back whole, and says whether lexing may try it again.
    pub(crate) fn may_stall(&mut self) -> bool {
        let at = self.span.end;
        let stalls = &mut self.rare_mut().stalls;
        *stalls = Stalls { at, count: if stalls.at == at { stalls.count + 1 } else { 1 } };
        stalls.count <= MAX_STALLS
    }

    /// The current match has emitted a token, which comes out before the next scan.
    pub(crate) fn hold_for_emitted(&mut self) {
        self.close_fast_path();
        self.rare_mut().emitted_from = Some(self.span.start);
    }

    /// Shows an emitted token's span as the item last returned, without moving the cursor.
    pub(crate) fn show(&mut self, span: Span, kept: Option<Kept>) {
        let at = Standpoint { kept, ..Standpoint::at(self.span.end) };
        self.rare_mut().parked.get_or_insert(at);
        self.span = span;
    }

    /// Ends lexing, after an error.
    pub(crate) fn stop(&mut self) {
        self.close_fast_path();
        self.phase = Phase::Failed;
        if let Some(rare) = self.rare.get_mut() {
            rare.extension = None;
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.phase.is_over()
    }

    /// Notes that a callback has learnt where its match stands, which a document must know.
    #[inline(always)]
    pub(crate) fn note_position_read(&self) {
        #[cfg(feature = "document")]
        if let Some(rare) = self.rare.get() {
            rare.was_position_read.set(true);
        }
    }

    /// Whether one has, since this was last asked. Only a stream is sure to know.
    #[cfg(feature = "document")]
    pub(crate) fn was_position_read(&self) -> bool {
        self.rare().was_position_read.take()
    }

    /// Finds the groups of the current match.
    #[inline]
    pub(crate) fn resolve_groups(&mut self, cx: &Context, rule: RuleId, start: usize) {
        let (program, end) = (cx.automaton.program(), self.span.end);
        if let Some(groups) = &program.rule(rule).groups {
            let captures = self.rare_mut().captures.get_or_insert_default();
            captures.resolve(groups, &program.word, &cx.input, start..end);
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
        self.close_fast_path();
        self.rare_mut().settings.max_token = bytes;
    }

    pub(crate) fn set_max_depth(&mut self, depth: usize) {
        self.rare_mut().settings.max_depth = depth;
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
        let emitted = self.rare.get().and_then(|rare| rare.emitted_from);
        self.span.start.min(self.peeked_span().start).min(emitted.unwrap_or(usize::MAX))
    }

    /// The first offset that the engine may look at again, but for the character before it.
    pub(crate) fn oldest_needed(&self) -> usize {
        let doomed = self.rare.get().and_then(|rare| rare.scanner.oldest_needed());
        self.floor().min(doomed.filter(|_| !self.is_done()).unwrap_or(usize::MAX))
    }

    /// The work of scanning so far, in bytes walked and threads stepped. Each token that a fast scan
    /// takes counts by its length, since it backs up little.
    pub(crate) fn steps(&self) -> u64 {
        self.span.end as u64 + self.rare.get().map_or(0, |rare| rare.scanner.steps())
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

/// `end` moved on by `more`, where that is inside a character or not inside the text.
#[cold]
fn end_after(automaton: &Automaton, bytes: &[u8], base: usize, end: usize, more: usize) -> usize {
    let cx = Context { automaton, input: Input { base, ..Input::whole(bytes) } };
    if more == 0 { end } else { cx.ceiling(end.saturating_add(more)).max(end) }
}
