//! Shows errors with the file's name, the source line and a caret.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lexgen::{Error, LineIndex};

/// A file with more errors than this is probably no program at all.
const MOST_SHOWN: usize = 100;

/// How many bytes of a line are shown on each side of an error's start.
const CONTEXT: usize = 120;

pub(crate) fn render(name: &str, source: &[u8], errors: &[Error]) -> String {
    let lines = LineIndex::new(source);
    let shown = errors.iter().take(MOST_SHOWN);
    let mut reports: Vec<_> = shown.map(|error| render_one(name, source, &lines, error)).collect();
    if errors.len() > MOST_SHOWN {
        reports.push(format!("and {} more errors", errors.len() - MOST_SHOWN));
    }
    reports.join("\n\n")
}

/// The renderer gets only a part of the error's first line. It knows neither lone carriage returns nor
/// invalid UTF-8, and it takes time for the whole of a line, which in a binary file may be megabytes.
fn render_one(name: &str, source: &[u8], lines: &LineIndex, error: &Error) -> String {
    let (span, location) = (error.span(), error.location());
    let line = lines.line(location.line).unwrap_or_default();
    let start = char_start(source, span.start.saturating_sub(CONTEXT)).clamp(line.start, line.end);
    let end = char_start(source, span.start + CONTEXT).clamp(start, line.end);
    let dots_if = |is_cut| if is_cut { "..." } else { "" };
    let text_until = |offset: usize| {
        let text = String::from_utf8_lossy(&source[start..offset.clamp(start, end)]);
        format!("{}{text}", dots_if(start > line.start))
    };
    let marked = text_until(span.start).len()..text_until(span.end).len();
    let snippet = Snippet::source(text_until(end) + dots_if(end < line.end))
        .line_start(location.line)
        .annotation(AnnotationKind::Primary.span(marked));
    let report = Level::ERROR.primary_title(error.message()).element(snippet);
    format!("{name}:{location}: {}", Renderer::plain().render(&[report]))
}

/// Moves `offset` forward past the bytes that continue a character, so that a cut leaves characters whole.
fn char_start(source: &[u8], offset: usize) -> usize {
    let rest = source.get(offset..).unwrap_or_default();
    offset + rest.iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count()
}
