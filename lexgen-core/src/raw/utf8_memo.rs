//! Remembers which bytes have been checked as UTF-8, so that a long text is not checked at each call.

use alloc::boxed::Box;
use core::cell::Cell;
use core::ops::Range;

use crate::scanner::SHORT_TEXT;

/// Two ranges of some bytes that are UTF-8. Only the types that hold those bytes can reach it.
#[derive(Clone, Debug, Default)]
pub struct Utf8Memo {
    /// The one that begins with the bytes.
    first: Cell<(usize, usize)>,
    latest: Cell<(usize, usize)>,
}

impl Utf8Memo {
    /// Whether to check it all again is cheaper than an allocation.
    fn is_short(&self) -> bool {
        [self.first.get(), self.latest.get()].iter().all(|(from, to)| to - from < SHORT_TEXT)
    }

    /// The first range as text.
    ///
    /// # Safety
    /// This must be the memo of `bytes`.
    #[inline(always)]
    pub(super) unsafe fn checked<'s>(&self, bytes: &'s [u8]) -> &'s str {
        // SAFETY: that range begins with the bytes, lies within them, and is UTF-8.
        unsafe { core::str::from_utf8_unchecked(bytes.get_unchecked(..self.first.get().1)) }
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

    /// The first bytes, as far as they have been found to be UTF-8.
    #[inline(always)]
    pub fn checked(&self) -> &'s str {
        // SAFETY: a checker holds the memo of its own bytes.
        unsafe { self.memo.checked(self.bytes) }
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
    input: SourceText<'s, S>,
    memo: M,
}

enum SourceText<'s, S: ?Sized> {
    Bare(&'s S),
    /// Bytes whose source has no slot, with the memo that another source has left it. Never a `str`.
    WithMemo(Box<(&'s S, Utf8Memo)>),
}

impl<'s, S: Bytes + ?Sized, M: MemoSlot> Source<'s, S, M> {
    #[inline]
    pub fn new(input: &'s S) -> Self {
        Source { input: SourceText::Bare(input), memo: M::default() }
    }

    #[inline(always)]
    pub fn get(&self) -> &'s S {
        match &self.input {
            SourceText::Bare(input) => input,
            // SAFETY: only `set_memo` makes this variant, and not for a `str`.
            SourceText::WithMemo(_) if S::IS_STR => unsafe { core::hint::unreachable_unchecked() },
            SourceText::WithMemo(both) => both.0,
        }
    }

    /// A `str` needs none.
    #[inline(always)]
    pub fn checker(&mut self) -> Option<Utf8Checker<'_, 's>> {
        if S::IS_STR {
            return None;
        }
        Some(Utf8Checker { bytes: self.get().as_ref(), memo: self.memo.get_mut()? })
    }

    /// Takes on the memo of another source, if that is of the same input.
    #[inline]
    pub fn take_memo<N: MemoSlot>(&mut self, other: &Source<'s, S, N>) {
        if !S::IS_STR {
            other.memo().into_iter().for_each(|memo| self.set_memo(other.get().as_ref(), memo));
        }
    }

    /// The same from a checker.
    #[inline]
    pub fn take_memo_of(&mut self, checker: &Utf8Checker<'_, 's>) {
        self.set_memo(checker.bytes, checker.memo.clone());
    }

    /// The reverse.
    #[inline]
    pub fn give_memo_to(&self, checker: &mut Utf8Checker<'_, 's>) {
        if !S::IS_STR && core::ptr::eq(self.get().as_ref(), checker.bytes) {
            self.memo().into_iter().for_each(|memo| *checker.memo = memo);
        }
    }

    #[inline]
    fn memo(&self) -> Option<Utf8Memo> {
        match &self.input {
            SourceText::WithMemo(both) => Some(both.1.clone()),
            SourceText::Bare(_) => self.memo.clone().get_mut().map(core::mem::take),
        }
    }

    /// `memo` must be that of `bytes`.
    #[inline]
    fn set_memo(&mut self, bytes: &'s [u8], memo: Utf8Memo) {
        if S::IS_STR || !core::ptr::eq(self.get().as_ref(), bytes) {
            return;
        }
        match (self.memo.get_mut(), &mut self.input) {
            (Some(ours), _) => *ours = memo,
            (None, SourceText::WithMemo(both)) => both.1 = memo,
            (None, SourceText::Bare(_)) if memo.is_short() => {}
            (None, &mut SourceText::Bare(input)) => {
                self.input = SourceText::WithMemo(Box::new((input, memo)))
            }
        }
    }

    /// The same with another kind of slot.
    #[inline]
    pub fn convert<N: MemoSlot>(&self) -> Source<'s, S, N> {
        let mut other = Source::new(self.get());
        other.take_memo(self);
        other
    }
}

#[test]
fn a_source_without_a_slot_hands_a_long_memo_on() {
    type WithSlot<'s> = Source<'s, [u8], Option<Utf8Memo>>;
    let bytes = [b'a'; 2 * SHORT_TEXT];
    let mut first = WithSlot::new(&bytes);
    first.checker().unwrap().valid_prefix(1..bytes.len());
    let between = first.convert::<()>();
    let mut last: WithSlot = between.convert();
    assert_eq!(between.get(), bytes);
    assert_eq!(last.checker().unwrap().memo.latest.get(), (1, bytes.len()));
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
