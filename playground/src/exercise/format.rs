//! A solution as JSON. Links that hold one are in people's hands, so each version stays readable,
//! and a new format needs a new version.
//!
//! Version 2 is `[2, is binary, columns, modes, states, recovery, keeps a BOM]`.
//! - A column has, for each of its ranges, the gap before it and its length.
//! - A mode is `[start, #[unmatched] name or null, it merges, #[eof] name or null]`.
//! - A state is `[accept or null, moves]`. Its moves are pairs in one flat list: how many columns
//!   are passed over, and the target.
//! - An accept is `["token" | "error" | "skip" | "more", name, "" | "push" | "switch" | "pop", mode]`.
//!
//! Version 1 is `[1, is binary, columns, starts, states]`, and has only a DFA. A column lists the
//! bounds of its ranges, a start is `[mode, state]`, and a state is
//! `[rule's name or null, [[column, state], ..]]`.

use lexgen_core::automaton::Recovery;
use lexgen_core::dfa::{Column, Dfa, DfaState, DfaStateId, Symbol, SymbolSet, Unit};
use lexgen_core::nfa::ModeId;
use lexgen_core::program::Action;
use serde_json::{Value, json};

use crate::machine::{Accept, Machine, Mode, Output};

const MOST_BYTES: usize = 200_000;
const MOST_STATES: usize = 1_000;
const MOST_COLUMNS: usize = 500;
const MOST_MODES: usize = 20;
const LONGEST_NAME: usize = 100;

const RECOVERIES: [(&str, Recovery); 3] =
    [("prefix", Recovery::Prefix), ("character", Recovery::Character), ("line", Recovery::Line)];

type Ranges = Vec<(Symbol, Symbol)>;
type PlainState = (Option<String>, Vec<(usize, usize)>);
type First = (u8, bool, Vec<Ranges>, Vec<(String, usize)>, Vec<PlainState>);

type PackedMode = (usize, Option<String>, bool, Option<String>);
type PackedAccept = (String, String, String, u16);
type PackedState = (Option<PackedAccept>, Vec<u16>);
type Second = (u8, bool, Vec<Vec<Symbol>>, Vec<PackedMode>, Vec<PackedState>, String, bool);

pub(super) enum Solution {
    Whole(Machine),
    /// Of version 1.
    PatternsOnly(Dfa),
}

pub(super) fn pack(machine: &Machine) -> String {
    let Machine { dfa, accepts, modes, recovery, keeps_bom } = machine;
    let column = |column: &SymbolSet| {
        let (mut numbers, mut end) = (Vec::new(), 0);
        for &(low, high) in column.ranges() {
            numbers.extend([low - end, high + 1 - low]);
            end = high + 1;
        }
        numbers
    };
    let mode = |(mode, (_, start)): (&Mode, &(String, DfaStateId))| {
        json!([start.0, mode.unmatched.name(), mode.merges, mode.eof.as_ref().map(Output::name)])
    };
    let state = |(state, accept): (&DfaState, &Option<Accept>)| {
        let (mut moves, mut next) = (Vec::new(), 0);
        for &(column, to) in &state.moves {
            moves.extend([column.0 - next, to.0]);
            next = column.0 + 1;
        }
        json!([accept.as_ref().map(pack_accept), moves])
    };
    let packed = json!([
        2,
        dfa.unit == Unit::Byte,
        Vec::from_iter(dfa.columns.iter().map(column)),
        Vec::from_iter(modes.iter().zip(&dfa.starts).map(mode)),
        Vec::from_iter(dfa.states.iter().zip(accepts).map(state)),
        RECOVERIES.iter().find(|it| it.1 == *recovery).map(|it| it.0),
        keeps_bom,
    ]);
    packed.to_string()
}

fn pack_accept(Accept { output, action }: &Accept) -> Value {
    let kind = match output {
        Output::Token(_) => "token",
        Output::Error => "error",
        Output::Skip => "skip",
        Output::More => "more",
    };
    let (action, mode) = match action {
        Action::Stay => ("", 0),
        Action::Push(mode) => ("push", mode.0),
        Action::Switch(mode) => ("switch", mode.0),
        Action::Pop => ("pop", 0),
    };
    json!([kind, output.name().unwrap_or_default(), action, mode])
}

