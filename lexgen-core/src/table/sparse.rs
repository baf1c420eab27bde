//! A row's entries for the bytes past ASCII, as a list of ranges.
//!
//! Unicode classes need hundreds of rows, each with a few ranges. In columns they would make a
//! table several times its size. A list is 128 bits, of which those are set where a range begins,
//! and then the entry of each range.

const MASK_WORDS: usize = 8;

/// `entries` are those of the bytes from 0x80 on.
#[cfg(feature = "compile")]
pub(crate) fn write_list(entries: &[u16], words: &mut alloc::vec::Vec<u16>) {
    let mask = words.len();
    words.extend([0; MASK_WORDS]);
    for (at, &entry) in entries.iter().enumerate() {
        if at == 0 || entry != entries[at - 1] {
            words[mask + at / 16] |= 1 << (at % 16);
            words.push(entry);
        }
    }
}

/// The entry for a byte past ASCII, in the list at the start of `words`.
#[inline]
pub(super) fn read_list(words: &[u16], byte: u8) -> u16 {
    let mask =
        words[..MASK_WORDS].iter().rev().fold(0, |mask, &word| mask << 16 | u128::from(word));
    let ranges_begun = (mask << (u8::MAX - byte)).count_ones() as usize;
    words[MASK_WORDS + ranges_begun - 1]
}
