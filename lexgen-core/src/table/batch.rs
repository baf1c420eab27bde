//! Tokens scanned ahead of the lexer, so that handing one out is a load and a comparison.
//!
//! The walk for many tokens assumes that each ends where the table dies, and that the mode stays.
//! When that fails, the lexer leaves the batch and scans token by token. Each token here was walked
//! from the start row, so the lexer may join again at any whose start it arrives at, in this mode.
//! The next block begins past this one, which keeps the wasted work linear.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use super::lanes::{Block, MIN_BLOCK, Progress};
use super::short::Short;
use super::{IN_CONTEST, Table, UNSURE};
use crate::input::Input;
use crate::nfa::{ModeId, RuleId};
use crate::raw::Entry;

/// With fewer bytes than this at hand on a stream, most of a walk would be an unfinished token.
const MIN_STREAMED: usize = 8;

/// A block that serves fewer tokens than one in this many bytes was not worth walking: its tokens
/// are long, and vector scans do better, or the lexer kept leaving it.
const WORTHWHILE: usize = 128;
/// Scanning ahead then rests for a stretch of input that grows up to this.
const MAX_REST: usize = 1 << 18;

/// The first block is this small, and so is the one after a rest.
const TRIAL: usize = 2048;
/// A clone scans this much token by token, since most are dropped after a look or two.
const CLONE_REST: usize = 256;

/// A token from a batch.
#[derive(Clone, Debug)]
pub struct Scanned {
    /// Its rule's id, or else no rule's: see [`Scanned::outcome`].
    pub rule: RuleId,
    pub span: Range<usize>,
}

pub enum Outcome {
    Sure,
    /// The token stands if the lookahead of one of these contenders holds.
    Contest(usize),
    /// Only the start of the span holds, and the token there needs a scan of its own.
    Unsure,
}

impl Scanned {
    #[inline]
    pub fn outcome(&self) -> Outcome {
        match self.rule.0 {
            ..IN_CONTEST => Outcome::Sure,
            UNSURE => Outcome::Unsure,
            word => Outcome::Contest(usize::from(word - IN_CONTEST)),
        }
    }
}

#[derive(Debug)]
pub struct Batch {
    /// The tokens that are not skipped, with offsets from `base`: those of a block, or else those
    /// of a short walk, which must not allocate.
    many: Vec<Entry>,
    few: Short,
    /// The next token's index. While `take` must give no token, it is `AWAY`, and `parked` has its
    /// value.
    next: usize,
    parked: usize,
    /// The lexer's next token is the batch's, or follows its last.
    following: bool,
    base: usize,
    mode: ModeId,
    /// The end of the last token, skipped or not.
    filled_to: usize,
    /// No walk begins before this offset.
    walked_to: usize,
    block: Option<Box<Block>>,
    /// The size of the last block, and how many of its tokens the lexer passed over.
    block_length: usize,
    passed_over: usize,
    rest: usize,
    /// The most that the next block may read. It starts small, for callers that want few tokens.
    limit: usize,
    /// How many bytes have been walked.
    pub steps: u64,
}

const AWAY: usize = usize::MAX;

/// Where a batch stands. To hand it back after a call changes nothing, but lets the compiler keep
/// it in a register from token to token.
#[derive(Clone, Copy, Debug)]
pub struct Place(usize);

/// A clone has none of the tokens: parsers clone often, and to copy a block would cost far more
/// than to scan the next few again.
impl Clone for Batch {
    fn clone(&self) -> Self {
        let next = self.get(if self.next == AWAY { self.parked } else { self.next });
        let from = next.map_or(self.filled_to, |token| token.span.start);
        Batch { walked_to: from.saturating_add(CLONE_REST), steps: self.steps, ..Batch::EMPTY }
    }
}

impl Batch {
    pub const EMPTY: Batch = Batch {
        many: Vec::new(),
        few: Short::EMPTY,
        next: 0,
        parked: 0,
        following: false,
        base: 0,
        mode: ModeId(0),
        filled_to: 0,
        walked_to: 0,
        block: None,
        block_length: 0,
        passed_over: 0,
        rest: 0,
        limit: 0,
        steps: 0,
    };

