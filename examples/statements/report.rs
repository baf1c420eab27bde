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

/// Shows one error with an excerpt of the line on which it starts.
///
/// `annotate_snippets` is not given the whole file, because it handles neither lone carriage returns nor
/// invalid UTF-8. Nor is it given the whole line, which in a binary file may be megabytes long and slow
/// to render. It would count columns from the excerpt's start, so this function prints the location.
fn render_one(name: &str, source: &[u8], lines: &LineIndex, error: &Error) -> String {
    let (span, location) = (error.span(), error.location());
    let line = lines.line(location.line).unwrap_or_default();
    let start =
        ceil_boundary(source, span.start.saturating_sub(CONTEXT)).clamp(line.start, line.end);
    let end = ceil_boundary(source, span.start + CONTEXT).clamp(start, line.end);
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

/// Rounds `offset` up to a UTF-8 character boundary. A character has at most three continuation bytes,
/// so a longer run of them is invalid and may be cut anywhere.
fn ceil_boundary(source: &[u8], offset: usize) -> usize {
    let rest = source.get(offset..).unwrap_or_default();
    offset + rest.iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count()
}
