//! Assertions on the text to either side of a place, with the meaning of the `regex` crate.

use core::fmt;

use crate::input::{Decoded, Input, NeedMore};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    /// `(?mR)^`: a line ends with `\n`, `\r` or `\r\n`.
    CrlfLineStart,
    CrlfLineEnd,
    AsciiWord(Boundary),
    UnicodeWord(Boundary),
}

/// `\b`, `\B`, `\b{start}`, `\b{end}`, `\b{start-half}` and `\b{end-half}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    Either,
    Neither,
    Start,
    End,
    StartHalf,
    EndHalf,
}

/// All that assertions can tell about the byte before a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Before {
    Other,
    Word,
    LineFeed,
    CarriageReturn,
    /// Part of a character past ASCII, which may or may not be a word's.
    Wide,
    Nothing,
}

impl Before {
    pub const ALL: [Before; 6] = [
        Before::Other,
        Before::Word,
        Before::LineFeed,
        Before::CarriageReturn,
        Before::Wide,
        Before::Nothing,
    ];

    #[inline]
    pub fn of(byte: Option<u8>) -> Self {
        static KINDS: [Before; 256] = {
            let (mut kinds, mut byte) = ([Before::Wide; 256], 0);
            while byte < 0x80 {
                kinds[byte] = match byte as u8 {
                    b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => Before::Word,
                    b'\n' => Before::LineFeed,
                    b'\r' => Before::CarriageReturn,
                    _ => Before::Other,
                };
                byte += 1;
            }
            kinds
        };
        byte.map_or(Before::Nothing, |byte| KINDS[usize::from(byte)])
    }

    /// A byte of this kind.
    pub fn sample(self) -> Option<u8> {
        match self {
            Before::Other => Some(b' '),
            Before::Word => Some(b'a'),
            Before::LineFeed => Some(b'\n'),
            Before::CarriageReturn => Some(b'\r'),
            Before::Wide => Some(0x80),
            Before::Nothing => None,
        }
    }
}

/// What a lexer's assertions can tell of the text before a place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Behind {
    pub(crate) bits: u8,
    /// The next byte is not at hand, or is one that a rule may read after an assertion.
    pub(crate) matters: bool,
}

impl Behind {
    pub fn is_like(self, other: Behind) -> bool {
        self.bits == other.bits || !self.matters && !other.matters
    }
}

/// Whether the characters before and after a place are a word's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordSides {
    before: bool,
    after: bool,
}

impl WordSides {
    /// In the order of their indices.
    pub fn all() -> [WordSides; 4] {
        [0, 1, 2, 3].map(|index| WordSides { before: index & 2 != 0, after: index & 1 != 0 })
    }

    pub fn index(self) -> usize {
        2 * usize::from(self.before) + usize::from(self.after)
    }

    /// `None` if either is not UTF-8, or has not arrived.
    pub(crate) fn at(input: &Input, at: usize, word: &[(u32, u32)]) -> Option<Self> {
        let is_word = |decoded| match Side::of_char(decoded, word) {
            Side::Broken => None,
            side => Some(side == Side::Word),
        };
        let (before, after) = (input.char_before(at), input.char_at(at).ok()?);
        Some(WordSides { before: is_word(before)?, after: is_word(after)? })
    }

    pub fn have(self, boundary: Boundary) -> bool {
        let side = |is_word| if is_word { Side::Word } else { Side::Other };
        boundary.holds(side(self.before), || Ok(side(self.after))) == Ok(true)
    }
}

/// What lies to one side of a place.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Word,
    Other,
    /// Invalid UTF-8, or part of a character. It is no word, yet `\B` does not hold beside it.
    Broken,
}

