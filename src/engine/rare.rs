//! What most short texts never need, and a lexer makes on first use.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell, RefCell};
use core::mem::ManuallyDrop;

use lexgen_core::groups::Captures;
use lexgen_core::nfa::RuleId;
use lexgen_core::scanner::Scanner;

use super::dormant::Dormant;
use super::end::ClosedModes;
use super::extension::Extension;
use super::lines::Signposts;
use super::replay::Recorded;
use super::stack::{Frames, Stack};
use super::tail::Tail;
use crate::location::Position;

/// Its drop is one test that the compiler can inline, since lexers and their clones come and go.
#[derive(Debug)]
pub(super) struct RareCell(ManuallyDrop<OnceCell<Box<Rare>>>);

impl RareCell {
    #[inline]
    pub(super) const fn none() -> Self {
        RareCell(ManuallyDrop::new(OnceCell::new()))
    }

    pub(super) fn of(rare: Option<Box<Rare>>) -> Self {
        RareCell(ManuallyDrop::new(rare.map_or_else(OnceCell::new, OnceCell::from)))
    }

    #[inline]
    pub(super) fn get(&self) -> Option<&Rare> {
        self.0.get().map(|rare| &**rare)
    }

    #[inline]
    pub(super) fn get_mut(&mut self) -> Option<&mut Rare> {
        self.0.get_mut().map(|rare| &mut **rare)
    }

    #[inline]
    pub(super) fn get_or_make(&self) -> &Rare {
        self.get().unwrap_or_else(|| self.make())
    }

    #[cold]
    #[inline(never)]
    fn make(&self) -> &Rare {
        // The cell is empty. To say that nothing is dropped spares a copy of the code for that.
        core::mem::forget(self.0.set(Box::default()));
        self.get().expect("it has just been set")
    }
}

impl Drop for RareCell {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Option<Box<Rare>>) {}

        if self.0.get().is_some() {
            free(self.0.take());
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Rare {
    /// Where the window of a narrow fast path ends.
    pub(super) window_end: usize,
    pub(super) scanner: Scanner,
    pub(super) dormant: Dormant,
    pub(super) stack: RefCell<Stack>,
    pub(super) closed_modes: Option<ClosedModes>,
    /// Where the next scan starts, if not simply at the span's end.
    pub(super) parked: Option<Standpoint>,
    /// The start of the match whose emitted tokens are coming out.
    pub(super) emitted_from: Option<usize>,
    pub(super) undo: Undo,
    pub(super) settings: Settings,
    /// From `with_origin`, once lines have been counted past it.
    pub(super) origin: Cell<Position>,
    pub(super) stalls: Stalls,
    pub(super) signposts: RefCell<Signposts>,
    pub(super) tail: RefCell<Tail>,
    pub(super) captures: Option<Box<Captures>>,
    /// Only a stream has one between calls.
    pub(super) extension: Option<Box<Extension>>,
    /// How many bytes unfinished extensions have read that were then lexed again.
    pub(super) reread: u64,
    /// Bytes counted for lines or copied.
    pub(super) side_steps: Cell<u64>,
    #[cfg(feature = "document")]
    pub(super) was_position_read: Cell<bool>,
}

/// Where a scan starts, and what goes before it in the item that it is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Standpoint {
    pub(crate) cursor: usize,
    pub(crate) kept: Option<Kept>,
    /// The start of the unmatched text that `#[unmatched(merge)]` has gathered up to the cursor.
    pub(super) unmatched_from: Option<usize>,
}

/// Text that `more` rules have matched, to start the next token with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kept {
    pub(crate) start: usize,
    pub(crate) rule: RuleId,
}

/// What a peek may have changed.
#[derive(Clone, Debug, Default)]
pub(super) struct Undo {
    pub(super) parked: Option<Standpoint>,
    /// Saved before the first push or pop.
    pub(super) frames: Option<Frames>,
    pub(super) reread: u64,
    pub(super) matches: Vec<Recorded>,
    /// The `when` conditions that held after the peek, a bit for each.
    pub(super) switches: u16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Settings {
    pub(super) max_token: usize,
    pub(super) max_depth: usize,
}

/// How many matches at one offset were given back whole.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stalls {
    pub(super) at: usize,
    pub(super) count: u32,
}

impl Settings {
    pub(super) const DEFAULT: Settings = Settings { max_token: usize::MAX, max_depth: 65_536 };
}

impl Default for Settings {
    fn default() -> Self {
        Settings::DEFAULT
    }
}

impl Standpoint {
    pub(super) fn at(cursor: usize) -> Self {
        Standpoint { cursor, kept: None, unmatched_from: None }
    }

    /// Where the next item begins.
    pub(crate) fn item_start(&self) -> usize {
        self.kept.map(|kept| kept.start).or(self.unmatched_from).unwrap_or(self.cursor)
    }
}

impl Rare {
    /// Whether the next item has been begun, or has been emitted already.
    #[inline]
    pub(super) fn is_inside_an_item(&self) -> bool {
        self.parked.is_some()
            || self.emitted_from.is_some()
            || self.extension.is_some()
            || self.scanner.is_waiting()
    }

    /// Forgets all that belongs to the place where the engine stands.
    pub(super) fn leave_item(&mut self) {
        (self.parked, self.emitted_from, self.extension) = (None, None, None);
        (self.closed_modes, self.stalls, self.reread) = (None, Stalls::default(), 0);
    }

    /// Whether a clone that goes on from `cursor` needs any of this.
    pub(super) fn matters_from(&self, cursor: usize) -> bool {
        self.stack.borrow().depth() > 0
            || self.parked.is_some()
            || self.emitted_from.is_some()
            || self.settings != Settings::DEFAULT
            || self.origin.get() != Position::START
            || (self.stalls.count > 0 && self.stalls.at >= cursor)
            || self.closed_modes.is_some()
            || self.reread > 0
            || self.scanner.remembers(cursor)
            || !self.dormant.is_empty()
    }

    /// A clone's, made in constant time. `frames` is the stack.
    pub(super) fn fork(&self, frames: Frames) -> Box<Self> {
        let mut fork = Box::<Rare>::default();
        *fork.stack.get_mut() = Stack::of(frames);
        fork.window_end = self.window_end;
        fork.origin = self.origin.clone();
        fork.scanner = self.scanner.fork();
        fork.dormant = self.dormant.clone();
        fork.closed_modes = self.closed_modes.clone();
        fork.reread = self.reread;
        fork.parked = self.parked;
        fork.emitted_from = self.emitted_from;
        fork.undo = self.undo.clone();
        fork.settings = self.settings;
        fork.stalls = self.stalls;
        fork.signposts = self.signposts.clone();
        fork.tail = self.tail.clone();
        fork.side_steps = self.side_steps.clone();
        fork
    }

    pub(super) fn count_steps(&self, steps: usize) {
        self.side_steps.set(self.side_steps.get() + steps as u64);
    }
}
