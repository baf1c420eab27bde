//! Runs one rule's code on its match.

use alloc::boxed::Box;

use lexgen_core::automaton::Automaton;
use lexgen_core::nfa::RuleId;
use lexgen_core::raw::Utf8Checker;

use super::{Match, NoToken};
use crate::engine::{Engine, Extender, Matched};
use crate::failure::ErrorForm;
use crate::grammar::Grammar;
use crate::queue::Queue;
use crate::text::Text;

/// All that a [`Match`] is made from. Each rule makes its own, so that the compiler can leave out
/// what that rule's code does not use. The methods give the item, if the match makes one.
#[doc(hidden)]
pub struct Maker<'m, 's, T: Grammar, X> {
    pub(crate) extras: &'m mut X,
    pub(crate) engine: &'m mut Engine,
    pub(crate) queue: &'m mut Option<Box<Queue<T::Owned>>>,
    pub(crate) automaton: &'m Automaton,
    pub(crate) text: Text<'s>,
    pub(crate) checker: Option<Utf8Checker<'m, 's>>,
    pub(crate) matched: Matched,
    /// Set to the rule, if that keeps its text for the next token.
    pub(crate) kept_by: &'m mut Option<RuleId>,
}

impl<'s, T: Grammar, X> Maker<'_, 's, T, X> {
    /// The token's text.
    #[inline(always)]
    pub fn slice(&self) -> &'s T::Slice {
        self.text.cut(self.matched.span(self.text.input.base))
    }

    /// For a rule that has no code to run.
    #[inline(always)]
    pub fn token<F: ErrorForm>(self, token: T) -> Option<Result<T, F::Error>> {
        self.engine.set_span(self.matched.span(self.text.input.base));
        Some(Ok(token))
    }

    /// For a rule that only drops its text.
    #[inline(always)]
    pub fn skip<F: ErrorForm>(self) -> Option<Result<T, F::Error>> {
        let end = self.text.input.base + self.matched.end;
        self.engine.set_span(end..end);
        None
    }

    /// For a rule that has a callback, a conversion or a change of mode.
    #[inline(always)]
    pub fn run<F: ErrorForm>(
        self,
        code: impl FnOnce(&mut Match<'_, 's, T, X>) -> Result<T, NoToken>,
    ) -> Option<Result<T, F::Error>> {
        let (matched, kept_by) = (self.matched, self.kept_by);
        self.engine.set_span(matched.span(self.text.input.base));
        let (mut error, mut unused) = (None, None);
        let mut found = Match::new(Maker { kept_by: &mut unused, ..self }, F::slot(&mut error));
        let token = code(&mut found);
        found.conclude();
        let is_kept = found.is_kept();
        if let Some(error) = error {
            return Some(Err(error));
        }
        if is_kept {
            *kept_by = Some(matched.rule);
        }
        token.ok().map(Ok)
    }

    /// For a rule with `extend`. The engine gives the match again once it has been extended.
    #[inline]
    pub fn extend_and_run<F: ErrorForm>(
        self,
        extend: impl FnOnce(&mut Match<'_, 's, T, X>) -> Extender,
        code: impl FnOnce(&mut Match<'_, 's, T, X>) -> Result<T, NoToken>,
    ) -> Option<Result<T, F::Error>> {
        if self.matched.is_extended {
            return self.run::<F>(code);
        }
        self.run::<F>(|found| {
            let extender = extend(found);
            found.extend(extender);
            Err(NoToken)
        })
    }

    /// Gives `make` the same, with a reference to the extras in their place.
    pub fn by_reference<R>(self, make: impl FnOnce(Maker<'_, 's, T, &mut X>) -> R) -> R {
        let Maker { mut extras, engine, queue, automaton, text, checker, matched, kept_by } = self;
        make(Maker {
            extras: &mut extras,
            engine,
            queue,
            automaton,
            text,
            checker,
            matched,
            kept_by,
        })
    }
}
