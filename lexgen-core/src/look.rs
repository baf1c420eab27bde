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
        let before = input.before(at).last().copied();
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
