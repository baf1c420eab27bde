//! Finds rules that match one text at one priority, for lexers that want no tie broken silently.
//!
//! It searches the lists of threads, shortest text first, and takes every condition to hold. A
//! search that outgrows its budget is a problem under `Ties::Refuse`, which promises that there is no tie.

use std::collections::{BTreeMap, HashSet, VecDeque};

use lexgen_core::nfa::{RuleId, Situation, StateId, Tag};
use lexgen_core::program::Program;
use lexgen_core::step::{Stepper, Threads};

use super::shadow::{plainest_bytes, show_sample};
use super::syntax::visible;
use super::{Problem, RuleSpec, Site, Spec, Ties};

/// In threads stepped.
const MAX_WORK: usize = 5_000_000;

pub(super) fn check(spec: &Spec, program: &Program, problems: &mut Vec<Problem>) {
    let situations =
        program.rules.iter().map(|rule| rule.situations.len()).fold(1, usize::max) as u16;
    let mut search = Search {
        spec,
        program,
        situations,
        mode: 0,
        work: 0,
        found: BTreeMap::new(),
        undecided: None,
    };
    for (index, mode) in program.modes.iter().enumerate() {
        search.mode = index;
        search.explore(mode.start);
    }
    if let (Some((first, second)), Ties::Refuse) = (search.undecided, spec.ties) {
        let message = format!(
            "cannot tell whether rules `{}` and `{}` tie: the search for a text that both match is \
             too long\ngive one of them another `priority`",
            rule_spec(spec, first).name,
            rule_spec(spec, second).name,
        );
        if search.found.is_empty() {
            problems.push(Problem { site: Site::Rule(second.0.into()), message });
        }
    }
    let mut found = search.found.into_iter().peekable();
    while let Some(((loser, winner), text)) = found.next() {
        let (rule, other) = (rule_spec(spec, loser), rule_spec(spec, winner));
        let others = std::iter::from_fn(|| found.next_if(|it| it.0.0 == loser)).count();
        let likewise = match others {
            0 => String::new(),
            1 => format!(", and `{}` ties with one more rule", rule.name),
            _ => format!(", and `{}` ties with {others} more rules", rule.name),
        };
        let message = format!(
            "rules `{}` and `{}` ({}) tie: both match \"{}\" at priority {}{likewise}\n\
             give the one that should lose `priority = {}`, or the one that should win `priority = {}`",
            rule.name,
            other.name,
            visible(&other.text(), 60),
            show_sample(&text),
            rule.priority,
            rule.priority.saturating_sub(1),
            rule.priority.saturating_add(1),
        );
        problems.push(Problem { site: Site::Rule(loser.0.into()), message });
    }
}

fn rule_spec(spec: &Spec, rule: RuleId) -> &RuleSpec {
    &spec.rules[usize::from(rule.0)]
}

struct Search<'a> {
    spec: &'a Spec,
    program: &'a Program,
    situations: u16,
    /// The one that is being searched.
    mode: usize,
    work: usize,
    /// The shortest text for each pair, of which the first is the one that would lose.
    found: BTreeMap<(RuleId, RuleId), Vec<u8>>,
    /// Two rules that were still rivals when the budget ran out.
    undecided: Option<(RuleId, RuleId)>,
}

impl Search<'_> {
    fn explore(&mut self, start: StateId) {
        let nfa = &self.program.nfa;
        let (mut stepper, mut first, holds) =
            (Stepper::new(nfa), Threads::default(), &mut |_| Ok(true));
        if stepper.close(nfa, start, &mut first, holds).is_err() {
            return;
        }
        let (mut queue, mut seen) = (VecDeque::from([(vec![], first.live)]), HashSet::new());
        while let Some((text, threads)) = queue.pop_front() {
            if self.work >= MAX_WORK {
                self.undecided = self.undecided.or_else(|| self.rivals(&threads));
                return;
            }
            for byte in plainest_bytes(&nfa.ranges(&threads)) {
                let mut next = Threads::default();
                stepper.seen.clear();
                let _ = stepper.step(nfa, &threads, byte, &mut next, holds);
                self.work += threads.len() + next.live.len() + text.len() / 64 + 8;
                let text = || [&text[..], &[byte]].concat();
                if let Some(pair) = self.tie(&mut next.accepts) {
                    self.found.entry(pair).or_insert_with(text);
                }
                if self.rivals(&next.live).is_some() && seen.insert(next.live.clone()) {
                    queue.push_back((text(), next.live));
                }
            }
        }
    }

    /// Two of these threads' rules that would tie if both matched.
    fn rivals(&self, threads: &[StateId]) -> Option<(RuleId, RuleId)> {
        let mut rules: Vec<_> =
            threads.iter().filter_map(|&it| Some(self.program.rule_of(it)?.tag.rule)).collect();
        rules.dedup();
        rules.retain(|&rule| self.may_tie(rule));
        let mut pairs = rules
            .iter()
            .enumerate()
            .flat_map(|(index, &second)| rules[..index].iter().map(move |&first| (first, second)));
        pairs.find(|&(first, second)| self.ties(first, second))
    }

    fn may_tie(&self, rule: RuleId) -> bool {
        self.spec.ties == Ties::Specific || !rule_spec(self.spec, rule).is_literal()
    }

    /// Two rules that may be the best here, with nothing but their order between them.
    fn tie(&self, accepts: &mut [Tag]) -> Option<(RuleId, RuleId)> {
        accepts.sort_unstable();
        let pairs =
            (0..accepts.len()).flat_map(|at| (at + 1..accepts.len()).map(move |it| (at, it)));
        let mut tied =
            pairs.filter(|&(at, rival)| self.ties(accepts[at].rule, accepts[rival].rule));
        let (at, rival) = tied.find(|&(at, rival)| {
            let is_hidden_in = |situation| {
                let wins =
                    |tag: &Tag| !tag.guarded && self.program.rule(tag.rule).applies_in(situation);
                accepts[..at].iter().any(wins)
            };
            !self.shared_situations(accepts[at].rule, accepts[rival].rule).all(is_hidden_in)
        })?;
        Some((accepts[rival].rule, accepts[at].rule))
    }

    /// Those in which both rules apply.
    fn shared_situations(&self, one: RuleId, other: RuleId) -> impl Iterator<Item = Situation> {
        let (one, other) = (self.program.rule(one), self.program.rule(other));
        (0..self.situations).map(Situation).filter(|&it| one.applies_in(it) && other.applies_in(it))
    }

    fn ties(&self, one: RuleId, other: RuleId) -> bool {
        let counts = self.may_tie(one)
            && self.may_tie(other)
            && self.shared_situations(one, other).next().is_some();
        let in_mode = |rule: RuleId| {
            &self.spec.rules[self.spec.rule_in(rule, self.mode).unwrap_or(rule.0.into())]
        };
        let (one, other) = (in_mode(one), in_mode(other));
        let excludes = one.lookaheads.iter().any(|it| {
            other.lookaheads.iter().any(|its| it.regex == its.regex && it.negated != its.negated)
        });
        counts && !excludes && (one.priority, one.generation) == (other.priority, other.generation)
    }
}
