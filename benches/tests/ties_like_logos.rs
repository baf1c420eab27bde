//! On random rules, `ties = "specific"` computes logos's priorities and refuses what logos does.

use lexgen::dynamic::{Builder, Rule, Ties};
use lexgen_bench::dice::dice;

struct Random<F>(F);

impl<F: FnMut(usize) -> usize> Random<F> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0(choices.len())]
    }

    fn atom(&mut self) -> String {
        self.pick(&["a", "b", "ab", "é", "[ab]", "[a-cé]", "[^b]", "(?i:a)", "[a]"]).into()
    }

    fn pattern(&mut self, depth: usize) -> String {
        match self.pick(if depth == 0 { &[0] } else { &[0, 1, 1, 2, 3] }) {
            0 => self.atom(),
            1 => self.pattern(depth - 1) + &self.pattern(depth - 1),
            2 => format!("({}|{})", self.pattern(depth - 1), self.pattern(depth - 1)),
            _ => {
                let repeat = self.pick(&["+", "*", "?", "{2}", "{2,3}"]);
                format!("{}({}){repeat}", self.atom(), self.pattern(depth - 1))
            }
        }
    }

    fn rule(&mut self) -> Written {
        let (is_literal, ignores_case) =
            (self.pick(&[true, false, false]), self.pick(&[0, 0, 1]) == 1);
        let text =
            if is_literal { self.pick(&["a", "ab", "é", "aéb"]).into() } else { self.pattern(2) };
        Written { text, is_literal, ignores_case }
    }
}

#[derive(Clone, Debug)]
struct Written {
    text: String,
    is_literal: bool,
    ignores_case: bool,
}

/// The priorities at which a list of messages says that rules tie.
fn tied_at(messages: &str) -> Vec<u32> {
    let number = |rest: &str| rest.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok();
    messages.split(" priority ").skip(1).filter_map(number).collect()
}

fn by_logos(rules: &[Written]) -> Vec<u32> {
    let variant = |(index, rule): (usize, &Written)| {
        let attribute = if rule.is_literal { "token" } else { "regex" };
        let option = if rule.ignores_case { ", ignore(case)" } else { "" };
        format!("#[{attribute}({:?}{option})] R{index},", rule.text)
    };
    let variants: String = rules.iter().enumerate().map(variant).collect();
    let code = format!("enum Token {{ {variants} }}").parse().unwrap();
    tied_at(&logos_codegen::generate(code).to_string())
}

fn by_lexgen(rules: &[Written]) -> Vec<u32> {
    let built = |rule: &Written| {
        let text = rule.text.clone();
        let built = if rule.is_literal { Rule::token("R", text) } else { Rule::regex("R", text) };
        if rule.ignores_case { built.ignore_case() } else { built }
    };
    let builder = Builder::new().ties(Ties::Specific).allow_shadowed();
    let outcome = rules.iter().map(built).fold(builder, Builder::rule).build();
    outcome.err().map_or(Vec::new(), |error| tied_at(&error.to_string()))
}

#[test]
fn each_rule_has_the_same_priority() {
    let mut random = Random(dice(1));
    for _ in 0..300 {
        // Only an error tells logos's priority, and a rule ties with itself.
        let twice = vec![random.rule(); 2];
        assert_eq!(by_lexgen(&twice)[0], by_logos(&twice)[0], "{:?}", twice[0]);
    }
}

#[test]
fn the_same_rule_sets_are_refused() {
    let (mut random, mut refused) = (Random(dice(2)), 0);
    for _ in 0..400 {
        let rules = [(); 4].map(|()| random.rule());
        let is_refused = !by_logos(&rules).is_empty();
        assert_eq!(!by_lexgen(&rules).is_empty(), is_refused, "{rules:#?}");
        refused += usize::from(is_refused);
    }
    assert!((80..320).contains(&refused), "{refused}");
}
