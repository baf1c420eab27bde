//! The effects of a callback that decide what becomes of its token.

use crate::error::ErrorSlot;
use crate::scan::{Engine, Fault};
use crate::text::Context;

#[derive(Clone, Copy)]
pub(super) struct Effects {
    /// The end of the match before any was given back.
    pub(super) full_end: Option<usize>,
    pub(super) changed_mode: bool,
    /// The text begins the next token.
    pub(super) is_kept: bool,
    /// An error takes the token's place, whatever the callback returns.
    pub(super) has_failed: bool,
    /// A push or a pop was refused, and so are any further changes of mode.
    pub(super) is_refused: bool,
    /// Lexing ends with that error.
    pub(super) is_fatal: bool,
}

impl Effects {
    pub(super) const NONE: Effects = Effects {
        full_end: None,
        changed_mode: false,
        is_kept: false,
        has_failed: false,
        is_refused: false,
        is_fatal: false,
    };

    /// Handles a match that was given back whole. If lexing it again might never end, the match is
    /// restored and becomes an error. `start` is where the match's own text begins.
    #[inline(never)]
    pub(super) fn ensure_progress(
        self,
        engine: &mut Engine,
        cx: &Context,
        start: usize,
        error: ErrorSlot,
    ) {
        let Some(full_end) = self.full_end.filter(|_| engine.span().end == start) else { return };
        if !self.has_failed && self.changed_mode && engine.may_stall() {
            return;
        }
        engine.set_end(full_end);
        if !self.has_failed {
            report(engine, cx, Fault::NoProgress { start }, error);
        }
    }
}

#[cold]
pub(super) fn report(engine: &Engine, cx: &Context, fault: Fault, error: ErrorSlot) {
    match error {
        ErrorSlot::Located(slot) => *slot = Some(engine.report(cx, fault)),
        ErrorSlot::Own(slot) => slot.fill(&mut ()),
    }
}