/// Trusts nothing. What it gives has all the invariants that a comparison needs.
pub(super) fn unpack(text: &str) -> Result<Solution, String> {
    limit(text.len(), MOST_BYTES, "bytes")?;
    match (serde_json::from_str::<First>(text), serde_json::from_str::<Second>(text)) {
        (Ok(first @ (1, ..)), _) => dfa(first).map(Solution::PatternsOnly),
        (_, Ok(second @ (2, ..))) => machine(second).map(Solution::Whole),
        _ => Err(malformed()),
    }
}

fn machine(second: Second) -> Result<Machine, String> {
    let (version, is_binary, columns, modes, states, recovery, keeps_bom) = second;
    let columns =
        columns.iter().map(|it| ranges(it)).collect::<Option<_>>().ok_or_else(malformed)?;
    let starts = modes.iter().map(|mode| (String::new(), mode.0)).collect();
    let plain = |(accept, moves): &PackedState| {
        Some((accept.as_ref().map(|accept| accept.1.clone()), unpack_moves(moves)?))
    };
    let plain = states.iter().map(plain).collect::<Option<_>>().ok_or_else(malformed)?;
    let dfa = dfa((version, is_binary, columns, starts, plain))?;
    let specials = modes.iter().flat_map(|mode| [&mode.1, &mode.3]).flatten();
    limit(specials.map(String::len).max().unwrap_or(0), LONGEST_NAME, "bytes in a name")?;

    let accept = |state: PackedState| state.0.map(|it| unpack_accept(it, modes.len())).transpose();
    let accepts = states.into_iter().map(accept).collect::<Result<_, _>>()?;
    let mode = |(_, unmatched, merges, eof): PackedMode| Mode {
        unmatched: unmatched.map_or(Output::Error, Output::Token),
        merges,
        eof: eof.map(Output::Token),
    };
    let recovery = RECOVERIES.iter().find(|it| it.0 == recovery).ok_or_else(malformed)?.1;
    Ok(Machine { dfa, accepts, modes: modes.into_iter().map(mode).collect(), recovery, keeps_bom })
}

fn ranges(numbers: &[Symbol]) -> Option<Ranges> {
    let mut end: Symbol = 0;
    let range = |pair: &[Symbol]| {
        let low = end.checked_add(pair[0])?;
        end = low.checked_add(*pair.get(1)?)?;
        Some((low, end.checked_sub(1)?))
    };
    numbers.chunks(2).map(range).collect()
}

fn unpack_moves(numbers: &[u16]) -> Option<Vec<(usize, usize)>> {
    let mut next: usize = 0;
    let one = |pair: &[u16]| {
        next = next.checked_add(usize::from(pair[0]) + 1)?;
        Some((next - 1, usize::from(*pair.get(1)?)))
    };
    numbers.chunks(2).map(one).collect()
}

fn unpack_accept((kind, name, action, mode): PackedAccept, modes: usize) -> Result<Accept, String> {
    require(usize::from(mode) < modes)?;
    let output = match &*kind {
        "token" => Output::Token(name),
        "error" => Output::Error,
        "skip" => Output::Skip,
        "more" => Output::More,
        _ => return Err(malformed()),
    };
    let action = match &*action {
        "" => Action::Stay,
        "push" => Action::Push(ModeId(mode)),
        "switch" => Action::Switch(ModeId(mode)),
        "pop" => Action::Pop,
        _ => return Err(malformed()),
    };
    Ok(Accept { output, action })
}

fn dfa((_, is_binary, columns, starts, states): First) -> Result<Dfa, String> {
    require(!starts.is_empty())?;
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
    let state = |(accepts, moves): PlainState| DfaState {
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

fn malformed() -> String {
    "its automaton is malformed".into()
}

fn require(holds: bool) -> Result<(), String> {
    holds.then_some(()).ok_or_else(malformed)
}

fn limit(count: usize, most: usize, what: &str) -> Result<(), String> {
    (count <= most).then_some(()).ok_or(format!("its automaton has more than {most} {what}"))
}
