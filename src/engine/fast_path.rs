//! Gives the fast scans their window, and takes what they find.
//!
//! The window is all that they know of the engine's state. It ends where a stream's token would be
//! too long, and is short while many earlier scans have failed far ahead, which keeps lexing linear.

use core::ops::Range;

use lexgen_core::automaton::Automaton;
use lexgen_core::fast::{Found, What, Window, seldom};
use lexgen_core::nfa::{RuleId, Situation};
use lexgen_core::scanner::SHORT_TEXT;

use super::{Context, Engine, Matched, Phase};
use crate::text::Text;

/// The window's length before text in which a scan has failed.
const SHORT_WINDOW: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FastPath {
    /// The window is all the bytes at hand.
    Open,
    /// It ends at [`Rare::window_end`](super::rare::Rare::window_end).
    Narrow,
    /// The next item is the fallback's. To close the path is always safe.
    Closed,
}

impl Engine {
    /// What a fast scan may read, if one may run.
    #[inline(always)]
    pub(crate) fn window<'s>(&self, text: &Text<'s>) -> Option<Window<'s>> {
        let mut input = text.input;
        if self.fast_path != FastPath::Open {
            seldom();
            let rare = self.rare.get().filter(|_| self.fast_path == FastPath::Narrow)?;
            input = input.until(rare.window_end);
        }
        Some(Window { bytes: input.bytes, is_last: input.finished, is_utf8: text.is_str() })
    }

    /// The match of a token that was found. If a rule has kept the last match, that begins the
    /// item, unless a skip lies between.
    #[inline(always)]
    pub(crate) fn matched(
        &self,
        rule: RuleId,
        found: Found,
        base: usize,
        kept_by: Option<RuleId>,
    ) -> Matched {
        let goes_on = kept_by.is_some() && base + found.start == self.span.end;
        let item_start = if goes_on { self.span.start - base } else { found.start };
        Matched { rule, item_start, start: found.start, end: found.end, is_extended: false }
    }

    /// Ends lexing at the end of the input.
    #[inline]
    pub(crate) fn finish(&mut self, end: usize) {
        self.span = end..end;
        self.phase = Phase::Done;
        self.fast_path = FastPath::Closed;
    }

    /// Tries the table on a token that the emitted code has left, after reading `read`. If that
    /// gives up too, the cursor is left before the token.
    #[inline]
    pub(crate) fn walk_table(
        &mut self,
        automaton: &Automaton,
        situation: Situation,
        text: &Text,
        read: Range<usize>,
        kept_by: &mut Option<RuleId>,
    ) -> Option<Matched> {
        let base = text.input.base;
        self.pass_skipped(base + read.start, read.len(), kept_by);
        // The table can tell no more than the code of a token that the window cuts off.
        let window = self.window(text).filter(|window| read.end < window.bytes.len())?;
        let found = automaton.find(window, read.start, self.rules(situation));
        if let What::Token(rule) = found.what {
            return Some(self.matched(rule, found, base, *kept_by));
        }
        self.pass_skipped(base + found.start, found.end - found.start, kept_by);
        None
    }

    /// Moves the cursor to the `start` of a token in which a fast scan has read some bytes in vain.
    #[inline]
    fn pass_skipped(&mut self, start: usize, wasted: usize, kept_by: &mut Option<RuleId>) {
        if start != self.span.end {
            self.span = start..start;
            *kept_by = None;
        }
        // What is short needs no heap, and cannot make lexing quadratic.
        if wasted > SHORT_TEXT || self.rare.get().is_some() {
            self.rare_mut().scanner.count_wasted(wasted);
        }
    }

    /// Opens the fast path as wide as it may be.
    #[inline]
    pub(crate) fn open_fast_path(&mut self, cx: &Context) {
        // A fast scan would take a byte-order mark for the character before the first.
        let is_after_bom = self.has_bom && self.span.start <= cx.input.origin;
        let is_at_hand = (cx.input.base..=cx.input.end()).contains(&self.span.end);
        self.fast_path = match self.rare.get_mut() {
            _ if self.phase != Phase::Running || is_after_bom || !is_at_hand => FastPath::Closed,
            None => FastPath::Open,
            Some(rare) if rare.is_inside_an_item() => FastPath::Closed,
            Some(rare) => {
                // The item may yet be kept, as the start of the next.
                rare.window_end = self.span.start.saturating_add(rare.settings.max_token);
                if rare.scanner.needs_short_window(self.span.end) {
                    rare.window_end =
                        rare.window_end.min(self.span.end.saturating_add(SHORT_WINDOW));
                }
                FastPath::Narrow
            }
        };
        self.fit_window(cx);
    }

    /// Says whether the window has all the bytes at hand, which may have grown.
    #[inline]
    pub(crate) fn fit_window(&mut self, cx: &Context) {
        if let (Some(rare), false) = (self.rare.get(), self.fast_path == FastPath::Closed) {
            let has_all = cx.input.end() <= rare.window_end;
            self.fast_path = if has_all { FastPath::Open } else { FastPath::Narrow };
        }
    }

    #[inline]
    pub(super) fn close_fast_path(&mut self) {
        self.fast_path = FastPath::Closed;
    }
}
