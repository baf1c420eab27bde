//! Numbers the situations that `after`, `not_after` and `when` tell apart.
//!
//! Variants that every rule treats alike are of one class. A [`Situation`] is the class of the last
//! token, and below that a bit for each `when`.

use lexgen_core::nfa::TokenClass;

use super::{Problem, Site, Spec, index_of, unknown_name};

/// The most different `when` conditions.
const MAX_SWITCHES: usize = 8;
/// The most modes times situations. Each has a start of its own in the table.
const MAX_RULE_SETS: usize = 2048;
const MAX_CLASSES: usize = u8::MAX as usize + 1;

/// When a rule applies. Variants are indices into [`Spec::variants`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gate {
    /// If there are any, the last token must be one of these.
    pub after: Vec<usize>,
    pub not_after: Vec<usize>,
    /// The number of a condition on the extras, from 0.
    pub when: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct VariantSpec {
    pub name: String,
    /// It does not count as the last token.
    pub is_trivia: bool,
}

impl Gate {
    pub fn is_open(&self) -> bool {
        *self == Gate::default()
    }

    fn allows_after(&self, last: Option<usize>) -> bool {
        let is_among = |variants: &[usize]| last.is_some_and(|last| variants.contains(&last));
        (self.after.is_empty() || is_among(&self.after)) && !is_among(&self.not_after)
    }
}

#[derive(Debug)]
pub struct Situations {
    /// For each class a variant of it. The first class is that of no token.
    samples: Vec<Option<usize>>,
    /// For each variant.
    classes: Vec<Option<TokenClass>>,
    pub switches: usize,
}

impl Situations {
    pub fn new(spec: &Spec) -> Result<Self, Problem> {
        let (mut gates, mut switches) = (Vec::new(), 0);
        for (index, gate) in
            spec.rules.iter().map(|rule| &rule.gate).chain(&spec.other_gates).enumerate()
        {
            index_of(&mut gates, gate);
            switches = switches.max(gate.when.map_or(0, |switch| switch + 1));
            if switches > MAX_SWITCHES {
                let message = format!(
                    "this lexer has more than {MAX_SWITCHES} different `when` conditions, which is \
                     the limit\nrules whose conditions are written alike count as one"
                );
                let site = if index < spec.rules.len() { Site::Rule(index) } else { Site::Lexer };
                return Err(Problem { site, message });
            }
        }
        let verdicts = |last| Vec::from_iter(gates.iter().map(|gate| gate.allows_after(last)));
        let (mut known, mut samples, mut classes) = (vec![verdicts(None)], vec![None], Vec::new());
        for (index, variant) in spec.variants.iter().enumerate() {
            let class = index_of(&mut known, verdicts(Some(index)));
            samples.resize(known.len(), Some(index));
            classes.push((!variant.is_trivia).then_some(TokenClass(class as u8)));
        }
        let situations = Situations { samples, classes, switches };
        let count = spec.mode_count() * situations.count();
        if count > MAX_RULE_SETS || situations.samples.len() > MAX_CLASSES {
            let message = format!(
                "this lexer is too big: its modes, `after` and `when` make {count} sets of rules, and \
                 the limit is {MAX_RULE_SETS}, of which {MAX_CLASSES} may differ by the last token"
            );
            return Err(Problem { site: Site::Lexer, message });
        }
        Ok(situations)
    }

    pub fn count(&self) -> usize {
        self.samples.len() << self.switches
    }

    /// Whether any rule depends on the last token.
    pub fn has_classes(&self) -> bool {
        self.samples.len() > 1
    }

    /// `None` for trivia.
    pub fn class_of(&self, variant: usize) -> Option<TokenClass> {
        self.classes[variant]
    }

    /// For each situation, whether the gate is open in it. Empty if it is in all.
    pub fn of(&self, gate: &Gate) -> Vec<bool> {
        let allows = |situation: usize| {
            gate.allows_after(self.samples[situation >> self.switches])
                && gate.when.is_none_or(|switch| situation >> switch & 1 == 1)
        };
        if gate.is_open() { Vec::new() } else { (0..self.count()).map(allows).collect() }
    }
}

impl Spec {
    /// The variant that `after` or `not_after` names, or a message that says why it may not.
    pub fn find_variant(&self, name: &str) -> Result<usize, String> {
        match self.variants.iter().position(|variant| variant.name == name) {
            Some(index) if self.variants[index].is_trivia => {
                Err(format!("`{name}` is trivia, so it is never the last token"))
            }
            Some(index) => Ok(index),
            None => Err(unknown_name("variant", name, self.variants.iter().map(|it| &*it.name))),
        }
    }

    /// When a rule applies, as far as the last token decides: "after A or B".
    pub(super) fn describe(&self, gate: &Gate) -> String {
        let names = |variants: &[usize]| {
            Vec::from_iter(variants.iter().map(|&it| &*self.variants[it].name)).join(" or ")
        };
        let after = gate.after.iter().copied().filter(|it| !gate.not_after.contains(it));
        match gate.after.is_empty() {
            true => format!("it does not apply after {}", names(&gate.not_after)),
            false => format!("it applies only after {}", names(&Vec::from_iter(after))),
        }
    }
}
