//! Reads rules that are written without an enum: on each line a pattern, or `Name = pattern`.

mod advice;
mod quotes;
mod signs;
mod slips;

use std::ops::Range;

use lexgen_compile::{Problem, RuleSpec, Site, Source, Spec};
use lexgen_core::program::Effect;

use crate::grammar::Grammar;
use crate::message::{Message, Offer};
use crate::sample::samples;
use crate::unmatchable;

/// A line that is not blank, without the white space around it.
struct Line<'s> {
    span: Range<usize>,
    /// As written.
    name: Option<&'s str>,
    pattern: &'s str,
    /// The white space between the `=` and the pattern.
    gap: &'s str,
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
    let names = lines.iter().map(|line| line.rule.clone()).collect();
    let grammar = Grammar::new(images, Vec::new(), names);
    let unmatchable = unmatchable::rules(grammar.rules.__automaton().program());
    messages.extend(unmatchable.into_iter().map(|rule| slips::unmatchable(&lines[rule])));
    Some(grammar)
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
        let before = &text[..text.len() - pattern.len()];
        let gap = &before[before.trim_end().len()..];
        lines.push(Line { span: end - text.len()..end, name, pattern, gap, rule });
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
        let patterns = patterns.into_iter().map(|pattern| with_spaces_kept(&pattern));
        message.offering_all(patterns.map(|pattern| Offer {
            span: self.span.clone(),
            samples: samples(&pattern),
            text: self.name.map_or(pattern.clone(), |name| format!("{name} = {pattern}")),
        }))
    }

    fn note(&self, words: impl ToString, patterns: impl IntoIterator<Item = String>) -> Message {
        self.offer(Message::note(self.pattern_span(), words), patterns)
    }

    /// The pattern with a space before it, if that space may have been meant, as in `skip =  +`.
    fn with_leading_space(&self) -> Option<String> {
        let has_spare_space = self.gap.len() > usize::from(self.rule != "skip");
        let pattern = format!("[ ]{}", self.pattern);
        let lacks_a_start = self.pattern.starts_with(['+', '*', '|']);
        (has_spare_space && lacks_a_start && regex_syntax::parse(&pattern).is_ok())
            .then_some(pattern)
            .filter(|pattern| !pattern.contains("||") && !pattern.ends_with("]|"))
    }
}

/// A line drops the spaces around its pattern, so those are put in brackets.
fn with_spaces_kept(pattern: &str) -> String {
    let start = pattern.len() - pattern.trim_start_matches(' ').len();
    let middle = pattern.trim_matches(' ');
    let end = pattern.len() - start - middle.len();
    // A last backslash that is not escaped belongs to the space after it.
    let backslashes = middle.len() - middle.trim_end_matches('\\').len();
    let middle = if end > 0 { &middle[..middle.len() - backslashes % 2] } else { middle };
    ["[ ]".repeat(start), middle.into(), "[ ]".repeat(end)].concat()
}
