//! Takes one value out of a constant array, whether or not it is `Copy`.

use core::mem::ManuallyDrop;

/// The value at `index`; the others are forgotten. Inlined, it is one load from the constant.
#[inline(always)]
pub fn pick<T, const N: usize>(values: [T; N], index: usize) -> Option<T> {
    let values = ManuallyDrop::new(values);
    let value = values.get(index)?;
    // SAFETY: this function owns the array, and neither uses nor drops it afterwards.
    Some(unsafe { core::ptr::read(value) })
}
