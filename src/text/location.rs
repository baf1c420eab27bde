//! Lines and columns, and how to count them over some text.

use core::fmt;

use lexgen_core::input::Input;
use lexgen_core::raw::{LineBytes, line_bytes};

use crate::Span;

/// Whether a line ends with the byte at `at`. A `\r` at the end of `text` counts as a lone one.
#[inline]
pub(crate) fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || text[at] == b'\r' && text.get(at + 1) != Some(&b'\n')
}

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

/// What the column of a [`Location`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Columns {
    /// Characters, as a lexer's `location()` does.
    Chars,
    /// Bytes.
    Utf8,
    /// UTF-16 units, as a lexer's `utf16_location()` does.
    Utf16,
}

/// How much text lies before an offset. A `\r` just before it counts as a character, until
/// [`Position::resolve_cr`] knows better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) offset: usize,
    /// The number of lines before this one.
    pub(crate) lines: usize,
    /// The number of columns before the offset on this line.
    pub(crate) chars: usize,
    /// The characters on this line that take two UTF-16 units.
    pub(crate) wide_chars: u32,
}

/// A span, and the places of its two ends.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stretch {
    pub(crate) span: Span,
    pub(crate) start: Position,
    pub(crate) end: Position,
}

impl Stretch {
    pub(crate) fn of_one_column(start: Position) -> Self {
        let end = start.after_columns(1);
        Stretch { span: start.offset..end.offset, start, end }
    }
}

/// One load covers this many bytes, and the one after them.
const BLOCK: usize = 31;

impl Position {
    pub(crate) const START: Position = Position { offset: 0, lines: 0, chars: 0, wide_chars: 0 };

    pub(crate) fn at(offset: usize, location: Location) -> Self {
        let (lines, chars) = (location.line.saturating_sub(1), location.column.saturating_sub(1));
        Position { offset, lines, chars, wide_chars: 0 }
    }

    #[cfg(feature = "document")]
    pub(crate) fn with_wide_chars(self, count: usize) -> Self {
        Position { wide_chars: count.try_into().unwrap_or(u32::MAX), ..self }
    }

    /// This line and column at another offset.
    pub(crate) fn moved_to(self, offset: usize) -> Self {
        Position { offset, ..self }
    }

    #[inline(always)]
    pub(crate) fn location(&self) -> Location {
        Location { line: self.lines.saturating_add(1), column: self.chars.saturating_add(1) }
    }

    /// Whether its column is the same in UTF-16.
    #[inline]
    pub(crate) fn is_narrow(&self) -> bool {
        self.wide_chars == 0
    }

    pub(crate) fn utf16_location(&self) -> Location {
        let Location { line, column } = self.location();
        Location { line, column: column.saturating_add(self.wide_chars as usize) }
    }

    /// Lets a `\r` just before end its line, unless this is where an item begins with `\n`. A place
    /// that covers no text never looks ahead, since a stream may not have that byte yet.
    #[inline]
    pub(crate) fn resolve_cr(self, input: &Input, covers_text: bool) -> Self {
        if input.byte_before(self.offset) != Some(b'\r') {
            return self;
        }
        if covers_text && input.from(self.offset).first() == Some(&b'\n') {
            return self;
        }
        self.lines_on(1)
    }

    /// The position after `count` one-byte characters, none of which ends a line.
    #[inline]
    pub(crate) fn after_columns(self, count: usize) -> Self {
        Position { offset: self.offset + count, chars: self.chars.saturating_add(count), ..self }
    }

    fn lines_on(self, lines: usize) -> Self {
        Position { offset: self.offset, lines: self.lines.saturating_add(lines), ..Position::START }
    }

    /// A distance within which every offset is on this line, one column for each byte. No `\r` stands
    /// before any of those offsets. It is 0 if a `\r` stands before this position.
    #[inline]
    pub(crate) fn plain_reach(self, input: &Input) -> u8 {
        let rest = input.from(self.offset);
        let LineBytes { line_feeds, carriage_returns, past_ascii } = block(rest);
        let plain = (line_feeds | carriage_returns | past_ascii).trailing_zeros() as usize;
        if input.byte_before(self.offset) == Some(b'\r') {
            0
        } else {
            plain.min(rest.len()) as u8 + 1
        }
    }

    /// [`Position::advanced`] for the usual few bytes of ASCII between two tokens. `None` for other
    /// text, or if it ends with `\r`. No `\r` may stand before the position.
    #[inline]
    pub(crate) fn advanced_a_little(self, input: &Input, to: usize) -> Option<Self> {
        let length = to.checked_sub(self.offset).filter(|&length| length <= BLOCK)?;
        let LineBytes { line_feeds, carriage_returns, past_ascii } =
            line_bytes(input.from(self.offset).first_chunk()?);
        let own = (1 << length) - 1;
        let ends = line_feeds & own;
        if (past_ascii | carriage_returns & !(ends >> 1)) & own != 0 {
            return None;
        }
        let Some(last_end) = ends.checked_ilog2() else { return Some(self.after_columns(length)) };
        let lines = self.lines.saturating_add(ends.count_ones() as usize);
        Some(Position { offset: to, lines, chars: length - 1 - last_end as usize, wide_chars: 0 })
    }

