//! What the engine works on during one call.

use lexgen_core::automaton::Automaton;
use lexgen_core::input::{Input, MAX_CHAR};
use lexgen_core::nfa::RuleId;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) input: Input<'a>,
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub(crate) fn is_binary(&self) -> bool {
        self.automaton.options.binary
    }

    /// `at`, moved back to the start of its character, but not before `least`.
    pub(crate) fn floor(&self, least: usize, at: usize) -> usize {
        (least..=at)
            .rev()
            .take(MAX_CHAR)
            .find(|&at| !self.is_inside_char(at))
            .unwrap_or(at)
            .max(least)
    }

    /// `at`, moved on to the end of its character, but not past the bytes at hand.
    #[inline]
    pub(crate) fn ceiling(&self, at: usize) -> usize {
        let at = at.min(self.input.end());
        if self.is_binary() {
            return at;
        }
        let rest = self.input.from(at).iter().take(MAX_CHAR - 1);
        at + rest.take_while(|byte| matches!(byte, 0x80..0xC0)).count()
    }

    #[inline]
    fn is_inside_char(&self, at: usize) -> bool {
        !self.is_binary() && matches!(self.input.from(at), [0x80..0xC0, ..])
    }

    pub(crate) fn rule_name(&self, rule: RuleId) -> &'a str {
        self.automaton.program().rules.get(usize::from(rule.0)).map_or("", |rule| &rule.name)
    }
}