    /// Takes the next token, if the lexer follows the batch and `make` makes something of it. All
    /// before it is skipped text.
    #[inline(always)]
    pub fn take<T>(&mut self, make: impl FnOnce(Scanned) -> Option<T>) -> Option<T> {
        let next = self.next;
        let made = make(self.get(next)?)?;
        self.next = next + 1;
        Some(made)
    }

    #[inline(always)]
    fn get(&self, index: usize) -> Option<Scanned> {
        let (start, end, outcome): (usize, usize, u16) = match self.many.get(index) {
            Some(entry) => (entry.start.into(), entry.end.into(), entry.outcome),
            None => self.few.get(index)?,
        };
        Some(Scanned { rule: RuleId(outcome), span: self.base + start..self.base + end })
    }

    #[inline(always)]
    pub fn place(&self) -> Place {
        Place(self.next)
    }

    #[inline(always)]
    pub fn stay_at(&mut self, place: Place) {
        self.next = place.0;
    }

    /// Makes `take` give nothing until [`Batch::reopen`].
    #[inline]
    pub fn close(&mut self) {
        if self.next != AWAY {
            (self.parked, self.next) = (self.next, AWAY);
        }
    }

    #[inline]
    pub fn reopen(&mut self) {
        if self.following && self.next == AWAY {
            self.next = self.parked;
        }
    }

    /// The lexer's next token may not be the batch's.
    #[inline]
    pub fn leave(&mut self) {
        self.following = false;
        self.close();
    }

    /// The end of the text that the lexer has passed, if it has just taken the batch's last token.
    #[inline]
    pub fn finish(&mut self) -> Option<usize> {
        let finished = self.following;
        self.leave();
        finished.then_some(self.filled_to)
    }

    /// Joins the batch at `cursor`, or scans ahead from there. Says whether the lexer now follows.
    #[inline]
    pub fn join(&mut self, table: &Table, input: &Input, mode: ModeId, cursor: usize) -> bool {
        self.following = if cursor < self.walked_to {
            mode == self.mode && self.find(cursor)
        } else {
            self.walk(table, input, mode, cursor)
        };
        self.reopen();
        self.following
    }

    /// Drops the tokens before `cursor`, and says whether one starts there.
    fn find(&mut self, cursor: usize) -> bool {
        while let Some(token) = self.get(self.parked) {
            if token.span.start >= cursor {
                return token.span.start == cursor;
            }
            self.parked += 1;
            self.passed_over += 1;
        }
        false
    }

    /// Scans ahead from `cursor`, and says whether a token was completed.
    #[inline]
    fn walk(&mut self, table: &Table, input: &Input, mode: ModeId, cursor: usize) -> bool {
        let bytes = input.from(cursor);
        let served = self.parked - self.passed_over;
        (self.base, self.mode, self.parked, self.passed_over) = (cursor, mode, 0, 0);
        self.many.clear();
        self.few.clear();
        let last_end = if bytes.len().min(self.limit) >= MIN_BLOCK {
            self.walk_block(table, bytes, served)
        } else if bytes.len() >= if input.finished { 1 } else { MIN_STREAMED } {
            let Progress { read, last_end } = self.few.walk(table, mode, bytes, input.finished);
            // The next walk may begin with the unfinished token, but only once.
            self.walked_to = cursor + if last_end > 0 { last_end } else { read };
            self.steps += read as u64;
            (self.block_length, self.limit) = (0, self.limit.max(TRIAL));
            last_end
        } else {
            0
        };
        self.filled_to = cursor + last_end;
        last_end > 0
    }

    fn walk_block(&mut self, table: &Table, bytes: &[u8], served: usize) -> usize {
        let length = core::mem::take(&mut self.block_length);
        if served < length / WORTHWHILE {
            self.rest = (self.rest * 4).clamp(length / 8, MAX_REST);
            self.walked_to = self.base.saturating_add(self.rest);
            self.limit = TRIAL;
            return 0;
        }
        if length > 0 {
            self.rest /= 4;
        }
        let bytes = &bytes[..bytes.len().min(core::mem::replace(&mut self.limit, usize::MAX))];
        let block = self.block.get_or_insert_default();
        let Progress { read, last_end } =
            block.walk(table, self.mode, bytes, self.steps, &mut self.many);
        (self.block_length, self.walked_to) = (read, self.base + read);
        self.steps += read as u64;
        last_end
    }
}
