//! Records the real simulation at work, and says why each token came out as it did.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt;
use core::mem::take;

use lexgen_core::input::{Input, MAX_CHAR};
use lexgen_core::nfa::{ModeId, RuleId, RuleSet, Situation, StateId, TokenClass};
use lexgen_core::program::{Action, Effect, UnmatchedNote};
use lexgen_core::scan::{Hit, Miss, Scan};
use lexgen_core::simulation::Simulation;
use lexgen_core::step::Threads;
use lexgen_core::watcher::Watcher;

use super::{Nfa, Subject, list};
use crate::error::Quoted;
use crate::scan::{Unmatched, unmatched};
use crate::text::Context;
use crate::text::bom::{self, Bom};
use crate::{ErrorKind, Span};

/// The simulation of a lexer on some text, step by step, from
/// [`Lexer::trace`](crate::Lexer::trace). Display it, or make a page of it.
///
/// It keeps every step of plain longest match, so it is meant for short texts. After 30,000 steps,
/// or a million states listed in them, it [stops](Trace::stopped_at) and says so.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer)]
/// enum Token {
///     #[token("if")]
///     If,
///     #[regex("[a-z]+")]
///     Name,
/// }
///
/// let trace = Token::trace("if").to_string();
/// assert!(trace.contains("If wins over Name: a literal beats a regex"));
/// ```
#[derive(Clone, Debug)]
pub struct Trace {
    pub(super) nfa: Nfa,
    pub(super) text: Vec<u8>,
    pub(super) binary: bool,
    pub(super) items: Vec<Item>,
    pub(super) shown_from: usize,
    stopped_at: Option<usize>,
}

/// Where the traced lexer stands at first.
pub(crate) struct Outset {
    pub(crate) from: usize,
    /// The stack, with the current mode last.
    pub(crate) modes: Vec<ModeId>,
    pub(crate) last: LastItem,
    /// The `when` conditions that hold, a bit for each.
    pub(crate) switches: u16,
}

/// The last item that is not trivia: a token of some rule, or an error.
type LastItem = Option<Result<RuleId, ()>>;

/// What a trace may still record.
#[derive(Clone, Copy)]
struct Budget {
    steps: usize,
    states: usize,
}

impl Budget {
    const FULL: Budget = Budget { steps: 30_000, states: 1_000_000 };

    #[inline]
    fn after(self, step: &Step) -> Option<Budget> {
        let states = step.stamped.len() + step.dropped.len() + step.live.len();
        Some(Budget { steps: self.steps.checked_sub(1)?, states: self.states.checked_sub(states)? })
    }
}

/// One scan, and what came of it.
#[derive(Clone, Debug)]
pub(super) struct Item {
    pub(super) span: Span,
    pub(super) reach: usize,
    /// The rule that won, or else the kind of error.
    pub(super) name: String,
    pub(super) effect: Option<Effect>,
    mode: String,
    pub(super) steps: Vec<Step>,
    pub(super) verdict: Vec<String>,
}

/// The threads at one offset. States are given by their nodes.
#[derive(Clone, Debug, Default)]
pub(super) struct Step {
    pub(super) at: usize,
    pub(super) now: u32,
    pub(super) stamped: Vec<usize>,
    pub(super) dropped: Vec<usize>,
    pub(super) live: Vec<usize>,
    pub(super) accepts: Vec<RuleId>,
    pub(super) best: Option<Hit>,
}

struct Recorder<'a> {
    nfa: &'a Nfa,
    step: Step,
    steps: Vec<Step>,
    refused: Vec<Hit>,
    /// `None` once it is spent.
    budget: Option<Budget>,
}

impl Watcher for Recorder<'_> {
    const SEES_ALL: bool = true;

    #[inline]
    fn visit(&mut self, state: StateId, new: bool) {
        let states = if new { &mut self.step.stamped } else { &mut self.step.dropped };
        states.push(self.nfa.node_of(state));
    }

    #[inline]
    fn arrive(&mut self, at: usize, threads: &Threads, now: u32, best: Option<Hit>) {
        let live = threads.live.iter().map(|&state| self.nfa.node_of(state)).collect();
        let accepts = threads.accepts.iter().rev().map(|tag| tag.rule).collect();
        let step = Step { at, now, live, accepts, best, ..take(&mut self.step) };
        self.budget = self.budget.and_then(|budget| budget.after(&step));
        if self.budget.is_some() {
            self.steps.push(step);
        }
    }

    #[inline]
    fn guard(&mut self, hit: Hit, holds: bool) {
        self.refused.extend((!holds).then_some(hit));
    }
}

