//! Reads the rules. An enum is read as the derive does.

use lexgen::__private::{RuleId, Specials};
use lexgen::Nfa;
use lexgen::dynamic::Rules;
use lexgen_compile::{Images, Step};
use lexgen_core::automaton::Automaton;
use proc_macro2::TokenStream;

use crate::mistake::Mistake;
use crate::paste::Paste;
use crate::{ast, errors, patterns, valid};

pub(crate) struct Grammar {
    pub(crate) rules: Rules<[u8]>,
    /// Of each rule, and then of each `#[eof]` and `#[unmatched]` variant.
    pub(crate) names: Vec<String>,
    pub(crate) has_callbacks: bool,
    pub(crate) steps: Vec<Step>,
}

impl Grammar {
    pub(crate) fn new(images: Images, specials: Vec<Vec<Specials>>, names: Vec<String>) -> Self {
        let automaton =
            Automaton::owned(images.program, images.table, images.names, images.options);
        let rules = Rules::__of(automaton, images.notes, specials);
        Grammar { rules, names, has_callbacks: false, steps: images.steps }
    }

    pub(crate) fn read(source: &str) -> Result<Self, Vec<Mistake>> {
        let paste = Paste::new(source);
        if !paste.is_rust() {
            return patterns::read(source);
        }
        Grammar::of_enum(&paste.enum_alone().map_err(|mistake| vec![mistake])?)
    }

    fn of_enum(source: &str) -> Result<Self, Vec<Mistake>> {
        // The parser keeps every source for its spans, and those of earlier ones are gone.
        proc_macro2::extra::invalidate_current_thread_spans();
        let tokens: TokenStream = source.parse().map_err(|error: proc_macro2::LexError| {
            let at = error.span().byte_range().start;
            let end = source[at..].chars().next().map_or(at, |char| at + char.len_utf8());
            let words =
                "Rust cannot read on from here: look for a bracket or a quote without its partner";
            vec![Mistake::new(at..end, words)]
        })?;
        let listed = |errors: Vec<syn::Error>| -> Vec<Mistake> {
            errors
                .into_iter()
                .flatten()
                .map(|it| Mistake::new(it.span().byte_range(), it))
                .collect()
        };
        let input = syn::parse2(tokens).map_err(|error| listed(vec![error]))?;
        let mut errors = errors::Errors::default();
        let lexer = ast::Lexer::read(&input, &mut errors);
        let checked = valid::check(&lexer, |spec| spec.wants_steps = true, &mut errors);
        if errors.count() > 0 {
            return Err(listed(errors.into_list()));
        }
        let specials = specials(&lexer, &checked);
        let names = lexer.entries.iter().map(ast::Entry::name).collect();
        let has_callbacks =
            lexer.entries.iter().any(|it| it.has_callback() || it.rule.when.is_some());
        Ok(Grammar { has_callbacks, ..Grammar::new(checked.images, specials, names) })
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

/// The `#[eof]` and `#[unmatched]` variants, by mode and situation.
fn specials(lexer: &ast::Lexer, checked: &valid::Checked) -> Vec<Vec<Specials>> {
    let situations = checked.situations.as_ref().map_or(1, |situations| situations.count());
    let in_mode = |mode: &crate::specials::Specials| {
        let id = |entry: usize| RuleId(entry as u16);
        let in_situation = |situation| {
            let applies =
                |&eof: &usize| checked.plans[eof].situations.get(situation) != Some(&false);
            Specials {
                eof: mode.eof.filter(applies).map(id),
                unmatched: mode.unmatched.map(id),
                merges: mode.unmatched.is_some_and(|entry| lexer.entries[entry].rule.merges),
            }
        };
        (0..situations).map(in_situation).collect()
    };
    checked.specials.iter().map(in_mode).collect()
}
