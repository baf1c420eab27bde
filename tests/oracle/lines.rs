//! A plain count of lines and columns.

use lexgen::Location;

pub(crate) struct Lines<'a> {
    pub(crate) text: &'a [u8],
    starts: Vec<usize>,
    /// The offset and the location of the text's first byte.
    pub(crate) origin: (usize, Location),
}

impl<'a> Lines<'a> {
    pub(crate) fn of(text: &'a [u8]) -> Self {
        let ends_line = |at: &usize| {
            text[*at] == b'\n' || text[*at] == b'\r' && text.get(at + 1) != Some(&b'\n')
        };
        let starts = [0].into_iter().chain((0..text.len()).filter(ends_line).map(|at| at + 1));
        Lines { text, starts: starts.collect(), origin: (0, Location { line: 1, column: 1 }) }
    }

    pub(crate) fn start(&self) -> usize {
        self.origin.0
    }

    pub(crate) fn end(&self) -> usize {
        self.start() + self.text.len()
    }

    /// In characters and in UTF-16. `None` inside a `\r\n`, where it depends on the item.
    pub(crate) fn locate(&self, offset: usize) -> Option<[Location; 2]> {
        let (at, first) = (offset - self.start(), self.origin.1);
        if self.text[..at].ends_with(b"\r") && self.text[at..].starts_with(b"\n") {
            return None;
        }
        let line = self.starts.partition_point(|&start| start <= at) - 1;
        let before = String::from_utf8_lossy(&self.text[self.starts[line]..at]);
        let (before, column) = match line {
            0 if self.start() == 0 => (before.strip_prefix('\u{FEFF}').unwrap_or(&before), 1),
            0 => (&*before, first.column),
            _ => (&*before, 1),
        };
        let widths = [before.chars().count(), before.encode_utf16().count()];
        Some(widths.map(|width| Location { line: first.line + line, column: column + width }))
    }
}