impl Trace {
    #[inline]
    pub(crate) fn record(subject: &Subject, text: &[u8], switches: u16) -> Self {
        let outset = Outset { from: 0, modes: Vec::new(), last: None, switches };
        Trace::record_part(subject, text, outset, 0..text.len())
    }

    /// Scans from the outset on, and keeps the scans that lie in `part`.
    #[inline]
    pub(crate) fn record_part(subject: &Subject, text: &[u8], outset: Outset, part: Span) -> Self {
        let Outset { from, modes: mut pushed, mut last, switches } = outset;
        let (automaton, nfa) = (subject.automaton, Nfa::new(subject));
        let (program, mut input) = (automaton.program(), Input::whole(text));
        let mut items = Vec::new();
        match bom::find(automaton, &input) {
            Ok(Some(Bom::Utf8 { length })) => input.origin = length,
            Ok(Some(Bom::Foreign { name, length })) => {
                let verdict = Vec::from([format!("the input is {name}, not UTF-8")]);
                let (name, mode) = ("wrong encoding".into(), String::new());
                items.push(Item {
                    span: 0..length,
                    reach: length,
                    name,
                    effect: None,
                    mode,
                    steps: Vec::new(),
                    verdict,
                });
                input.origin = text.len();
            }
            _ => {}
        }
        let mut simulation = Simulation::new(program);
        let (mut start, mut mode) = (input.origin.max(from), pushed.pop().unwrap_or(ModeId(0)));
        let mut budget = Budget::FULL;
        // The rule of a run of unmatched text. Its token is given only once a match ends the run.
        let mut run = None;
        while start < part.end {
            let class = match last {
                None => TokenClass::NONE,
                Some(Ok(rule)) => program.class_after(rule, TokenClass::NONE),
                Some(Err(())) => program.error_class,
            };
            let situation = Situation::of(class, program.switches, switches);
            let mut record = |situation| {
                let mut recorder = Recorder::new(&nfa, budget);
                simulation.begin(RuleSet { mode, situation }, start, &[]);
                let within_budget = input.until(start + Budget::FULL.steps);
                simulation.run(program, &within_budget, &mut recorder).ok()?;
                Some((recorder.budget?, simulation.outcome(program, &within_budget), recorder))
            };
            let Some((left, scan, recorder)) = record(situation) else { break };
            if let Some(rule) = run.take().filter(|&it| scan.found.is_ok() && program.has_class(it))
            {
                last = Some(Ok(rule));
                continue;
            }
            // To learn which rules would have matched, it is run again with all of them.
            let all = if program.has_gates { record(Situation::ANY) } else { None };
            budget = all.as_ref().map_or(left, |all| all.0);
            let variant = subject.notes.unmatched.get(usize::from(mode.0)).and_then(Option::as_ref);
            let cx = Context { automaton, input };
            let Some(mut item) = recorder.finish(subject, &cx, start, scan, variant) else { break };
            for (rule, end) in all.iter().flat_map(|all| all.2.longest_matches()) {
                if !program.rule(rule).applies_in(situation) {
                    item.verdict.push(stood_aside(subject, rule, end - start, last, switches));
                }
            }
            let rule = scan.found.map(|hit| hit.rule).ok().or(variant.map(|it| it.rule));
            let joins_run = scan.found.is_err() && variant.is_some_and(|it| it.merges);
            run = rule.filter(|_| joins_run && item.effect.is_some());
            last = match (rule, item.effect) {
                _ if run.is_some() => last,
                (Some(rule), Some(Effect::Token)) if program.has_class(rule) => Some(Ok(rule)),
                (_, None | Some(Effect::Invalid)) => Some(Err(())),
                _ => last,
            };
            item.mode.clone_from(&program.mode(mode).name);
            match scan.found.map_or(Action::Stay, |hit| program.rule(hit.rule).action) {
                Action::Stay => {}
                Action::Push(next) => pushed.push(core::mem::replace(&mut mode, next)),
                Action::Switch(next) => mode = next,
                Action::Pop => match pushed.pop() {
                    Some(below) => mode = below,
                    None => {
                        item.verdict.push("an error: it pops a mode, but none is pushed".into());
                        last = Some(Err(()));
                    }
                },
            }
            start = item.span.end;
            if start > part.start {
                items.push(item);
            }
        }
        let stopped_at = (start < part.end).then_some(start);
        // A step may show the byte, and the page the character, at which a scan failed.
        let reach = items.iter().map(|item| item.reach).fold(start, usize::max);
        let text = text[..text.len().min(reach + MAX_CHAR)].into();
        Trace {
            nfa,
            text,
            binary: automaton.options.binary,
            items,
            shown_from: part.start,
            stopped_at,
        }
    }

