//! The one allocation for all that an engine seldom needs, apart from its state's.

use alloc::boxed::Box;
use core::cell::OnceCell;
use core::mem::ManuallyDrop;

use lexgen_core::groups::Captures;

use super::extension::Extension;
use super::record::Record;
use crate::state::{Limits, Memory};

/// It is made on first need.
pub(super) struct Heap(ManuallyDrop<OnceCell<Box<Allocation>>>);

/// It carries its destructor, so that a program which never makes one does not link that.
struct Allocation {
    parts: Parts,
    free: fn(Box<Allocation>),
}

impl Allocation {
    fn of(parts: Parts) -> Box<Self> {
        Box::new(Allocation { parts, free: drop })
    }
}

#[derive(Default)]
pub(super) struct Parts {
    pub(super) limits: Limits,
    pub(super) memory: Memory,
    pub(super) record: Record,
    pub(super) scratch: Scratch,
}

/// What belongs to the scan or the match under way. No other lexer gets it.
#[derive(Default)]
pub(super) struct Scratch {
    /// Where the window of a narrow fast path ends.
    pub(super) window_end: usize,
    pub(super) captures: Option<Box<Captures>>,
    /// Only a stream has one between calls.
    pub(super) extension: Option<Box<Extension>>,
    /// Where the regex's own match ended, in the last token that was extended.
    pub(super) extended_from: usize,
    #[cfg(feature = "document")]
    pub(super) was_position_read: core::cell::Cell<bool>,
}

impl Heap {
    #[inline]
    pub(super) const fn none() -> Self {
        Heap(ManuallyDrop::new(OnceCell::new()))
    }

    /// None, if the parts say nothing that a new engine would not.
    pub(super) fn of(parts: Parts) -> Self {
        let is_needed = parts.limits != Limits::DEFAULT
            || parts.memory.has_scanners()
            || !parts.record.is_empty();
        if is_needed { Heap::always(parts) } else { Heap::none() }
    }

    pub(super) fn always(parts: Parts) -> Self {
        Heap(ManuallyDrop::new(OnceCell::from(Allocation::of(parts))))
    }

    #[inline]
    pub(super) fn get(&self) -> Option<&Parts> {
        self.0.get().map(|it| &it.parts)
    }

    #[inline]
    pub(super) fn get_mut(&mut self) -> Option<&mut Parts> {
        self.0.get_mut().map(|it| &mut it.parts)
    }

    #[inline]
    pub(super) fn parts(&self) -> &Parts {
        self.get().unwrap_or_else(|| self.make())
    }

    #[inline]
    pub(super) fn parts_mut(&mut self) -> &mut Parts {
        self.parts();
        self.get_mut().expect("it has just been made")
    }

    #[inline]
    pub(super) fn limits(&self) -> Limits {
        self.get().map_or(Limits::DEFAULT, |parts| parts.limits)
    }

    #[cold]
    #[inline(never)]
    fn make(&self) -> &Parts {
        // The cell is empty. To say that nothing is dropped spares a copy of the code for that.
        core::mem::forget(self.0.set(Allocation::of(Parts::default())));
        self.get().expect("it has just been set")
    }
}

impl Drop for Heap {
    #[inline]
    fn drop(&mut self) {
        if let Some(allocation) = self.0.take() {
            (allocation.free)(allocation);
        }
    }
}
