//! All of lexgen's `unsafe`, behind an interface that is sound for any arguments.

mod copy_on_write;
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
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
mod x86;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable"))))]
use portable as arch;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
use x86 as arch;

pub use arch::line_bytes;
pub(crate) use arch::{HAS_VECTORS, outside};
pub use copy_on_write::CopyOnWrite;
pub use lent_bytes::{Covariant, LentBytes, Same};
pub use once::OnceBox;
pub(crate) use ranges::Ranges;
pub use reborrow::{Lending, lend_or_keep};
pub use shared::{Arc, Lock, SendWithAtomics, Shared};
pub use text::{substr_or, to_str};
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
            let (ranges, bytes) =
                (Ranges::of(&set).unwrap(), [(); 16].map(|()| noise.next().unwrap()));
            let expected = (0..16).map(|at| u32::from(!set[usize::from(bytes[at])]) << at).sum();
            assert_eq!(
                [outside(&bytes, &ranges), portable::outside(&bytes, &ranges)],
                [expected; 2]
            );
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
