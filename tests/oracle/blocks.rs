//! Holds the tables for blocks to the simulation, at every offset of a text and in every situation.

use lexgen_compile::{
    BlockTables, Case, Gate, Last, LookaheadSpec, ModeSpec, RuleSpec, Situations, Source, Spec,
    VariantSpec, compile,
};
use lexgen_core::automaton::Automaton;
use lexgen_core::blocks::{Cutter, Stop};
use lexgen_core::input::Input;
use lexgen_core::nfa::{ModeId, RuleId, RuleSet, Situation, TokenClass};
use lexgen_core::program::{Action, Effect};
use lexgen_core::scanner::Scanner;

use super::dice::{Dice, Random};
use super::language::{self, Language, Rule};

/// The rule and the end of a match.
type Match = (RuleId, usize);

/// A token of a block, or else skipped text, with its place in the block.
type Part = (Option<RuleId>, std::ops::Range<usize>);

/// A random language with its tables, and a text in it.
pub(crate) struct Trial {
    language: Language,
    pub(crate) tables: Vec<(Vec<usize>, BlockTables)>,
    situations: Situations,
    text: Vec<u8>,
    /// By mode, situation and offset: what the simulation finds.
    matches: Vec<Vec<Vec<Option<Match>>>>,
}

/// How many offsets could begin a block, and how many pieces were checked.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    pub(crate) offsets: usize,
    pub(crate) pieces: usize,
}

/// The tables give only tokens that the simulation gives.
pub(crate) fn blocks_agree(bytes: &[u8]) -> Counts {
    let trial = Trial::draw(bytes);
    trial.check().unwrap_or_else(|fault| panic!("{fault}\n{:#?}", trial.language))
}

impl Trial {
    pub(crate) fn draw(bytes: &[u8]) -> Self {
        let dice = &mut Dice(bytes.iter());
        let random = &mut Random(dice.roll(256) as u64);
        let language = Language::draw(dice);
        // Some texts are longer than a batch of blocks.
        let (length, rarity) = (dice.pick(&[300, 500, 1300]), dice.pick(&[2, 6]));
        let text = language::text(&language.words, random, length, rarity);
        let spec = spec_of(&language);
        let images = compile(&spec).images.unwrap_or_else(|it| panic!("{it:?} in {language:#?}"));
        let tables = images.blocks;
        let simulated = compile(&Spec { table_rows: 0, ..spec.clone() }).images.unwrap();
        let (automaton, situations) = (simulated.into_automaton(), Situations::new(&spec).unwrap());
        let in_mode = |mode| {
            let rules =
                (0..situations.count() as u16).map(|it| RuleSet { mode, situation: Situation(it) });
            rules.map(|rules| simulate(&automaton, &text, rules)).collect()
        };
        let matches = (0..=u16::from(language.has_modes)).map(ModeId).map(in_mode).collect();
        Trial { language, tables, situations, text, matches }
    }

    pub(crate) fn check(&self) -> Result<Counts, String> {
        let mut counts = Counts::default();
        let classes =
            (0..self.situations.count() >> self.situations.switches).map(|it| TokenClass(it as u8));
        for (modes, tables) in &self.tables {
            let (tables, mut cutter) = (tables.borrow(), Cutter::default());
            for (at, last) in
                (1..self.text.len()).flat_map(|at| classes.clone().map(move |it| (at, it)))
            {
                if !cutter.covers(at) {
                    cutter.classify(&self.text, at, &tables.sets);
                }
                counts.offsets += 1;
                let Some(block) = cutter.block(&self.text, at, tables.looks_behind) else {
                    continue;
                };
                let mut parts = Vec::new();
                let stop = block.take_pieces(&tables, &mut tables.after_class(last), |piece| {
                    parts.extend([
                        (tables.space_rule, piece.spaces),
                        (Some(piece.rule), piece.span),
                    ]);
                    counts.pieces += 1;
                });
                if let Stop::Hard(spaces) = stop {
                    parts.push((tables.space_rule, spaces));
                }
                if let Some(wrong) =
                    modes.iter().find_map(|&mode| self.first_wrong(&parts, at, mode, last))
                {
                    let block = self.text[at - 1..at + 64].escape_ascii();
                    return Err(format!("{wrong:?} after {last:?}, in the block \"{block}\""));
                }
            }
        }
        Ok(counts)
    }

