//! An error passed up through anyhow with `?`, and shown with its source line by ariadne.

use anyhow::Context;
use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use lexgen::Lexer;
use lexgen_integrations::Token;

const TEXT: &str = "größe(1,\n  été(99999999999))";

fn count(text: &str) -> anyhow::Result<usize> {
    let tokens: Result<Vec<_>, _> = Token::lex(text).collect();
    Ok(tokens.context("cannot read the terms")?.len())
}

fn render(error: &anyhow::Error, name: &str, text: &str) -> anyhow::Result<String> {
    let Some(cause) = error.downcast_ref::<lexgen::Error>() else { return Ok(error.to_string()) };
    let mut output = Vec::new();
    Report::build(ReportKind::Error, (name, cause.span()))
        // Spans count bytes, where ariadne would count characters.
        .with_config(Config::new().with_index_type(IndexType::Byte).with_color(false))
        .with_message(error)
        .with_label(Label::new((name, cause.span())).with_message(cause.message()))
        .finish()
        .write((name, Source::from(text)), &mut output)?;
    Ok(String::from_utf8(output)?)
}

fn main() -> anyhow::Result<()> {
    match count(TEXT) {
        Ok(count) => println!("{count} tokens"),
        Err(error) => print!("{}", render(&error, "sample.term", TEXT)?),
    }
    Ok(())
}

#[test]
fn the_report_shows_the_line_and_the_cause_is_kept() {
    let error = count(TEXT).unwrap_err();
    assert!(error.root_cause().is::<std::num::ParseIntError>());
    let report = render(&error, "sample.term", TEXT).unwrap();
    for part in ["sample.term:2:7", "2 │   été(99999999999))", "│       ─────┬─────", "to `Int`"]
    {
        assert!(report.contains(part), "no {part:?} in\n{report}");
    }
}