impl Look {
    /// `word` holds the sorted ranges of `\w`. The text after `at` is read only where it matters,
    /// so that a stream waits no longer than it must.
    pub fn holds(self, input: &Input, at: usize, word: &[(u32, u32)]) -> Result<bool, NeedMore> {
        let before = input.byte_before(at);
        let after = || input.byte(at);
        Ok(match self {
            Look::TextStart => before.is_none(),
            Look::TextEnd => after()?.is_none(),
            Look::LineStart => matches!(before, None | Some(b'\n')),
            Look::LineEnd => matches!(after()?, None | Some(b'\n')),
            Look::CrlfLineStart => match before {
                Some(b'\r') => after()? != Some(b'\n'),
                other => matches!(other, None | Some(b'\n')),
            },
            Look::CrlfLineEnd => match after()? {
                Some(b'\n') => before != Some(b'\r'),
                other => matches!(other, None | Some(b'\r')),
            },
            Look::AsciiWord(boundary) => {
                boundary.holds(Side::of_byte(before), || after().map(Side::of_byte))?
            }
            Look::UnicodeWord(boundary) => {
                let side = |decoded| Side::of_char(decoded, word);
                boundary.holds(side(input.char_before(at)), || input.char_at(at).map(side))?
            }
        })
    }
}

impl Look {
    /// What this assertion can tell of the text before `at`, in bits that only its kin share.
    pub(crate) fn behind(self, input: &Input, at: usize, word: &[(u32, u32)]) -> u8 {
        let before = input.byte_before(at);
        let bit = |place: u8, holds: bool| u8::from(holds) << place;
        let begins_line = bit(1, matches!(before, None | Some(b'\n')));
        let after_cr = bit(2, before == Some(b'\r'));
        match self {
            Look::TextEnd | Look::LineEnd => 0,
            Look::TextStart => bit(0, before.is_none()),
            Look::LineStart => begins_line,
            Look::CrlfLineStart => begins_line | after_cr,
            Look::CrlfLineEnd => after_cr,
            Look::AsciiWord(_) => bit(3, Side::of_byte(before) == Side::Word),
            Look::UnicodeWord(_) => {
                let side = Side::of_char(input.char_before(at), word);
                bit(4, side == Side::Word) | bit(5, side == Side::Broken)
            }
        }
    }
}

/// As it is written in a pattern.
impl fmt::Display for Look {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (flags, boundary) = match *self {
            Look::TextStart => return f.write_str(r"\A"),
            Look::TextEnd => return f.write_str(r"\z"),
            Look::LineStart => return f.write_str("(?m)^"),
            Look::LineEnd => return f.write_str("(?m)$"),
            Look::CrlfLineStart => return f.write_str("(?mR)^"),
            Look::CrlfLineEnd => return f.write_str("(?mR)$"),
            Look::AsciiWord(boundary) => ("(?-u)", boundary),
            Look::UnicodeWord(boundary) => ("", boundary),
        };
        f.write_str(flags)?;
        f.write_str(match boundary {
            Boundary::Either => r"\b",
            Boundary::Neither => r"\B",
            Boundary::Start => r"\b{start}",
            Boundary::End => r"\b{end}",
            Boundary::StartHalf => r"\b{start-half}",
            Boundary::EndHalf => r"\b{end-half}",
        })
    }
}

impl Boundary {
    fn holds(
        self,
        before: Side,
        after: impl FnOnce() -> Result<Side, NeedMore>,
    ) -> Result<bool, NeedMore> {
        Ok(match self {
            Boundary::Either => (before == Side::Word) != (after()? == Side::Word),
            Boundary::Neither => before != Side::Broken && before == after()?,
            Boundary::Start => before != Side::Word && after()? == Side::Word,
            Boundary::End => before == Side::Word && after()? != Side::Word,
            Boundary::StartHalf => before == Side::Other,
            Boundary::EndHalf => after()? == Side::Other,
        })
    }
}

impl Side {
    fn of_byte(byte: Option<u8>) -> Side {
        match byte {
            Some(byte) if byte == b'_' || byte.is_ascii_alphanumeric() => Side::Word,
            _ => Side::Other,
        }
    }

    fn of_char(decoded: Decoded, word: &[(u32, u32)]) -> Side {
        match decoded {
            Decoded::Char(char) if char.is_ascii() => Side::of_byte(Some(char as u8)),
            Decoded::Char(char) => {
                let code = u32::from(char);
                match word.get(word.partition_point(|range| range.1 < code)) {
                    Some(range) if range.0 <= code => Side::Word,
                    _ => Side::Other,
                }
            }
            Decoded::Invalid(_) => Side::Broken,
            Decoded::Nothing => Side::Other,
        }
    }
}
