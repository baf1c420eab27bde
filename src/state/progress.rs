//! How far a lexer has come: its phase, and an item that is under way.

use alloc::collections::VecDeque;
use core::ops::Range;

use lexgen_core::nfa::{ModeId, RuleId, TokenClass};

use super::State;

/// A callback may give back all of its match this many times at one offset, changing the mode.
const MAX_STALLS: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    /// This variant comes first, so that every byte of a new engine is zero.
    Running,
    /// A byte-order mark may follow.
    Start,
    /// The input has ended inside a pushed mode, which has been reported. An `#[eof]` may follow.
    Unclosed,
    /// The last item has been made.
    Done,
    /// The lexer was resumed from a checkpoint that was done. It goes on if there is more text now.
    Reopened,
    /// A token has passed a stream's limit. That ends lexing, unless the parser skips the token.
    TooLong,
    /// Any other error has ended lexing.
    Failed,
}

impl Phase {
    /// The phase of a lexer that begins at this offset.
    pub(crate) fn at(offset: usize) -> Self {
        if offset == 0 { Phase::Start } else { Phase::Running }
    }

    pub(crate) fn is_over(self) -> bool {
        matches!(self, Phase::Done | Phase::TooLong | Phase::Failed)
    }
}

/// Where a scan starts, and any earlier text that belongs to the item which the scan is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScanStart {
    pub(crate) offset: usize,
    pub(crate) kept: Option<Kept>,
    /// The start of the unmatched text that `#[unmatched(merge)]` has gathered up to the offset.
    pub(crate) unmatched_from: Option<usize>,
}

/// Text that `more` rules have matched, to start the next token with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kept {
    pub(crate) start: usize,
    pub(crate) rule: RuleId,
}

impl ScanStart {
    pub(crate) fn at(offset: usize) -> Self {
        ScanStart { offset, kept: None, unmatched_from: None }
    }

    /// Where the next item begins.
    pub(crate) fn item_start(&self) -> usize {
        self.kept.map(|kept| kept.start).or(self.unmatched_from).unwrap_or(self.offset)
    }
}

/// The part of a state that is tied to the current offset. A jump drops it.
#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    /// Where the next scan starts. `None` stands for the end of the span.
    next_scan: Option<ScanStart>,
    emitted: Option<Emitted>,
    /// The bytes through which the parser has asked to skip, and which have not arrived yet.
    skips: VecDeque<u8>,
    stalls: Stalls,
    /// The number of bytes that unfinished extensions have read, and that were then lexed again.
    reread: u64,
}

/// Which of the tokens that a callback has emitted are left. The driver holds the tokens
/// themselves.
#[derive(Clone, Debug)]
struct Emitted {
    /// The start of the callback's match.
    from: usize,
    /// The indices of the tokens that have not been returned yet.
    waiting: Range<usize>,
}

/// Counts the matches at one offset that a callback has given back whole.
#[derive(Clone, Copy, Debug, Default)]
struct Stalls {
    at: usize,
    count: u32,
}

impl State {
    #[inline]
    fn progress(&self) -> Option<&Progress> {
        self.rare().map(|rare| &rare.progress)
    }

    fn progress_mut(&mut self) -> &mut Progress {
        &mut self.rare_mut().progress
    }

    #[inline]
    pub(crate) fn next_scan(&self) -> ScanStart {
        self.next_scan_after(self.span().end)
    }

    /// Where the next scan would start if the current item ended at `end`.
    #[inline]
    pub(crate) fn next_scan_after(&self, end: usize) -> ScanStart {
        self.progress().and_then(|it| it.next_scan).unwrap_or(ScanStart::at(end))
    }

    /// The start that is set here holds until [`State::take_next_scan`], even if the span changes.
    pub(crate) fn set_next_scan(&mut self, start: ScanStart) {
        self.progress_mut().next_scan = Some(start);
    }

    /// Forgets the emitted tokens, and takes the start that was set for the next scan.
    pub(crate) fn take_next_scan(&mut self) -> Option<ScanStart> {
        let progress = &mut self.rare_mut_if_any()?.progress;
        progress.emitted = None;
        progress.next_scan.take()
    }

    /// Whether text has been gathered for the next item, or the last item was an emitted token.
    #[inline]
    pub(crate) fn is_inside_an_item(&self) -> bool {
        self.progress().is_some_and(|it| it.next_scan.is_some() || it.emitted.is_some())
    }

    /// Forgets any text that has been gathered for the next item, and any emitted tokens. The span
    /// becomes empty, at the start of that text.
    pub(crate) fn abandon_next_item(&mut self) {
        let start = self.next_scan().item_start();
        self.set_span(start..start);
        if self.is_inside_an_item() {
            self.take_next_scan();
        }
    }

    /// Whether a skip waits for its byte.
    #[inline]
    pub(crate) fn is_skipping(&self) -> bool {
        self.progress().is_some_and(|it| !it.skips.is_empty())
    }

    /// The byte for which the first skip waits.
    pub(crate) fn next_skip(&self) -> Option<u8> {
        self.progress()?.skips.front().copied()
    }

    pub(crate) fn queue_skip(&mut self, byte: u8) {
        self.progress_mut().skips.push_back(byte);
    }

