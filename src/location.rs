//! Lines and columns, counted only when someone asks and never twice over the same text.

use core::cell::Cell;
use core::fmt;

use lexgen_core::input::Input;

/// A place in the input. It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// From 1. Each of `\n`, `\r\n` and a lone `\r` ends a line.
    pub line: usize,
    /// From 1, in characters, or in bytes for a binary lexer. A tab is one character, and so is
    /// each sequence of invalid UTF-8.
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// How much text lies before an offset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) offset: usize,
    lines: usize,
    chars: usize,
    /// The characters on this line that take two UTF-16 units.
    wide_chars: usize,
    /// The last byte was `\r`. Whether it has ended its line depends on the next.
    after_cr: bool,
}

impl Position {
    pub(crate) const fn start(offset: usize) -> Self {
        Position { offset, lines: 0, chars: 0, wide_chars: 0, after_cr: false }
    }

    pub(crate) fn location(&self) -> Location {
        Location { line: self.lines.saturating_add(1), column: self.chars.saturating_add(1) }
    }

    pub(crate) fn utf16_location(&self) -> Location {
        let Location { line, column } = self.location();
        Location { line, column: column + self.wide_chars }
    }

    /// Decides about a `\r` just before, now that the byte after it is known.
    pub(crate) fn settled(mut self, next: Option<&u8>) -> Self {
        if self.after_cr && next != Some(&b'\n') {
            self = Position { lines: self.lines + 1, ..Position::start(self.offset) };
        }
        self
    }

    /// `to` and `self.offset` must not lie inside a character.
    pub(crate) fn advanced(mut self, input: &Input, to: usize, binary: bool) -> Self {
        let bytes = input.get(self.offset..to);
        let Some(&last) = bytes.last() else { return self };
        self = self.settled(bytes.first());
        let (lines, last_line) = split_lines(bytes);
        if lines > 0 {
            self = Position { lines: self.lines + lines, ..Position::default() };
        }
        if binary || last_line.is_ascii() {
            self.chars += last_line.len();
        } else {
            for chunk in last_line.utf8_chunks() {
                self.chars += chunk.valid().chars().count() + chunk.invalid().len().min(1);
                self.wide_chars += chunk.valid().bytes().filter(|&byte| byte >= 0xF0).count();
            }
        }
        Position { offset: to, after_cr: last == b'\r', ..self }
    }
}

/// How many lines end in `bytes`, not counting a final `\r`, and the text after the last of them.
fn split_lines(bytes: &[u8]) -> (usize, &[u8]) {
    /// A count of this many fits a byte, which lets the compiler count a vector at a time.
    const STRETCH: usize = 224;
    let ends = |byte: u8, next: u8| (byte == b'\n') | (byte == b'\r') & (next != b'\n');
    let (mut lines, mut last_stretch_end) = (0, 0);
    let followed = &bytes[..bytes.len() - 1];
    for (index, (stretch, nexts)) in
        followed.chunks(STRETCH).zip(bytes[1..].chunks(STRETCH)).enumerate()
    {
        let count = stretch
            .iter()
            .zip(nexts)
            .fold(0u8, |count, (&a, &b)| count.wrapping_add(ends(a, b).into()));
        lines += usize::from(count);
        last_stretch_end =
            if count > 0 { index * STRETCH + stretch.len() } else { last_stretch_end };
    }
    if bytes.ends_with(b"\n") {
        return (lines + 1, &[]);
    }
    let last_end = (0..last_stretch_end).rfind(|&at| ends(bytes[at], bytes[at + 1]));
    (lines, &bytes[last_end.map_or(0, |at| at + 1)..])
}

/// Three known positions, in order, so that an answer is counted from one near by.
#[derive(Clone, Debug)]
pub(crate) struct Locator {
    /// Before all that can be asked about.
    base: Position,
    /// Where to go back to when the questions do, as after a peek or within one match.
    floor: Cell<Position>,
    last: Cell<Position>,
}

impl Locator {
    pub(crate) const fn starting_at(base: Position) -> Self {
        Locator { base, floor: Cell::new(base), last: Cell::new(base) }
    }

    /// The position of `at`, unsettled. Later questions will seldom go back before `recent`.
    pub(crate) fn locate(&self, input: &Input, at: usize, recent: usize, binary: bool) -> Position {
        let mut from = self.last.get();
        if from.offset > at {
            let floor = Some(self.floor.get()).filter(|floor| floor.offset <= at);
            from = floor.unwrap_or(self.base).advanced(input, recent.min(at), binary);
            self.floor.set(from);
        }
        self.last.set(from.advanced(input, at, binary));
        self.last.get()
    }
}
