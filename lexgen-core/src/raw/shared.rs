//! A value that a lexer and its clones share, on whichever threads they are.

#[cfg(not(target_has_atomic = "ptr"))]
pub use alloc::rc::Rc as Arc;
#[cfg(target_has_atomic = "ptr")]
pub use alloc::sync::Arc;

/// A value that all clones of this pointer may change. It is `Send` and `Sync` if `T` is `Send`,
/// except on chips that have no compare-and-swap.
#[derive(Debug)]
pub struct Shared<T>(Arc<Mutex<T>>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Shared(Arc::new(Mutex::new(value)))
    }

    /// `work` must not reach this value again.
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        lock(&self.0, work)
    }

    pub fn is_alone(&self) -> bool {
        Arc::strong_count(&self.0) == 1
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(Arc::clone(&self.0))
    }
}

#[cfg(feature = "std")]
type Mutex<T> = std::sync::Mutex<T>;

/// What is shared is a cache or is only read, so a panic leaves it usable.
#[cfg(feature = "std")]
fn lock<T, R>(lock: &Mutex<T>, work: impl FnOnce(&mut T) -> R) -> R {
    work(&mut lock.lock().unwrap_or_else(std::sync::PoisonError::into_inner))
}

#[cfg(all(not(feature = "std"), not(target_has_atomic = "ptr")))]
type Mutex<T> = core::cell::RefCell<T>;

#[cfg(all(not(feature = "std"), not(target_has_atomic = "ptr")))]
fn lock<T, R>(lock: &Mutex<T>, work: impl FnOnce(&mut T) -> R) -> R {
    work(&mut lock.borrow_mut())
}

#[cfg(all(not(feature = "std"), target_has_atomic = "ptr"))]
use spin::{Mutex, lock};

#[cfg(any(test, all(not(feature = "std"), target_has_atomic = "ptr")))]
mod spin {
    use core::cell::UnsafeCell;
    use core::sync::atomic::{AtomicBool, Ordering};

    #[derive(Debug)]
    pub(super) struct Mutex<T> {
        held: AtomicBool,
        value: UnsafeCell<T>,
    }

    // SAFETY: only the thread that has set `held` touches the value.
    unsafe impl<T: Send> Sync for Mutex<T> {}
    impl<T> core::panic::RefUnwindSafe for Mutex<T> {}

    impl<T> Mutex<T> {
        pub(super) fn new(value: T) -> Self {
            Mutex { held: AtomicBool::new(false), value: UnsafeCell::new(value) }
        }
    }

    /// Lets go on a panic too.
    struct Guard<'a>(&'a AtomicBool);

    impl Drop for Guard<'_> {
        fn drop(&mut self) {
            self.0.store(false, Ordering::Release);
        }
    }

    pub(super) fn lock<T, R>(lock: &Mutex<T>, work: impl FnOnce(&mut T) -> R) -> R {
        while lock.held.swap(true, Ordering::Acquire) {
            core::hint::spin_loop();
        }
        let _guard = Guard(&lock.held);
        // SAFETY: this thread has set `held`, and clears it only after the borrow has ended.
        work(unsafe { &mut *lock.value.get() })
    }

    #[test]
    fn no_update_is_lost() {
        let (count, rounds) = (Mutex::new(0), if cfg!(miri) { 50 } else { 10_000 });
        std::thread::scope(|scope| {
            for _ in 0..2 {
                scope.spawn(|| (0..rounds).for_each(|_| lock(&count, |count| *count += 1)));
            }
        });
        assert_eq!(lock(&count, |count| *count), 2 * rounds);
    }
}
