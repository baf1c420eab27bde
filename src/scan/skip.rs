//! Skips text through a given byte, without lexing it.
//!
//! If a stream does not have that byte yet, the skip stays in the state and goes on whenever more input
//! arrives. No scan runs until it is over.

use super::Engine;
use crate::state::Phase;
use crate::text::Context;
use crate::text::bom::{self, Bom};

impl Engine {
    /// Skips from the end of the item last returned. There must be no peek.
    pub(crate) fn skip_through(&mut self, cx: &Context, byte: u8) {
        match self.state.phase() {
            Phase::Unclosed | Phase::Done | Phase::Failed => return,
            Phase::TooLong => self.state.set_phase(Phase::Running),
            Phase::Start | Phase::Running | Phase::Reopened => {}
        }
        self.drop_extension();
        self.state_mut().abandon_next_item();
        if self.state.is_skipping() || !self.try_to_skip(cx, byte) {
            self.state_mut().queue_skip(byte);
        }
        self.open_fast_path(&self.context_again(cx));
    }

    /// Goes on with the skips that wait for input.
    #[cold]
    pub(crate) fn continue_skipping(&mut self, cx: &Context) {
        if self.state.phase().is_over() {
            return;
        }
        // A peek has scanned nothing while a skip waits, and must not undo the skip.
        self.take_peeked();
        while let Some(byte) = self.state.next_skip() {
            if !self.try_to_skip(cx, byte) {
                break;
            }
            self.state_mut().finish_skip();
        }
        self.open_fast_path(&self.context_again(cx));
    }

    /// Skips as far as the bytes at hand allow, and returns whether the skip is over.
    fn try_to_skip(&mut self, cx: &Context, byte: u8) -> bool {
        if self.state.phase() == Phase::Start {
            match bom::find(cx.automaton, &cx.input) {
                Err(_) => return false,
                // The next scan reports the encoding, which ends lexing.
                Ok(Some(Bom::Foreign { .. })) => return true,
                Ok(_) => drop(self.pass_bom(cx)),
            }
        }
        let cx = self.context_again(cx);
        let from = self.span().end.max(cx.input.origin);
        // A skip never stops inside a character, where lines could not be counted.
        let end = cx.whole_end().max(from);
        let found = cx.input.get(from..end).iter().position(|&other| other == byte);
        let to = found.map_or(end, |index| cx.ceiling(from + index + 1));
        self.set_span(to..to);
        if to > from {
            self.state.set_phase(Phase::Running);
        }
        if let Some(parts) = self.heap.get_mut() {
            parts.caches.scanner.pass_to(cx.automaton, &cx.input, to);
        }
        found.is_some() || cx.input.finished
    }

    /// `cx` with the origin moved past a byte-order mark that has been found since `cx` was made.
    fn context_again<'a>(&self, cx: &Context<'a>) -> Context<'a> {
        let mut cx = *cx;
        cx.input.origin = cx.input.origin.max(self.bom_length());
        cx
    }
}
