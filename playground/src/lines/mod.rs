//! Reads rules that are written without an enum: on each line a pattern, or `Name = pattern`.

mod advice;
mod slips;

use std::ops::Range;

use lexgen_compile::{Problem, RuleSpec, Site, Source, Spec};
use lexgen_core::program::Effect;

use crate::grammar::Grammar;
use crate::message::Message;

/// A line that is not blank, without the white space around it.
struct Line<'s> {
    span: Range<usize>,
    /// As written.
    name: Option<&'s str>,
    pattern: &'s str,
    /// The name that its rule gets.
    rule: String,
}

pub(crate) fn read(source: &str, messages: &mut Vec<Message>) -> Option<Grammar> {
    let lines = lines(source);
    if lines.is_empty() {
        return None;
    }
    let rule = |line: &Line| RuleSpec {
        effect: if line.rule == "skip" { Effect::Skip } else { Effect::Token },
        ..RuleSpec::new(line.rule.clone(), Source::Regex(line.pattern.into()))
    };
    let rules = lines.iter().map(rule).collect();
    // A course's patterns often match the empty text, as `a*` does.
    let spec =
        Spec { rules, allow_empty: true, table_rows: 0, wants_steps: true, ..Spec::default() };
    let error = |Problem { site, message }| match site {
        Site::Rule(rule) => advice::error(&lines[rule], &message),
        _ => Message::error(0..0, message),
    };
    messages.extend(lines.iter().filter_map(slips::note));
    let images = lexgen_compile::compile(&spec).images;
    let images =
        images.map_err(|problems| messages.extend(problems.into_iter().map(error))).ok()?;
    Some(Grammar::new(images, Vec::new(), lines.into_iter().map(|line| line.rule).collect()))
}

fn lines(source: &str) -> Vec<Line<'_>> {
    let (mut lines, mut offset) = (Vec::new(), 0);
    for (line, number) in source.split_inclusive('\n').zip(1..) {
        let (text, end) = (line.trim(), offset + line.trim_end().len());
        offset += line.len();
        let (name, pattern, rule) = match named(text) {
            _ if text.is_empty() => continue,
            Some((name, pattern)) => (Some(name), pattern, name.into()),
            None if lines.is_empty() => (None, text, "Match".into()),
            None => (None, text, format!("Line{number}")),
        };
        lines.push(Line { span: end - text.len()..end, name, pattern, rule });
    }
    lines
}

/// `a=b` is a pattern. A name begins with a capital, or has a space before its `=`.
fn named(line: &str) -> Option<(&str, &str)> {
    let (before, pattern) = line.split_once('=')?;
    let (name, pattern) = (before.trim_end(), pattern.trim_start());
    let is_word = name.starts_with(char::is_alphabetic)
        && name.chars().all(|char| char.is_alphanumeric() || char == '_');
    let is_meant = name.starts_with(char::is_uppercase) || name != before || name == "skip";
    (is_word && is_meant && !pattern.is_empty()).then_some((name, pattern))
}

impl Line<'_> {
    fn pattern_span(&self) -> Range<usize> {
        self.span.end - self.pattern.len()..self.span.end
    }

    /// The message, with an offer of this line for each of these patterns.
    fn offer(&self, message: Message, patterns: impl IntoIterator<Item = String>) -> Message {
        patterns.into_iter().fold(message, |message, pattern| {
            let line = self.name.map_or(pattern.clone(), |name| format!("{name} = {pattern}"));
            message.offering(self.span.clone(), line)
        })
    }
}

/// The pattern for a text itself.
fn escaped(text: &str) -> String {
    let one = |char| match char {
        ' ' => "[ ]".into(),
        _ if r"\.+*?()|[]{}^$".contains(char) => format!("\\{char}"),
        _ => char.to_string(),
    };
    text.chars().map(one).collect()
}

/// If a pattern is only signs, such as `++` or `+|-`, the pattern for those signs themselves.
fn signs_themselves(pattern: &str) -> Option<String> {
    let has_class = pattern.contains('[') && pattern.len() > 2;
    let has_escape = pattern.contains('\\') && pattern.len() > 1;
    if has_class || has_escape || !pattern.bytes().all(|byte| byte.is_ascii_punctuation()) {
        return None;
    }
    Some(match pattern.split('|').any(str::is_empty) {
        true => escaped(pattern),
        false => Vec::from_iter(pattern.split('|').map(escaped)).join("|"),
    })
}