    /// The offset from which the text is not traced, if the trace reached its limit.
    #[must_use]
    #[inline]
    pub fn stopped_at(&self) -> Option<usize> {
        self.stopped_at
    }

    /// Why its last scan came out as it did, for the playground.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn __verdict(&self) -> Vec<String> {
        let lines = self.items.last().into_iter().flat_map(|item| item.verdict.iter().cloned());
        lines.chain(self.stopped_at.map(|_| self.last_words())).collect()
    }

    /// Empty for a trace that is whole.
    #[inline]
    pub(super) fn last_words(&self) -> String {
        let Budget { steps, states } = Budget::FULL;
        self.stopped_at.map_or(String::new(), |at| {
            format!(
                "The trace stops at offset {at}: it holds at most {steps} steps, and {states} \
                 states in them. Trace a shorter text."
            )
        })
    }

    /// A self-contained page that draws the NFA and steps through the text.
    #[must_use]
    #[inline]
    pub fn to_html(&self) -> String {
        super::html::page(self)
    }

    #[inline]
    pub(super) fn name(&self, rule: RuleId) -> &str {
        &self.nfa.rules[usize::from(rule.0)].name
    }

    #[inline]
    pub(super) fn quoted(&self, span: Span) -> Quoted<'_> {
        Quoted(&self.text[span])
    }

    /// What ended a scan.
    #[inline]
    pub(super) fn ending(&self, item: &Item) -> String {
        if item.steps.last().is_none_or(|step| step.live.is_empty()) {
            "no thread is left".into()
        } else if item.reach == self.text.len() {
            "the input ends".into()
        } else {
            format!("no thread can read {}", self.quoted(item.reach..item.reach + 1))
        }
    }
}

/// Why a rule that would have matched so many bytes was not tried.
#[inline]
fn stood_aside(
    subject: &Subject,
    rule: RuleId,
    length: usize,
    last: LastItem,
    switches: u16,
) -> String {
    let (program, note) = (subject.automaton.program(), &subject.notes.rules[usize::from(rule.0)]);
    let reason = match last.map(|last| last.map(|rule| program.written_rule(rule))) {
        _ if note.when.is_some_and(|switch| switches >> switch & 1 == 0) => {
            "its `when` is false".into()
        }
        Some(Ok(Some(last))) => format!("{}, and the last token is {}", note.after, last.name),
        Some(Ok(None)) => note.after.clone(),
        Some(Err(())) => format!("{}, and the last item is an error", note.after),
        None => format!("{}, and there is no last token", note.after),
    };
    format!("{} would match {}, but stood aside: {reason}", program.rule(rule).name, bytes(length))
}

impl<'a> Recorder<'a> {
    #[inline]
    fn new(nfa: &'a Nfa, budget: Budget) -> Self {
        let (step, budget) = (Step::default(), Some(budget));
        Recorder { nfa, step, steps: Vec::new(), refused: Vec::new(), budget }
    }

    /// The end of each rule's longest match.
    #[inline]
    fn longest_matches(&self) -> BTreeMap<RuleId, usize> {
        let hits = self
            .steps
            .iter()
            .flat_map(|step| step.accepts.iter().map(|&rule| Hit { rule, end: step.at }));
        hits.filter(|hit| !self.refused.contains(hit)).map(|hit| (hit.rule, hit.end)).collect()
    }

