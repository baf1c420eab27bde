//! An engine for a nested lexer, which counts no line unless it is asked, and what the outer engine
//! takes back from it.

use lexgen_core::automaton::Automaton;
use lexgen_core::nfa::{ModeId, TokenClass};

use super::fast_path::FastPath;
use super::rare::{RareCell, Standpoint};
use super::{Context, Engine, Phase};

impl Engine {
    /// For the rules `to`, from `cursor` on. That is at or past the end of the current item.
    #[inline]
    pub(crate) fn nested(&self, cx: &Context, to: &Automaton, cursor: usize) -> Engine {
        let rare = self.rare.get().and_then(|rare| rare.for_other_rules(cx.automaton, to, cursor));
        let inner = Engine {
            span: cursor..cursor,
            fast_path: FastPath::Closed,
            mode: ModeId(0),
            last: TokenClass::NONE,
            phase: if self.phase == Phase::Start { Phase::Start } else { Phase::Running },
            rare: RareCell::of(rare),
            ..self.copy()
        };
        if to.options.binary != cx.is_binary() {
            inner.move_position(self.locate(cx, cursor));
        } else if let Some(position) = self.signpost_before(cursor) {
            inner.move_position(position);
        }
        inner
    }

    /// The same, where the nested lexer's text begins only at `start`.
    #[cold]
    pub(crate) fn nested_in_piece(&self, cx: &Context, start: usize, cursor: usize) -> Engine {
        let inner = Engine { span: cursor..cursor, phase: Phase::Running, ..Engine::unstarted() };
        inner.position.set(self.locate(cx, start));
        inner.is_at_origin.set(true);
        inner
    }

    /// Does for itself what a nested engine has done up to `cursor`, so that the next need not.
    #[inline]
    pub(crate) fn learn_from(
        &mut self,
        cx: &Context,
        inner: &Engine,
        rules: &Automaton,
        cursor: usize,
    ) {
        if inner.position.get().offset() > self.position.get().offset() {
            self.locate(cx, cursor);
        }
        if let Some(theirs) = inner.rare.get().filter(|rare| rare.scanner.remembers(cursor)) {
            self.rare_mut().dormant.put(rules, &theirs.scanner, cursor);
        }
    }

    /// Goes on where a nested engine has stopped. `has_queue` says that emitted tokens come first.
    #[inline]
    pub(crate) fn go_on_from(&mut self, cx: &Context, cursor: usize, has_queue: bool) {
        let at = self.standpoint();
        if has_queue {
            self.rare_mut().parked = Some(Standpoint { cursor: cursor.max(at.cursor), ..at });
        } else if cursor != at.cursor {
            self.jump(cx, cursor);
            self.open_fast_path(cx);
        }
    }
}