    /// The position of the earlier offset `to`, or of the start of that offset's line. Returns `None`
    /// if it is as quick to count from the start of the text.
    pub(crate) fn counted_back(self, input: &Input, to: usize, binary: bool) -> Option<Self> {
        if to.saturating_sub(input.origin) <= self.offset - to {
            return None;
        }
        let since = |from| Position::START.moved_to(from).advanced(input, self.offset, binary);
        let between = since(to);
        // A line's start that this function has returned lacks the columns before a lone `\r`.
        if between.lines == 0 && input.byte_before(self.offset) != Some(b'\r') {
            let chars = self.chars.saturating_sub(between.chars);
            let wide_chars = self.wide_chars.saturating_sub(between.wide_chars);
            return Some(Position { offset: to, lines: self.lines, chars, wide_chars });
        }
        let ends_line = |pair: &[u8]| pair[0] == b'\n' || pair[0] == b'\r' && pair[1] != b'\n';
        let offset =
            input.origin + input.get(input.origin..to).windows(2).rposition(ends_line)? + 1;
        let lines = self.lines.saturating_sub(since(offset).lines);
        Some(Position { offset, lines, ..Position::START })
    }

    /// `to` and the position's own offset must not lie inside a character.
    pub(crate) fn advanced(mut self, input: &Input, to: usize, binary: bool) -> Self {
        // A byte-order mark lies before the origin, and takes up no column.
        self.offset = self.offset.max(input.origin.min(to));
        let bytes = input.get(self.offset..to);
        if bytes.is_empty() {
            return self;
        }
        self = self.resolve_cr(input, true);
        let LineEnds { ends, last_start, has_wide } =
            LineEnds::of(input.from(self.offset), bytes.len());
        if ends > 0 {
            self = self.lines_on(ends);
        }
        let last_line = &bytes[last_start..];
        let (mut chars, mut wide_chars) = (last_line.len(), 0);
        if has_wide && !binary {
            chars = 0;
            for chunk in last_line.utf8_chunks() {
                chars += chunk.valid().chars().count() + chunk.invalid().len().min(1);
                wide_chars += chunk.valid().bytes().filter(|&byte| byte >= 0xF0).count();
            }
        }
        Position {
            offset: to,
            lines: self.lines,
            chars: self.chars.saturating_add(chars),
            wide_chars: self.wide_chars.saturating_add(wide_chars.try_into().unwrap_or(u32::MAX)),
        }
    }
}

/// The lines of some text.
#[derive(Debug, Default, PartialEq)]
struct LineEnds {
    /// The number of lines that end in the text. A final `\r` does not count.
    ends: usize,
    last_start: usize,
    /// The last line may have bytes past ASCII.
    has_wide: bool,
}

impl LineEnds {
    /// The line ends among the first `length` of `bytes`.
    #[inline]
    fn of(bytes: &[u8], length: usize) -> Self {
        let (ends, mut at) = LineEnds::pass_most(&bytes[..length]);
        let mut lines = LineEnds { ends, ..LineEnds::default() };
        while at < length {
            let LineBytes { line_feeds, carriage_returns, past_ascii } = block(&bytes[at..]);
            // A bit for each byte of this block that another follows, and for each of its bytes.
            let followed = (1 << (length - at - 1).min(BLOCK)) - 1;
            let own = (followed << 1 | 1) & !(1 << BLOCK);
            let ends = line_feeds & own | carriage_returns & !(line_feeds >> 1) & followed;
            if ends != 0 {
                lines.ends += ends.count_ones() as usize;
                lines.last_start = at + ends.ilog2() as usize + 1;
                lines.has_wide = false;
            }
            lines.has_wide |= past_ascii & own != 0;
            at += BLOCK;
        }
        lines
    }

    /// Counts the line ends in bulk, up to some offset at or before the last one, and returns the
    /// count and that offset. It does not ask where the ends are, so the compiler can count a
    /// vector at a time.
    #[inline]
    fn pass_most(bytes: &[u8]) -> (usize, usize) {
        const STRETCH: usize = 128;
        let (mut passed, mut ends, mut at) = ((0, 0), 0, 0);
        while let Some(stretch) = bytes[at..].first_chunk::<{ STRETCH + 1 }>() {
            let (mut count, mut index) = (0u8, 0);
            while index < STRETCH {
                let (byte, next) = (stretch[index], stretch[index + 1]);
                count += ((byte == b'\n') | (byte == b'\r') & (next != b'\n')) as u8;
                index += 1;
            }
            if count > 0 {
                passed = (ends, at);
            }
            ends += usize::from(count);
            at += STRETCH;
        }
        // Without this, a long line that ends in the last few bytes would be read a second time.
        if at > 0 && bytes[at..].contains(&b'\n') { (ends, at) } else { passed }
    }
}

/// What matters to lines among the first 32 of `bytes`.
#[inline]
fn block(bytes: &[u8]) -> LineBytes {
    if let Some(whole) = bytes.first_chunk() {
        return line_bytes(whole);
    }
    let mut padded = [0; 32];
    padded[..bytes.len()].copy_from_slice(bytes);
    line_bytes(&padded)
}

#[test]
fn lines_end_where_a_plain_loop_finds_it() {
    for (filler, digits) in
        [0, 27, 58, 125, 253].into_iter().flat_map(|it| (0..729).map(move |n| (it, n)))
    {
        let mut bytes = alloc::vec![b'a'; filler];
        bytes.extend((0..6).map(|at| b"a\r\n"[digits / 3usize.pow(at) % 3]));
        bytes.extend(b"aaaaaaaaaaaaaa\n".repeat(digits % 2 * 20));
        for length in [filler + 1, filler + 4, filler + 5, filler + 6, bytes.len()] {
            let is_end =
                |&at: &usize| matches!(bytes[at..length], [b'\n', ..] | [b'\r', b'a' | b'\r', ..]);
            let ends = (0..length).filter(is_end);
            let last_start = ends.clone().next_back().map_or(0, |at| at + 1);
            let expected = LineEnds { ends: ends.count(), last_start, has_wide: false };
            assert_eq!(LineEnds::of(&bytes, length), expected);
        }
    }
}
