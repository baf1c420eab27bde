//! Checks an answer against a link of version 1, which holds a DFA of patterns and names alone.

use lexgen_core::automaton::Recovery;
use lexgen_core::dfa::{Dfa, DfaState, DfaStateId};
use lexgen_core::program::Action;

use super::verdict::Verdict;
use crate::machine::{Accept, Machine, Mode, Output};

pub(super) const CAVEAT: &str = "This link is of an earlier kind, which holds only the solution's \
    patterns. If the task asks for a change of mode, `#[unmatched]`, `#[eof]` or `recover`, that is \
    not checked.";

/// The solution, taken to have nothing but its patterns.
///
/// The names `skip`, `more` and `invalid` stand for an enum's own rules. But on a line of
/// `Name = pattern` the last two name tokens, so they do here if they do in the answer.
pub(super) fn machine(dfa: Dfa, answer: Option<&Machine>) -> Machine {
    let tokens = answer.map(Machine::names).unwrap_or_default();
    let accept = |state: &DfaState| {
        let output = match state.accepts.as_deref()? {
            "skip" => Output::Skip,
            "more" if !tokens.contains("more") => Output::More,
            "invalid" if !tokens.contains("invalid") => Output::Error,
            name => Output::Token(name.into()),
        };
        Some(Accept { output, action: Action::Stay })
    };
    let accepts = dfa.states.iter().map(accept).collect();
    let modes = vec![Mode::PLAIN; dfa.starts.len()];
    Machine { dfa, accepts, modes, recovery: Recovery::Prefix, keeps_bom: false }
}

/// Where the link lacks what it takes, it can still tell that the patterns of a mode are wrong.
pub(super) fn verdict(solution: &Machine, answer: &Machine) -> Verdict {
    if solution.modes.len() == 1 && Verdict::of(solution, answer) == Verdict::Right {
        return Verdict::Right;
    }
    for (index, (name, start)) in solution.dfa.starts.iter().enumerate() {
        let mut starts = answer.dfa.starts.iter();
        let Some((_, own)) = starts.find(|it| index == 0 || it.0 == *name) else {
            let what = format!("The solution has a mode {name}, and your rules do not.");
            return Verdict::Wrong { what, text: None };
        };
        match Verdict::of(&patterns(solution, *start), &patterns(answer, *own)) {
            Verdict::Right => {}
            Verdict::Wrong { what, .. } if solution.modes.len() > 1 => {
                return Verdict::Wrong { what: format!("Look at mode {name}. {what}"), text: None };
            }
            other => return other,
        }
    }
    let why = "the link holds only the solution's patterns. Yours agree with those. For the rest, \
        ask for a new link";
    Verdict::Unchecked(why.into())
}

/// A lexer of one mode's patterns.
fn patterns(machine: &Machine, start: DfaStateId) -> Machine {
    let mut alone = machine.clone();
    alone.dfa.starts = vec![(String::new(), start)];
    alone.accepts.iter_mut().flatten().for_each(|accept| accept.action = Action::Stay);
    Machine { modes: vec![Mode::PLAIN], recovery: Recovery::Prefix, keeps_bom: false, ..alone }
}