    pub(crate) fn finish_skip(&mut self) {
        self.progress_mut().skips.pop_front();
    }

    /// Whether the last match has emitted tokens, even if all of them have been returned.
    #[inline]
    pub(crate) fn has_emitted(&self) -> bool {
        self.progress().is_some_and(|it| it.emitted.is_some())
    }

    /// The least offset at which the current item or a later one begins.
    #[inline]
    pub(crate) fn floor(&self) -> usize {
        let Some(progress) = self.progress() else { return self.span().start };
        let emitted = progress.emitted.as_ref().map_or(usize::MAX, |it| it.from);
        self.span().start.min(emitted).min(self.next_scan().item_start())
    }

    /// Counts one more token that the current match has emitted, and returns its index.
    pub(crate) fn emit(&mut self) -> usize {
        let from = self.span().start;
        let emitted = self.progress_mut().emitted.get_or_insert(Emitted { from, waiting: 0..0 });
        emitted.waiting.end += 1;
        emitted.waiting.end - 1
    }

    /// The indices of the emitted tokens that have not been returned yet.
    #[inline]
    pub(crate) fn waiting(&self) -> Range<usize> {
        self.progress().and_then(|it| it.emitted.as_ref()).map_or(0..0, |it| it.waiting.clone())
    }

    pub(crate) fn set_waiting(&mut self, waiting: Range<usize>) {
        let from = self.floor();
        self.progress_mut().emitted = Some(Emitted { from, waiting });
    }

    /// Whether the last item has been returned.
    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.phase.is_over() && self.waiting().is_empty()
    }

    /// Counts a match that was given back whole, and returns whether lexing may try that offset
    /// again.
    pub(crate) fn may_stall(&mut self) -> bool {
        let stalls = Stalls { at: self.span().end, count: self.stalls_at(self.span().end) + 1 };
        self.progress_mut().stalls = stalls;
        stalls.count <= MAX_STALLS
    }

    pub(crate) fn stalls_at(&self, offset: usize) -> u32 {
        self.progress().filter(|it| it.stalls.at == offset).map_or(0, |it| it.stalls.count)
    }

    /// Counts bytes that an extension has read in vain, and returns the total so far.
    pub(crate) fn add_reread(&mut self, bytes: usize) -> u64 {
        let reread = &mut self.progress_mut().reread;
        *reread += bytes as u64;
        *reread
    }

    /// Goes on from `offset`. The modes and the last token stay.
    #[inline]
    pub(crate) fn jump(&mut self, offset: usize) {
        if !self.is_plain() {
            *self.progress_mut() = Progress::default();
            self.forget_closed_modes();
        }
        self.set_span(offset..offset);
        self.phase = Phase::at(offset);
    }

    /// Prepares for other rules, which go on from here in their first mode even if lexing had ended.
    #[inline]
    pub(crate) fn change_rules(&mut self) {
        #[cold]
        fn keep_only_the_offset(state: &mut State) {
            let offset = state.next_scan().offset;
            state.rare = None;
            if offset != state.span().end {
                state.set_next_scan(ScanStart::at(offset));
            }
        }

        if !self.is_plain() {
            keep_only_the_offset(self);
        }
        (self.mode, self.last) = (ModeId(0), TokenClass::NONE);
        if self.phase != Phase::Start {
            self.phase = Phase::Running;
        }
    }

    /// The state that a checkpoint holds. It has an empty span, and goes on if the text has grown.
    pub(crate) fn into_resumable(mut self) -> State {
        let (next_scan, has_waiting) = (self.next_scan(), !self.waiting().is_empty());
        self.phase = match self.phase {
            // This text has no byte-order mark, but the one that is resumed may.
            Phase::Running if next_scan == ScanStart::at(0) && !has_waiting => Phase::Start,
            Phase::Done => Phase::Reopened,
            phase => phase,
        };
        if let Phase::Unclosed | Phase::Reopened = self.phase {
            self.reopen_modes();
        }
        if !has_waiting && self.is_inside_an_item() {
            self.take_next_scan();
        }
        let end = self.span().end.min(next_scan.offset);
        self.set_span(end..end);
        if next_scan != self.next_scan() {
            self.set_next_scan(next_scan);
        }
        self
    }

    /// Whether the same text would give both states the same items, whatever their offsets.
    pub(crate) fn is_like(&self, other: &State) -> bool {
        fn key(state: &State) -> Option<(TokenClass, Phase, u32)> {
            let phase = if state.phase == Phase::Start { Phase::Running } else { state.phase };
            let stalls = state.stalls_at(state.next_scan().offset);
            state.is_between_items().then_some((state.last, phase, stalls))
        }
        key(self).is_some()
            && key(self) == key(other)
            && self.mode == other.mode
            && self.frames().has_the_modes_of(&other.frames())
    }

    pub(crate) fn is_between_items(&self) -> bool {
        let next_scan = self.next_scan();
        next_scan == ScanStart::at(next_scan.offset)
            && self.waiting().is_empty()
            && !self.is_skipping()
            && !matches!(self.phase, Phase::TooLong | Phase::Failed)
    }
}
