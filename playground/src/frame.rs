//! One step of a stage, as the page shows it.

use std::collections::BTreeMap;
use std::ops::Range;

use lexgen::{Dfa, Nfa};
use lexgen_core::dfa::DfaStateId;
use lexgen_core::nfa::StateId;
use serde_json::{Value, json};

/// Past these, an automaton is not drawn.
const MOST_NFA_STATES: usize = 1500;
const MOST_DFA_STATES: usize = 30;
const MOST_ROWS: usize = 200;
/// Past this, the table lists each row's edges, in place of a column for each class.
const MOST_COLUMNS: usize = 10;

/// Which step of how many.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    pub(crate) step: usize,
    pub(crate) count: usize,
}

impl Position {
    /// The step that is asked for, or else the last.
    pub(crate) fn new(wanted: usize, count: usize) -> Self {
        Position { step: wanted.min(count - 1), count }
    }

    pub(crate) fn is_last(self) -> bool {
        self.step + 1 == self.count
    }
}

#[derive(Default)]
pub(crate) struct Frame {
    pub(crate) position: Position,
    pub(crate) words: String,
    /// The text before the token, what has been read of it, and the rest.
    pub(crate) tape: Option<[String; 3]>,
    pub(crate) panes: Vec<Value>,
}

impl Frame {
    pub(crate) fn into_json(self) -> Value {
        let Frame { position: Position { step, count }, words, tape, panes } = self;
        json!({ "step": step, "count": count, "words": words, "tape": tape, "panes": panes })
    }
}

/// How a state or an edge stands out. The names are those of the style sheet.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Lit,
    /// It has yet to be made.
    Faint,
    /// It has yet to be joined to its target.
    Loose,
    /// It has the colour of this group.
    Group(usize),
}

/// By the ids in a picture.
#[derive(Default)]
pub(crate) struct Marks(BTreeMap<String, Vec<Value>>);

impl Marks {
    pub(crate) fn nfa_state(&mut self, node: usize, mark: Mark) {
        self.add(format!("n{node}"), mark);
    }

    pub(crate) fn nfa_edge(&mut self, from: usize, to: usize, mark: Mark) {
        self.add(format!("n{from}-{to}"), mark);
    }

    pub(crate) fn dfa_state(&mut self, state: DfaStateId, mark: Mark) {
        self.add(format!("d{}", state.0), mark);
    }

    pub(crate) fn dfa_edge(&mut self, from: DfaStateId, to: DfaStateId, mark: Mark) {
        self.add(format!("d{}-{}", from.0, to.0), mark);
    }

    pub(crate) fn nfa_set(nfa: &Nfa, set: &[StateId]) -> Self {
        let mut marks = Marks::default();
        set.iter().for_each(|&state| marks.nfa_state(nfa.__node_of(state), Mark::Lit));
        marks
    }

    fn add(&mut self, id: String, mark: Mark) {
        self.0.entry(id).or_default().push(match mark {
            Mark::Lit => "lit".into(),
            Mark::Faint => "faint".into(),
            Mark::Loose => "loose".into(),
            Mark::Group(group) => group.into(),
        });
    }
}

pub(crate) fn is_drawn(nfa: &Nfa) -> bool {
    nfa.__rules().map(|(_, nodes)| nodes.len()).sum::<usize>() <= MOST_NFA_STATES
}

pub(crate) fn nfa_pane(nfa: &Nfa, marks: Marks) -> Value {
    if !is_drawn(nfa) {
        let note =
            format!("With more than {MOST_NFA_STATES} states it is not drawn. Pick one rule.");
        return json!({ "title": "The NFA", "note": note });
    }
    json!({ "title": "The NFA", "svg": nfa.svg(), "marks": marks.0 })
}

fn is_dfa_drawn(dfa: &Dfa) -> bool {
    dfa.state_count() <= MOST_DFA_STATES
}

pub(crate) fn dfa_pane(title: &str, dfa: &Dfa, marks: Marks) -> Value {
    if !is_dfa_drawn(dfa) {
        let note = format!(
            "It has {} states, and with more than {MOST_DFA_STATES} it is not drawn. Read its table, or pick one rule.",
            dfa.state_count()
        );
        return json!({ "title": title, "note": note });
    }
    json!({ "title": title, "svg": dfa.svg(), "marks": marks.0 })
}

