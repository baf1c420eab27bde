//! Recognizes a boxed trait object again, without borrowing it.

/// The address of a value, and for a trait object its type. The address alone could belong to a later
/// allocation. It is `Send` and `Sync`, which a raw pointer is not.
#[derive(Debug)]
pub struct Identity<T: ?Sized>(*const T);

// SAFETY: the pointer is only ever compared.
unsafe impl<T: ?Sized> Send for Identity<T> {}
// SAFETY: the pointer is only ever compared.
unsafe impl<T: ?Sized> Sync for Identity<T> {}

impl<T: ?Sized> Identity<T> {
    pub fn of(value: &T) -> Self {
        Identity(value)
    }

    pub fn is(&self, value: &T) -> bool {
        core::ptr::eq(self.0, value)
    }
}
