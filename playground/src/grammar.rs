//! The rules, once they are read.

use lexgen::__private::Specials;
use lexgen::Nfa;
use lexgen::dynamic::Rules;
use lexgen_compile::{Images, Step};
use lexgen_core::automaton::Automaton;

pub(crate) struct Grammar {
    pub(crate) rules: Rules<[u8]>,
    /// Of each rule, and then of each `#[eof]` and `#[unmatched]` variant.
    pub(crate) names: Vec<String>,
    /// By mode, at the start of a text. Empty without an enum.
    pub(crate) specials: Vec<Specials>,
    pub(crate) has_callbacks: bool,
    /// Why the items depend on more than the patterns and their options, if they do.
    pub(crate) beyond_a_dfa: Option<String>,
    /// A variant whose field is parsed from its text, which may fail.
    pub(crate) parses_field: Option<String>,
    pub(crate) steps: Vec<Step>,
}

impl Grammar {
    /// `specials` are by mode and situation.
    pub(crate) fn new(images: Images, specials: Vec<Vec<Specials>>, names: Vec<String>) -> Self {
        let automaton =
            Automaton::owned(images.program, images.table, images.names, images.options);
        Grammar {
            specials: specials.iter().map(|by_situation| by_situation[0]).collect(),
            rules: Rules::__of(automaton, images.notes, specials),
            names,
            has_callbacks: false,
            beyond_a_dfa: None,
            parses_field: None,
            steps: images.steps,
        }
    }

    /// The NFA of `rule NAME`, of `mode NAME`, or else of all rules.
    pub(crate) fn part(&self, part: &str) -> Nfa {
        let nfa = match part.split_once(' ') {
            Some(("rule", name)) => self.rules.nfa().rule(name),
            Some(("mode", name)) => self.rules.nfa().mode(name),
            _ => None,
        };
        nfa.unwrap_or_else(|| self.rules.nfa())
    }

    /// All that [`Grammar::part`] takes.
    pub(crate) fn parts(&self) -> Vec<String> {
        let program = self.rules.__automaton().program();
        let modes = program.modes.iter().filter(|mode| !mode.name.is_empty());
        let rules = program.rules.iter().map(|rule| format!("rule {}", rule.name));
        modes.map(|mode| format!("mode {}", mode.name)).chain(rules).collect()
    }
}
