//! A copy of the item last returned, for a peek that has skipped too much text to hold all of it.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use lexgen_core::input::Input;

use crate::text::{Checked, Stretch, Text};

#[derive(Default)]
pub(in crate::input) struct LastItem {
    /// Otherwise the engine and the buffer have that item, and the other fields mean nothing.
    is_copied: bool,
    pub(in crate::input) stretch: Stretch,
    bytes: Vec<u8>,
}

impl LastItem {
    #[inline(always)]
    pub(super) fn get(&self) -> Option<&Self> {
        self.is_copied.then_some(self)
    }

    pub(super) fn copy(&mut self, stretch: Stretch, input: Input) {
        input.get(stretch.span.clone()).clone_into(&mut self.bytes);
        (self.is_copied, self.stretch) = (true, stretch);
    }

    #[inline(always)]
    pub(super) fn forget(&mut self) {
        self.is_copied = false;
    }

    #[cold]
    pub(in crate::input) fn text(&self) -> Text<'_> {
        let input = Input { base: self.stretch.span.start, ..Input::whole(&self.bytes) };
        Text { input, checked: Checked::Nothing }
    }
}
