//! One allocation for everything that an engine seldom needs, apart from its state and its line
//! index.

use alloc::boxed::Box;
use core::cell::OnceCell;
use core::mem::ManuallyDrop;

use lexgen_core::groups::Captures;
use lexgen_core::scanner::Barrier;

use super::extension::Extension;
use super::record::Record;
use crate::state::{Caches, Limits};

/// The allocation is made on first need.
pub(super) struct Heap(ManuallyDrop<OnceCell<Box<Allocation>>>);

/// It carries its own destructor, so that a program which never allocates it does not link that
/// code.
struct Allocation {
    parts: HeapParts,
    free: fn(Box<Allocation>),
}

impl Allocation {
    fn of(parts: HeapParts) -> Box<Self> {
        Box::new(Allocation { parts, free: drop })
    }
}

#[derive(Default)]
pub(super) struct HeapParts {
    pub(super) limits: Limits,
    pub(super) caches: Caches,
    pub(super) record: Record,
    pub(super) scratch: Scratch,
}

/// Data for the scan or the match that is under way. A clone does not get it.
#[derive(Default)]
pub(super) struct Scratch {
    /// Where the window of a narrow fast path ends.
    pub(super) window_end: usize,
    pub(super) captures: Option<Box<Captures>>,
    /// Only a stream that has run dry has an extension between two calls.
    pub(super) extension: Option<Box<Extension>>,
    /// Where the regex's own match ended, in the last token that was extended.
    pub(super) extended_from: usize,
    /// Where a stream was last flushed.
    pub(super) barrier: Option<Box<Barrier>>,
    #[cfg(feature = "document")]
    pub(super) was_position_read: core::cell::Cell<bool>,
}

impl Heap {
    #[inline]
    pub(super) const fn none() -> Self {
        Heap(ManuallyDrop::new(OnceCell::new()))
    }

    /// Does not allocate if the parts hold nothing that a new engine would lack.
    pub(super) fn of(parts: HeapParts) -> Self {
        let is_needed = parts.limits != Limits::DEFAULT
            || parts.caches.has_scanners()
            || !parts.record.is_empty();
        if is_needed { Heap::always(parts) } else { Heap::none() }
    }

    pub(super) fn always(parts: HeapParts) -> Self {
        Heap(ManuallyDrop::new(OnceCell::from(Allocation::of(parts))))
    }

    #[inline]
    pub(super) fn get(&self) -> Option<&HeapParts> {
        self.0.get().map(|it| &it.parts)
    }

    #[inline]
    pub(super) fn get_mut(&mut self) -> Option<&mut HeapParts> {
        self.0.get_mut().map(|it| &mut it.parts)
    }

    #[inline]
    pub(super) fn parts(&self) -> &HeapParts {
        self.get().unwrap_or_else(|| self.make())
    }

    #[inline]
    pub(super) fn parts_mut(&mut self) -> &mut HeapParts {
        self.parts();
        self.get_mut().expect("it has just been made")
    }

    #[inline]
    pub(super) fn limits(&self) -> Limits {
        self.get().map_or(Limits::DEFAULT, |parts| parts.limits)
    }

    #[cold]
    #[inline(never)]
    fn make(&self) -> &HeapParts {
        // The cell is empty, so `set` returns nothing to drop. Forgetting its result saves the code
        // for that drop.
        core::mem::forget(self.0.set(Allocation::of(HeapParts::default())));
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
