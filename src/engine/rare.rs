//! What most short texts never need, and a lexer makes on first use.

use alloc::boxed::Box;
use core::cell::{Cell, OnceCell, RefCell};
use core::mem::ManuallyDrop;

use lexgen_core::groups::Captures;
use lexgen_core::lanes::Lanes;
use lexgen_core::nfa::RuleId;
use lexgen_core::scanner::Scanner;

use super::extension::Extension;
use super::lines::Signposts;
use super::stack::{Frames, Stack};
use super::tail::Tail;
use crate::location::Position;

/// Its drop is one test that the compiler can inline, since lexers and their clones come and go.
#[derive(Debug)]
pub(super) struct RareCell(ManuallyDrop<OnceCell<Box<Rare>>>);

impl RareCell {
    #[allow(clippy::declare_interior_mutable_const, reason = "each use is a new cell")]
    pub(super) const EMPTY: RareCell = RareCell(ManuallyDrop::new(OnceCell::new()));

    pub(super) fn of(rare: Box<Rare>) -> Self {
        RareCell(ManuallyDrop::new(OnceCell::from(rare)))
    }

    #[inline(always)]
    pub(super) fn get(&self) -> Option<&Rare> {
        #[allow(clippy::manual_map, reason = "no call in a debug build")]
        match self.0.get() {
            Some(rare) => Some(rare),
            None => None,
        }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self) -> Option<&mut Box<Rare>> {
        self.0.get_mut()
    }

    #[inline]
    pub(super) fn get_or_make(&self) -> &Rare {
        #[cold]
        fn make() -> Box<Rare> {
            Box::default()
        }
        self.0.get_or_init(make)
    }
}

impl Drop for RareCell {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn free(_: Option<Box<Rare>>) {}

        if self.0.get().is_some() {
            free(self.0.take());
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Rare {
    pub(super) lanes: Lanes,
    pub(super) scanner: Scanner,
    pub(super) stack: RefCell<Stack>,
    /// Where the next scan starts, if not simply at the span's end.
    pub(super) parked: Option<Standpoint>,
    /// The start of the match whose emitted tokens are coming out.
    pub(super) emitted_from: Option<usize>,
    pub(super) undo: Undo,
    pub(super) settings: Settings,
    pub(super) stalls: Stalls,
    pub(super) signposts: RefCell<Signposts>,
    pub(super) tail: RefCell<Tail>,
    pub(super) captures: Option<Box<Captures>>,
    /// Only a stream has one between calls.
    pub(super) extension: Option<Box<Extension>>,
    /// Bytes counted for lines or copied.
    pub(super) side_steps: Cell<u64>,
    #[cfg(feature = "document")]
    pub(super) has_told_a_place: Cell<bool>,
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
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub(super) are_changed: bool,
    pub(super) max_token: usize,
    pub(super) max_depth: usize,
    /// From `with_origin`.
    pub(super) origin: Position,
}

/// How many matches at one offset were given back whole.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stalls {
    pub(super) at: usize,
    pub(super) count: u32,
}

impl Settings {
    pub(super) const DEFAULT: Settings = Settings {
        are_changed: false,
        max_token: usize::MAX,
        max_depth: 65_536,
        origin: Position::START,
    };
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
    pub(super) fn settings_mut(&mut self) -> &mut Settings {
        self.settings.are_changed = true;
        &mut self.settings
    }

    /// Whether no location before the current item's may be asked for.
    #[inline]
    pub(super) fn is_unpinned(&self) -> bool {
        self.emitted_from.is_none() && self.stack.borrow().is_settled()
    }

    /// Whether a clone that goes on from `cursor` needs none of this but the stack.
    #[inline]
    pub(super) fn is_only_a_stack(&self, cursor: usize) -> bool {
        self.parked.is_none()
            && self.emitted_from.is_none()
            && !self.settings.are_changed
            && (self.stalls.count == 0 || self.stalls.at < cursor)
            && !self.scanner.remembers(cursor)
    }

    pub(super) fn of_stack(frames: Frames) -> Box<Self> {
        let mut rare = Box::<Rare>::default();
        *rare.stack.get_mut() = Stack::of(frames);
        rare
    }

    /// A clone's, made in constant time. `frames` is the stack.
    pub(super) fn fork(&self, frames: Frames, cursor: usize) -> Box<Self> {
        let mut fork = Rare::of_stack(frames);
        fork.lanes = Lanes::resting_at(cursor);
        fork.scanner = self.scanner.fork();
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

    pub(super) fn steps(&self) -> u64 {
        self.lanes.steps() + self.scanner.steps()
    }
}
