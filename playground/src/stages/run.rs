//! A text, one character at a time, on the NFA, the DFA or the minimal DFA.
//!
//! The three move in step, so one run of the DFA serves for all: its state is a set of the NFA's,
//! and belongs to one of the minimal DFA's.

use lexgen::{Dfa, Nfa};
use lexgen_core::dfa::{DfaStateId, Symbol, Unit, minimize};
use lexgen_core::nfa::{State, StateId};
use lexgen_core::program::{Action, Program, Rule};

use crate::frame::{DfaTable, Frame, Mark, Marks, Position, dfa_pane, name, nfa_pane, visible};

const MOST_STEPS: usize = 5000;
/// How many characters the tape shows to either side.
const CONTEXT: usize = 30;

#[derive(Clone, Copy)]
pub(crate) enum Automaton {
    Nfa,
    Dfa,
    Minimal,
}

/// One step. Offsets count symbols.
struct Moment<'a> {
    start: usize,
    at: usize,
    state: DfaStateId,
    event: Event<'a>,
}

enum Event<'a> {
    Start,
    Read {
        from: DfaStateId,
    },
    /// The scan got as far as `reach`. Without a rule, it is an error.
    Stop {
        reach: usize,
        rule: Option<&'a Rule>,
    },
}

pub(crate) struct Run<'a> {
    pub(crate) program: &'a Program,
    pub(crate) nfa: &'a Nfa,
    pub(crate) dfa: &'a Dfa,
}

impl<'a> Run<'a> {
    pub(crate) fn frame(&self, on: Automaton, text: &str, wanted: usize) -> Frame {
        let unit = self.dfa.__automaton().unit;
        let symbols: Vec<Symbol> = match unit {
            Unit::Char => text.chars().map(Symbol::from).collect(),
            Unit::Byte => text.bytes().map(Symbol::from).collect(),
        };
        let sets = self.dfa.__sets();
        let moments = self.moments(&symbols, &sets);
        let position = Position::new(wanted, moments.len().max(1));
        let Some(moment) = moments.get(position.step) else {
            return Frame {
                position,
                words: "There is no text to run.".into(),
                ..Frame::default()
            };
        };

        let from = if let Event::Read { from } = moment.event { Some(from) } else { None };
        let (place, pane) = match on {
            Automaton::Nfa => {
                let marks = Marks::nfa_set(self.nfa, &sets[moment.state.0]);
                (self.dfa.__caption(moment.state).1.into(), nfa_pane(self.nfa, marks))
            }
            Automaton::Dfa => lit("The DFA", "NFA states", self.dfa, from, moment.state),
            Automaton::Minimal => {
                let groups = minimize(self.dfa.__automaton()).groups;
                let merged =
                    |state| DfaStateId(groups.iter().take_while(|it| !it.contains(&state)).count());
                lit(
                    "The minimal DFA",
                    "DFA states",
                    &self.dfa.minimized(),
                    from.map(merged),
                    merged(moment.state),
                )
            }
        };
        let show =
            |from: usize, to: usize| visible(&unit.encode(&symbols[from..to.min(symbols.len())]));
        let Moment { start, at, .. } = *moment;
        let mut words = self.explain(moment, &place, symbols.len(), show);
        if position.is_last() && moments.len() == MOST_STEPS {
            words += &format!(" The page shows only the first {MOST_STEPS} steps.");
        }
        let tape =
            [show(start.saturating_sub(CONTEXT), start), show(start, at), show(at, at + CONTEXT)];
        Frame { position, words, tape: Some(tape), panes: vec![pane] }
    }

    fn explain(
        &self,
        moment: &Moment,
        place: &str,
        length: usize,
        show: impl Fn(usize, usize) -> String,
    ) -> String {
        let Moment { start, at, state, .. } = *moment;
        match moment.event {
            Event::Start => format!("A token begins, in {place}."),
            Event::Read { .. } => {
                let accepts = self.dfa.__automaton().state(state).accepts.as_ref();
                let accepts =
                    accepts.map(|name| format!(", which accepts {name}")).unwrap_or_default();
                format!("“{}” leads to {place}{accepts}.", show(at - 1, at))
            }
            Event::Stop { reach, rule } => {
                let why = match reach == length {
                    true => "The text ends.".into(),
                    false => format!("No edge reads “{}”.", show(reach, reach + 1)),
                };
                let (text, back) =
                    (show(start, at), if at < reach { "Back up to the last accept. " } else { "" });
                match rule {
                    Some(rule) => format!(
                        "{why} {back}The longest match is “{text}”, which is {}.",
                        rule.name
                    ),
                    None => format!("{why} Nothing has matched, so “{text}” is passed over."),
                }
            }
        }
    }

    /// Plain longest match. It follows a rule into another mode, if that is shown.
    fn moments(&self, symbols: &[Symbol], sets: &[Vec<StateId>]) -> Vec<Moment<'a>> {
        let dfa = self.dfa.__automaton();
        let mut modes: Vec<_> = dfa.starts.iter().map(|start| start.1).take(1).collect();
        let (mut moments, mut start) = (Vec::new(), 0);
        while let Some(&first) =
            modes.last().filter(|_| start < symbols.len() && moments.len() < MOST_STEPS)
        {
            let (mut state, mut at, mut best) = (first, start, None);
            moments.push(Moment { start, at, state, event: Event::Start });
            while let Some(next) =
                symbols.get(at).and_then(|&it| dfa.follow(state, dfa.column_of(it)?))
            {
                at += 1;
                moments.push(Moment { start, at, state: next, event: Event::Read { from: state } });
                state = next;
                best = self.winner(&sets[state.0]).map(|rule| (rule, at, state)).or(best);
            }
            let (end, state) = best.map_or((start + 1, state), |(_, end, state)| (end, state));
            let rule = best.map(|best| best.0);
            moments.push(Moment { start, at: end, state, event: Event::Stop { reach: at, rule } });
            rule.iter().for_each(|rule| self.act(rule.action, &mut modes));
            start = end;
        }
        moments.truncate(MOST_STEPS);
        moments
    }

    fn winner(&self, set: &[StateId]) -> Option<&'a Rule> {
        let tags = set.iter().filter_map(|&state| match self.program.nfa.state(state) {
            State::Accept(tag) => Some(tag),
            _ => None,
        });
        tags.min().map(|tag| self.program.rule(tag.rule))
    }

    /// `modes` is the stack of modes, as their start states.
    fn act(&self, action: Action, modes: &mut Vec<DfaStateId>) {
        let top = modes.len() - 1;
        let start_of = |mode| {
            let mut starts = self.dfa.__automaton().starts.iter();
            starts
                .find(|start| start.0 == self.program.mode(mode).name)
                .map_or(modes[top], |it| it.1)
        };
        match action {
            Action::Stay => {}
            Action::Push(mode) => modes.push(start_of(mode)),
            Action::Switch(mode) => modes[top] = start_of(mode),
            Action::Pop => modes.truncate(top.max(1)),
        }
    }
}

/// A state's name, and the DFA with that state lit.
fn lit(
    title: &str,
    members: &str,
    dfa: &Dfa,
    from: Option<DfaStateId>,
    state: DfaStateId,
) -> (String, serde_json::Value) {
    let mut marks = Marks::default();
    marks.dfa_state(state, Mark::Lit);
    from.iter().for_each(|&from| marks.dfa_edge(from, state, Mark::Lit));
    let table = || DfaTable::whole(title, members, dfa).pane(Some(state));
    (name(dfa, state).into(), dfa_pane(title, dfa, marks).unwrap_or_else(table))
}
