//! A box that is made on first need.

use alloc::boxed::Box;
use core::cell::OnceCell;
use core::mem::ManuallyDrop;

/// Lexers and their clones come and go, so its drop is one test that the compiler can inline.
#[derive(Debug)]
pub(crate) struct OnNeed<T>(ManuallyDrop<OnceCell<Box<T>>>);

impl<T> OnNeed<T> {
    #[inline]
    pub(crate) const fn none() -> Self {
        OnNeed(ManuallyDrop::new(OnceCell::new()))
    }

    pub(crate) fn of(value: Option<Box<T>>) -> Self {
        OnNeed(ManuallyDrop::new(value.map_or_else(OnceCell::new, OnceCell::from)))
    }

    #[inline]
    pub(crate) fn get(&self) -> Option<&T> {
        self.0.get().map(|value| &**value)
    }

    #[inline]
    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        self.0.get_mut().map(|value| &mut **value)
    }
}

impl<T: Default> OnNeed<T> {
    #[inline]
    pub(crate) fn get_or_make(&self) -> &T {
        #[cold]
        #[inline(never)]
        fn make<T: Default>() -> Box<T> {
            Box::default()
        }
        self.0.get_or_init(make)
    }

    #[inline]
    pub(crate) fn get_or_make_mut(&mut self) -> &mut T {
        self.get_or_make();
        self.get_mut().expect("it has just been made")
    }
}

impl<T> Drop for OnNeed<T> {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free<T>(_: Option<Box<T>>) {}

        if self.0.get().is_some() {
            free(self.0.take());
        }
    }
}
