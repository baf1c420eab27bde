//! Holds an allocation that most lexers never make.

use core::cell::OnceCell;
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// A pointer that may be absent.
pub(crate) trait Optional: Default {
    fn is_present(&self) -> bool;
}

impl<T> Optional for Option<T> {
    #[inline]
    fn is_present(&self) -> bool {
        self.is_some()
    }
}

impl<T> Optional for OnceCell<T> {
    #[inline]
    fn is_present(&self) -> bool {
        self.get().is_some()
    }
}

/// Makes the drop of an optional pointer one test and a call. The compiler then inlines the drop of a
/// whole lexer, which matters to a parser that makes a clone at every token.
#[derive(Clone, Debug, Default)]
pub(crate) struct OutOfLineDrop<P: Optional>(ManuallyDrop<P>);

impl<P: Optional> Drop for OutOfLineDrop<P> {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn free<P: Default>(pointer: &mut P) {
            *pointer = P::default();
        }

        if self.0.is_present() {
            free::<P>(&mut self.0);
        }
    }
}

impl<P: Optional> Deref for OutOfLineDrop<P> {
    type Target = P;

    #[inline(always)]
    fn deref(&self) -> &P {
        &self.0
    }
}

impl<P: Optional> DerefMut for OutOfLineDrop<P> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut P {
        &mut self.0
    }
}
