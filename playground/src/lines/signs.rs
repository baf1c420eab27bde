//! What a pattern may have been meant as, if it uses a regex's signs for themselves, as `+|-` does.

use regex_syntax::ast::{self, ErrorKind};

/// The most signs that are escaped one by one, since each takes another parse.
const MOST_ESCAPES: usize = 20;
/// The length of an operator such as `||=`. A longer text with a bar in it is a list of operators.
const LONGEST_OPERATOR: usize = 3;

/// The pattern for a text itself.
pub(super) fn escaped(text: &str) -> String {
    let one = |char| match char {
        ' ' => "[ ]".into(),
        _ if r"\.+*?()|[]{}^$".contains(char) => format!("\\{char}"),
        _ => char.to_string(),
    };
    text.chars().map(one).collect()
}

pub(super) fn is_only_signs(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_punctuation())
}

/// Whether the pattern is good, and does not match the empty text.
pub(super) fn is_sound(pattern: &str) -> bool {
    regex_syntax::parse(pattern).is_ok_and(|hir| hir.properties().minimum_len() > Some(0))
}

/// The likeliest comes first, and two may be equal.
pub(super) fn readings(pattern: &str) -> Vec<String> {
    let mut readings = Vec::from_iter(operators(pattern));
    let is_short = pattern.len() <= LONGEST_OPERATOR && is_only_signs(pattern);
    if is_short && (readings.is_empty() || pattern.contains("||")) && !is_escape_or_class(pattern) {
        readings.insert(0, escaped(pattern));
    }
    readings.extend(without_stray_repetitions(pattern).filter(|it| is_sound(it)));
    readings
}

fn is_escape_or_class(text: &str) -> bool {
    text.contains('\\') && text.len() > 1 || text.contains('[') && text.len() > 2
}

/// If the pattern is a list of operators, perhaps in a group, the pattern for those operators.
fn operators(pattern: &str) -> Option<String> {
    let joined = |list: Vec<&str>| Vec::from_iter(list.into_iter().map(escaped)).join("|");
    let inner = pattern.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    match inner.and_then(list) {
        Some(list) => Some(format!("({})", joined(list))),
        None => list(pattern).map(joined),
    }
}

/// The parts of `==|!=|&&|||`, if there are several and each is a word or an operator.
fn list(text: &str) -> Option<Vec<&str>> {
    let mut parts = Vec::new();
    let mut rest = text;
    while !rest.is_empty() {
        let bars = rest.len() - rest.trim_start_matches('|').len();
        // A run of bars is an operator too, but for a last bar that parts it from the next one.
        let length = match bars {
            0 => rest.find('|').unwrap_or(rest.len()),
            _ if bars == rest.len() => bars,
            _ => bars - 1,
        };
        let (part, after) = rest.split_at(length);
        if after == "|" || !is_operator(part) {
            return None;
        }
        parts.push(part);
        rest = after.strip_prefix('|').unwrap_or(after);
    }
    (parts.len() > 1).then_some(parts)
}

fn is_operator(part: &str) -> bool {
    let is_bracket = part.len() == 1 || ["()", "[]"].contains(&part);
    let is_signs = is_only_signs(part) && (is_bracket || !part.contains(['(', ')', '[', ']']));
    !part.is_empty()
        && !part.contains('\\')
        && (is_signs || part.chars().all(char::is_alphanumeric))
}

/// Escapes each `+`, `*` or `?` that has nothing before it to repeat. If only signs follow it in its
/// alternative, as in `++` or `?.`, those are escaped with it.
fn without_stray_repetitions(pattern: &str) -> Option<String> {
    let mut repaired = String::from(pattern);
    for _ in 0..MOST_ESCAPES {
        let error = match ast::parse::Parser::new().parse(&repaired) {
            Ok(_) => return (repaired != pattern).then_some(repaired),
            Err(error) => error,
        };
        let start = error.span().start.offset;
        let rest = repaired.get(start..)?;
        if *error.kind() != ErrorKind::RepetitionMissing || !rest.starts_with(['+', '*', '?']) {
            return None;
        }
        let alternative = &rest[..rest.find(['|', ')']).unwrap_or(rest.len())];
        let signs = if is_operator(alternative) { alternative } else { &rest[..1] };
        // In `++[a-z]`, nothing tells whether the second sign repeats the first.
        if rest[signs.len()..].starts_with(['+', '*']) {
            return None;
        }
        repaired.replace_range(start..start + signs.len(), &escaped(signs));
    }
    None
}
