//! Byte-order marks.

use lexgen_core::automaton::Automaton;
use lexgen_core::input::{Input, NeedMore};

pub(crate) enum Bom {
    Utf8 { length: usize },
    Foreign { name: &'static str, length: usize },
}

pub(crate) const UTF8: &[u8] = b"\xEF\xBB\xBF";

/// UTF-32LE comes before UTF-16LE, whose mark begins its own.
const MARKS: [(&str, &[u8]); 5] = [
    ("UTF-8", UTF8),
    ("UTF-32LE", b"\xFF\xFE\0\0"),
    ("UTF-32BE", b"\0\0\xFE\xFF"),
    ("UTF-16LE", b"\xFF\xFE"),
    ("UTF-16BE", b"\xFE\xFF"),
];

#[inline]
pub(crate) fn may_begin_with(byte: u8) -> bool {
    matches!(byte, 0 | 0xEF..)
}

/// The mark at the start of the input, if it has one that this lexer heeds.
#[inline]
pub(crate) fn find(automaton: &Automaton, input: &Input) -> Result<Option<Bom>, NeedMore> {
    if automaton.options.binary || !input.byte(0)?.is_some_and(may_begin_with) {
        return Ok(None);
    }
    for (name, mark) in MARKS.into_iter().skip(automaton.options.keep_bom.into()) {
        let length = mark.len();
        if input.bytes.starts_with(mark) {
            return Ok(Some(if name == "UTF-8" {
                Bom::Utf8 { length }
            } else {
                Bom::Foreign { name, length }
            }));
        }
        if !input.finished && mark.starts_with(input.bytes) {
            return Err(NeedMore);
        }
    }
    Ok(None)
}
