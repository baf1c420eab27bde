//! Takes one value out of a constant array, whether or not it is `Copy`.

use core::mem::ManuallyDrop;

/// The value at `index`; the others are forgotten. Once inlined, this is one load from the constant.
#[inline(always)]
pub fn pick<T, const N: usize>(values: [Option<T>; N], index: usize) -> Option<T> {
    let values = ManuallyDrop::new(values);
    // SAFETY: this function owns the array, and neither uses nor drops it afterwards.
    unsafe { core::ptr::read(values.get(index)?) }
}
