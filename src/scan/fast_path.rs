//! Decides which bytes a fast scan may read, and takes its result. The two fast scans are the
//! emitted code and the table's `find`.
//!
//! Those bytes are the *window*, which is all that a fast scan knows of the engine's state. The
//! window ends where a stream's token or peek would be too long, or where the stream was flushed. It
//! is also short while many earlier scans have failed far ahead, which keeps lexing linear.

use core::ops::Range;

use lexgen_core::fast::{Found, MAX_BACK_UP, What, Window, seldom};
use lexgen_core::input::Input;
use lexgen_core::nfa::{RuleId, Situation};
use lexgen_core::scanner::SHORT_TEXT;

use super::{Engine, Matched, Reach};
use crate::state::Phase;
use crate::text::{Context, Text};

/// The length of the window in text where many scans have failed.
const SHORT_WINDOW: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FastPath {
    /// The window is all the bytes at hand.
    Open,
    /// The window ends at [`Scratch::window_end`](super::heap::Scratch::window_end).
    Narrow,
    /// The fallback must find the next item. Closing the path is always safe.
    Closed,
}

impl Engine {
    /// The window for the emitted code, or `None` if that code may not run. In memory a window is
    /// narrow only on hostile input, which is left to the table.
    #[inline(always)]
    pub(crate) fn window_for_code<'s, R: Reach>(&self, text: &Text<'s>) -> Option<Window<'s>> {
        if !R::STREAM && !matches!(self.fast_path, FastPath::Open) {
            seldom();
            return None;
        }
        self.window(&text.input, text.is_str())
    }

    /// The window for a fast scan, or `None` if no fast scan may run. This runs for every token, so
    /// it tests for the open path with a pattern: in a debug build, `==` is a call.
    #[inline(always)]
    fn window<'s>(&self, input: &Input<'s>, is_utf8: bool) -> Option<Window<'s>> {
        if let FastPath::Open = self.fast_path {
            return Some(Window { bytes: input.bytes, is_last: input.finished, is_utf8 });
        }
        seldom();
        let parts = self.heap.get().filter(|_| self.fast_path == FastPath::Narrow)?;
        let narrow = input.until(parts.scratch.window_end);
        Some(Window { bytes: narrow.bytes, is_last: narrow.finished, is_utf8 })
    }

    /// The match for a token that a fast scan has found. If a `more` rule has kept the previous
    /// match, the item begins with that match, unless skipped text lies between the two.
    #[inline(always)]
    pub(crate) fn matched(&self, rule: RuleId, found: Found, kept_by: Option<RuleId>) -> Matched {
        let goes_on = kept_by.is_some() && found.start == self.indices().end;
        let item_start = if goes_on { self.indices().start } else { found.start };
        Matched { rule, item_start, start: found.start, end: found.end, is_extended: false }
    }

    /// Whether a stream may simply repeat a [starved](What::Starved) scan when more text has arrived.
    /// Otherwise the fallback takes the token, since it can go on where it has stopped.
    #[inline(always)]
    pub(crate) fn may_wait(&self, starved: Found, input: &Input) -> bool {
        // After a character past ASCII, the simulation may need no further byte to decide.
        matches!(self.fast_path, FastPath::Open)
            && starved.end - starved.start <= MAX_BACK_UP
            && (starved.end == starved.start || input.bytes.last().is_some_and(u8::is_ascii))
    }

    /// Ends lexing at the end of the input, which has this index.
    #[inline]
    pub(crate) fn finish(&mut self, end: usize) {
        self.state.set_indices(end..end);
        self.state.set_phase(Phase::Done);
        self.fast_path = FastPath::Closed;
    }

    /// Tries the table on a token for which the emitted code has read `read` and given up. If the
    /// table gives up too, the next scan starts at that token.
    #[inline]
    pub(super) fn walk_table<R: Reach>(
        &mut self,
        cx: &Context,
        situation: Situation,
        read: Range<usize>,
        kept_by: &mut Option<RuleId>,
    ) -> Option<Matched> {
        let base = cx.input.base;
        self.pass_skipped::<R>(base + read.start, read.len(), kept_by);
        // If the window has cut the token off, the table can tell no more than the emitted code
        // did.
        let window =
            self.window(&cx.input, false).filter(|window| read.end < window.bytes.len())?;
        let found = cx.automaton.find(window, read.start, self.rules(situation));
        if let What::Token(rule) = found.what {
            return Some(self.matched(rule, found, *kept_by));
        }
        self.pass_skipped::<R>(base + found.start, found.end - found.start, kept_by);
        None
    }

    /// Moves past skipped text to the `start` of a token, of which a fast scan has read `wasted`
    /// bytes in vain.
    #[inline]
    fn pass_skipped<R: Reach>(
        &mut self,
        start: usize,
        wasted: usize,
        kept_by: &mut Option<RuleId>,
    ) {
        if start != self.span().end {
            self.set_span(start..start);
            *kept_by = None;
        }
        // A short scan cannot make lexing quadratic, so it is not worth an allocation.
        if R::SIMULATION && (wasted > SHORT_TEXT || wasted > 0 && self.scanner().is_some()) {
            self.heap.parts_mut().caches.scanner.count_wasted(wasted);
        }
    }

    /// Opens the fast path as wide as it may be.
    #[inline]
    pub(crate) fn open_fast_path(&mut self, cx: &Context) {
        debug_assert_eq!(self.base(), cx.input.base);
        let span = self.span();
        // A fast scan would take a byte-order mark for the character before the first.
        let is_after_bom = self.has_bom && span.start <= cx.input.origin;
        let may_open = self.state.phase() == Phase::Running
            && !self.state.is_inside_an_item()
            && !self.state.is_skipping()
            && !is_after_bom
            && (cx.input.base..=cx.input.end()).contains(&span.end);
        self.fast_path = if may_open { FastPath::Open } else { FastPath::Closed };
        if may_open && self.heap.get().is_some() {
            self.narrow_window(cx);
        }
    }

    fn narrow_window(&mut self, cx: &Context) {
        // Only the fallback can go on with an extension. A fast scan would start its token again.
        if self.is_extending() || self.has_too_many_records() {
            return self.close_fast_path();
        }
        let span = self.span();
        // A `more` rule may yet keep the current item as the start of the next one.
        let held_from = span.start.min(self.next_scan_shown().item_start());
        let mut end = held_from.saturating_add(self.limits().max_token);
        if let Some(barrier) = self.barrier_after(span.end) {
            // The window must not be open, or a scan that comes to the barrier would wait there.
            end = end.min(barrier.offset() - 1);
            if barrier.has_failed_ahead(span.end) {
                end = end.min(span.end.saturating_add(SHORT_WINDOW));
            }
        }
        match self.scanner() {
            Some(scanner) if scanner.is_waiting() => return self.close_fast_path(),
            Some(scanner) if scanner.needs_short_window(span.end) => {
                end = end.min(span.end.saturating_add(SHORT_WINDOW));
            }
            _ => {}
        }
        if let Some(parts) = self.heap.get_mut() {
            parts.scratch.window_end = end;
        }
        self.fit_window(cx);
    }

    /// Notes whether the window covers all the bytes at hand. A stream calls it when more bytes
    /// arrive.
    #[inline]
    pub(crate) fn fit_window(&mut self, cx: &Context) {
        if let (Some(parts), true) = (self.heap.get(), self.has_fast_path()) {
            let has_all = cx.input.end() <= parts.scratch.window_end;
            self.fast_path = if has_all { FastPath::Open } else { FastPath::Narrow };
        }
    }

    #[inline]
    pub(super) fn has_fast_path(&self) -> bool {
        self.fast_path != FastPath::Closed
    }

    #[inline]
    pub(super) fn close_fast_path(&mut self) {
        self.fast_path = FastPath::Closed;
    }
}
