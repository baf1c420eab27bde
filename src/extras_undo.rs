//! What the callbacks that ran during a peek have done to the extras.

#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum ExtrasUndo<X> {
    /// No callback that can reach them has run.
    Untouched,
    /// The extras as they were before the first.
    Saved(X),
    /// They were not saved, so what was done to them stands.
    Standing,
}

/// An [`ExtrasUndo`], or `()` where there are no extras.
#[doc(hidden)]
pub trait UndoSlot<X> {
    const EMPTY: Self;
    fn get(&self) -> Option<&ExtrasUndo<X>>;
    fn get_mut(&mut self) -> Option<&mut ExtrasUndo<X>>;

    #[inline(always)]
    fn take(&mut self) -> ExtrasUndo<X> {
        match self.get_mut() {
            Some(undo) => core::mem::replace(undo, ExtrasUndo::Untouched),
            None => ExtrasUndo::Untouched,
        }
    }
}

impl<X> UndoSlot<X> for () {
    const EMPTY: Self = ();

    #[inline(always)]
    fn get(&self) -> Option<&ExtrasUndo<X>> {
        None
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut ExtrasUndo<X>> {
        None
    }
}

impl<X> UndoSlot<X> for ExtrasUndo<X> {
    const EMPTY: Self = ExtrasUndo::Untouched;

    #[inline(always)]
    fn get(&self) -> Option<&ExtrasUndo<X>> {
        Some(self)
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut ExtrasUndo<X>> {
        Some(self)
    }
}
