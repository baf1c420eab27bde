//! Nearly any line is some pattern. These notes say how one was read that looks meant as another.

use regex_syntax::hir::HirKind;

use super::{Line, escaped, signs_themselves};
use crate::message::Message;

const COMMENTS: [&str; 3] = ["//", "/*", "#"];
/// What other notations have between a name and its pattern.
const SEPARATORS: [&str; 6] = ["::=", ":=", "=", "->", "→", ": "];
const QUOTES: [(&str, &str); 8] = [
    ("r#\"", "\"#"),
    ("r\"", "\""),
    ("\"", "\""),
    ("'", "'"),
    ("`", "`"),
    ("“", "”"),
    ("„", "“"),
    ("‘", "’"),
];

/// The first slip of a line.
pub(super) fn note(line: &Line) -> Option<Message> {
    let slips = [comment_line, unread_name, special_name, comment, quotes, spaced_bar, dots, empty];
    slips.iter().find_map(|slip| slip(line))
}

fn on_pattern(line: &Line, words: String, offers: impl IntoIterator<Item = String>) -> Message {
    line.offer(Message::note(line.pattern_span(), words), offers)
}

fn comment_line(line: &Line) -> Option<Message> {
    let rest = COMMENTS.iter().find_map(|marker| line.pattern.strip_prefix(marker))?;
    (line.name.is_none() && rest.trim_start().starts_with(char::is_alphabetic)).then(|| {
        let words = format!(
            "there are no comments here, so this line is the pattern of a rule `{}`",
            line.rule
        );
        on_pattern(line, words, [String::new()])
    })
}

fn unread_name(line: &Line) -> Option<Message> {
    let places = SEPARATORS.iter().filter_map(|it| Some((line.pattern.find(it)?, *it)));
    let (at, separator) = places.min().filter(|_| line.name.is_none())?;
    let (written, pattern) =
        (line.pattern[..at].trim(), line.pattern[at + separator.len()..].trim());
    let is_wordy = written
        .chars()
        .all(|char| char.is_alphanumeric() || "_- <>\u{FEFF}\u{200B}".contains(char));
    let name: String = written.chars().filter(|&it| it.is_alphanumeric() || it == '_').collect();
    let name = name.trim_start_matches(|char: char| !char.is_alphabetic());
    if !is_wordy || name.is_empty() {
        return None;
    }
    let why = match () {
        _ if pattern.is_empty() => format!("no pattern follows the `{separator}`"),
        _ if name != written => "a name is a letter, and then letters, digits and `_`".into(),
        _ if separator != "=" => "only `=` can follow a name".into(),
        _ => "a name that begins with a small letter needs a space before its `=`".into(),
    };
    let words = format!("all of this line is the pattern of a rule `{}`, since {why}", line.rule);
    Some(match pattern {
        "" => on_pattern(line, format!("{words}; for a space, write `[ ]`"), None),
        _ => on_pattern(line, words, [format!("{name} = {pattern}")]),
    })
}

fn special_name(line: &Line) -> Option<Message> {
    let name = line.name.filter(|&name| name != "skip")?;
    let note = |why| {
        Message::note(line.span.clone(), format!("`{name}` is a token like any other: {why}"))
    };
    match name {
        "invalid" | "more" => Some(note("only an enum has rules of that kind")),
        _ if name.eq_ignore_ascii_case("skip") => {
            let offer = format!("skip = {}", line.pattern);
            Some(note("only `skip` drops its text").offering(line.span.clone(), offer))
        }
        _ => None,
    }
}

fn comment(line: &Line) -> Option<Message> {
    let (pattern, comment) = line.pattern.match_indices([' ', '\t']).find_map(|(at, _)| {
        let (before, rest) = (&line.pattern[..at], &line.pattern[at + 1..]);
        let after = COMMENTS.iter().find_map(|marker| rest.strip_prefix(marker))?;
        let is_prose = after.is_empty() || after.trim_start().starts_with(char::is_alphabetic);
        is_prose.then_some((before.trim_end(), rest))
    })?;
    (!is_verbose(pattern) && !is_in_class(pattern)).then(|| {
        let words = format!("there are no comments here, so `{comment}` is a part of the pattern");
        on_pattern(line, words, [pattern.into()])
    })
}

