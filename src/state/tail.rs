//! The text that a checkpoint carries: all from the start of the item under way to the next scan.

use alloc::boxed::Box;
use alloc::vec::Vec;

use lexgen_core::input::Input;

use super::chain::Chain;
use crate::Span;

/// Checkpoints inside one long item share its text, each adding a piece for what is new.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tail {
    span: Span,
    pieces: Chain<Box<[u8]>>,
}

impl Tail {
    /// Makes it end where `span` does, and cover it. Returns how many bytes were copied.
    pub(crate) fn cover(&mut self, input: &Input, span: Span) -> usize {
        let goes_on = self.span.start <= span.start && span.contains(&self.span.end);
        let is_the_same = self.span.start <= span.start && self.span.end == span.end;
        // What lies before the span must not outweigh it, or the tail would grow for ever.
        if !(goes_on || is_the_same) || span.start - self.span.start > span.len() {
            *self = Tail { span: span.start..span.start, pieces: Chain::default() };
        }
        let new = input.get(self.span.end..span.end);
        if !new.is_empty() {
            self.pieces.push(new.into());
        }
        self.span.end = span.end;
        new.len()
    }

    pub(crate) fn to_vec(&self) -> Vec<u8> {
        let mut pieces: Vec<&[u8]> = self.pieces.iter().map(|piece| &**piece).collect();
        pieces.reverse();
        pieces.concat()
    }
}
