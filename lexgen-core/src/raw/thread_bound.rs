//! Lets a value that must stay on its thread travel inside one that need not.

use core::mem::ManuallyDrop;
use std::thread::{self, ThreadId};

/// Only the thread that made it can reach the value. Dropped on any other, it leaks the value.
pub struct ThreadBound<T> {
    value: ManuallyDrop<T>,
    owner: ThreadId,
}

// SAFETY: no other thread reads, writes or drops the value, and thread ids are never reused.
unsafe impl<T> Send for ThreadBound<T> {}
// SAFETY: likewise.
unsafe impl<T> Sync for ThreadBound<T> {}

impl<T> ThreadBound<T> {
    pub fn new(value: T) -> Self {
        ThreadBound { value: ManuallyDrop::new(value), owner: thread::current().id() }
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
        if self.is_at_home() {
            // SAFETY: the value is not used again.
            unsafe { ManuallyDrop::drop(&mut self.value) };
        }
    }
}
