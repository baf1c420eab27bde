//! The part of the input that is at hand, addressed by offsets from the start of the whole.

use core::ops::Range;

use crate::fast::is_wide_char;

/// The answer depends on bytes that have not arrived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NeedMore;

/// The longest character, and so the most that an assertion looks to either side.
pub const MAX_CHAR: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// Starts at `origin`, or at least [`MAX_CHAR`] bytes before any offset asked about.
    pub bytes: &'a [u8],
    /// The offset of `bytes[0]`.
    pub base: usize,
    /// Where the text begins for assertions: after a byte-order mark.
    pub origin: usize,
    /// No more bytes will follow.
    pub finished: bool,
}

/// What stands at some offset, read as UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    Char(char),
    /// This many bytes that a lossy decoder would replace by one U+FFFD.
    Invalid(usize),
    /// The edge of the input.
    Nothing,
}

impl<'a> Input<'a> {
    pub fn whole(bytes: &'a [u8]) -> Self {
        Input { bytes, base: 0, origin: 0, finished: true }
    }

    /// The offset just past the last byte at hand.
    #[inline]
    pub fn end(&self) -> usize {
        self.base + self.bytes.len()
    }

    #[inline]
    pub fn from(&self, at: usize) -> &'a [u8] {
        self.bytes.get(at.wrapping_sub(self.base)..).unwrap_or_default()
    }

    /// The bytes of a span, or none unless they are all at hand.
    #[inline]
    pub fn get(&self, span: Range<usize>) -> &'a [u8] {
        self.from(span.start).get(..span.len()).unwrap_or_default()
    }

    /// The same input, as if nothing from `end` on had arrived.
    #[inline]
    pub fn until(&self, end: usize) -> Self {
        let length = end.saturating_sub(self.base);
        let (bytes, finished) = match self.bytes.get(..length) {
            Some(bytes) => (bytes, false),
            None => (self.bytes, self.finished),
        };
        Input { bytes, base: self.base, origin: self.origin, finished }
    }

    /// The byte at an offset, or `None` at the end of the input.
    #[inline]
    pub fn byte(&self, at: usize) -> Result<Option<u8>, NeedMore> {
        match self.bytes.get(at.wrapping_sub(self.base)) {
            None if !self.finished => Err(NeedMore),
            byte => Ok(byte.copied()),
        }
    }

    /// The last byte of the text before an offset.
    #[inline]
    pub fn byte_before(&self, at: usize) -> Option<u8> {
        if at <= self.origin {
            return None;
        }
        self.bytes.get((at - 1).wrapping_sub(self.base)).copied()
    }

    /// Up to [`MAX_CHAR`] bytes of the text before an offset.
    pub fn before(&self, at: usize) -> &'a [u8] {
        self.get(at.saturating_sub(MAX_CHAR).max(self.origin).max(self.base)..at)
    }

    #[inline]
    pub fn char_at(&self, at: usize) -> Result<Decoded, NeedMore> {
        match self.byte(at)? {
            None => Ok(Decoded::Nothing),
            Some(byte) if byte.is_ascii() => Ok(Decoded::Char(byte.into())),
            Some(_) => decode(self.from(at), self.finished),
        }
    }

    pub fn char_before(&self, at: usize) -> Decoded {
        let before = self.before(at);
        let start = before.iter().rposition(|byte| !matches!(byte, 0x80..0xC0));
        if let Some(char) = start.and_then(|start| whole_char(&before[start..])) {
            return Decoded::Char(char);
        }
        let Some(last) = before.utf8_chunks().last() else { return Decoded::Nothing };
        match (last.valid().chars().next_back(), last.invalid().len()) {
            (Some(char), 0) => Decoded::Char(char),
            (_, length) => Decoded::Invalid(length),
        }
    }

    /// The end of the last whole character in a span that is UTF-8 but may be cut short.
    pub fn whole_chars(&self, span: Range<usize>) -> usize {
        match self.char_before(span.end) {
            Decoded::Invalid(length) => (span.end - length).max(span.start),
            _ => span.end,
        }
    }
}

/// The character that these bytes are, if they are one.
#[inline]
fn whole_char(bytes: &[u8]) -> Option<char> {
    match *bytes {
        [byte] if byte.is_ascii() => Some(byte.into()),
        [lead, ref rest @ ..] if is_wide_char(bytes) => {
            let bits = u32::from(lead & 0x7F >> bytes.len());
            char::from_u32(rest.iter().fold(bits, |bits, byte| bits << 6 | u32::from(byte & 0x3F)))
        }
        _ => None,
    }
}

fn decode(bytes: &[u8], finished: bool) -> Result<Decoded, NeedMore> {
    let length = bytes.first().map_or(0, |lead| lead.leading_ones() as usize);
    if let Some(char) = bytes.get(..length).and_then(whole_char) {
        return Ok(Decoded::Char(char));
    }
    let bytes = &bytes[..bytes.len().min(MAX_CHAR)];
    let Some(first) = bytes.utf8_chunks().next() else { return Ok(Decoded::Nothing) };
    if let Some(char) = first.valid().chars().next() {
        return Ok(Decoded::Char(char));
    }
    let cut_short = core::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none());
    if cut_short && !finished { Err(NeedMore) } else { Ok(Decoded::Invalid(first.invalid().len())) }
}
