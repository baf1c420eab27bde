//! Minimization, one split at a time.

use std::collections::BTreeMap;

use lexgen::Dfa;
use lexgen_core::dfa::{DfaStateId, Split, SymbolSet, minimize};
use serde_json::Value;

use crate::frame::{
    DfaTable, Frame, Mark, Marks, Position, dfa_pane, name, starts_of_modes, table_pane,
};

/// The first step has the first groups, and the last has the minimal DFA.
pub(crate) fn frame(dfa: &Dfa, wanted: usize) -> Frame {
    let splits = minimize(dfa.__automaton()).splits;
    let position = Position::new(wanted, splits.len() + 2);
    if position.is_last() {
        return finished(dfa, position);
    }
    let mut groups = Groups::by_accept(dfa);
    let (mut marks, mut lit) = (Marks::default(), None);
    let mut words = "States begin in groups by what they accept. A group is split whenever a character leads its states to different groups.".into();
    if let Some((split, earlier)) = splits[..position.step].split_last() {
        earlier.iter().for_each(|split| groups.split(split));
        words = explain(dfa, &groups, split, &mut marks);
        groups.split(split);
        lit = Some(groups.count - 1);
    }

    let mut members = vec![Vec::new(); groups.count];
    for (state, &group) in groups.of.iter().enumerate() {
        marks.dfa_state(DfaStateId(state), Mark::Group(group));
        members[group].push(DfaStateId(state));
    }
    let row = |group: usize| {
        let accepts = dfa.__automaton().state(members[group][0]).accepts.clone();
        let cells =
            [(group + 1).to_string(), names(dfa, &members[group]), accepts.unwrap_or_default()];
        cells.map(Value::from).to_vec()
    };
    let head = ["Group", "States", "Accepts"].map(String::from).to_vec();
    let mut panes =
        DfaTable::whole("Its table", "NFA states", dfa).or_picture("The DFA", marks, None);
    panes.push(table_pane("The groups", head, groups.count, lit, row));
    Frame { position, words, panes, tape: None }
}

fn finished(dfa: &Dfa, position: Position) -> Frame {
    let minimal = dfa.minimized();
    let (before, after) = (dfa.state_count(), minimal.state_count());
    let mut words = format!(
        "No character splits any group, so each group becomes one state. States: {after}, of the DFA's {before}."
    );
    let starts = starts_of_modes(&minimal);
    if !starts.is_empty() {
        words += &starts;
        words += " This DFA shows tokens only: two rules that give one token may share a state, even if one pushes a mode and the other pops it. The real lexer keeps them apart.";
    }
    let table = DfaTable::whole("Its table", "DFA states", &minimal).pane(None);
    let picture = dfa_pane("The minimal DFA", &minimal, Marks::default());
    Frame { position, words, panes: vec![picture, table], tape: None }
}

/// Tells of one state that leaves and one that stays, and lights their edges.
fn explain(
    dfa: &Dfa,
    groups: &Groups,
    Split { leavers, column }: &Split,
    marks: &mut Marks,
) -> String {
    let automaton = dfa.__automaton();
    let mut leavers = leavers.clone();
    leavers.sort();
    let group = groups.of[leavers[0].0];
    let all = (0..groups.of.len()).filter(|&state| groups.of[state] == group).map(DfaStateId);
    let stayers: Vec<_> = all.filter(|state| leavers.binary_search(state).is_err()).collect();
    let [leaver, stayer] = [leavers[0], stayers[0]].map(|from| {
        marks.dfa_state(from, Mark::Lit);
        let Some(to) = automaton.follow(from, *column) else {
            return format!("{} has no move", name(dfa, from));
        };
        marks.dfa_edge(from, to, Mark::Lit);
        format!("{} goes to {}, in group {}", name(dfa, from), name(dfa, to), groups.of[to.0] + 1)
    });
    let symbols = &automaton.columns[column.0];
    let symbol = symbols.symbols().find(|&it| automaton.unit.is_printable(it));
    let symbol = symbol.unwrap_or(symbols.ranges()[0].0);
    format!(
        "“{}” splits group {}: on it, {leaver}, but {stayer}. So {} parts from {}.",
        dfa.__spell(&SymbolSet::new([(symbol, symbol)])),
        group + 1,
        names(dfa, &leavers),
        names(dfa, &stayers),
    )
}

/// Numbered in the order in which they arise.
struct Groups {
    /// The group of each state.
    of: Vec<usize>,
    count: usize,
}

impl Groups {
    fn by_accept(dfa: &Dfa) -> Self {
        let (mut known, mut of) = (BTreeMap::new(), Vec::new());
        for state in &dfa.__automaton().states {
            let next = known.len();
            of.push(*known.entry(&state.accepts).or_insert(next));
        }
        Groups { of, count: known.len() }
    }

    fn split(&mut self, split: &Split) {
        split.leavers.iter().for_each(|state| self.of[state.0] = self.count);
        self.count += 1;
    }
}

fn names(dfa: &Dfa, states: &[DfaStateId]) -> String {
    const MOST: usize = 40;
    let names = states.iter().take(MOST).map(|&state| name(dfa, state));
    format!("{{{}}}", Vec::from_iter(names.chain((states.len() > MOST).then_some("…"))).join(", "))
}
