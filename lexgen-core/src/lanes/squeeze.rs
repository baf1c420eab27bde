//! Takes long runs of spaces out of a block before it is walked. Indented data is mostly such runs.
//!
//! A *quad* is four bytes, at a multiple of four from the block's start. One that holds only spaces
//! is dropped, if enough spaces come before it that the table cannot tell.

use alloc::boxed::Box;

use super::block::MAX_BLOCK;
use crate::raw::{QUAD_GROUP, drop_blank_quads};

const QUADS: usize = MAX_BLOCK / 4 + QUAD_GROUP;

/// A block must stand for this much input to repay its squeezing.
const WORTHWHILE: usize = MAX_BLOCK * 3 / 2;
/// After one that does not, squeezing rests for a number of blocks that grows up to this.
const MAX_REST: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Squeezer {
    block: Option<Box<Squeezed>>,
    rest: usize,
    rested: usize,
}

#[derive(Debug)]
pub(super) struct Squeezed {
    quads: [[u8; 4]; QUADS],
    /// For each quad, how many bytes were dropped before it. A quad's width is quick to index.
    dropped: [u32; QUADS],
}

impl Squeezer {
    /// A whole block made from the start of `bytes`, if that is worth walking in their place.
    /// After `spaces` spaces, more change nothing.
    pub(super) fn squeeze(&mut self, bytes: &[u8], spaces: usize) -> Option<&Squeezed> {
        if self.rested < self.rest || bytes.len() < WORTHWHILE {
            self.rested += 1;
            return None;
        }
        let new = || Box::new(Squeezed { quads: [[0; 4]; QUADS], dropped: [0; QUADS] });
        let block = self.block.get_or_insert_with(new);
        let (bytes, room) =
            (&bytes[..bytes.len().min(u16::MAX.into())], MAX_BLOCK / 4 + QUAD_GROUP);
        let kept =
            drop_blank_quads(bytes, spaces, &mut block.quads[..room], &mut block.dropped[..room]);
        let filled = 4 * kept >= MAX_BLOCK;
        let repaid = filled && block.length() >= WORTHWHILE;
        self.rest = if repaid { 0 } else { (2 * self.rest + 1).min(MAX_REST) };
        self.rested = 0;
        filled.then_some(&**block)
    }
}

impl Squeezed {
    pub(super) fn bytes(&self) -> &[u8] {
        &self.quads.as_flattened()[..MAX_BLOCK]
    }

    /// For each four bytes of the block, how many were dropped before them.
    pub(super) fn dropped(&self) -> &[u32] {
        &self.dropped[..MAX_BLOCK / 4]
    }

    /// How much input the block stands for.
    pub(super) fn length(&self) -> usize {
        MAX_BLOCK + self.dropped[MAX_BLOCK / 4 - 1] as usize
    }
}
