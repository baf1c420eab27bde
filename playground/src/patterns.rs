//! Reads rules that are written without an enum: on each line a pattern, or `Name = pattern`.

use lexgen_compile::{self as compile, RuleSpec, Site, Source, Spec};
use lexgen_core::program::Effect;

use crate::grammar::Grammar;
use crate::mistake::Mistake;

pub(crate) fn read(source: &str) -> Result<Grammar, Vec<Mistake>> {
    // A course's patterns often match the empty text, as `a*` does.
    let mut spec = Spec { allow_empty: true, table_rows: 0, wants_steps: true, ..Spec::default() };
    let (mut spans, mut offset) = (Vec::new(), 0);
    for (line, number) in source.split_inclusive('\n').zip(1..) {
        let end = offset + line.trim_end().len();
        offset += line.len();
        let (name, pattern) = match named(line.trim()) {
            _ if line.trim().is_empty() => continue,
            Some((name, pattern)) => (name.into(), pattern),
            None if spec.rules.is_empty() => ("Match".into(), line.trim()),
            None => (format!("Line{number}"), line.trim()),
        };
        let effect = if name == "skip" { Effect::Skip } else { Effect::Token };
        spec.rules.push(RuleSpec { effect, ..RuleSpec::new(name, Source::Regex(pattern.into())) });
        spans.push(end - pattern.len()..end);
    }
    if spec.rules.is_empty() {
        let words =
            "write a pattern, lines of `Name = pattern`, or an enum with `#[derive(Lexer)]`";
        return Err(vec![Mistake::new(0..0, words)]);
    }
    let mistake = |problem: lexgen_compile::Problem| match problem.site {
        Site::Rule(rule) => Mistake::new(spans[rule].clone(), problem.message),
        _ => Mistake::new(0..0, problem.message),
    };
    let images = lexgen_compile::compile(&spec).images;
    let images = images.map_err(|problems| Vec::from_iter(problems.into_iter().map(mistake)))?;
    let names = spec.rules.into_iter().map(|rule| rule.name).collect();
    Ok(Grammar::new(images, Vec::new(), names))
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
