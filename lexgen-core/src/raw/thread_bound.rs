//! Lets a value that must stay on its thread travel inside one that need not.

use core::mem::ManuallyDrop;
use std::thread::{self, ThreadId};

/// Only the thread that made it can reach the value. Dropped on any other, it leaks a value that is
/// not known to be `Send`.
pub struct ThreadBound<T> {
    value: ManuallyDrop<T>,
    owner: ThreadId,
    is_send: bool,
}

// SAFETY: no other thread reads or writes the value, nor drops it unless it is `Send`. Thread ids
// are never reused.
unsafe impl<T> Send for ThreadBound<T> {}
// SAFETY: likewise.
unsafe impl<T> Sync for ThreadBound<T> {}

impl<T> ThreadBound<T> {
    pub fn new(value: T) -> Self {
        ThreadBound {
            value: ManuallyDrop::new(value),
            owner: thread::current().id(),
            is_send: false,
        }
    }

    /// Any thread may drop this one.
    pub fn sendable(value: T) -> Self
    where
        T: Send,
    {
        let mut bound = ThreadBound::new(value);
        bound.is_send = true;
        bound
    }

    fn is_at_home(&self) -> bool {
        thread::current().id() == self.owner
    }

    pub fn get(&self) -> Option<&T> {
        self.is_at_home().then_some(&*self.value)
    }

    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.is_at_home().then_some(&mut *self.value)
    }
}

impl<T> Drop for ThreadBound<T> {
    fn drop(&mut self) {
        if self.is_send || self.is_at_home() {
            // SAFETY: the value is not used again.
            unsafe { ManuallyDrop::drop(&mut self.value) };
        }
    }
}
