//! Finds the rules that never win.
//!
//! For each rule it searches the lists of threads for one in which that rule's accept is the best.
//! A rule gets the benefit of every doubt: its own assertions hold, its rivals' fail, and a search
//! that outgrows its budget passes.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::ops::RangeInclusive;

use lexgen_core::input::NeedMore;
use lexgen_core::nfa::{Condition, RuleId, StateId, Tag};
use lexgen_core::program::{Program, Rule};
use lexgen_core::step::{Place, Stepper, Threads};

use super::parse::ParsedRule;
use super::program::Built;
use super::syntax::visible;
use super::{Problem, Site, Spec};

/// Budgets, in threads stepped.
const RULE_WORK: usize = 200_000;
const TOTAL_WORK: usize = 1_000_000;

pub(super) fn check(
    spec: &Spec,
    rules: &[Option<ParsedRule>],
    built: &Built,
    problems: &mut Vec<Problem>,
) {
    let program = &built.program;
    // Where a lazy rule ends depends on its conditions in both directions, so no guess is safe.
    let erratic: Vec<bool> = (rules.iter())
        .map(|rule| {
            rule.as_ref().is_some_and(|it| {
                it.pattern.lazy && (it.pattern.asserts || !it.lookaheads.is_empty())
            })
        })
        .collect();
    let mut search =
        Search { program, erratic: &erratic, stepper: Stepper::new(&program.nfa), work: 0 };
    let first: Vec<_> = program.modes.iter().map(|mode| search.by_first_byte(mode.start)).collect();

    let mut shadowed = Vec::new();
    let has_problem: HashSet<_> = problems.iter().map(|problem| problem.site).collect();
    for (index, parsed) in rules.iter().enumerate() {
        let Some(parsed) = parsed.as_ref().filter(|_| !has_problem.contains(&Site::Rule(index)))
        else {
            continue;
        };
        let (rule, name) = (&program.rules[index], &spec.rules[index].name);
        let mut report = |message| problems.push(Problem { site: Site::Rule(index), message });
        let never_holds =
            spec.rules[index].lookaheads.iter().zip(&parsed.lookaheads).any(|(it, pattern)| {
                if it.negated { pattern.nullable && !pattern.asserts } else { !pattern.possible }
            });
        if !parsed.pattern.possible {
            report(format!("rule `{name}` matches nothing, because a class in it is empty"));
        } else if !rule.situations.is_empty() && !rule.situations.contains(&true) {
            report(format!(
                "rule `{name}` never wins, because `not_after` has all that `after` has"
            ));
        } else if never_holds {
            report(format!(
                "rule `{name}` never wins, because its lookahead never holds\n\
                 a `not_followed_by` that can match the empty string refuses every place"
            ));
        } else if let (Some(start), false) = (built.starts[index], erratic[index]) {
            let subject = Subject { rule, states: start..=rule.accept };
            let mut sample = Vec::new();
            parsed.pattern.sample(&mut sample);
            let modes = (0..first.len()).filter(|&mode| spec.rules[index].applies_in(mode));
            let losses: Option<Vec<_>> =
                modes.map(|mode| search.losses(&subject, &first[mode], &sample)).collect();
            if let Some(losses) = losses.map(|losses| losses.concat()).filter(|it| !it.is_empty()) {
                shadowed.push((index, losses));
            }
        }
    }
    // A rule that has copies may win as any of them.
    let losers: HashSet<_> = shadowed.iter().map(|it| it.0).collect();
    shadowed.retain(|it| {
        it.0 == spec.original(it.0) && spec.with_copies(it.0).all(|it| losers.contains(&it))
    });
    report_shadowed(spec, &shadowed, problems);
}