    /// `variant` is the mode's `#[unmatched]`.
    #[inline]
    fn finish(
        self,
        subject: &Subject,
        cx: &Context,
        start: usize,
        scan: Scan,
        variant: Option<&UnmatchedNote>,
    ) -> Option<Item> {
        let program = cx.automaton.program();
        let mut verdict = Vec::new();
        let (end, name, effect) = match scan.found {
            Ok(hit) => {
                verdict = self.explain(subject, start, hit);
                let rule = program.rule(hit.rule);
                (hit.end, rule.name.clone(), Some(rule.effect))
            }
            Err(miss) => {
                let merges = variant.is_some_and(|variant| variant.merges);
                let (miss, reach) =
                    if merges { (Miss::AT_ONCE, start) } else { (miss, scan.reach) };
                let Unmatched { kind, end, .. } = unmatched(cx, miss, start..reach).ok()?;
                verdict.push("no rule matched".into());
                match (kind, variant) {
                    (ErrorKind::InvalidUtf8, _) => (end, "invalid UTF-8".into(), None),
                    (_, Some(UnmatchedNote { name, .. })) => {
                        let takes =
                            if merges { "adds one character to its run" } else { "takes the text" };
                        verdict.push(format!("{name}, which is `#[unmatched]`, {takes}"));
                        (end, name.clone(), Some(Effect::Token))
                    }
                    (ErrorKind::UnfinishedToken, _) => (end, "unfinished token".into(), None),
                    _ => (end, "unexpected text".into(), None),
                }
            }
        };
        for hit in &self.refused {
            let name = &program.rule(hit.rule).name;
            verdict.push(format!(
                "{name} matched {}, but its lookahead failed",
                bytes(hit.end - start)
            ));
        }
        if scan.reach > end {
            verdict.push(format!("backed up {}", bytes(scan.reach - end)));
        }
        Some(Item {
            span: start..end,
            reach: scan.reach,
            name,
            effect,
            mode: String::new(),
            steps: self.steps,
            verdict,
        })
    }

    /// Which rules matched, and why the winner beat each of the others.
    #[inline]
    fn explain(&self, subject: &Subject, start: usize, winner: Hit) -> Vec<String> {
        let longest = self.longest_matches();
        let rule = |id: RuleId| {
            (&subject.automaton.program().rule(id).name, &subject.notes.rules[usize::from(id.0)])
        };
        let matched: Vec<_> = longest
            .iter()
            .map(|(&id, end)| format!("{} ({})", rule(id).0, bytes(end - start)))
            .collect();
        let mut lines = Vec::from([format!("matched: {}", list(&matched))]);
        let (name, note) = rule(winner.rule);
        for (&id, &end) in longest.iter().filter(|it| *it.0 != winner.rule) {
            let (loser, other) = rule(id);
            let reason = if end < winner.end {
                "it is longer".into()
            } else if note.priority > other.priority {
                format!("its priority is higher, {} to {}", note.priority, other.priority)
            } else if (!note.literal, winner.rule) > (!other.literal, id) {
                "the mode's own rule beats one that it inherits".into()
            } else if note.literal && !other.literal {
                "a literal beats a regex".into()
            } else {
                "it comes earlier".into()
            };
            lines.push(format!("{name} wins over {loser}: {reason}"));
        }
        if longest.len() == 1 {
            lines.push(format!("{name} wins: no other rule matched"));
        }
        lines
    }
}

#[inline]
fn bytes(count: usize) -> String {
    format!("{count} byte{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Trace {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, item) in self.items.iter().enumerate() {
            let mode = if item.mode.is_empty() { "" } else { ", in mode " };
            writeln!(
                f,
                "{}scan from {}{mode}{}",
                if index > 0 { "\n" } else { "" },
                item.span.start,
                item.mode
            )?;
            for step in &item.steps {
                let read = match step.at.checked_sub(1).filter(|&at| at >= item.span.start) {
                    Some(at) => self.quoted(at..step.at).to_string(),
                    None => "start".into(),
                };
                write!(f, "  {read:7}live {{{}}}", list(&step.live))?;
                if !step.dropped.is_empty() {
                    write!(f, "  dropped {{{}}}", list(&step.dropped))?;
                }
                if let Some(best) = step.best {
                    write!(f, "  best {} to {}", self.name(best.rule), best.end)?;
                }
                writeln!(f)?;
            }
            [self.ending(item)]
                .iter()
                .chain(&item.verdict)
                .try_for_each(|line| writeln!(f, "  {line}"))?;
            let effect = match item.effect {
                None | Some(Effect::Invalid) => "error: ",
                Some(Effect::Token) => "",
                Some(Effect::Skip) => "skipped: ",
                Some(Effect::More) => "kept: ",
            };
            writeln!(
                f,
                "  => {effect}{} {} at {:?}",
                item.name,
                self.quoted(item.span.clone()),
                item.span
            )?;
        }
        if self.stopped_at.is_some() {
            writeln!(f, "\n{}", self.last_words())?;
        }
        Ok(())
    }
}
