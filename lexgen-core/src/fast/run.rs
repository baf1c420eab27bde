//! Passes the bytes on which a state loops, as inside a name or a string.

use super::{Window, chunk_at};
use crate::raw::{self, Ranges};

/// A set of bytes, in the two forms that a run needs. It is made at compile time.
#[derive(Debug)]
pub struct Run {
    has: [bool; 256],
    ranges: Option<Ranges>,
}

impl Run {
    /// From the first and last byte of each range.
    pub const fn new(ranges: &[(u8, u8)]) -> Self {
        let (mut has, mut index) = ([false; 256], 0);
        while index < ranges.len() {
            let mut byte = ranges[index].0 as usize;
            while byte <= ranges[index].1 as usize {
                has[byte] = true;
                byte += 1;
            }
            index += 1;
        }
        Run { has, ranges: Ranges::of(&has) }
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.has[byte as usize]
    }
}

impl Window<'_> {
    /// Whether there is a byte at `at` that is in `run`.
    #[inline(always)]
    pub fn has(&self, at: usize, run: &Run) -> bool {
        at < self.bytes.len() && run.has[self.bytes[at] as usize]
    }

    /// The index of the first byte from `at` on that is not in `run`, or of the window's end.
    ///
    /// A debug build calls it. Inlined into a crate that is not optimized, the vector code would be
    /// slow, and each copy would take its own part of the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline(never))]
    pub fn pass(&self, mut at: usize, run: &Run) -> usize {
        let bytes = self.bytes;
        if let (Some(ranges), true) = (&run.ranges, raw::HAS_VECTORS) {
            // Most runs end within 16 bytes, and then without a mispredicted branch or a loop.
            if let Some(sixteen) = chunk_at(bytes, at) {
                if let Some(index) = raw::first_outside(sixteen, ranges) {
                    return at + index;
                }
                let last = bytes.len() - 16;
                at += 16;
                while let Some(sixteen) = if at <= last { bytes[at..].first_chunk() } else { None }
                {
                    if let Some(index) = raw::first_outside(sixteen, ranges) {
                        return at + index;
                    }
                    at += 16;
                }
            }
        }
        // This is `Window::has` written out, since a debug build runs it for every byte.
        let length = bytes.len();
        while at < length && run.has[bytes[at] as usize] {
            at += 1;
        }
        at
    }
}

#[test]
fn a_run_ends_at_its_first_outside_byte() {
    let scattered = b"acegikmoqsuwxz".map(|byte| (byte, byte));
    let sets: [&[(u8, u8)]; 5] = [
        &[(b'x', b'x')],
        &[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')],
        &[(0, 9), (11, b'!'), (b'#', 0xFF)],
        &[(0, 0xFF)],
        &scattered,
    ];
    for ranges in sets {
        let run = Run::new(ranges);
        for (byte, at) in (0..=255).flat_map(|byte| (0..40).map(move |at| (byte, at))) {
            let mut bytes = [b'x'; 40];
            bytes[at] = byte;
            let is_inside = ranges.iter().any(|range| (range.0..=range.1).contains(&byte));
            let window = Window { bytes: &bytes, is_last: true, is_utf8: false };
            assert_eq!(window.pass(0, &run), if is_inside { bytes.len() } else { at });
        }
    }
}
