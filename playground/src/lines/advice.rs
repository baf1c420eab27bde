//! The compiler's advice is for enums. This gives advice that can be followed on a line.

use super::{Line, signs};
use crate::message::Message;

const ESCAPE: &str = r"to match a sign itself, put a `\` before it";
const SPACE_OR_ESCAPE: &str = r"the spaces before a pattern are dropped, so write a space as `[ ]`; to match a sign itself, put a `\` before it";

/// By some words of the compiler's advice, which is the last line of its message.
const ADVICE: [(&str, &str); 7] = [
    (
        "`priority =",
        "of two rules that match the same text, the upper one wins: move this line up, or remove it",
    ),
    ("`#[token]`", ESCAPE),
    (
        "followed_by =",
        "leave it out, since the longest match wins anyway, or write the rules as an enum, which has `followed_by` and `not_followed_by`",
    ),
    ("`after =", "leave it out, or write the rules as an enum, which has `after`"),
    (
        "`extend =",
        "no finite automaton can match text against earlier text; write out each case, with `|` between them",
    ),
    ("with `bytes`", "leave Unicode on, or write the rules as an enum with `#[lexer(bytes)]`"),
    ("in a callback", "a counted repetition copies its body, so try `+` or `*`"),
];

pub(super) fn error(line: &Line, message: &str) -> Message {
    // The lines that show the pattern are indented.
    let (what, advice) = match message.rsplit_once('\n') {
        Some((what, advice)) if !advice.starts_with(' ') => (what, advice),
        _ => (message, ""),
    };
    let (spaced, signs) = match what.starts_with("bad pattern") {
        true => (line.with_leading_space(), signs::readings(line.pattern)),
        false => (None, Vec::new()),
    };
    let advice = match ADVICE.iter().find(|known| advice.contains(known.0)) {
        _ if spaced.is_some() => SPACE_OR_ESCAPE,
        _ if !signs.is_empty() => ESCAPE,
        _ if what.contains("`define`") => "write the part out here: only an enum can `define` one",
        Some(known) => known.1,
        None => advice,
    };
    let words = format!("{what}\n{advice}");
    line.offer(
        Message::error(line.pattern_span(), words.trim_end()),
        spaced.into_iter().chain(signs),
    )
}
