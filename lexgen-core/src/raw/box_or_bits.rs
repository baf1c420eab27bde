//! One word that is a box, or else a number that needs no heap.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ptr::{self, NonNull};

/// An odd address is a number, shifted left by one. Any other is a `Box<T>` that this owns.
pub struct BoxOrBits<T>(NonNull<()>, PhantomData<Box<T>>);

// SAFETY: it holds no more than a `Box<T>` does.
unsafe impl<T: Send> Send for BoxOrBits<T> {}
// SAFETY: likewise.
unsafe impl<T: Sync> Sync for BoxOrBits<T> {}

impl<T> BoxOrBits<T> {
    #[inline]
    pub fn boxed(value: T) -> Self {
        const { assert!(align_of::<T>() >= 2) };
        BoxOrBits(NonNull::from(Box::leak(Box::new(value))).cast(), PhantomData)
    }

    /// `None` if the number does not fit.
    #[inline]
    pub fn bits(bits: u64) -> Option<Self> {
        let address = usize::try_from(bits).ok()?.checked_mul(2)? | 1;
        Some(BoxOrBits(NonNull::new(ptr::without_provenance_mut(address))?, PhantomData))
    }

    /// The box's value, or else the number.
    #[inline]
    pub fn get(&self) -> Result<&T, u64> {
        let address = self.0.as_ptr().addr();
        if address & 1 == 1 {
            return Err(address as u64 >> 1);
        }
        // SAFETY: an even address is that of the box, which lives as long as `self`.
        Ok(unsafe { self.0.cast().as_ref() })
    }

    #[inline]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        // SAFETY: as in `get`, and nothing else has the box.
        self.get().is_ok().then(|| unsafe { self.0.cast().as_mut() })
    }

    #[inline(never)]
    fn free(address: NonNull<()>) {
        // SAFETY: only `drop` calls this, for the box that it owns.
        drop(unsafe { Box::from_raw(address.cast::<T>().as_ptr()) });
    }
}

impl<T: Clone> Clone for BoxOrBits<T> {
    fn clone(&self) -> Self {
        match self.get() {
            Ok(value) => BoxOrBits::boxed(value.clone()),
            Err(_) => BoxOrBits(self.0, PhantomData),
        }
    }
}

impl<T> Drop for BoxOrBits<T> {
    #[inline]
    fn drop(&mut self) {
        if self.get().is_ok() {
            Self::free(self.0);
        }
    }
}
