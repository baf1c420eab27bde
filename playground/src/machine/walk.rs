//! Lexes a text by plain longest match. Offsets count symbols.

use std::ops::Range;

use lexgen_core::dfa::{DfaStateId, Symbol, Unit};

use super::{Frame, Machine, Output};

/// One run of the DFA, and what came of it.
pub(crate) struct Scan<'m> {
    pub(crate) span: Range<usize>,
    /// The start, and the state after each symbol that was read.
    pub(crate) path: Vec<DfaStateId>,
    /// The last state that accepted, if any did.
    pub(crate) accepted: Option<DfaStateId>,
    pub(crate) output: &'m Output,
    /// It is a part of a run of unmatched text.
    pub(crate) merges: bool,
    /// The top of the stack afterwards.
    pub(crate) top: Frame,
}

/// A token or an error.
#[derive(Debug, PartialEq)]
pub(crate) struct Item<'m> {
    pub(crate) output: &'m Output,
    pub(crate) span: Range<usize>,
}

impl Machine {
    pub(crate) fn symbols(&self, text: &[u8]) -> Vec<Symbol> {
        match self.dfa.unit {
            Unit::Char => String::from_utf8_lossy(text).chars().map(Symbol::from).collect(),
            Unit::Byte => text.iter().copied().map(Symbol::from).collect(),
        }
    }

    pub(crate) fn scans(&self, text: &[Symbol]) -> impl Iterator<Item = Scan<'_>> {
        let mut stack = vec![Frame::FIRST];
        let mut start = usize::from(text.first().is_some_and(|&first| self.passes(first)));
        std::iter::from_fn(move || {
            let scan = (start < text.len()).then(|| self.scan(text, start, &mut stack))?;
            start = scan.span.end;
            Some(scan)
        })
    }

    fn scan(&self, text: &[Symbol], start: usize, stack: &mut Vec<Frame>) -> Scan<'_> {
        let mode = stack[stack.len() - 1].mode;
        let (mut state, mut best) = (self.start(mode), None);
        let mut path = vec![state];
        for &symbol in &text[start..] {
            let next = self.dfa.column_of(symbol).and_then(|it| self.dfa.follow(state, it));
            let Some(next) = next else { break };
            state = next;
            best = self.accept(state).map(|accept| (path.len(), state, accept)).or(best);
            path.push(state);
        }
        let merges = best.is_none() && self.modes[mode].merges;
        let (length, output) = match best {
            Some((length, _, accept)) => (length, self.act(accept, stack)),
            None => {
                let read = &text[start..start + path.len() - 1];
                let covered = read.iter().take_while(|&&it| !merges && self.error_spans(it));
                (covered.count().max(1), &self.modes[mode].unmatched)
            }
        };
        let (accepted, top) = (best.map(|best| best.1), stack[stack.len() - 1]);
        Scan { span: start..start + length, path, accepted, output, merges, top }
    }

    pub(crate) fn items(&self, text: &[Symbol]) -> Vec<Item<'_>> {
        let mut items = Vec::<Item>::new();
        let (mut kept_from, mut is_in_run, mut top) = (None, false, Frame::FIRST);
        for Scan { span, output, merges, top: next_top, .. } in self.scans(text) {
            let start = kept_from.take().unwrap_or(span.start);
            match (output, items.last_mut()) {
                (_, Some(run)) if is_in_run && merges => run.span.end = span.end,
                (Output::More, _) => kept_from = Some(start),
                (Output::Skip, _) => {}
                _ => items.push(Item { output, span: start..span.end }),
            }
            (is_in_run, top) = (merges, next_top);
        }
        for output in self.ending(top, kept_from.is_some()) {
            items.push(Item { output, span: kept_from.take().unwrap_or(text.len())..text.len() });
        }
        items
    }
}