/// Where one rule's priority shadows several others, that priority is the one mistake.
fn report_shadowed(spec: &Spec, shadowed: &[(usize, Vec<Loss>)], problems: &mut Vec<Problem>) {
    let culprit = |(index, losses): &(usize, Vec<Loss>)| {
        let winner = usize::from(losses[0].0.0);
        let outranks = spec.rules[winner].has_priority
            && spec.rules[winner].priority > spec.rules[*index].priority;
        (outranks && losses.iter().all(|loss| loss.0 == losses[0].0)).then_some(winner)
    };
    let mut victims: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for entry in shadowed {
        if let Some(winner) = culprit(entry) {
            victims.entry(winner).or_default().push(entry.0);
        }
    }
    victims.retain(|_, victims| victims.len() > 1);
    for entry in
        shadowed.iter().filter(|it| culprit(it).is_none_or(|it| !victims.contains_key(&it)))
    {
        problems
            .push(Problem { site: Site::Rule(entry.0), message: explain(spec, entry.0, &entry.1) });
    }
    for (winner, victims) in victims {
        let (rule, name) = (&spec.rules[winner], |at: usize| &spec.rules[victims[at]].name);
        let message = format!(
            "with `priority = {}`, rule `{}` leaves {} rules nothing to win, such as `{}` and `{}`\n\
             drop that priority, or lower it",
            rule.priority,
            rule.name,
            victims.len(),
            name(0),
            name(1),
        );
        problems.push(Problem { site: Site::Rule(winner), message });
    }
}

pub(super) fn show_sample(text: &[u8]) -> String {
    match core::str::from_utf8(text) {
        // Otherwise a backslash and an `n` would read as a line feed.
        Ok(text) => visible(&text.replace('\\', r"\\"), 60),
        Err(_) => text.escape_ascii().to_string(),
    }
}

/// A rival, and the shortest text on which it beats the rule.
type Loss = (RuleId, Vec<u8>);

fn explain(spec: &Spec, index: usize, losses: &[Loss]) -> String {
    let rival = |loss: &Loss| &spec.rules[usize::from(loss.0.0)];
    let (rule, winner) = (&spec.rules[index], rival(&losses[0]));
    let sample = show_sample(&losses[0].1);
    let reason = if winner.priority > rule.priority {
        "it has a higher priority"
    } else if winner.generation > rule.generation {
        "a mode's own rule beats one that it inherits"
    } else if winner.is_literal() && !rule.is_literal() {
        "a `token` beats a `regex`"
    } else {
        "it comes first"
    };
    let others = if losses.iter().all(|loss| loss.0 == losses[0].0) {
        ""
    } else {
        "; other rules win the rest"
    };
    let priority =
        losses.iter().map(|loss| rival(loss).priority).max().unwrap_or(0).saturating_add(1);
    format!(
        "rule `{}` never wins: on \"{sample}\", rule `{}` ({}) beats it because {reason}{others}\n\
         give it `priority = {priority}`, remove it, or keep it with `allow_shadowed`",
        rule.name,
        winner.name,
        visible(&winner.text(), 60),
    )
}

struct Subject<'a> {
    rule: &'a Rule,
    states: RangeInclusive<StateId>,
}

/// A place where the conditions of one rule hold, and no others.
struct Favouring<'a> {
    states: &'a RangeInclusive<StateId>,
    visited: StateId,
}

impl Place for Favouring<'_> {
    fn holds(&mut self, _: Condition) -> Result<bool, NeedMore> {
        Ok(self.states.contains(&self.visited))
    }

    fn visit(&mut self, state: StateId, _: bool) {
        self.visited = state;
    }
}

enum Verdict {
    NoMatch,
    Wins,
    LosesTo(RuleId),
}

struct Search<'a> {
    program: &'a Program,
    erratic: &'a [bool],
    stepper: Stepper,
    work: usize,
}

