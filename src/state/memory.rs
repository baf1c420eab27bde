//! What scans have learnt about the text. To forget any of it is safe, and only costs time.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use lexgen_core::input::Input;
use lexgen_core::nfa::{ModeId, Situation};
use lexgen_core::scanner::Scanner;

use super::{Frames, Tail};
use crate::Span;
use crate::text::Context;

#[derive(Default)]
pub(crate) struct Memory {
    pub(crate) scanner: Scanner,
    /// The scanners of other rules that have lexed this text, and may again.
    others: Vec<(Subject, Scanner)>,
    /// The text that the last checkpoint carried, if it was long.
    tail: RefCell<Tail>,
    search: Option<Search>,
    /// The number of bytes copied and of frames searched, for the tests of linear time.
    steps: Cell<u64>,
}

/// What a scanner's memory is true of: some rules, on a text in memory that ends at some offset.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Subject {
    automaton: usize,
    end: usize,
}

impl Subject {
    pub(crate) fn of(cx: &Context) -> Self {
        Subject { automaton: core::ptr::from_ref(cx.automaton).addr(), end: cx.input.end() }
    }
}

/// The last search of a stack for a mode without an `#[eof]`.
#[derive(Clone)]
struct Search {
    situation: Situation,
    from: Frames,
    found: Frames,
}

impl Memory {
    pub(crate) fn has_scanners(&self) -> bool {
        !self.scanner.is_blank() || !self.others.is_empty()
    }

    /// The memory of a clone, which goes on from `offset`.
    pub(crate) fn fork(&self, offset: usize) -> Self {
        let others = self.others.iter().filter(|other| other.1.remembers(offset));
        Memory {
            scanner: self.scanner.fork(offset),
            others: others.map(|(subject, scanner)| (*subject, scanner.fork(offset))).collect(),
            tail: self.tail.clone(),
            search: self.search.clone(),
            steps: self.steps.clone(),
        }
    }

    /// Moves the scanners out, into the memory of a lexer that goes on from `offset` with other rules.
    pub(crate) fn hand_over(&mut self, from: Subject, to: Subject, offset: usize) -> Self {
        let mut others = core::mem::take(&mut self.others);
        if !self.scanner.is_blank() {
            others.push((from, core::mem::take(&mut self.scanner)));
        }
        others.retain(|(subject, scanner)| offset < subject.end && scanner.remembers(offset));
        let index = others.iter().position(|other| other.0 == to);
        let scanner = index.map(|index| others.swap_remove(index).1).unwrap_or_default();
        Memory { scanner, others, ..Memory::default() }
    }

    pub(crate) fn take_scanners(&mut self, other: Memory) {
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
