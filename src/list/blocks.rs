//! Adds tokens to a list from [blocks](lexgen_core::blocks).

use lexgen_core::blocks::{BLOCK, BLOCK_AND_KEY, Block, Cutter, MAX_TABLES, Piece, Stop, Tables};
use lexgen_core::fast::{Found, seldom};
use lexgen_core::raw::Ascii;

use super::HasKind;
use super::pace::Pace;
use super::writer::Writer;
use crate::Span;
use crate::driver::Driver;
use crate::text::Slice;
use crate::token::Build;

/// Each token has at least one byte of a block. A token that is not wanted is written all the same,
/// which takes one more place.
const ROOM_PER_BLOCK: usize = BLOCK + 1;

/// A cutter for each of a lexer's tables, made on first need. A change of mode then classifies no text
/// again.
pub(super) type Cutters = [Option<Cutter>; MAX_TABLES];

/// Takes tokens from the blocks of one text.
pub(super) struct Blocks<'c, 's> {
    text: &'s [u8],
    /// They are borrowed, so that the other fields can stay in registers while a call fills one.
    cutters: &'c mut Cutters,
    pace: Pace,
}

impl<'c, 's> Blocks<'c, 's> {
    #[inline]
    pub(super) fn new(text: &'s [u8], cutters: &'c mut Cutters, pace: Pace) -> Self {
        Blocks { text, cutters, pace }
    }

    #[inline]
    pub(super) fn are_worth_trying(&self, at: usize) -> bool {
        self.pace.allows(at)
    }

    /// Adds the plain tokens from the index `at` on, and moves `at` past them. If the next piece is a
    /// match whose rule has code, it returns that match.
    #[inline(always)]
    pub(super) fn take<T: Build<'s, X> + HasKind, X>(
        &mut self,
        driver: &Driver<T::Owned, X>,
        at: &mut usize,
        writer: &mut Writer<T>,
    ) -> Option<Found> {
        T::__with_blocks(
            driver.engine().state().mode(),
            #[inline(always)]
            |index, tables| {
                let found = self.take_until_stop(index, tables, driver, at, writer);
                self.pace.note_stop(*at);
                found
            },
        )?
    }

    #[inline(always)]
    fn take_until_stop<T: Build<'s, X> + HasKind, X>(
        &mut self,
        index: usize,
        tables: &Tables,
        driver: &Driver<T::Owned, X>,
        at: &mut usize,
        writer: &mut Writer<T>,
    ) -> Option<Found> {
        let (handle, mut last) =
            (driver.handle(), tables.after_class(driver.engine().state().last()));
        loop {
            let block = self.block(index, tables, *at)?;
            writer.reserve(
                ROOM_PER_BLOCK,
                if T::__HAS_SPACES_AS_TRIVIA { ROOM_PER_BLOCK } else { 0 },
            );
            let maker = TokenMaker { tables, handle, text: block.text(), start: *at };
            let stop = block.take_pieces(
                tables,
                &mut last,
                #[inline(always)]
                |piece| {
                    self.pace.note_piece(piece.span.end - piece.span.start);
                    maker.add_spaces(piece.spaces.clone(), writer);
                    maker.add_piece(piece, writer);
                },
            );
            match stop {
                Stop::Done(end) => *at += end,
                Stop::Code(Piece { rule, spaces, span, .. }) => {
                    maker.add_spaces(spaces, writer);
                    *at += span.start;
                    return Some(Found::token(rule, *at, maker.start + span.end));
                }
                Stop::Hard(spaces) => {
                    *at += spaces.end;
                    maker.add_spaces(spaces, writer);
                    return None;
                }
            }
        }
    }

    /// The block at the index `at`, by the tables that have this `index`.
    #[inline(always)]
    fn block(&mut self, index: usize, tables: &Tables, at: usize) -> Option<Block<'s>> {
        let cutter = match &mut self.cutters[index] {
            Some(cutter) if cutter.covers(at) => cutter,
            slot => {
                seldom();
                if self.text.len() - at < BLOCK_AND_KEY {
                    self.pace.finish();
                    return None;
                }
                let cutter = slot.get_or_insert_default();
                cutter.classify(self.text, at, &tables.sets);
                self.pace.note_batch(at);
                cutter
            }
        };
        cutter.block(self.text, at, tables.looks_behind)
    }
}

/// Makes the tokens of one block. The spans that it is given count from the block's start.
struct TokenMaker<'a, 's, H> {
    tables: &'a Tables<'a>,
    handle: &'a H,
    text: Ascii<'s>,
    /// The index of the block in the whole text.
    start: usize,
}

impl<'s, H> TokenMaker<'_, 's, H> {
    /// Adds the token for a run of spaces, unless the run is empty or spaces are skipped.
    #[inline(always)]
    fn add_spaces<T, X>(&self, span: Span, writer: &mut Writer<T>)
    where
        T: Build<'s, X, __Handle = H> + HasKind,
    {
        let Some(rule) = self.tables.space_rule else { return };
        let slice = self.slice(span.clone());
        if let Some(token) = T::__plain_token(self.handle, rule, || slice) {
            writer.add_if(span.start != span.end, token, self.in_whole_text(span));
        }
    }

    /// If only some variants borrow their text, it makes a token of each sort and keeps the right one.
    /// That is quicker than a branch that the processor cannot predict.
    #[inline(always)]
    fn add_piece<T: Build<'s, X> + HasKind, X>(&self, piece: Piece, writer: &mut Writer<T>) {
        let (slice, span) = (self.slice(piece.span.clone()), self.in_whole_text(piece.span));
        match (T::__piece(piece.rule), T::__piece_with_text(piece.rule, slice)) {
            (bare @ Some(_), with_text @ Some(_)) => {
                writer.add_item_if(!piece.has_text, bare, span.clone());
                writer.add_item_if(piece.has_text, with_text, span);
            }
            (token, None) | (None, token) => writer.add_item_if(true, token, span),
        }
    }

    #[inline]
    fn slice<S: Slice + ?Sized>(&self, span: Span) -> &'s S {
        S::__from_str(self.text.get(span).unwrap_or_default())
    }

    #[inline]
    fn in_whole_text(&self, span: Span) -> Span {
        self.start + span.start..self.start + span.end
    }
}
