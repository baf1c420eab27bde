//! What an error calls each rule and mode. They are apart from the NFA, which few lexers need.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use crate::nfa::{ModeId, RuleId};

/// The modes' names and then the rules', end to end.
#[derive(Clone, Debug, Default)]
pub struct Names {
    pub text: Cow<'static, str>,
    /// Where each ends in the text.
    pub ends: Cow<'static, [u32]>,
    pub modes: usize,
}

impl Names {
    pub const fn new(text: &'static str, ends: &'static [u32], modes: usize) -> Self {
        Names { text: Cow::Borrowed(text), ends: Cow::Borrowed(ends), modes }
    }

    #[inline]
    pub fn of(modes: Vec<String>, rules: Vec<String>) -> Self {
        let (mut text, mut ends) = (String::new(), Vec::new());
        for name in modes.iter().chain(&rules) {
            text += name;
            ends.push(text.len() as u32);
        }
        Names { text: text.into(), ends: ends.into(), modes: modes.len() }
    }

    pub fn mode(&self, mode: ModeId) -> &str {
        self.get(mode.0.into()).unwrap_or_default()
    }

    /// The rule's description, or else its literal or its name in backticks.
    pub fn rule(&self, rule: RuleId) -> &str {
        self.get(self.modes + usize::from(rule.0)).unwrap_or_default()
    }

    fn get(&self, index: usize) -> Option<&str> {
        let start = if index == 0 { 0 } else { *self.ends.get(index - 1)? };
        self.text.get(start as usize..*self.ends.get(index)? as usize)
    }
}
