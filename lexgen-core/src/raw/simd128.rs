//! The vector code for WebAssembly. A module has it only if it is built with the `simd128` feature.

use core::arch::wasm32::*;

use super::byte_classes::{CLASSES, ROW_BITS};
use super::ranges::{CASE_BIT, Range};
use super::{ByteClasses, Masks, Ranges};

pub use super::portable::line_bytes;
pub(crate) use super::portable::select_if_equal;

/// Unoptimized, each vector instruction is a call, and a plain loop is quicker.
pub(crate) const HAS_VECTORS: bool = !cfg!(unoptimized);

#[inline(always)]
fn load(bytes: &[u8]) -> v128 {
    // SAFETY: the slice has 16 bytes, and the load needs no alignment.
    unsafe { v128_load(bytes[..16].as_ptr().cast()) }
}

/// See [`portable::first_outside`](super::portable::first_outside).
#[inline(always)]
pub(crate) fn first_outside(bytes: &[u8; 16], ranges: &Ranges) -> Option<usize> {
    let (bytes, mut any) = (load(bytes), u8x16_splat(0));
    for &Range { first, last, ignores_case } in ranges.list() {
        let bytes = v128_or(bytes, u8x16_splat(if ignores_case { CASE_BIT } else { 0 }));
        let inside = u8x16_le(u8x16_sub(bytes, u8x16_splat(first)), u8x16_splat(last - first));
        any = v128_or(any, inside);
    }
    let outside = if ranges.are_outside { u8x16_bitmask(any) } else { !u8x16_bitmask(any) };
    (outside != 0).then(|| outside.trailing_zeros() as usize)
}

/// See [`portable::classify`](super::portable::classify).
#[inline]
pub(crate) fn classify(text: &[u8], classes: &ByteClasses, mut each: impl FnMut(Masks)) {
    for block in text.chunks_exact(64) {
        let mut masks = [0; CLASSES];
        for (part, bytes) in block.chunks_exact(16).map(load).enumerate() {
            let lower = v128_and(bytes, u8x16_splat(15));
            let row = u8x16_swizzle(load(&ROW_BITS), u8x16_shr(bytes, 4));
            for (columns, mask) in classes.columns.iter().zip(&mut masks) {
                let both = v128_and(u8x16_swizzle(load(columns), lower), row);
                *mask |= u64::from(u8x16_bitmask(u8x16_ne(both, u8x16_splat(0)))) << (16 * part);
            }
        }
        each(masks);
    }
}
