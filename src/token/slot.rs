//! Parts of a lexer that take room only if its rules need them.

/// Either a [`Filled`], which holds a value, or `()`, which takes no room.
#[doc(hidden)]
pub trait Slot<V>: Default {
    fn get(&self) -> Option<&V>;
    fn get_mut(&mut self) -> Option<&mut V>;
}

#[doc(hidden)]
#[derive(Default)]
pub struct Filled<V>(V);

impl<V> Slot<V> for () {
    #[inline(always)]
    fn get(&self) -> Option<&V> {
        None
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut V> {
        None
    }
}

impl<V: Default> Slot<V> for Filled<V> {
    #[inline(always)]
    fn get(&self) -> Option<&V> {
        Some(&self.0)
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut V> {
        Some(&mut self.0)
    }
}
