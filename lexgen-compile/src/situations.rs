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

/// What has come before a token, trivia apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Last {
    /// No item yet.
    Start,
    Error,
    /// An index into [`Spec::variants`].
    Variant(usize),
}

/// When a rule applies.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gate {
    /// If there are any, the last token must be one of these.
    pub after: Vec<Last>,
    pub not_after: Vec<Last>,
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

    fn allows_after(&self, last: Last) -> bool {
        (self.after.is_empty() || self.after.contains(&last)) && !self.not_after.contains(&last)
    }
}

#[derive(Debug)]
pub struct Situations {
    /// For each class, one that is of it. The first class is that of the start.
    samples: Vec<Last>,
    pub error_class: TokenClass,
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
        let (mut known, mut samples) = (vec![verdicts(Last::Start)], vec![Last::Start]);
        let mut class_of = |last| {
            let class = index_of(&mut known, verdicts(last));
            samples.resize(known.len(), last);
            TokenClass(class as u8)
        };
        let error_class = class_of(Last::Error);
        let classes = (spec.variants.iter().enumerate())
            .map(|(index, variant)| (!variant.is_trivia).then(|| class_of(Last::Variant(index))))
            .collect();
        let situations = Situations { samples, error_class, classes, switches };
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
    /// What a name in `after` or `not_after` stands for, or a message that says why it may not be there.
    pub fn find_lasts(&self, name: &str) -> Result<Vec<Last>, String> {
        let set = self.sets.iter().find(|set| set.0 == name);
        match (self.variants.iter().position(|variant| variant.name == name), set, name) {
            (Some(index), ..) if self.variants[index].is_trivia => {
                Err(format!("`{name}` is trivia, so it is never the last token"))
            }
            (Some(index), ..) => Ok(vec![Last::Variant(index)]),
            (_, Some(set), _) => Ok(set.1.clone()),
            (.., "start") => Ok(vec![Last::Start]),
            (.., "error") => Ok(vec![Last::Error]),
            _ => {
                let (variants, sets) =
                    (self.variants.iter().map(|it| &*it.name), self.sets.iter().map(|it| &*it.0));
                Err(unknown_name("variant", name, variants.chain(sets).chain(["start", "error"])))
            }
        }
    }

    /// Names some of those. It gives a message if the name is taken.
    pub fn add_set(&mut self, name: &str, members: Vec<Last>) -> Result<(), String> {
        if self.variants.iter().any(|variant| variant.name == name) || self.find_lasts(name).is_ok()
        {
            return Err(format!(
                "`{name}` has a meaning in `after` already, so a set needs another name"
            ));
        }
        self.sets.push((name.into(), members));
        Ok(())
    }

    /// When a rule applies, as far as the last token decides: "after A or B".
    pub(super) fn describe(&self, gate: &Gate) -> String {
        let name = |last: &Last| match *last {
            Last::Start => "the start",
            Last::Error => "an error",
            Last::Variant(index) => &self.variants[index].name,
        };
        let names = |lasts: &[Last]| Vec::from_iter(lasts.iter().map(name)).join(" or ");
        let after = gate.after.iter().copied().filter(|it| !gate.not_after.contains(it));
        match gate.after.is_empty() {
            true => format!("it does not apply after {}", names(&gate.not_after)),
            false => format!("it applies only after {}", names(&Vec::from_iter(after))),
        }
    }
}
