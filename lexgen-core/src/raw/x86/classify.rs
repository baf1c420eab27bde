//! Classifies bytes on x86-64, with the widest byte shuffle that the processor has.

use core::arch::x86_64::*;
use core::sync::atomic::{AtomicU8, Ordering};

use crate::raw::byte_classes::{CLASSES, ROW_BITS};
use crate::raw::{ByteClasses, Masks, portable};

/// Each level implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Level {
    Sse2,
    Ssse3,
    Avx2,
}

impl Level {
    const ALL: [Level; 3] = [Level::Sse2, Level::Ssse3, Level::Avx2];

    /// The level of this processor. It asks only once, since in a virtual machine that is slow.
    fn get() -> Level {
        static KNOWN: AtomicU8 = AtomicU8::new(u8::MAX);
        Level::ALL.get(usize::from(KNOWN.load(Ordering::Relaxed))).copied().unwrap_or_else(|| {
            let level = Level::detect();
            KNOWN.store(level as u8, Ordering::Relaxed);
            level
        })
    }

    /// The standard library's macro for this needs `std`.
    #[cold]
    fn detect() -> Level {
        const SSSE3: u32 = 1 << 9;
        const XGETBV_AND_AVX: u32 = 1 << 27 | 1 << 28;
        const SAVES_WIDE_REGISTERS: u64 = 0b110;
        const AVX2: u32 = 1 << 5;
        if cfg!(target_feature = "avx2") {
            return Level::Avx2;
        }
        // Neither Miri nor an enclave can run `cpuid`.
        if cfg!(any(miri, target_env = "sgx")) {
            return if cfg!(target_feature = "ssse3") { Level::Ssse3 } else { Level::Sse2 };
        }
        // SAFETY: every x86-64 processor has `cpuid`, and `xgetbv` runs only if that reports it.
        unsafe {
            let features = __cpuid(1).ecx;
            let has_avx2 = features & XGETBV_AND_AVX == XGETBV_AND_AVX
                && _xgetbv(0) & SAVES_WIDE_REGISTERS == SAVES_WIDE_REGISTERS
                && __cpuid_count(7, 0).ebx & AVX2 != 0;
            match features & SSSE3 != 0 {
                true if has_avx2 => Level::Avx2,
                true => Level::Ssse3,
                false => Level::Sse2,
            }
        }
    }
}

/// See [`portable::classify`].
#[inline]
pub(crate) fn classify(text: &[u8], classes: &ByteClasses, each: impl FnMut(Masks)) {
    classify_up_to(Level::Avx2, text, classes, each);
}

/// Uses no instructions above the level `most`, so that the tests can reach each version.
#[inline]
fn classify_up_to(most: Level, text: &[u8], classes: &ByteClasses, each: impl FnMut(Masks)) {
    let level = Level::get();
    match if level < most { level } else { most } {
        // SAFETY: the processor has AVX2.
        Level::Avx2 => unsafe { with_avx2(text, classes, each) },
        // SAFETY: the processor has SSSE3.
        Level::Ssse3 => unsafe { with_ssse3(text, classes, each) },
        Level::Sse2 => portable::classify(text, classes, each),
    }
}

#[target_feature(enable = "ssse3")]
unsafe fn with_ssse3(text: &[u8], classes: &ByteClasses, mut each: impl FnMut(Masks)) {
    for block in text.chunks_exact(64) {
        let mut outside = [0; CLASSES];
        for (part, sixteen) in block.chunks_exact(16).enumerate() {
            // SAFETY: the caller has checked for SSSE3, and each load reads an array of 16 bytes.
            unsafe {
                let bytes = _mm_loadu_si128(sixteen.as_ptr().cast());
                let upper = _mm_and_si128(_mm_srli_epi16(bytes, 4), _mm_set1_epi8(15));
                let row = _mm_shuffle_epi8(_mm_loadu_si128(ROW_BITS.as_ptr().cast()), upper);
                for (columns, mask) in classes.columns.iter().zip(&mut outside) {
                    let column = _mm_shuffle_epi8(_mm_loadu_si128(columns.as_ptr().cast()), bytes);
                    let lacks = _mm_cmpeq_epi8(_mm_and_si128(column, row), _mm_setzero_si128());
                    *mask |= u64::from(_mm_movemask_epi8(lacks) as u16) << (16 * part);
                }
            }
        }
        each(outside.map(|mask| !mask));
    }
}

#[target_feature(enable = "avx2")]
unsafe fn with_avx2(text: &[u8], classes: &ByteClasses, mut each: impl FnMut(Masks)) {
    for block in text.chunks_exact(64) {
        let mut outside = [0; CLASSES];
        for (part, half) in block.chunks_exact(32).enumerate() {
            // SAFETY: the caller has checked for AVX2, and each load reads an array of its own width.
            unsafe {
                let bytes = _mm256_loadu_si256(half.as_ptr().cast());
                let upper = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
                let rows = _mm256_broadcastsi128_si256(_mm_loadu_si128(ROW_BITS.as_ptr().cast()));
                let row = _mm256_shuffle_epi8(rows, upper);
                for (columns, mask) in classes.columns.iter().zip(&mut outside) {
                    let columns =
                        _mm256_broadcastsi128_si256(_mm_loadu_si128(columns.as_ptr().cast()));
                    let both = _mm256_and_si256(_mm256_shuffle_epi8(columns, bytes), row);
                    let lacks = _mm256_cmpeq_epi8(both, _mm256_setzero_si256());
                    *mask |= u64::from(_mm256_movemask_epi8(lacks) as u32) << (32 * part);
                }
            }
        }
        each(outside.map(|mask| !mask));
    }
}

#[test]
fn each_level_that_the_processor_has_agrees_with_the_portable_twin() {
    for level in Level::ALL {
        crate::raw::tests::check_classify(|text, classes, each| {
            classify_up_to(level, text, classes, each)
        });
    }
}

#[cfg(not(miri))]
#[test]
fn the_level_is_what_the_standard_library_detects() {
    use std::arch::is_x86_feature_detected;
    let has = [is_x86_feature_detected!("ssse3"), is_x86_feature_detected!("avx2")];
    assert_eq!([Level::Ssse3, Level::Avx2].map(|level| Level::get() >= level), has);
}
