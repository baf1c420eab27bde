//! Gives the fast scans their window, and takes what they find.
//!
//! The window is all that they know of the engine's state. It ends where a stream's token would be
//! too long, and is short while an earlier scan has failed far ahead, which keeps lexing linear.

use core::ops::Range;

use lexgen_core::fast::{Found, What, Window, seldom};
use lexgen_core::input::Input;
use lexgen_core::nfa::{ModeId, RuleId};
use lexgen_core::table::Table;

use super::{Context, Engine, Kept, Matched, Phase};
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
    /// As much of the input as a fast scan may read.
    #[inline(always)]
    fn window<'a>(&self, input: Input<'a>) -> Option<Input<'a>> {
        if self.fast_path == FastPath::Open {
            return Some(input);
        }
        seldom();
        let rare = self.rare.get().filter(|_| self.fast_path == FastPath::Narrow)?;
        Some(input.until(rare.window_end))
    }

    /// Runs a fast scan from the cursor. What it finds is in indices into the bytes at hand.
    #[inline(always)]
    pub(crate) fn find(
        &self,
        text: &Text,
        scan: impl FnOnce(Window, usize, ModeId) -> Found,
    ) -> Found {
        let at = self.span.end - text.input.base;
        let Some(input) = self.window(text.input) else { return Found::unknown(at, at) };
        let window = Window { bytes: input.bytes, is_last: input.finished, is_utf8: text.is_str() };
        scan(window, at, self.mode)
    }

    /// The match of a token that was found. `kept` is the text that goes before it, unless a skip
    /// does.
    #[inline(always)]
    pub(crate) fn matched(
        &self,
        rule: RuleId,
        found: Found,
        base: usize,
        kept: Option<Kept>,
    ) -> Matched {
        let item_start = match kept {
            Some(kept) if base + found.start == self.span.end => kept.start - base,
            _ => found.start,
        };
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
        table: &Table,
        text: &Text,
        read: Range<usize>,
        kept: &mut Option<Kept>,
    ) -> Option<Matched> {
        let base = text.input.base;
        self.pass_skipped(base + read.start, read.len(), kept);
        // The table can tell no more than the code of a token that the window cuts off.
        if read.end >= self.window(text.input)?.bytes.len() {
            return None;
        }
        let found = self.find(text, |window, at, mode| table.find(window, at, mode));
        if let What::Token(rule) = found.what {
            return Some(self.matched(rule, found, base, *kept));
        }
        self.pass_skipped(base + found.start, found.end - found.start, kept);
        None
    }

    /// Moves the cursor to the `start` of a token in which a fast scan has read some bytes in vain.
    #[inline]
    fn pass_skipped(&mut self, start: usize, wasted: usize, kept: &mut Option<Kept>) {
        if start != self.span.end {
            self.span = start..start;
            *kept = None;
        }
        if let Some(rare) = self.rare.get_mut() {
            rare.scanner.count_wasted(wasted);
        }
    }

    /// Opens the fast path as wide as it may be. No emitted token may be waiting.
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
                if rare.scanner.has_failed_ahead(self.span.end) {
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
