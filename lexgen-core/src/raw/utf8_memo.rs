//! Remembers which bytes have been checked as UTF-8, so that a long text is not checked at each call.

use core::cell::Cell;
use core::ops::Range;

/// Two ranges of some bytes that are UTF-8. Only the types that hold those bytes can reach it.
#[derive(Clone, Debug, Default)]
pub struct Utf8Memo {
    /// The one that begins with the bytes.
    first: Cell<(usize, usize)>,
    latest: Cell<(usize, usize)>,
}

impl Utf8Memo {
    /// The bytes from `index` on are about to change.
    pub(super) fn forget_from(&mut self, index: usize) {
        for range in [&mut self.first, &mut self.latest] {
            if range.get_mut().1 > index {
                range.take();
            }
        }
    }
}

/// Bytes with their memo.
#[derive(Debug)]
pub struct Utf8Checker<'m, 's> {
    pub(super) bytes: &'s [u8],
    pub(super) memo: &'m mut Utf8Memo,
}

impl<'s> Utf8Checker<'_, 's> {
    #[inline(always)]
    pub fn bytes(&self) -> &'s [u8] {
        self.bytes
    }

    #[inline(always)]
    pub fn reborrow(&mut self) -> Utf8Checker<'_, 's> {
        Utf8Checker { bytes: self.bytes, memo: self.memo }
    }

    /// As much of the range as is UTF-8, from its start.
    pub fn valid_prefix(&self, range: Range<usize>) -> &'s str {
        let Some(wanted) = self.bytes.get(range.clone()) else { return "" };
        if wanted.first().is_none_or(|&byte| is_continuation(byte)) {
            return "";
        }
        let slot = if range.start == 0 { &self.memo.first } else { &self.memo.latest };
        let (mut from, mut to) = slot.get();
        if !(from..=to).contains(&range.start) {
            (from, to) = (range.start, range.start);
        }
        if to < range.end {
            let rest = core::str::from_utf8(&self.bytes[to..range.end]);
            to += rest.map_or_else(|error| error.valid_up_to(), str::len);
        }
        slot.set((from, to));
        let mut end = range.end.min(to);
        while end < to && is_continuation(self.bytes[end]) {
            end -= 1;
        }
        // SAFETY: `from..to` is UTF-8, and both ends lie in it at the edge of a character.
        unsafe { core::str::from_utf8_unchecked(&self.bytes[range.start..end]) }
    }
}

fn is_continuation(byte: u8) -> bool {
    matches!(byte, 0x80..0xC0)
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for () {}
    impl Sealed for Option<super::Utf8Memo> {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

/// `str` or `[u8]`, which give the same bytes each time that they are asked.
pub trait Bytes: AsRef<[u8]> + sealed::Sealed {
    const IS_STR: bool;
}

impl Bytes for str {
    const IS_STR: bool = true;
}

impl Bytes for [u8] {
    const IS_STR: bool = false;
}

/// A [`Utf8Memo`] that is made on first use, or `()` where none is needed.
pub trait MemoSlot: Clone + Default + sealed::Sealed {
    const IS_MEMO: bool;
    fn get_mut(&mut self) -> Option<&mut Utf8Memo>;
}

impl MemoSlot for () {
    const IS_MEMO: bool = false;

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Utf8Memo> {
        None
    }
}

impl MemoSlot for Option<Utf8Memo> {
    const IS_MEMO: bool = true;

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Utf8Memo> {
        Some(self.get_or_insert_default())
    }
}

/// An input in memory, with the memo of its bytes.
pub struct Source<'s, S: ?Sized, M> {
    input: &'s S,
    memo: M,
}

impl<'s, S: Bytes + ?Sized, M: MemoSlot> Source<'s, S, M> {
    #[inline(always)]
    pub fn new(input: &'s S) -> Self {
        Source { input, memo: M::default() }
    }

    #[inline(always)]
    pub fn get(&self) -> &'s S {
        self.input
    }

    /// A `str` needs none.
    #[inline(always)]
    pub fn checker(&mut self) -> Option<Utf8Checker<'_, 's>> {
        if S::IS_STR {
            return None;
        }
        Some(Utf8Checker { bytes: self.input.as_ref(), memo: self.memo.get_mut()? })
    }

    /// Takes on the memo of another source of the same input.
    #[inline(always)]
    pub fn learn_from<N: MemoSlot>(&mut self, other: &Source<'s, S, N>) {
        if N::IS_MEMO && core::ptr::eq(self.input, other.input) {
            *self = other.convert();
        }
    }

    /// The same with another kind of slot.
    #[inline(always)]
    pub fn convert<N: MemoSlot>(&self) -> Source<'s, S, N> {
        let mut other = Source::<S, N>::new(self.input);
        if let (Some(theirs), Some(ours)) = (other.checker(), self.memo.clone().get_mut()) {
            core::mem::swap(ours, theirs.memo);
        }
        other
    }
}

#[test]
fn any_ranges_in_any_order_give_what_the_standard_library_does() {
    let bytes = b"a\xC3\xA9\xF0\x9F\xA6\x80b\x80\xE4\xB8c\xC3\xA9";
    let mut source = Source::<[u8], Option<Utf8Memo>>::new(bytes);
    for number in (0..256).map(|it| it * 77 % 256).chain(0..256) {
        let range = number / 16..number % 16;
        let first = bytes.get(range.clone()).and_then(|it| it.utf8_chunks().next());
        let found = source.checker().unwrap().valid_prefix(range.clone());
        assert_eq!(found, first.map_or("", |chunk| chunk.valid()), "{range:?}");
    }
}
