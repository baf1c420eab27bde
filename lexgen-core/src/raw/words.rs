//! Turns a byte string into 16-bit words at compile time.
//!
//! The compiler reads one long literal far faster than a number for each word.

/// `bytes` holds each word's low byte first.
pub const fn words<const BYTES: usize, const WORDS: usize>(bytes: &[u8; BYTES]) -> [u16; WORDS] {
    assert!(BYTES == 2 * WORDS);
    // SAFETY: the two arrays have one size, and any bytes are valid words.
    let mut words = unsafe { core::ptr::from_ref(bytes).cast::<[u16; WORDS]>().read_unaligned() };
    let mut at = 0;
    while cfg!(target_endian = "big") && at < WORDS {
        words[at] = words[at].swap_bytes();
        at += 1;
    }
    words
}

#[test]
fn the_low_byte_comes_first() {
    assert_eq!(words(&[1, 2, 3, 4]), [0x0201, 0x0403]);
}
