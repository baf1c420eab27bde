//! What a student is told.

use lexgen_core::dfa::Symbol;
use lexgen_core::visible::Visible;

use super::compare::{Comparison, Doubt, compare};
use crate::machine::{Item, Machine, Output};

#[derive(Debug, PartialEq)]
pub(super) enum Verdict {
    Right,
    Wrong {
        /// A sentence that says what is wrong.
        what: String,
        /// The text that the sentence is about, if the student can lex it to see the difference.
        text: Option<Vec<u8>>,
    },
    /// With the reason.
    Unchecked(String),
}

impl Verdict {
    pub(super) fn of(solution: &Machine, answer: &Machine) -> Self {
        match compare([solution, answer]) {
            Comparison::Same => Verdict::Right,
            Comparison::Differ(text) => Verdict::Wrong {
                what: difference(solution, answer, &text),
                text: Some(solution.dfa.unit.encode(&text)),
            },
            Comparison::Unknown(doubt) => {
                let why = match doubt {
                    Doubt::TooLong => "there are too many cases to try",
                    Doubt::OtherNesting => "your modes do not seem to nest as the solution's do",
                };
                Verdict::Unchecked(format!("{why}. No text that was tried shows a difference"))
            }
        }
    }

    pub(super) fn words(&self) -> String {
        match self {
            Verdict::Right => "Right.".into(),
            Verdict::Wrong { what, .. } => format!("Not yet. {what}"),
            Verdict::Unchecked(why) => format!("This cannot be checked, since {why}."),
        }
    }
}

/// A sentence on a text, from where the two first disagree.
fn difference(solution: &Machine, answer: &Machine, text: &[Symbol]) -> String {
    let quoted = |symbols: &[Symbol]| format!("“{}”", Visible(&solution.dfa.unit.encode(symbols)));
    let [mut wanted, mut given] =
        [solution, answer].map(|it| with_skips(it.items(text), text.len()));
    while wanted.last() == given.last() && wanted.last().is_some_and(|it| it.span.is_empty()) {
        wanted.pop();
        given.pop();
    }
    let shared = wanted.iter().zip(&given).take_while(|(wanted, given)| wanted == given).count();
    let from = wanted[..shared].last().map_or(0, |item| item.span.end);
    let [wanted, given] = [&wanted[shared..], &given[shared..]];
    let list = |items: &[Item]| {
        let one = |Item { output, span }: &Item| match (output, &text[span.clone()]) {
            (Output::Token(name), []) => format!("{name} at the end of the input"),
            (Output::Token(name), own) => format!("{name} {}", quoted(own)),
            (Output::Error, []) => "an error for a mode that is still open".into(),
            (Output::Error, own) => format!("an error {}", quoted(own)),
            (_, own) => format!("nothing for {}", quoted(own)),
        };
        let all = Vec::from_iter(items.iter().map(one)).join(", then ");
        format!("give {}", if items.is_empty() { "nothing" } else { &all })
    };
    let should = match whole(wanted) {
        Some(Output::Token(name)) => format!("be {name}"),
        Some(Output::Error) if is_unmatched(solution, text, from) => "not match".into(),
        Some(Output::Error) => "be an error".into(),
        Some(_) => "be skipped".into(),
        None => list(wanted),
    };
    let does = match whole(given) {
        Some(Output::Token(name)) => format!("make it {name}"),
        Some(Output::Error) if is_unmatched(answer, text, from) => "do not match it".into(),
        Some(Output::Error) => "make it an error".into(),
        Some(_) => "skip it".into(),
        None => list(given),
    };
    let subject = match &text[from..] {
        [] if from == 0 => "The empty text".into(),
        [] => format!("After {}, the end", quoted(text)),
        _ if from == 0 => quoted(text),
        rest => format!("In {}, the last {}", quoted(text), quoted(rest)),
    };
    format!("{subject} should {should}, but your rules {does}.")
}

/// The items, and a skip for each gap.
fn with_skips(items: Vec<Item>, length: usize) -> Vec<Item> {
    let skip = |span: std::ops::Range<usize>| {
        (!span.is_empty()).then_some(Item { output: &Output::Skip, span })
    };
    let (mut all, mut end) = (Vec::new(), 0);
    for item in items {
        all.extend(skip(end..item.span.start));
        end = item.span.end;
        all.push(item);
    }
    all.extend(skip(end..length));
    all
}

/// What a text is, if it is one thing.
fn whole<'m>(items: &[Item<'m>]) -> Option<&'m Output> {
    match items {
        [only] if !only.span.is_empty() => Some(only.output),
        _ => None,
    }
}

fn is_unmatched(machine: &Machine, text: &[Symbol], from: usize) -> bool {
    machine.scans(text).all(|scan| scan.span.end <= from || scan.accepted.is_none())
}
