//! All of lexgen's `unsafe`, behind an interface that is sound for any arguments.

mod appender;
mod ascii;
mod byte_classes;
mod copy_on_write;
mod identity;
mod lent_bytes;
mod once;
#[allow(dead_code, reason = "where there is vector code, only its tests use this")]
mod portable;
mod ranges;
mod reborrow;
mod shared;
mod text;
#[cfg(feature = "std")]
mod thread_bound;
mod utf8_memo;
mod words;

#[cfg(not(feature = "portable"))]
#[cfg_attr(target_arch = "x86_64", path = "x86/mod.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
#[cfg_attr(target_arch = "wasm32", path = "simd128.rs")]
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128"),
))]
mod arch;
#[cfg(any(
    feature = "portable",
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128"),
    )),
))]
use portable as arch;

pub use appender::Appender;
pub use arch::line_bytes;
pub(crate) use arch::{HAS_VECTORS, classify, first_outside, select_if_equal};
pub use ascii::Ascii;
pub use byte_classes::ByteClasses;
pub(crate) use byte_classes::Masks;
pub use copy_on_write::CopyOnWrite;
pub use identity::Identity;
pub use lent_bytes::{Covariant, LentBytes, Same};
pub use once::OnceBox;
pub(crate) use ranges::Ranges;
pub use reborrow::{Lending, lend_or_keep};
pub use shared::{Arc, Shared};
pub use text::{substr, to_str};
#[cfg(feature = "std")]
pub use thread_bound::ThreadBound;
pub use utf8_memo::{Bytes, MemoSlot, Source, Utf8Checker, Utf8Memo};
pub use words::words;

/// What matters to lines and columns among 32 bytes, as a bit for each, the first lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineBytes {
    pub line_feeds: u32,
    pub carriage_returns: u32,
    pub past_ascii: u32,
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    fn noise(mut seed: u32) -> impl Iterator<Item = u32> {
        core::iter::repeat_with(move || {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            seed >> 16
        })
    }

    #[test]
    fn both_twins_find_the_bytes_outside_a_set() {
        let mut noise = noise(7).map(|number| number as u8);
        for bounds in (0..if cfg!(miri) { 17 } else { 1000 }).map(|round| round % 17) {
            let mut set = [noise.next().unwrap() < 128; 256];
            for bound in noise.by_ref().take(bounds) {
                set[bound.into()..].iter_mut().for_each(|has| *has = !*has);
            }
            let (ranges, mut bytes) =
                (Ranges::of(&set).unwrap(), [(); 16].map(|()| noise.next().unwrap()));
            // Each byte that is found gives way to one inside the set, so that every place gets its turn.
            let inside = (0..=255).find(|&byte| set[usize::from(byte)]);
            loop {
                let expected = bytes.iter().position(|&byte| !set[usize::from(byte)]);
                let found =
                    [first_outside(&bytes, &ranges), portable::first_outside(&bytes, &ranges)];
                assert_eq!(found, [expected; 2]);
                let stretch = core::array::from_fn(|at| bytes[at % 16]);
                assert_eq!(ranges.has_all(&stretch), expected.is_none());
                let Some((at, inside)) = expected.zip(inside) else { break };
                bytes[at] = inside;
            }
        }
    }

    /// Checks a version of `classify` on random sets, and on a text that has every byte.
    pub(super) fn check_classify(classify: impl Fn(&[u8], &ByteClasses, &mut dyn FnMut(Masks))) {
        let mut noise = noise(3);
        for _ in 0..if cfg!(miri) { 1 } else { 100 } {
            let sets: [Vec<u8>; 5] =
                [(); 5].map(|()| (0..128).filter(|_| noise.next().unwrap() % 3 == 0).collect());
            let (shift, mut found) = (noise.next().unwrap(), Vec::new());
            let text: Vec<u8> = (0..300).map(|at| (at * 37 + shift) as u8).collect();
            classify(&text, &ByteClasses::of(sets.each_ref().map(|set| &set[..])), &mut |it| {
                found.push(it)
            });
            let mask = |block: &[u8], set: &Vec<u8>| {
                (0..64).map(|at| u64::from(set.contains(&block[at])) << at).sum()
            };
            let expected =
                text.chunks_exact(64).map(|block| sets.each_ref().map(|set| mask(block, set)));
            assert_eq!(found, Vec::<Masks>::from_iter(expected));
        }
    }

    #[test]
    fn both_twins_classify_each_byte() {
        check_classify(|text, classes, each| classify(text, classes, each));
        check_classify(|text, classes, each| portable::classify(text, classes, each));
    }

    #[test]
    fn both_twins_select_by_all_64_bits() {
        for select in [select_if_equal, portable::select_if_equal] {
            assert_eq!([select(7, 7, 1 << 40, 2), select(7, 7 | 1 << 63, 1, 2)], [1 << 40, 2]);
        }
    }

    #[test]
    fn both_twins_find_the_bytes_that_matter_to_lines() {
        let mut kinds = noise(5).map(|n| b"\n\r a\x80\xFF\x8A\x0B"[n as usize % 8]);
        for _ in 0..if cfg!(miri) { 3 } else { 100 } {
            let bytes = [(); 32].map(|()| kinds.next().unwrap());
            let bits = |is: fn(u8) -> bool| (0..32).map(|at| u32::from(is(bytes[at])) << at).sum();
            let expected = LineBytes {
                line_feeds: bits(|byte| byte == b'\n'),
                carriage_returns: bits(|byte| byte == b'\r'),
                past_ascii: bits(|byte| !byte.is_ascii()),
            };
            assert_eq!([line_bytes(&bytes), portable::line_bytes(&bytes)], [expected; 2]);
        }
    }
}
