//! An exercise holds its solution as a minimal DFA, and an answer is right if it has no difference.
//!
//! The DFA is JSON: `[VERSION, is binary, columns, starts, states]`. A column lists the bounds of its
//! ranges, a start is `[mode, state]`, and a state is `[name or null, [[column, state], ..]]`.
//! Links that hold one are in people's hands, so a new format needs a new version.

use std::collections::BTreeSet;

use lexgen::Difference;
use lexgen_core::dfa::{Column, Dfa, DfaState, DfaStateId, Symbol, SymbolSet, Unit};
use serde_json::{Value, json};

use crate::grammar::Grammar;

const VERSION: u8 = 1;
const MOST_BYTES: usize = 90_000;
const MOST_STATES: usize = 1_000;
const MOST_COLUMNS: usize = 500;
const MOST_MODES: usize = 20;
const LONGEST_NAME: usize = 100;

type Packed = (u8, bool, Vec<Vec<(Symbol, Symbol)>>, Vec<(String, usize)>, Vec<PackedState>);
type PackedState = (Option<String>, Vec<(usize, usize)>);

/// The solution, for a link.
pub(crate) fn make(grammar: &Grammar) -> Result<Value, String> {
    let dfa = grammar.rules.nfa().to_dfa().map_err(|error| error.to_string())?;
    let packed = pack(dfa.minimized().__automaton());
    unpack(&packed).map_err(|why| format!("this solution does not fit in a link: {why}"))?;
    Ok(json!({ "dfa": packed }))
}

/// The names that the solution gives, and what is to be said of the answer, if there is one.
pub(crate) fn check(packed: &str, answer: Option<&Grammar>) -> Value {
    let solution = match unpack(packed) {
        Ok(solution) => solution,
        Err(why) => return json!({ "refusal": format!("This exercise is refused: {why}.") }),
    };
    let verdict = answer.map(|answer| fault(&solution, answer));
    json!({
        "names": names(&solution),
        "isRight": verdict == Some(None),
        "verdict": verdict.map(|fault| fault.unwrap_or("Right.".into())),
    })
}

fn fault(solution: &Dfa, answer: &Grammar) -> Option<String> {
    let mut answer = match answer.rules.nfa().to_dfa() {
        Ok(dfa) => dfa.__automaton().clone(),
        Err(error) => return Some(format!("This cannot be checked, since {error}.")),
    };
    match (solution.unit, answer.unit) {
        (Unit::Byte, Unit::Char) => {
            return Some("The solution is binary: add `#[lexer(bytes)]`.".into());
        }
        (Unit::Char, Unit::Byte) => {
            return Some("The solution is not binary: take out `bytes`.".into());
        }
        _ => {}
    }
    // With one kind of token, its name does not matter.
    if let ([name], 1) = (&names(solution)[..], names(&answer).len()) {
        let accepts = answer.states.iter_mut().filter_map(|state| state.accepts.as_mut());
        accepts.for_each(|own| *own = name.clone());
    }
    let difference = Difference::__between([solution, &answer])?;
    let text = match difference.bytes() {
        [] => "The empty text".into(),
        bytes => format!("“{}”", crate::frame::visible(bytes)),
    };
    let mode = difference.mode().map(|mode| format!(" in mode {mode}")).unwrap_or_default();
    let should =
        difference.left().map_or("should not match".into(), |it| format!("should be {it}"));
    let does = difference.right().map_or("do not match it".into(), |it| format!("make it {it}"));
    Some(format!("Not yet. {text} {should}{mode}, but your rules {does}."))
}

fn names(dfa: &Dfa) -> Vec<String> {
    let names: BTreeSet<_> = dfa.states.iter().filter_map(|state| state.accepts.clone()).collect();
    names.into_iter().collect()
}

fn pack(dfa: &Dfa) -> String {
    let state = |state: &DfaState| {
        (state.accepts.clone(), state.moves.iter().map(|(column, to)| (column.0, to.0)).collect())
    };
    let packed: Packed = (
        VERSION,
        dfa.unit == Unit::Byte,
        dfa.columns.iter().map(|column| column.ranges().to_vec()).collect(),
        dfa.starts.iter().map(|(mode, state)| (mode.clone(), state.0)).collect(),
        dfa.states.iter().map(state).collect(),
    );
    json!(packed).to_string()
}

/// Trusts nothing. What it gives has all the invariants that `difference` needs.
fn unpack(text: &str) -> Result<Dfa, String> {
    let require = |holds: bool| holds.then_some(()).ok_or("its automaton is malformed".to_string());
    let limit = |count: usize, most: usize, what: &str| {
        (count <= most).then_some(()).ok_or(format!("its automaton has more than {most} {what}"))
    };
    limit(text.len(), MOST_BYTES, "bytes")?;
    let packed = serde_json::from_str::<Packed>(text);
    require(packed.is_ok())?;
    let (version, is_binary, columns, starts, states) = packed.unwrap_or_default();
    require(version == VERSION && !starts.is_empty())?;
    limit(states.len(), MOST_STATES, "states")?;
    limit(columns.len(), MOST_COLUMNS, "classes")?;
    limit(starts.len(), MOST_MODES, "modes")?;
    let names = starts.iter().map(|it| &it.0).chain(states.iter().flat_map(|it| &it.0));
    limit(names.map(String::len).max().unwrap_or(0), LONGEST_NAME, "bytes in a name")?;

    let (unit, last) = if is_binary { (Unit::Byte, 0xFF) } else { (Unit::Char, char::MAX.into()) };
    let mut ranges = columns.concat();
    ranges.sort_unstable();
    require(ranges.iter().all(|&(low, high)| low <= high && high <= last))?;
    require(ranges.windows(2).all(|pair| pair[0].1 < pair[1].0))?;
    require(starts.iter().all(|start| start.1 < states.len()))?;
    for (_, moves) in &states {
        require(moves.iter().all(|&(column, to)| column < columns.len() && to < states.len()))?;
        require(moves.windows(2).all(|pair| pair[0].0 < pair[1].0))?;
    }
    let state = |(accepts, moves): PackedState| DfaState {
        accepts,
        moves: moves.into_iter().map(|(column, to)| (Column(column), DfaStateId(to))).collect(),
    };
    Ok(Dfa {
        unit,
        columns: columns.into_iter().map(SymbolSet::new).collect(),
        starts: starts.into_iter().map(|(mode, state)| (mode, DfaStateId(state))).collect(),
        states: states.into_iter().map(state).collect(),
    })
}
