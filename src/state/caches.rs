//! What a lexer has cached about its text. Dropping a cache is always safe, and only costs time.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use lexgen_core::input::Input;
use lexgen_core::nfa::{ModeId, Situation};
use lexgen_core::scanner::Scanner;

use super::{Frames, Tail};
use crate::Span;
use crate::text::Context;

#[derive(Default)]
pub(crate) struct Caches {
    pub(crate) scanner: Scanner,
    /// The scanners of other enums that have lexed this text after a `morph` or `nested`, and may
    /// again.
    others: Vec<(ScannerKey, Scanner)>,
    /// The text that the last checkpoint carried, if that text was long.
    tail: RefCell<Tail>,
    search: Option<Search>,
    /// The number of bytes copied and of frames searched, for the tests of linear time.
    steps: Cell<u64>,
}

/// A scanner's knowledge holds for one automaton, on a text in memory that ends at one offset.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ScannerKey {
    automaton: usize,
    end: usize,
}

impl ScannerKey {
    pub(crate) fn of(cx: &Context) -> Self {
        ScannerKey { automaton: core::ptr::from_ref(cx.automaton).addr(), end: cx.input.end() }
    }
}

/// The last search of the mode stack for a mode without an `#[eof]`.
#[derive(Clone)]
struct Search {
    situation: Situation,
    from: Frames,
    found: Frames,
}

impl Caches {
    pub(crate) fn has_scanners(&self) -> bool {
        !self.scanner.is_blank() || !self.others.is_empty()
    }

    /// The caches for a clone, which goes on from `offset`.
    pub(crate) fn fork(&self, offset: usize) -> Self {
        let others = self.others.iter().filter(|other| other.1.remembers(offset));
        Caches {
            scanner: self.scanner.fork(offset),
            others: others.map(|(key, scanner)| (*key, scanner.fork(offset))).collect(),
            tail: self.tail.clone(),
            search: self.search.clone(),
            steps: self.steps.clone(),
        }
    }

    /// Moves the scanners out, into the caches of a lexer that goes on from `offset` with other
    /// rules.
    pub(crate) fn hand_over(&mut self, from: ScannerKey, to: ScannerKey, offset: usize) -> Self {
        let mut others = core::mem::take(&mut self.others);
        if !self.scanner.is_blank() {
            others.push((from, core::mem::take(&mut self.scanner)));
        }
        others.retain(|(key, scanner)| offset < key.end && scanner.remembers(offset));
        let index = others.iter().position(|other| other.0 == to);
        let scanner = index.map(|index| others.swap_remove(index).1).unwrap_or_default();
        Caches { scanner, others, ..Caches::default() }
    }

    pub(crate) fn take_scanners(&mut self, other: Caches) {
        (self.scanner, self.others) = (other.scanner, other.others);
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps.get()
    }

    /// The text of a span. Only the part that the last call did not cover is copied.
    pub(crate) fn tail(&self, input: &Input, span: Span) -> Tail {
        let mut tail = self.tail.borrow_mut();
        let copied = tail.cover(input, span);
        self.steps.set(self.steps.get() + copied as u64);
        tail.clone()
    }

    /// The stack up to the highest frame that lies on a mode without an `#[eof]`. A parser that peeks
    /// and pops at the end of the input asks again and again, so the search stops at the first frame that
    /// the last search has passed.
    pub(crate) fn find_unclosed(
        &mut self,
        frames: Frames,
        situation: Situation,
        has_eof: impl Fn(ModeId) -> bool,
    ) -> Frames {
        let mut last = self.search.take().filter(|last| last.situation == situation);
        let mut found = frames.clone();
        while found.top().is_some_and(|top| has_eof(top.below)) {
            *self.steps.get_mut() += 1;
            match last.as_mut().and_then(|last| last.answer_for(&found)) {
                Some(answer) => found = answer,
                None => found.drop_top(),
            }
        }
        self.search = Some(Search { situation, from: frames, found: found.clone() });
        found
    }
}

impl Search {
    /// What this search has found below `frames`, if it has passed them.
    fn answer_for(&mut self, frames: &Frames) -> Option<Frames> {
        while self.from.len() > frames.len() {
            self.from.drop_top();
        }
        (self.found.len() < frames.len() && self.from.is(frames)).then(|| self.found.clone())
    }
}