impl Search<'_> {
    fn by_first_byte(&mut self, start: StateId) -> Vec<Vec<StateId>> {
        let threads = self.open(start, &(StateId(1)..=StateId(0)));
        self.program.nfa.by_first_byte(&threads)
    }

    fn open(&mut self, start: StateId, favoured: &RangeInclusive<StateId>) -> Vec<StateId> {
        let (mut threads, mut place) =
            (Threads::default(), Favouring { states: favoured, visited: start });
        self.stepper.seen.clear();
        let closed = self.stepper.close(&self.program.nfa, start, &mut threads, &mut place);
        closed.map_or(vec![], |_| threads.live)
    }

    /// All the rivals that the subject loses to in one mode, or `None` if it may win.
    fn losses(
        &mut self,
        subject: &Subject,
        first: &[Vec<StateId>],
        sample: &[u8],
    ) -> Option<Vec<Loss>> {
        let nfa = &self.program.nfa;
        let own = self.open(*subject.states.start(), &subject.states);
        let opening = |byte: u8| {
            let rivals = &first[usize::from(byte)];
            let before = rivals.partition_point(|thread| thread < subject.states.start());
            let after = rivals.partition_point(|thread| thread <= subject.states.end());
            [&rivals[..before], &own, &rivals[after..]].concat()
        };
        // Most rules win on the first text that comes to mind.
        let start = Threads { live: opening(*sample.first()?), accepts: vec![] };
        let end =
            sample.iter().fold(start, |threads, &byte| self.step(subject, &threads.live, byte));
        if let Verdict::Wins = self.judge(subject, &end.accepts) {
            return None;
        }

        let budget = (self.work + RULE_WORK).min(TOTAL_WORK);
        let (mut losses, mut seen) = (Vec::<Loss>::new(), HashSet::new());
        let mut queue = VecDeque::from([(Vec::new(), own.clone())]);
        while let Some((text, threads)) = queue.pop_front() {
            let mut ranges = nfa.ranges(&threads);
            if text.is_empty() {
                ranges =
                    ranges.iter().flat_map(|it| it.0..=it.1).map(|byte| (byte, byte)).collect();
            }
            let bytes = plainest_bytes(&ranges);
            let reads = |byte| {
                threads
                    .iter()
                    .any(|&it| subject.states.contains(&it) && nfa.follow(it, byte).is_some())
            };
            for byte in bytes.into_iter().filter(|&byte| reads(byte)) {
                let from = if text.is_empty() { &opening(byte) } else { &threads };
                let next = self.step(subject, from, byte);
                self.work += from.len() + next.live.len() + text.len() / 64 + 8;
                let text = || [&text[..], &[byte]].concat();
                match self.judge(subject, &next.accepts) {
                    _ if self.work > budget => return None,
                    Verdict::Wins => return None,
                    Verdict::LosesTo(rival) if losses.iter().all(|loss| loss.0 != rival) => {
                        losses.push((rival, text()))
                    }
                    _ => {}
                }
                if seen.insert(next.live.clone()) {
                    queue.push_back((text(), next.live));
                }
            }
        }
        Some(losses)
    }

    fn step(&mut self, subject: &Subject, from: &[StateId], byte: u8) -> Threads {
        let (mut next, mut place) =
            (Threads::default(), Favouring { states: &subject.states, visited: StateId(0) });
        self.stepper.seen.clear();
        let stepped = self.stepper.step(&self.program.nfa, from, byte, &mut next, &mut place);
        stepped.map_or(Threads::default(), |_| next)
    }

    fn judge(&self, subject: &Subject, accepts: &[Tag]) -> Verdict {
        if !accepts.contains(&subject.rule.tag) {
            return Verdict::NoMatch;
        }
        // A rival counts only if it applies, and its lookahead holds, whenever the subject's does.
        let is_sure = |tag: &&Tag| {
            let rival = self.program.rule(tag.rule);
            !self.erratic[usize::from(tag.rule.0)]
                && rival.stands_aside_in().all(|situation| !subject.rule.applies_in(situation))
                && rival.guards.iter().all(|it| subject.rule.guards.contains(it))
        };
        match accepts.iter().filter(is_sure).min() {
            Some(best) if *best != subject.rule.tag => Verdict::LosesTo(best.rule),
            _ => Verdict::Wins,
        }
    }
}

/// Orders bytes by how badly they would read in a sample.
fn ugliness(byte: &u8) -> u8 {
    match byte {
        b'a'..=b'z' => 0,
        b'0'..=b'9' | b'A'..=b'Z' => 1,
        b' '..=b'~' => 2,
        _ => 3,
    }
}

/// One byte of each range, those that read best in a message first.
pub(super) fn plainest_bytes(ranges: &[(u8, u8)]) -> Vec<u8> {
    let mut bytes: Vec<u8> =
        ranges.iter().filter_map(|it| (it.0..=it.1).min_by_key(ugliness)).collect();
    bytes.sort_unstable_by_key(|byte| (ugliness(byte), *byte));
    bytes
}