    /// The first part of the block at `at` that the simulation lexes otherwise, whatever a `when` says.
    fn first_wrong<'p>(
        &self,
        parts: &'p [Part],
        at: usize,
        mode: usize,
        mut last: TokenClass,
    ) -> Option<&'p Part> {
        let switches = self.situations.switches as u8;
        parts.iter().filter(|part| !part.1.is_empty()).find(|(rule, span)| {
            let (start, end) = (at + span.start, at + span.end);
            let is_right = (0..1 << switches).all(|holds| {
                let matches =
                    &self.matches[mode][usize::from(Situation::of(last, switches, holds).0)];
                match rule {
                    Some(rule) => self.is_match(matches[start], *rule, end),
                    None => self.is_skipped(matches, start, end),
                }
            });
            let variant =
                rule.and_then(|rule| self.language.rules.get(usize::from(rule.0))?.variant);
            last = variant.and_then(|it| self.situations.class_of(it)).unwrap_or(last);
            !is_right
        })
    }

    /// Whether what was `found` ends at `end` and does just what `rule` does.
    fn is_match(&self, found: Option<Match>, rule: RuleId, end: usize) -> bool {
        let bare = |RuleId(index)| {
            let rule: &Rule = self.language.rules.get(usize::from(index))?;
            (!rule.has_callback && rule.switches_to.is_none()).then_some(rule.variant)
        };
        let is_alike = |other| other == rule || bare(rule).is_some() && bare(other) == bare(rule);
        found.is_some_and(|found| found.1 == end && is_alike(found.0))
    }

    /// Whether the text from `at` to `end` is all skipped, with no code to run.
    fn is_skipped(&self, matches: &[Option<Match>], mut at: usize, end: usize) -> bool {
        while let Some((RuleId(index), next)) = matches[at].filter(|_| at < end) {
            let Rule { variant: None, has_callback: false, switches_to: None, .. } =
                self.language.rules[usize::from(index)]
            else {
                return false;
            };
            at = next;
        }
        at == end
    }
}

fn simulate(automaton: &Automaton, text: &[u8], rules: RuleSet) -> Vec<Option<Match>> {
    let (mut simulator, input) = (Scanner::default(), Input::whole(text));
    let scan = |at| {
        simulator.jump(at);
        let hit = simulator.scan(automaton, &input, rules, at).ok()?.found.ok()?;
        Some((hit.rule, hit.end))
    };
    (0..text.len()).map(scan).collect()
}

fn spec_of(language: &Language) -> Spec {
    let mode = |name: &str| ModeSpec { name: name.into(), manual: true, parent: None };
    let variant = |(index, it): (usize, &language::Variant)| VariantSpec {
        name: format!("V{index}"),
        is_trivia: it.is_trivia,
    };
    Spec {
        rules: language.rules.iter().map(|rule| rule_spec(language, rule)).collect(),
        modes: if language.has_modes { vec![mode("A"), mode("B")] } else { vec![] },
        variants: language.variants.iter().enumerate().map(variant).collect(),
        variant_of: language.rules.iter().map(|rule| rule.variant).collect(),
        binary: language.is_binary,
        flags: "u".into(),
        allow_shadowed: true,
        wants_blocks: true,
        ..Spec::default()
    }
}

fn rule_spec(language: &Language, rule: &Rule) -> RuleSpec {
    let source = match rule.is_literal {
        true => Source::Literal(rule.pattern.clone().into()),
        false => Source::Regex(rule.pattern.clone()),
    };
    let lasts = |wanted| {
        Vec::from_iter(rule.after.filter(|it| it.1 == wanted).map(|it| Last::Variant(it.0)))
    };
    let lookahead = |(regex, negated): (&str, bool)| LookaheadSpec { regex: regex.into(), negated };
    let is_in_both = language.has_modes && !rule.is_only_in_first_mode;
    RuleSpec {
        priority: rule.priority,
        case: if rule.ignores_case { Case::Ignore } else { Case::Exact },
        lookaheads: rule.lookahead.map(lookahead).into_iter().collect(),
        modes: if is_in_both { vec![ModeId(0), ModeId(1)] } else { vec![] },
        gate: Gate {
            after: lasts(true),
            not_after: lasts(false),
            when: rule.has_when.then_some(0),
        },
        action: rule.switches_to.map_or(Action::Stay, |mode| Action::Switch(ModeId(mode))),
        effect: if rule.variant.is_some() { Effect::Token } else { Effect::Skip },
        has_code: rule.has_callback,
        ..RuleSpec::new(format!("{:?}", rule.variant), source)
    }
}
