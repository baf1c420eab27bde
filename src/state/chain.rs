//! A stack that clones in constant time, by sharing all that lies below its top.

use lexgen_core::raw::Arc;

#[derive(Debug)]
pub(crate) struct Chain<T>(Option<Arc<Link<T>>>);

#[derive(Debug)]
struct Link<T> {
    value: T,
    length: usize,
    below: Chain<T>,
}

impl<T> Chain<T> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    pub(crate) fn top(&self) -> Option<&T> {
        self.0.as_ref().map(|link| &link.value)
    }

    pub(crate) fn push(&mut self, value: T) {
        let (length, below) = (self.len() + 1, core::mem::take(self));
        self.0 = Some(Arc::new(Link { value, length, below }));
    }

    pub(crate) fn drop_top(&mut self) {
        *self = self.0.as_ref().map(|link| link.below.clone()).unwrap_or_default();
    }

    /// Iterates from the top down.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        core::iter::successors(self.0.as_ref(), |link| link.below.0.as_ref())
            .map(|link| &link.value)
    }

    /// Whether one is a clone of the other.
    pub(crate) fn is(&self, other: &Self) -> bool {
        self.matches(other, |_, _| false)
    }

    /// Whether `same` holds for each pair of values. It stops at the first link that both share.
    pub(crate) fn matches(&self, other: &Self, same: impl Fn(&T, &T) -> bool) -> bool {
        let (mut ours, mut theirs) = (self, other);
        while let (Some(a), Some(b)) = (&ours.0, &theirs.0) {
            if Arc::ptr_eq(a, b) {
                return true;
            }
            if a.length != b.length || !same(&a.value, &b.value) {
                return false;
            }
            (ours, theirs) = (&a.below, &b.below);
        }
        ours.len() == theirs.len()
    }
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Chain(None)
    }
}

impl<T> Clone for Chain<T> {
    fn clone(&self) -> Self {
        Chain(self.0.clone())
    }
}

/// Drops the links in a loop. The compiler's own code would recurse as deep as the chain is long.
impl<T> Drop for Chain<T> {
    #[inline(never)]
    fn drop(&mut self) {
        while let Some(mut link) = self.0.take().and_then(Arc::into_inner) {
            self.0 = link.below.0.take();
        }
    }
}
