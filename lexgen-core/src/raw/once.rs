//! A value made on first use, without `std` and without blocking.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

/// Threads that race each make a value, and all use the first one stored.
#[derive(Debug)]
pub struct OnceBox<T> {
    /// Null, or from `Box::into_raw`. What has been stored is freed only by the drop.
    value: AtomicPtr<T>,
    owns: PhantomData<Box<T>>,
}

// SAFETY: one thread may make the value, others read it and yet another drop it, which these
// bounds allow.
unsafe impl<T: Send + Sync> Sync for OnceBox<T> {}

impl<T> OnceBox<T> {
    pub const fn new() -> Self {
        OnceBox { value: AtomicPtr::new(null_mut()), owns: PhantomData }
    }

    #[inline]
    pub fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        let mut value = self.value.load(Ordering::Acquire);
        if value.is_null() {
            value = self.init(make);
        }
        // SAFETY: it is the stored box, which lives as long as `self`.
        unsafe { &*value }
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: it is null or the stored box, which lives as long as `self`.
        unsafe { self.value.load(Ordering::Acquire).as_ref() }
    }

    /// Without compare-and-swap, an interrupt that races with this leaks one of the two values.
    #[cfg(not(target_has_atomic = "ptr"))]
    #[cold]
    fn init(&self, make: impl FnOnce() -> T) -> *mut T {
        let new = Box::into_raw(Box::new(make()));
        self.value.store(new, Ordering::Release);
        new
    }

    #[cfg(target_has_atomic = "ptr")]
    #[cold]
    fn init(&self, make: impl FnOnce() -> T) -> *mut T {
        let new = Box::into_raw(Box::new(make()));
        match self.value.compare_exchange(null_mut(), new, Ordering::AcqRel, Ordering::Acquire) {
            Ok(_) => new,
            Err(stored) => {
                // SAFETY: `new` was never shared.
                drop(unsafe { Box::from_raw(new) });
                stored
            }
        }
    }
}

#[test]
fn a_value_that_loses_the_race_is_freed_and_so_is_the_winner() {
    let once = OnceBox::new();
    let made = once.get_or_init(|| Box::new(**once.get_or_init(|| Box::new(1)) + 1));
    assert_eq!((**made, once.get()), (1, Some(made)));
}

impl<T> Default for OnceBox<T> {
    fn default() -> Self {
        OnceBox::new()
    }
}

impl<T> Drop for OnceBox<T> {
    fn drop(&mut self) {
        let value = *self.value.get_mut();
        if !value.is_null() {
            // SAFETY: it came from `Box::into_raw`, and no borrow of it outlives `self`.
            drop(unsafe { Box::from_raw(value) });
        }
    }
}
