//! One pass of the lexer over a document's text, from the start of a block, cut into new blocks.

use alloc::boxed::Box;
use alloc::vec::Vec;

use lexgen_core::input::MAX_CHAR;

use super::Editable;
use super::block::{Block, Fault, Gathered, Pushes, Spans, State, Target, Totals};
use super::modes::Modes;
use super::text::Contents;
use crate::scan::Snapshot;
use crate::state::Frames;
use crate::{Checkpoint, Chunks};

/// How much is fed at a time, and so about how long a block is.
const FEED: usize = 1024;
/// A block with fewer items goes on, up to [`LONG_BLOCK`], so that its own size does not count.
const FEW_ITEMS: usize = 48;
const LONG_BLOCK: usize = 4 * FEED;

pub(super) struct Pass<'t, T: Editable> {
    text: &'t Contents,
    lexer: Chunks<T>,
    fed: usize,
    /// The text from there on.
    chunk: &'t [u8],
    chunks: Box<dyn Iterator<Item = &'t [u8]> + 't>,
    /// Where the block under way began, and how much had been fed by then.
    start: usize,
    fed_at_start: usize,
    state: State<T::Extras>,
    /// The lexer's own stack there, with the openers that this pass has seen.
    frames: Frames,
    gathered: Gathered<T>,
    blocks: Vec<Block<T, T::Extras>>,
}

impl<'t, T: Editable> Pass<'t, T> {
    /// From the block that has these totals before it and begins in this state.
    pub(super) fn new(
        rules: &T::__Handle,
        text: &'t Contents,
        before: Totals,
        state: State<T::Extras>,
    ) -> Self {
        let (start, extras) = (before.length, state.extras.clone());
        let mut lexer = Chunks::new(rules.clone(), extras.clone()).with_max_token_len(usize::MAX);
        if before.blocks > 0 {
            let mut behind = Vec::new();
            text.chunks(start - MAX_CHAR..start).for_each(|chunk| behind.extend(chunk));
            let snapshot = state.modes.at(text.position(start), text.has_bom(), &behind);
            lexer = lexer.resume(Checkpoint::new(snapshot, extras));
        }
        let (frames, gathered) = (state.modes.frames(), Gathered::new());
        let (fed_at_start, blocks) = (before.fed, Vec::new());
        let chunks = Box::new(text.chunks(start..text.len()));
        Pass {
            text,
            lexer,
            fed: start,
            chunk: &[],
            chunks,
            start,
            fed_at_start,
            state,
            frames,
            gathered,
            blocks,
        }
    }

    /// Feeds the text up to `end`, and lexes until the lexer runs dry or has come to `goal`. It ends
    /// blocks on the way, but not there.
    pub(super) fn lex_to(&mut self, goal: usize, end: usize) {
        self.gather(goal);
        while self.fed < end {
            let is_last = end - self.fed <= FEED + FEED / 2;
            self.feed(if is_last { end } else { self.fed + FEED });
            self.gather(goal);
            if !is_last && self.lexer.next_scan() < goal && self.is_long() {
                self.cut_if_at_rest();
            }
        }
    }

    fn feed(&mut self, end: usize) {
        while self.fed < end {
            if self.chunk.is_empty() {
                self.chunk = self.chunks.next().expect("the text goes on");
            }
            let (now, later) = self.chunk.split_at(self.chunk.len().min(end - self.fed));
            self.lexer.feed(now);
            (self.chunk, self.fed) = (later, self.fed + now.len());
        }
    }

    /// Takes items until the lexer runs dry, or rests at or past `goal`.
    fn gather(&mut self, goal: usize) {
        while self.lexer.next_scan() < goal || self.rest().is_none() {
            let Some(item) = T::__next(&mut self.lexer) else { break };
            self.gathered.push(item, self.lexer.span());
            // Where feeds end inside kept or merged text, a block ends after an item instead.
            let next_scan = self.lexer.next_scan();
            if next_scan - self.start > 2 * FEED && next_scan < goal && self.is_long() {
                self.cut_if_at_rest();
            }
        }
    }

    fn cut_if_at_rest(&mut self) {
        if let Some(rest) = self.rest() {
            self.cut(&rest);
        }
    }

    /// Ends the block at this rest, if it is long enough.
    pub(super) fn cut_if_long(&mut self, rest: &Snapshot) {
        if self.is_long() {
            self.cut(rest);
        }
    }

    fn is_long(&self) -> bool {
        self.gathered.tokens.len() >= FEW_ITEMS || self.lexer.span().end - self.start >= LONG_BLOCK
    }

    /// The lexer's state, if it stands between two items. Near the start there is no rest, so
    /// that a byte-order mark is always the first block's.
    pub(super) fn rest(&self) -> Option<Snapshot> {
        let snapshot = self.lexer.checkpoint().into_snapshot();
        let is_new = self.fed >= self.fed_at_start && snapshot.offset() >= MAX_CHAR;
        let state = snapshot.state();
        (is_new && state.is_between_items() && state.stalls_at(snapshot.offset()) == 0)
            .then_some(snapshot)
    }

    /// Whether the lexer rests at this offset and in this state.
    pub(super) fn is_at(&self, rest: &Snapshot, offset: usize, state: &State<T::Extras>) -> bool {
        rest.offset() == offset
            && state.modes.are_those_of(rest)
            && self.lexer.extras == state.extras
    }

    pub(super) fn stop(mut self, rest: &Snapshot) -> Vec<Block<T, T::Extras>> {
        self.cut(rest);
        self.blocks
    }

    pub(super) fn finish(mut self) -> Vec<Block<T, T::Extras>> {
        self.lex_to(usize::MAX, self.text.len());
        self.lexer.finish();
        // These may depend on where the text ends, so they are all the last block's.
        while let Some(item) = T::__next(&mut self.lexer) {
            self.gathered.push(item, self.lexer.span());
        }
        // No push that is open here is ever looked up.
        let block = self.block(self.text.len(), Pushes { kept: usize::MAX, ..Pushes::default() });
        self.blocks.push(block);
        self.blocks
    }

    fn cut(&mut self, snapshot: &Snapshot) {
        let end = snapshot.offset();
        let openers = Modes::openers_since(snapshot, self.start);
        let within = openers.iter().map(|span| span.start - self.start..span.end - self.start);
        let kept = snapshot.state().depth() - openers.len();
        let block = self.block(end, Pushes { kept, openers: within.collect() });
        self.blocks.push(block);
        let modes = self.state.modes.changed_to(snapshot, kept);
        self.state = State { modes, extras: self.lexer.extras.clone() };
        (self.start, self.fed_at_start, self.frames) = (end, self.fed, snapshot.state().frames());
    }

    fn block(&mut self, end: usize, pushes: Pushes) -> Block<T, T::Extras> {
        let Gathered { tokens, spans, errors } = &mut self.gathered;
        let fault = |(index, error): (usize, crate::Error)| {
            let span = error.span();
            let target = if self.start <= span.start && span.end <= end {
                Target::Span(span.start - self.start..span.end - self.start)
            } else {
                Target::Opener(Modes::depth_of(&self.frames, &span))
            };
            Fault { index, target, stopped_at: error.stopped_at().map(|at| at - self.start), error }
        };
        let block = Block {
            length: end - self.start,
            fed: self.fed - self.fed_at_start,
            start: self.state.clone(),
            tokens: tokens.drain(..).collect(),
            spans: Spans::new(spans, self.start..end),
            errors: errors.drain(..).map(fault).collect(),
            pushes,
            is_anchored: self.lexer.was_position_read(),
        };
        spans.clear();
        block
    }
}
