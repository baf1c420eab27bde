//! Shows errors with the file's name, the source line and a caret.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lexgen::{Error, LineIndex};

/// A file with more errors than this is probably no program at all.
const MOST_SHOWN: usize = 100;

pub(crate) fn render(name: &str, source: &[u8], errors: &[Error]) -> String {
    let lines = LineIndex::new(source);
    let shown = errors.iter().take(MOST_SHOWN);
    let mut reports: Vec<_> = shown.map(|error| render_one(name, source, &lines, error)).collect();
    if errors.len() > MOST_SHOWN {
        reports.push(format!("and {} more errors", errors.len() - MOST_SHOWN));
    }
    reports.join("\n\n")
}

/// The renderer gets only the error's first line, because it knows neither lone carriage returns nor
/// invalid UTF-8.
fn render_one(name: &str, source: &[u8], lines: &LineIndex, error: &Error) -> String {
    let number = error.location().line;
    let line = lines.line(number).unwrap_or_default();
    let text_until =
        |end: usize| String::from_utf8_lossy(&source[line.start..end.clamp(line.start, line.end)]);
    let span = text_until(error.span().start).len()..text_until(error.span().end).len();
    let snippet = Snippet::source(text_until(line.end))
        .path(name)
        .line_start(number)
        .annotation(AnnotationKind::Primary.span(span));
    Renderer::plain().render(&[Level::ERROR.primary_title(error.message()).element(snippet)])
}
