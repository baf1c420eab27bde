//! A quicker `from_utf8` and `str::get` for the short slices that tokens are.

use core::str::Utf8Error;

#[inline]
pub fn to_str(bytes: &[u8]) -> Result<&str, Utf8Error> {
    // Two overlapping reads cover each range of lengths, so that no loop's end is mispredicted.
    let ends = |width: usize| {
        let word = |at: usize| bytes[at..at + width].iter().fold(0, |all, byte| all | byte);
        word(0) | word(bytes.len() - width)
    };
    let ascii = match bytes.len() {
        _ if cfg!(all(unoptimized, not(miri))) => false,
        1..4 => (ends(1) | bytes[bytes.len() / 2]).is_ascii(),
        4..8 => ends(4).is_ascii(),
        8..16 => ends(8).is_ascii(),
        _ => false,
    };
    if ascii {
        // SAFETY: every byte was seen to be ASCII.
        return Ok(unsafe { core::str::from_utf8_unchecked(bytes) });
    }
    core::str::from_utf8(bytes)
}

/// `text.get(start..end)`, with two tests left for a slice that ends the text.
#[inline(always)]
pub fn substr(text: &str, start: usize, end: usize) -> Option<&str> {
    let (bytes, begins_char) = (text.as_bytes(), |byte: u8| byte as i8 >= -0x40);
    if start <= end && end < bytes.len() && begins_char(bytes[start]) && begins_char(bytes[end]) {
        // SAFETY: both are within the text, in order, and at the start of a character.
        return Some(unsafe { text.get_unchecked(start..end) });
    }
    crate::fast::seldom();
    text.get(start..end)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_slice_is_what_the_standard_library_gives() {
        let text = "aé中🦀z";
        for (start, end) in (0..14).flat_map(|start| (0..14).map(move |end| (start, end))) {
            assert_eq!(super::substr(text, start, end), text.get(start..end));
        }
    }

    #[test]
    fn a_bad_byte_is_found_at_any_place_of_any_length() {
        for length in 0..20 {
            let mut bytes = alloc::vec![b'a'; length];
            assert_eq!(super::to_str(&bytes), core::str::from_utf8(&bytes));
            for at in 0..length {
                bytes[at] = 0x80;
                assert_eq!(super::to_str(&bytes).map_err(|error| error.valid_up_to()), Err(at));
                bytes[at] = b'a';
            }
        }
    }
}
