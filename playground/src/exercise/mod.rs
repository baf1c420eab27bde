//! An exercise holds its solution as a minimal [`Machine`]. An answer is right if it gives the same
//! tokens and errors on every text.

mod compare;
mod format;
mod guess;
mod patterns_only;
mod verdict;

use lexgen_core::dfa::Unit;
use serde_json::{Value, json};

use crate::grammar::Grammar;
use crate::machine::{Machine, Output};
use format::Solution;
use verdict::Verdict;

/// The solution, for a link.
pub(crate) fn make(grammar: &Grammar) -> Result<Value, String> {
    let packed = format::pack(&machine(grammar)?);
    format::unpack(&packed)
        .map_err(|why| format!("this solution does not fit in a link: {why}"))?;
    Ok(json!({ "solution": packed, "caveats": Vec::from_iter(fields_caveat(grammar)) }))
}

/// The names that the solution gives, and what is to be said of the answer, if there is one.
pub(crate) fn check(packed: &str, grammar: Option<&Grammar>) -> Value {
    let solution = match format::unpack(packed) {
        Ok(solution) => solution,
        Err(why) => return json!({ "refusal": format!("This exercise is refused: {why}.") }),
    };
    let answer = grammar.map(machine);
    let mut caveats = Vec::from_iter(grammar.and_then(fields_caveat));
    let (solution, judge): (_, Judge) = match solution {
        Solution::Whole(machine) => (machine, Verdict::of),
        Solution::PatternsOnly(dfa) => {
            caveats.push(patterns_only::CAVEAT.into());
            let answer = answer.as_ref().and_then(|answer| answer.as_ref().ok());
            (patterns_only::machine(dfa, answer), patterns_only::verdict)
        }
    };
    let verdict = answer.map(|answer| match answer {
        Ok(answer) => verdict(&solution, answer, judge),
        Err(why) => Verdict::Unchecked(why),
    });
    let is_right = verdict == Some(Verdict::Right);
    let text = match &verdict {
        Some(Verdict::Wrong { text: Some(text), .. }) => Some(text),
        _ => None,
    };
    // A text box holds only UTF-8, and turns a carriage return into a line feed.
    let typed = text.and_then(|it| std::str::from_utf8(it).ok()).filter(|it| !it.contains('\r'));
    if !is_right {
        caveats.clear();
    }
    if text.is_some() && typed.is_none() {
        caveats.push("The text box cannot hold this text.".into());
    }
    json!({
        "names": solution.names(),
        "isRight": is_right,
        "verdict": verdict.as_ref().map(Verdict::words),
        "caveats": caveats,
        "text": typed,
    })
}

type Judge = fn(&Machine, &Machine) -> Verdict;

fn verdict(solution: &Machine, mut answer: Machine, judge: Judge) -> Verdict {
    if solution.dfa.unit != answer.dfa.unit {
        let what = match solution.dfa.unit {
            Unit::Byte => "The solution is binary: add `#[lexer(bytes)]`.",
            Unit::Char => "The solution is not binary: take out `bytes`.",
        };
        return Verdict::Wrong { what: what.into(), text: None };
    }
    // With one kind of token, its name does not matter.
    if let ([name], 1) = (&Vec::from_iter(solution.names())[..], answer.names().len()) {
        let tokens = answer.outputs_mut().filter(|output| output.name().is_some());
        tokens.for_each(|output| *output = Output::Token(name.clone()));
    }
    judge(solution, &answer)
}

/// An `Err` says why no machine gives the items of these rules.
fn machine(grammar: &Grammar) -> Result<Machine, String> {
    let dfa = grammar.rules.nfa().to_dfa().map_err(|error| error.to_string())?;
    match &grammar.beyond_a_dfa {
        Some(why) => Err(why.clone()),
        None => Ok(Machine::new(grammar, &dfa).minimized()),
    }
}

fn fields_caveat(grammar: &Grammar) -> Option<String> {
    grammar.parses_field.as_ref().map(|name| {
        format!(
            "Fields are not filled, so whether each text of `{name}` fits its type is not checked."
        )
    })
}
