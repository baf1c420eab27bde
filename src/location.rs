//! Lines and columns, and how to count them over some text.

use core::fmt;

use lexgen_core::input::Input;
use lexgen_core::raw::{LineBytes, line_bytes};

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

/// How much text lies before an offset. A `\r` just before it counts as a character, until
/// [`Position::settled`] knows better. It is packed, since every lexer holds one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, packed(4))]
pub(crate) struct Position {
    offset: usize,
    lines: usize,
    chars: usize,
    /// The characters on this line that take two UTF-16 units.
    wide_chars: u32,
}

/// One load covers this many bytes, and the one before them.
const SHORT: usize = 31;

impl Position {
    pub(crate) const START: Position = Position { offset: 0, lines: 0, chars: 0, wide_chars: 0 };

    pub(crate) fn at(offset: usize, location: Location) -> Self {
        let (lines, chars) = (location.line.saturating_sub(1), location.column.saturating_sub(1));
        Position { offset, lines, chars, wide_chars: 0 }
    }

    #[inline(always)]
    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    #[cfg(feature = "document")]
    pub(crate) fn with_wide_chars(self, count: usize) -> Self {
        Position { wide_chars: count.try_into().unwrap_or(u32::MAX), ..self }
    }

    /// The same place, past some bytes that take up no column.
    pub(crate) fn moved_to(self, offset: usize) -> Self {
        Position { offset, ..self }
    }

    #[inline(always)]
    pub(crate) fn location(&self) -> Location {
        Location { line: self.lines.saturating_add(1), column: self.chars.saturating_add(1) }
    }

    /// Whether its column is the same in UTF-16.
    #[inline(always)]
    pub(crate) fn is_narrow(&self) -> bool {
        self.wide_chars == 0
    }

    pub(crate) fn utf16_location(&self) -> Location {
        let Location { line, column } = self.location();
        Location { line, column: column.saturating_add(self.wide_chars as usize) }
    }

    /// Lets a `\r` just before end its line, unless this is where an item begins with `\n`. A place
    /// that covers no text never looks ahead, since a stream may not have that byte yet.
    #[inline(always)]
    pub(crate) fn settled(self, input: &Input, covers_text: bool) -> Self {
        if input.byte_before(self.offset) != Some(b'\r') {
            return self;
        }
        if covers_text && input.from(self.offset).first() == Some(&b'\n') {
            return self;
        }
        self.lines_on(1)
    }

    #[inline]
    pub(crate) fn after_one_column(self) -> Self {
        Position { offset: self.offset + 1, chars: self.chars.saturating_add(1), ..self }
    }

    fn lines_on(self, lines: usize) -> Self {
        Position { offset: self.offset, lines: self.lines.saturating_add(lines), ..Position::START }
    }

    /// `to` and the position's own offset must not lie inside a character.
    #[inline(always)]
    pub(crate) fn advanced(self, input: &Input, to: usize, binary: bool) -> Self {
        self.advanced_a_little(input, to).unwrap_or_else(|| self.advanced_far(input, to, binary))
    }

    /// From one token to the next, mostly: a few bytes of ASCII.
    #[inline(always)]
    pub(crate) fn advanced_a_little(self, input: &Input, to: usize) -> Option<Self> {
        let length = to.wrapping_sub(self.offset);
        if length > SHORT {
            return None;
        }
        let bytes = input.bytes.get(self.offset.wrapping_sub(input.base).wrapping_sub(1)..)?;
        if cfg!(debug_assertions) {
            self.past_bytes(bytes, length)
        } else {
            self.past_vector(bytes, length)
        }
    }

    /// Past so many of `bytes`, which begin with the one before. Unoptimized, vectors are slow.
    fn past_bytes(mut self, bytes: &[u8], length: usize) -> Option<Self> {
        if length >= bytes.len() {
            return None;
        }
        let mut at = 1;
        while at <= length {
            if bytes[at - 1] == b'\r' && bytes[at] != b'\n' {
                self = self.lines_on(1);
            }
            match bytes[at] {
                0x80.. => return None,
                b'\n' => self = self.lines_on(1),
                _ => self.chars = self.chars.saturating_add(1),
            }
            at += 1;
        }
        self.offset += length;
        Some(self)
    }

    /// The same, with no branch on the bytes.
    #[inline(always)]
    fn past_vector(self, bytes: &[u8], length: usize) -> Option<Self> {
        let LineBytes { line_feeds, carriage_returns, past_ascii } =
            line_bytes(bytes.first_chunk()?);
        // Bit 0 is the byte before, and bit `length` the last.
        let before_last = (1 << length) - 1;
        let passed = before_last << 1;
        if past_ascii & passed != 0 {
            return None;
        }
        let ends = line_feeds & passed | carriage_returns & !(line_feeds >> 1) & before_last;
        let same_line = ends == 0;
        let last_end = (ends | 1).ilog2() as usize;
        let keep = usize::from(same_line).wrapping_neg();
        // Few gaps hold more than one line's end, and counting bits may take many instructions.
        let lines = if ends & ends.wrapping_sub(1) == 0 {
            u32::from(!same_line)
        } else {
            ends.count_ones()
        };
        Some(Position {
            offset: self.offset + length,
            lines: self.lines.saturating_add(lines as usize),
            chars: (self.chars & keep).saturating_add(length - last_end),
            wide_chars: self.wide_chars & keep as u32,
        })
    }

    #[inline(never)]
    fn advanced_far(mut self, input: &Input, to: usize, binary: bool) -> Self {
        let bytes = input.get(self.offset..to);
        if bytes.is_empty() {
            return self;
        }
        self = self.settled(input, true);
        let (lines, last_line) = split_lines(bytes);
        if lines > 0 {
            self = self.lines_on(lines);
        }
        let (mut chars, mut wide_chars) = (last_line.len(), 0);
        if !binary && !last_line.is_ascii() {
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

/// How many lines end in `bytes`, not counting a final `\r`, and the text after the last of them.
fn split_lines(bytes: &[u8]) -> (usize, &[u8]) {
    if cfg!(debug_assertions) { split_by_bytes(bytes) } else { split_by_vectors(bytes) }
}

/// Without iterators, which a debug build makes several times slower.
fn split_by_bytes(bytes: &[u8]) -> (usize, &[u8]) {
    let (mut lines, mut last_line, mut rest) = (0, bytes, bytes);
    while let [byte, after @ ..] = rest {
        if *byte <= b'\r'
            && (*byte == b'\n' || *byte == b'\r' && !matches!(after, [] | [b'\n', ..]))
        {
            lines += 1;
            last_line = after;
        }
        rest = after;
    }
    (lines, last_line)
}

fn split_by_vectors(bytes: &[u8]) -> (usize, &[u8]) {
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

#[test]
fn both_ways_count_alike() {
    for filler in [0, 221, 445] {
        for digits in 0..3usize.pow(6) {
            let mut bytes = alloc::vec![b'a'; filler];
            bytes.extend((0..6).map(|at| b"a\r\n"[digits / 3usize.pow(at) % 3]));
            assert_eq!(split_by_bytes(&bytes), split_by_vectors(&bytes));
            let near = [&bytes[filler..], &[b' '; SHORT]].concat();
            let from = Position { offset: 9, lines: 2, chars: 4, wide_chars: 1 };
            for length in 0..7 {
                assert_eq!(
                    from.past_bytes(&near, length).unwrap(),
                    from.past_vector(&near, length).unwrap()
                );
            }
        }
    }
}
