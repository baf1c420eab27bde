//! A text in pieces, which finds a place by any of its counts in logarithmic time.
//!
//! Its lines end exactly as a lexer's do. In the ropes of other crates, that depends on features
//! which any crate in the program may turn on.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::tree::{Element, Summary, Tree};
use crate::Span;
use crate::text::ends_line;

/// About the most bytes in a piece. Only the pieces of a short text have fewer than half as many.
const PIECE: usize = 512;

/// How much there is of some text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Counts {
    pieces: usize,
    pub(super) bytes: usize,
    pub(super) chars: usize,
    pub(super) utf16: usize,
    pub(super) line_ends: usize,
}

impl Summary for Counts {
    const EMPTY: Self = Counts { pieces: 0, bytes: 0, chars: 0, utf16: 0, line_ends: 0 };

    fn and(self, next: Self) -> Self {
        Counts {
            pieces: self.pieces + next.pieces,
            bytes: self.bytes + next.bytes,
            chars: self.chars + next.chars,
            utf16: self.utf16 + next.utf16,
            line_ends: self.line_ends + next.line_ends,
        }
    }

    fn count(self) -> usize {
        self.pieces
    }
}

impl Counts {
    /// Those of the first `length` bytes of a piece.
    fn of(piece: &str, length: usize) -> Self {
        let (text, bytes) = (&piece[..length], piece.as_bytes());
        let chars = text.chars().count();
        let wide = if chars == length { 0 } else { text.bytes().filter(|&it| it >= 0xF0).count() };
        let mut line_ends = text.bytes().filter(|&byte| byte == b'\n').count();
        if text.contains('\r') {
            line_ends +=
                (0..length).filter(|&at| bytes[at] == b'\r' && ends_line(bytes, at)).count();
        }
        Counts { pieces: 0, bytes: length, chars, utf16: chars + wide, line_ends }
    }
}

/// It is not empty, and does not end inside a `\r\n`.
struct Piece {
    text: Box<str>,
    counts: Counts,
}

impl Element for Piece {
    type Summary = Counts;

    fn summary(&self) -> Counts {
        self.counts
    }
}

/// Cuts a text into pieces of about one length.
fn pieces(mut text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let mut end = text.len() / text.len().div_ceil(PIECE);
        while !text.is_char_boundary(end) || text.as_bytes()[end - 1..].starts_with(b"\r\n") {
            end += 1;
        }
        let (piece, rest) = text.split_at(end);
        let counts = Counts { pieces: 1, ..Counts::of(piece, end) };
        pieces.push(Piece { text: piece.into(), counts });
        text = rest;
    }
    pieces
}

#[derive(Clone)]
pub(super) struct Rope(Tree<Piece>);

impl Rope {
    pub(super) fn new(text: &str) -> Self {
        let mut tree = Tree::EMPTY;
        tree.splice(0..0, pieces(text));
        Rope(tree)
    }

    pub(super) fn total(&self) -> Counts {
        self.0.total()
    }

    /// The piece that has the byte at `offset`, and the counts before it.
    fn piece_at(&self, offset: usize) -> Option<(Counts, &str)> {
        self.0.first(|total| total.bytes > offset).map(|(before, piece)| (before, &*piece.text))
    }

    pub(super) fn byte(&self, offset: usize) -> Option<u8> {
        self.piece_at(offset).map(|(before, piece)| piece.as_bytes()[offset - before.bytes])
    }

    /// The counts of the text before an offset that is not inside a character.
    pub(super) fn before(&self, offset: usize) -> Counts {
        let counted =
            |(before, piece): (Counts, _)| before.and(Counts::of(piece, offset - before.bytes));
        self.piece_at(offset).map_or(self.total(), counted)
    }

    /// The offset after so many line ends, or else the end of the text.
    pub(super) fn after_line_ends(&self, count: usize) -> usize {
        if count == 0 {
            return 0;
        }
        let found = self.0.first(|total| total.line_ends >= count).and_then(|(before, piece)| {
            let bytes = piece.text.as_bytes();
            let mut ends = (0..bytes.len()).filter(|&at| ends_line(bytes, at));
            Some(before.bytes + ends.nth(count - before.line_ends - 1)? + 1)
        });
        found.unwrap_or(self.total().bytes)
    }

    /// The start of the character that has the unit with this index, or else the end of the text.
    /// `units` counts them in a stretch of text, and `width` in a character.
    pub(super) fn char_with_unit(
        &self,
        index: usize,
        units: impl Fn(Counts) -> usize,
        width: impl Fn(char) -> usize,
    ) -> usize {
        let found = self.0.first(|total| units(total) > index).and_then(|(before, piece)| {
            let mut passed = units(before);
            let (at, _) = piece.text.char_indices().find(|&(_, char)| {
                passed += width(char);
                passed > index
            })?;
            Some(before.bytes + at)
        });
        found.unwrap_or(self.total().bytes)
    }

    /// The pieces that share a byte with the span, each with the indices of those bytes.
    pub(super) fn parts(&self, span: Span) -> impl Iterator<Item = (&str, Span)> {
        let mut at = span.start;
        core::iter::from_fn(move || {
            let (before, piece) = self.piece_at(at).filter(|_| at < span.end)?;
            let part = at - before.bytes..piece.len().min(span.end - before.bytes);
            at += part.len();
            Some((piece, part))
        })
    }

    /// Neither end may be inside a character.
    pub(super) fn replace(&mut self, span: Span, new: &str) {
        // With the pieces to either side, no short piece is left and no `\r\n` is cut.
        let first = self.piece_at(span.start.saturating_sub(1)).map_or(Counts::EMPTY, |it| it.0);
        let last = self.0.first(|total| total.bytes > span.end + PIECE / 2);
        let end = last.map_or(self.total(), |(before, piece)| before.and(piece.counts));
        let kept = |span| self.parts(span).map(|(piece, part)| &piece[part]);
        let text: String =
            kept(first.bytes..span.start).chain([new]).chain(kept(span.end..end.bytes)).collect();
        self.0.splice(first.pieces..end.pieces, pieces(&text));
    }
}

#[test]
fn it_counts_as_a_string_does_through_any_edits() {
    let (mut rope, mut text, mut state) = (Rope::new(""), String::new(), 1u32);
    let mut below = |bound: usize| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 8) as usize % bound
    };
    for _ in 0..400 {
        let floor = |at: usize| (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap();
        let start = floor(below(text.len() + 1));
        let span = start..floor(start + [0, 1, 300][below(3)]);
        let new =
            ["\r", "\n", "\r\n", "é🦀", "\x0C\u{2028}"][below(5)].repeat([0, 1, 120][below(3)]);
        rope.replace(span.clone(), &new);
        text.replace_range(span, &new);
        assert_eq!(rope.parts(0..text.len()).map(|it| &it.0[it.1]).collect::<String>(), text);

        let lines = text.replace("\r\n", "\n").matches(['\r', '\n']).count();
        let Counts { chars, utf16, line_ends, .. } = rope.total();
        assert_eq!(
            [chars, utf16, line_ends],
            [text.chars().count(), text.encode_utf16().count(), lines]
        );
        let line = below(lines + 1);
        assert_eq!(rope.before(rope.after_line_ends(line)).line_ends, line);
    }
}
