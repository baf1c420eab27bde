//! A value that is cloned only when one of its holders changes it.

use core::ops::Deref;
use core::sync::atomic::{Ordering, fence};

use super::Arc;

/// No `Weak` is ever made of it, so a plain load tells whether it is shared. `Arc::make_mut` would
/// take a compare-and-swap.
#[derive(Debug)]
pub struct CopyOnWrite<T>(Arc<Inner<T>>);

#[derive(Debug)]
struct Inner<T> {
    value: T,
    /// It is behind a pointer so that a program which never makes a value does not link it.
    copy: fn(&T) -> CopyOnWrite<T>,
}

impl<T: Clone> CopyOnWrite<T> {
    pub fn new(value: T) -> Self {
        CopyOnWrite(Arc::new(Inner { value, copy: |value| CopyOnWrite::new(value.clone()) }))
    }

    #[inline]
    pub fn to_mut(&mut self) -> &mut T {
        if Arc::strong_count(&self.0) != 1 {
            self.unshare();
        }
        // Other holders' reads come before the drops that left the count at 1.
        fence(Ordering::Acquire);
        // SAFETY: this is the only holder, and no other can be made while it is borrowed.
        unsafe { &mut (*Arc::as_ptr(&self.0).cast_mut()).value }
    }

    #[cold]
    #[inline(never)]
    fn unshare(&mut self) {
        *self = (self.0.copy)(&self.0.value);
    }
}

impl<T> Clone for CopyOnWrite<T> {
    #[inline]
    fn clone(&self) -> Self {
        CopyOnWrite(Arc::clone(&self.0))
    }
}

impl<T> Deref for CopyOnWrite<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0.value
    }
}

#[test]
fn a_change_shows_to_no_other_holder() {
    let mut first = CopyOnWrite::new(0);
    *first.to_mut() = 1;
    let mut second = first.clone();
    let other = std::thread::spawn(move || {
        *second.to_mut() += 10;
        *second
    });
    *first.to_mut() += 1;
    assert_eq!((*first, other.join().unwrap()), (2, 11));
}