fn quotes(line: &Line) -> Option<Message> {
    let whole = unquoted(line.pattern).map(|inner| vec![inner]);
    let parts =
        whole.or_else(|| line.pattern.split('|').map(|it| unquoted(it.trim())).collect())?;
    // A rule for strings means its quotes.
    let name = line.rule.to_lowercase();
    let is_for_strings = ["str", "char", "quot", "lit", "text"].iter().any(|it| name.contains(it));
    let is_raw = line.pattern.starts_with('r');
    if is_for_strings && !is_raw && parts.iter().any(|part| part.contains(['[', '.', '\\'])) {
        return None;
    }
    let meant = |part: &str| match signs_themselves(part) {
        Some(_) if !is_raw => escaped(part),
        _ if part.trim() != part || regex_syntax::parse(part).is_err() => escaped(part),
        _ => part.into(),
    };
    let what = if is_raw { "the `r` and the quotes are" } else { "the quotes are" };
    let words =
        format!("{what} a part of the pattern, so `{}` matches only text that has them", line.rule);
    Some(on_pattern(line, words, [Vec::from_iter(parts.into_iter().map(meant)).join("|")]))
}

/// What stands between two quotes, unless it has a third.
fn unquoted(text: &str) -> Option<&str> {
    QUOTES.iter().find_map(|(open, close)| {
        let inner = text.strip_prefix(open)?.strip_suffix(close)?;
        (!inner.is_empty() && !inner.contains(close)).then_some(inner)
    })
}

fn spaced_bar(line: &Line) -> Option<Message> {
    let (before, _) = line.pattern.split_once(" | ")?;
    (!is_verbose(before) && !is_in_class(before) && !before.ends_with(['(', '|'])).then(|| {
        let words = "the spaces around `|` are a part of the pattern, and match spaces in the text";
        let choices = Vec::from_iter(line.pattern.split(" | ").map(str::trim));
        on_pattern(line, words.into(), [choices.join("|")])
    })
}

fn dots(line: &Line) -> Option<Message> {
    let name = line.name?.to_lowercase();
    let is_named_so = ["dot", "point", "period", "stop"].iter().any(|it| name.contains(it));
    let is_meant = is_named_so || line.pattern.len() > 1;
    (is_meant && line.pattern.chars().all(|char| char == '.')).then(|| {
        let words = "a `.` matches any character but a line feed".into();
        on_pattern(line, words, [escaped(line.pattern)])
    })
}

fn empty(line: &Line) -> Option<Message> {
    let hir = regex_syntax::parse(line.pattern).ok()?;
    if hir.properties().minimum_len() != Some(0) {
        return None;
    }
    let is_only_empty = hir.properties().maximum_len() == Some(0);
    let how = if is_only_empty { "matches only" } else { "also matches" };
    let words = format!("`{}` {how} the empty text, which is never a token", line.rule);
    let is_star = matches!(hir.kind(), HirKind::Repetition(it) if it.min == 0);
    let once_or_more =
        line.pattern.strip_suffix('*').filter(|_| is_star).map(|it| format!("{it}+"));
    Some(on_pattern(line, words, signs_themselves(line.pattern).into_iter().chain(once_or_more)))
}

/// Under the flag `x`, spaces and comments are no part of a pattern.
fn is_verbose(pattern: &str) -> bool {
    let flags = pattern.strip_prefix("(?").and_then(|rest| rest.split([')', ':', '<']).next());
    flags.is_some_and(|flags| flags.contains('x'))
}

/// Whether this start of a pattern ends inside brackets.
fn is_in_class(start: &str) -> bool {
    let bare = start.replace(r"\\", "").replace(r"\[", "").replace(r"\]", "");
    bare.rfind('[') > bare.rfind(']')
}
