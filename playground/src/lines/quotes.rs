//! A pattern in quotes, as in `If = "if"`. On a line the quotes are a part of the pattern.

use super::Line;
use super::signs::{self, escaped, is_only_signs, is_sound};
use crate::message::Message;

/// Each opener and closer, and the ASCII quote that they stand for if a language's strings may have it.
const QUOTES: [(&str, &str, Option<char>); 8] = [
    ("r#\"", "\"#", None),
    ("r\"", "\"", None),
    ("\"", "\"", Some('"')),
    ("'", "'", Some('\'')),
    ("`", "`", Some('`')),
    ("“", "”", Some('"')),
    ("„", "“", Some('"')),
    ("‘", "’", Some('\'')),
];

struct Quoted<'s> {
    inner: &'s str,
    /// `None` for a raw string of Rust's.
    quote: Option<char>,
}

pub(super) fn note(line: &Line) -> Option<Message> {
    let parts = alternatives(line.pattern)?;
    let offers = match &parts[..] {
        [only] => [only.readings(), Vec::from_iter(only.with_quotes())].concat(),
        _ => {
            let readings = Vec::from_iter(parts.iter().map(Quoted::readings));
            let joined = |pick: fn(&[String]) -> Option<&String>| {
                Vec::from_iter(readings.iter().filter_map(|it| pick(it).cloned())).join("|")
            };
            vec![joined(<[_]>::first), joined(<[_]>::last)]
        }
    };
    let what =
        if parts[0].quote.is_none() { "the `r` and the quotes are" } else { "the quotes are" };
    let words =
        format!("{what} a part of the pattern, so `{}` matches only text that has them", line.rule);
    Some(line.note(words, offers))
}

/// The parts of `"a" | "b"`, if the whole pattern is of that form.
fn alternatives(pattern: &str) -> Option<Vec<Quoted<'_>>> {
    let (mut parts, mut rest) = (Vec::new(), pattern);
    loop {
        let (inner, after, quote) = QUOTES.iter().find_map(|&(open, close, quote)| {
            let (inner, after) = rest.strip_prefix(open)?.split_once(close)?;
            (!inner.is_empty()).then_some((inner, after, quote))
        })?;
        parts.push(Quoted { inner, quote });
        if after.is_empty() {
            return Some(parts);
        }
        rest = after.trim_start().strip_prefix('|')?.trim_start();
    }
}

impl Quoted<'_> {
    /// What stands inside may be a pattern, or the text itself. The likeliest reading comes first.
    fn readings(&self) -> Vec<String> {
        let inner = self.inner;
        let pattern = String::from(inner);
        if regex_syntax::parse(inner).is_err() {
            let readings = signs::readings(inner);
            return if readings.is_empty() { vec![pattern] } else { readings };
        }
        if self.quote.is_some() && inner.contains(r"\\") {
            // Most languages' strings have two backslashes for one.
            let single = pattern.replace(r"\\", r"\");
            return [single, pattern]
                .into_iter()
                .filter(|it| regex_syntax::parse(it).is_ok())
                .collect();
        }
        let only_patterns_have = ["[", "\\", ".*", ".+", " +", " *"];
        if self.quote.is_none() || only_patterns_have.iter().any(|it| inner.contains(it)) {
            return vec![pattern];
        }
        match (is_only_signs(inner), is_sound(inner)) {
            (true, false) => vec![escaped(inner)],
            (true, true) if inner.len() <= 3 => vec![escaped(inner), pattern],
            _ if escaped(inner) == inner.replace(' ', "[ ]") => vec![pattern],
            _ => vec![pattern, escaped(inner)],
        }
    }

    /// A rule for strings means its quotes. With a `\` before each, it gets no note.
    fn with_quotes(&self) -> Option<String> {
        let (quote, inner) = (self.quote?, self.inner);
        let has_any_text =
            inner.starts_with(['[', '.', '(', '\\']) && is_sound(&format!("{inner}a"));
        has_any_text.then(|| format!("\\{quote}{inner}\\{quote}"))
    }
}
