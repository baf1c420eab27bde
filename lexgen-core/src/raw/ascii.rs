//! Cuts a `str` out of bytes that are known to be ASCII, with no test for each character.

use core::ops::Range;

use super::line_bytes;

/// The bytes of a block, up to the first that is not ASCII.
#[derive(Clone, Copy, Debug)]
pub struct Ascii<'t>(&'t [u8]);

impl<'t> Ascii<'t> {
    #[inline]
    pub fn prefix_of(block: &'t [u8; 64]) -> Self {
        let past_ascii =
            |half: Option<&[u8; 32]>| half.map_or(u32::MAX, |it| line_bytes(it).past_ascii);
        let bits = u64::from(past_ascii(block.first_chunk()))
            | u64::from(past_ascii(block.last_chunk())) << 32;
        Ascii(&block[..bits.trailing_zeros() as usize])
    }

    #[inline]
    pub fn get(self, span: Range<usize>) -> Option<&'t str> {
        // SAFETY: any part of ASCII text is UTF-8.
        self.0.get(span).map(|bytes| unsafe { core::str::from_utf8_unchecked(bytes) })
    }
}

#[test]
fn no_slice_reaches_a_byte_past_ascii() {
    for wide in [0, 1, 31, 32, 63, 64] {
        let block = core::array::from_fn(|at| if at == wide { 0xC3 } else { b'a' });
        let ascii = Ascii::prefix_of(&block);
        assert_eq!((ascii.get(0..wide).map(str::len), ascii.get(0..wide + 1)), (Some(wide), None));
    }
}
