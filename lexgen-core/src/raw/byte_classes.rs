//! A few sets of ASCII bytes, in the forms in which many bytes can be tested at once.

/// How many sets there are.
pub(super) const CLASSES: usize = 5;

/// For each set, a bit for each of 64 bytes that is in the set, the first lowest.
pub(crate) type Masks = [u64; CLASSES];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ByteClasses {
    /// For byte shuffles. In a set's array, the lower four bits of a byte pick an element, and the
    /// upper four pick a bit of that element.
    pub(super) columns: [[u8; 16]; CLASSES],
    /// For the portable code. Each byte has a bit for each set that it is in.
    pub(super) by_byte: [u8; 256],
}

/// For each value of a byte's upper four bits, the bit that they pick. Past ASCII there is none.
#[allow(dead_code, reason = "only vector code uses it")]
pub(super) const ROW_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

impl ByteClasses {
    /// The bytes must be ASCII.
    pub const fn of(sets: [&[u8]; CLASSES]) -> Self {
        let (mut classes, mut set) =
            (ByteClasses { columns: [[0; 16]; CLASSES], by_byte: [0; 256] }, 0);
        while set < CLASSES {
            let mut rest = sets[set];
            while let [byte, after @ ..] = rest {
                classes.columns[set][*byte as usize % 16] |= 1 << (*byte / 16);
                classes.by_byte[*byte as usize] |= 1 << set;
                rest = after;
            }
            set += 1;
        }
        classes
    }
}