/// Of a long table, only the rows around the one that is lit. A cell is a text, or a list of them.
pub(crate) fn table_pane(
    title: &str,
    head: Vec<String>,
    count: usize,
    lit: Option<usize>,
    row: impl FnMut(usize) -> Vec<Value>,
) -> Value {
    let end = (lit.unwrap_or(0) + MOST_ROWS / 2).max(MOST_ROWS).min(count);
    let shown: Range<usize> = end.saturating_sub(MOST_ROWS)..end;
    let note =
        (shown.len() < count).then(|| format!("Rows {} to {end} of {count}.", shown.start + 1));
    let lit = lit.map(|lit| lit - shown.start);
    json!({ "title": title, "note": note, "head": head, "lit": lit, "rows": Vec::from_iter(shown.map(row)) })
}

/// The first `found` states of a DFA, of which the first `filled` have their moves.
pub(crate) struct DfaTable<'a> {
    pub(crate) title: &'a str,
    /// The heading of the sets that the states stand for.
    pub(crate) members: &'a str,
    pub(crate) dfa: &'a Dfa,
    pub(crate) found: usize,
    pub(crate) filled: usize,
}

impl<'a> DfaTable<'a> {
    pub(crate) fn whole(title: &'a str, members: &'a str, dfa: &'a Dfa) -> Self {
        DfaTable { title, members, dfa, found: dfa.state_count(), filled: dfa.state_count() }
    }

    /// The picture, or else a word on why there is none, and this table.
    pub(crate) fn or_picture(
        &self,
        title: &str,
        marks: Marks,
        lit: Option<DfaStateId>,
    ) -> Vec<Value> {
        let table = (!is_dfa_drawn(self.dfa)).then(|| self.pane(lit));
        [dfa_pane(title, self.dfa, marks)].into_iter().chain(table).collect()
    }

    pub(crate) fn pane(&self, lit: Option<DfaStateId>) -> Value {
        let (dfa, automaton) = (self.dfa, self.dfa.__automaton());
        let is_grid = automaton.columns.len() <= MOST_COLUMNS;
        let mut head = ["State", self.members, "Accepts"].map(String::from).to_vec();
        let mut edges = vec![Vec::new(); dfa.state_count()];
        if is_grid {
            head.extend(automaton.columns.iter().map(|column| dfa.__spell(column)));
        } else {
            head.push("Moves".into());
            for (from, label, to) in dfa.__edges() {
                edges[from.0].push(format!("{label}\u{A0}→\u{A0}{}", name(dfa, to)));
            }
        }
        let row = |index: usize| {
            let (id, state) = (DfaStateId(index), &automaton.states[index]);
            let (own_name, members) = dfa.__caption(id);
            let arrow =
                if automaton.starts.iter().any(|start| start.1 == id) { "→\u{A0}" } else { "" };
            let modes =
                String::from_iter(modes_starting_in(dfa, id).map(|it| format!("{it}\u{A0}")));
            let mut cells: Vec<Value> = vec![
                format!("{modes}{arrow}{own_name}").into(),
                members.into(),
                state.accepts.as_deref().unwrap_or_default().into(),
            ];
            if index < self.filled && is_grid {
                cells.resize(head.len(), "–".into());
                state
                    .moves
                    .iter()
                    .for_each(|&(column, to)| cells[3 + column.0] = name(dfa, to).into());
            } else if index < self.filled {
                cells.push(edges[index].clone().into());
            }
            cells.resize(head.len(), "".into());
            cells
        };
        let mut pane =
            table_pane(self.title, head.clone(), self.found, lit.map(|state| state.0), row);
        pane["listsMoves"] = (!is_grid).into();
        pane
    }
}

pub(crate) fn name(dfa: &Dfa, state: DfaStateId) -> &str {
    dfa.__caption(state).0
}

/// The modes that start in this state. Rules that declare no modes have none.
pub(crate) fn modes_starting_in(dfa: &Dfa, state: DfaStateId) -> impl Iterator<Item = &str> {
    let starts = dfa.__automaton().starts.iter().filter(move |start| start.1 == state);
    starts.map(|start| &*start.0).filter(|mode| !mode.is_empty())
}

/// A sentence for each mode that names its start, each after a space.
pub(crate) fn starts_of_modes(dfa: &Dfa) -> String {
    let modes = dfa.__automaton().starts.iter().filter(|start| !start.0.is_empty());
    String::from_iter(
        modes.map(|(mode, start)| format!(" Mode {mode} starts in {}.", name(dfa, *start))),
    )
}
