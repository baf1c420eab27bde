//! A text, one character at a time, on the NFA, the DFA or the minimal DFA.
//!
//! The three move in step, so one run of the DFA serves for all: its state is a set of the NFA's,
//! and belongs to one of the minimal DFA's.

use std::ops::Range;

use lexgen::{Dfa, Nfa};
use lexgen_core::dfa::{DfaStateId, Symbol, minimize};
use lexgen_core::visible::Visible;
use serde_json::Value;

use super::lazy::Lazy;
use crate::frame::{DfaTable, Frame, Mark, Marks, Position, modes_starting_in, name, nfa_pane};
use crate::grammar::Grammar;
use crate::machine::{Machine, Output, Scan};

const MOST_STEPS: usize = 5000;
/// How many characters the tape shows to either side.
const CONTEXT: usize = 30;

#[derive(Clone, Copy)]
pub(crate) enum Automaton {
    Nfa,
    Dfa,
    Minimal,
}

/// One step of a scan.
#[derive(Clone, Copy)]
enum Event {
    Start,
    /// It has read so many symbols.
    Read(usize),
    Stop,
}

pub(crate) struct Run<'a> {
    nfa: &'a Nfa,
    dfa: &'a Dfa,
    machine: Machine,
    lazy: Lazy<'a>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(grammar: &'a Grammar, nfa: &'a Nfa, dfa: &'a Dfa) -> Self {
        Run { nfa, dfa, machine: Machine::new(grammar, dfa), lazy: Lazy::new(grammar, nfa, dfa) }
    }

    pub(crate) fn frame(&self, on: Automaton, text: &str, wanted: usize) -> Frame {
        let text = self.machine.symbols(text.as_bytes());
        // Each step has the index of its scan.
        let (mut scans, mut steps) = (Vec::new(), Vec::new());
        for scan in self.machine.scans(&text) {
            let reads = (1..scan.path.len()).map(Event::Read);
            let events = [Event::Start].into_iter().chain(reads).chain([Event::Stop]);
            steps.extend(events.map(|event| (scans.len(), event)));
            scans.push(scan);
            if steps.len() > MOST_STEPS {
                break;
            }
        }
        let position = Position::new(wanted, steps.len().clamp(1, MOST_STEPS));
        let Some(&(index, event)) = steps.get(position.step) else {
            let words = "There is no text to run.".into();
            return Frame { position, words, ..Frame::default() };
        };

        let (scan, start) = (&scans[index], scans[index].span.start);
        let (from, state, at) = match event {
            Event::Start => (None, scan.path[0], start),
            Event::Read(count) => (Some(scan.path[count - 1]), scan.path[count], start + count),
            Event::Stop => {
                (None, scan.accepted.unwrap_or(scan.path[scan.path.len() - 1]), scan.span.end)
            }
        };
        let (place, panes) = self.panes(on, from, state);
        let mut words = match (event, from) {
            (Event::Stop, _) => self.stop(scan, &text),
            (_, None) => match modes_starting_in(self.dfa, state).next() {
                Some(mode) => format!("A token begins, in {place}, the start of mode {mode}."),
                None => format!("A token begins, in {place}."),
            },
            (_, Some(from)) => self.read(on, from, text[at - 1], state, &place),
        };
        if position.is_last() && steps.len() > MOST_STEPS {
            words += &format!(" The page shows only the first {MOST_STEPS} steps.");
        } else if position.is_last() {
            words += &self.ending(scan);
        }
        let parts = [start.saturating_sub(CONTEXT)..start, start..at, at..at + CONTEXT];
        Frame { position, words, tape: Some(parts.map(|part| self.show(&text, part))), panes }
    }

    fn show(&self, text: &[Symbol], part: Range<usize>) -> String {
        Visible(&self.machine.dfa.unit.encode(&text[part.start..part.end.min(text.len())]))
            .to_string()
    }

    /// What the state is called on this automaton, and that with the state lit.
    fn panes(
        &self,
        on: Automaton,
        from: Option<DfaStateId>,
        state: DfaStateId,
    ) -> (String, Vec<Value>) {
        match on {
            Automaton::Nfa => {
                let marks = Marks::nfa_set(self.nfa, &self.dfa.__sets()[state.0]);
                (self.dfa.__caption(state).1.into(), vec![nfa_pane(self.nfa, marks)])
            }
            Automaton::Dfa => lit("The DFA", "NFA states", self.dfa, from, state),
            Automaton::Minimal => {
                let groups = minimize(self.dfa.__automaton()).groups;
                let merged =
                    |state| DfaStateId(groups.iter().take_while(|it| !it.contains(&state)).count());
                let minimal = self.dfa.minimized();
                lit("The minimal DFA", "DFA states", &minimal, from.map(merged), merged(state))
            }
        }
    }

    fn read(
        &self,
        on: Automaton,
        from: DfaStateId,
        symbol: Symbol,
        to: DfaStateId,
        place: &str,
    ) -> String {
        let dfa = &self.machine.dfa;
        let accepts = dfa.state(to).accepts.as_ref().map(|name| format!(", which accepts {name}"));
        let dropped = match on {
            Automaton::Nfa => self.lazy.dropped_by(from, dfa.column_of(symbol).as_slice(), to),
            _ => String::new(),
        };
        let symbol = self.show(&[symbol], 0..1);
        format!("“{symbol}” leads to {place}{}.{dropped}", accepts.unwrap_or_default())
    }

    fn stop(&self, scan: &Scan, text: &[Symbol]) -> String {
        let reach = scan.span.start + scan.path.len() - 1;
        let why = match reach == text.len() {
            true => "The text ends.".into(),
            false => format!("No edge reads “{}”.", self.show(text, reach..reach + 1)),
        };
        let (own, backs_up) = (self.show(text, scan.span.clone()), scan.span.end < reach);
        let Some(state) = scan.accepted else {
            let what = match scan.output {
                Output::Token(name) if scan.merges => {
                    format!("joins a run of {name}, which is #[unmatched]")
                }
                Output::Token(name) => format!("is {name}, which is #[unmatched]"),
                _ => "is an error".into(),
            };
            let back = if backs_up { " Back up to just after it." } else { "" };
            return format!("{why} Nothing has matched, so “{own}” {what}.{back}");
        };
        let back = if backs_up { "Back up to the last accept. " } else { "" };
        let rule = self.machine.dfa.state(state).accepts.as_deref().unwrap_or_default();
        let is_refused = self.machine.accept(state).is_some_and(|it| it.output != *scan.output);
        let after = match scan.output {
            _ if is_refused => " It pops a mode, but none is pushed, so it is an error.",
            Output::Error => " That is an error.",
            Output::More => " Its text is kept, as the start of the next token.",
            Output::Skip | Output::Token(_) => "",
        };
        format!("{why} {back}The longest match is “{own}”, which is {rule}.{after}")
    }

    /// What the end of the input gives, after the last scan.
    fn ending(&self, last: &Scan) -> String {
        let sentence = |output: &Output| match output {
            Output::Token(name) => format!(" The end of the input gives {name}."),
            _ => " A mode or a token is still open at the end of the input, which is an error."
                .into(),
        };
        self.machine
            .ending(last.top, *last.output == Output::More)
            .into_iter()
            .map(sentence)
            .collect()
    }
}

/// A state's name, and the DFA with that state lit.
fn lit(
    title: &str,
    members: &str,
    dfa: &Dfa,
    from: Option<DfaStateId>,
    state: DfaStateId,
) -> (String, Vec<Value>) {
    let mut marks = Marks::default();
    marks.dfa_state(state, Mark::Lit);
    from.iter().for_each(|&from| marks.dfa_edge(from, state, Mark::Lit));
    let panes = DfaTable::whole("Its table", members, dfa).or_picture(title, marks, Some(state));
    (name(dfa, state).into(), panes)
}
