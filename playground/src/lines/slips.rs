//! Nearly any line is some pattern. These notes say how one was read that looks meant as another.

use regex_syntax::hir::HirKind;

use super::signs::{self, escaped};
use super::{Line, quotes};
use crate::lookalikes::{lookalikes, with_numbers, with_signs};
use crate::message::Message;

const COMMENTS: [&str; 3] = ["//", "/*", "#"];
/// What other notations have between a name and its pattern.
const SEPARATORS: [&str; 6] = ["::=", ":=", "=", "->", "→", ": "];

/// The first slip of a line.
pub(super) fn note(line: &Line) -> Option<Message> {
    let slips = [
        comment_line,
        unread_name,
        special_name,
        comment,
        quotes::note,
        lookalike,
        spaced_bar,
        dots,
        empty,
    ];
    slips.iter().find_map(|slip| slip(line))
}

fn comment_line(line: &Line) -> Option<Message> {
    let rest = COMMENTS.iter().find_map(|marker| line.pattern.strip_prefix(marker))?;
    (line.name.is_none() && rest.trim_start().starts_with(char::is_alphabetic)).then(|| {
        let words = format!(
            "there are no comments here, so this line is the pattern of a rule `{}`",
            line.rule
        );
        line.note(words, [String::new()])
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
        "" => line.note(format!("{words}; for a space, write `[ ]`"), None),
        _ => line.note(words, None).offering(line.span.clone(), format!("{name} = {pattern}")),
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
        line.note(words, [pattern.into()])
    })
}

fn lookalike(line: &Line) -> Option<Message> {
    let found = lookalikes(line.pattern);
    let words = format!("{}, so it matches only itself", found.first()?.words());
    let plain = with_signs(line.pattern, &found);
    let plain = match regex_syntax::parse(&plain) {
        Ok(_) if !plain.is_empty() && plain != "|" && plain != "^" => vec![plain],
        _ => signs::readings(&plain),
    };
    let plain = plain.into_iter().filter(|pattern| !pattern.is_empty());
    Some(line.note(words, plain.chain([with_numbers(line.pattern, &found)])))
}

fn spaced_bar(line: &Line) -> Option<Message> {
    let (before, _) = line.pattern.split_once(" | ")?;
    (!is_verbose(before) && !is_in_class(before) && !before.ends_with(['(', '|'])).then(|| {
        let words = "the spaces around `|` are a part of the pattern, and match spaces in the text";
        let choices = Vec::from_iter(line.pattern.split(" | ").map(str::trim));
        line.note(words, [choices.join("|")])
    })
}

fn dots(line: &Line) -> Option<Message> {
    (line.name.is_some() && line.pattern.chars().all(|char| char == '.')).then(|| {
        let any = r"[^\n]".repeat(line.pattern.len());
        line.note("a `.` matches any character but a line feed", [escaped(line.pattern), any])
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
    let offers = line.with_leading_space().into_iter().chain(once_or_more);
    Some(line.note(words, offers.chain(signs::readings(line.pattern))))
}

/// The note for a rule whose assertions never hold. It offers to escape a `^` or `$`, if there is just one.
pub(super) fn unmatchable(line: &Line) -> Message {
    let pattern = line.pattern;
    let is_assertion = |&at: &usize| !is_in_class(&pattern[..at]) && !pattern[..at].ends_with('\\');
    // The test for a class reads all that comes before a sign, so a pattern with many signs gets no offer.
    let signs = Vec::from_iter(pattern.match_indices(['^', '$']).map(|it| it.0));
    let mut assertions = signs.iter().copied().filter(|at| signs.len() <= 20 && is_assertion(at));
    let only = assertions.next().filter(|_| assertions.next().is_none());
    let offer = only.map(|at| format!("{}\\{}", &pattern[..at], &pattern[at..]));
    line.offer(crate::unmatchable::note(&line.rule, line.pattern_span()), offer)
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
