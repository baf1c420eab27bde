//! Keeps a value beside the bytes that it borrows, as a stream must with a token that it has peeked.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

use super::{Lending, Utf8Checker, Utf8Memo};

/// Proof that two types are one. As a bound, that would keep the compiler from seeing the first
/// with any other lifetime.
pub struct Same<A, B>(PhantomData<(*mut A, *mut B)>);

impl<A> Same<A, A> {
    pub const PROOF: Self = Same(PhantomData);
}

impl<A, B> Same<A, B> {
    pub const fn in_result<E>(self) -> Same<Result<A, E>, Result<B, E>> {
        Same(PhantomData)
    }

    fn flipped(self) -> Same<B, A> {
        Same(PhantomData)
    }

    fn cast(self, value: A) -> B {
        // SAFETY: a proof exists only where `A` is `B`, and the original is never dropped.
        unsafe { core::mem::transmute_copy(&core::mem::ManuallyDrop::new(value)) }
    }

    fn cast_ref(self, value: &A) -> &B {
        // SAFETY: a proof exists only where `A` is `B`.
        unsafe { &*core::ptr::from_ref(value).cast() }
    }
}

/// Loans that may stand in for ones of a shorter lifetime. Both functions can only be the identity,
/// since they must work for any two lifetimes.
pub trait Covariant: Lending {
    /// `Loan<'static>`, by a name that needs none of this trait's bounds.
    type Stored;
    const SAME: Same<Self::Loan<'static>, Self::Stored>;

    fn shorten<'short, 'long: 'short>(
        loan: &'short Self::Loan<'long>,
    ) -> &'short Self::Loan<'short>;
    fn shorten_owned<'short, 'long: 'short>(loan: Self::Loan<'long>) -> Self::Loan<'short>;
}

/// Bytes, and perhaps a loan on them. During a loan, bytes may be appended but not changed.
/// `V` is `L::Stored`.
pub struct LentBytes<L, V> {
    /// Its true lifetime is that of the heap memory of the bytes, so it comes first and drops first.
    ///
    /// A reference inside a function's argument must stay valid for the whole call, but one behind
    /// a box need not. So a function may take this by value and drop it.
    loan: Box<Option<V>>,
    bytes: Vec<u8>,
    /// The allocation that the last loan borrows, if the bytes have outgrown it since.
    outgrown: Option<Vec<u8>>,
    /// This many bytes of the allocation are initialized, even if `bytes` is shorter.
    initialized: usize,
    memo: Utf8Memo,
    lending: PhantomData<fn(L) -> L>,
}

impl<L, V> LentBytes<L, V> {
    pub fn new(bytes: Vec<u8>) -> Self {
        LentBytes {
            loan: Box::new(None),
            bytes,
            outgrown: None,
            initialized: 0,
            memo: Utf8Memo::default(),
            lending: PhantomData,
        }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The first bytes, at the address from which the loan borrows them.
    pub fn lent_bytes(&self) -> &[u8] {
        self.outgrown.as_ref().unwrap_or(&self.bytes)
    }

    /// The first bytes, as far as a checker has found them to be UTF-8.
    #[inline(always)]
    pub fn checked(&self) -> &str {
        // SAFETY: the memo is that of these bytes.
        unsafe { self.memo.checked(&self.bytes) }
    }

    #[inline(always)]
    pub fn checker(&mut self) -> Utf8Checker<'_, '_> {
        Utf8Checker { bytes: &self.bytes, memo: &mut self.memo }
    }

    #[inline(always)]
    pub fn is_lent(&self) -> bool {
        self.loan.is_some()
    }

    #[inline]
    pub fn end_loan(&mut self) {
        (*self.loan, self.outgrown) = (None, None);
    }

    /// Keeps any loan.
    #[inline]
    pub fn append(&mut self, chunk: &[u8]) {
        if chunk.len() > self.bytes.capacity() - self.bytes.len() {
            self.grow(chunk.len());
        }
        self.bytes.extend_from_slice(chunk);
    }

    /// Gives `write` room for `length` bytes, and appends as many as it says that it has written.
    /// It ends any loan.
    pub fn append_with<E>(
        &mut self,
        length: usize,
        write: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        self.end_loan();
        if length > self.bytes.capacity() - self.bytes.len() {
            self.grow(length);
        }
        let filled = self.bytes.len();
        let known = self.initialized.saturating_sub(filled).min(length);
        let room = &mut self.bytes.spare_capacity_mut()[..length];
        room[known..].fill(MaybeUninit::new(0));
        self.initialized = self.initialized.max(filled + length);
        // SAFETY: the room's first bytes were initialized earlier, and the others just now.
        let room = unsafe { core::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), length) };
        let written = write(room)?.min(length);
        // SAFETY: the new bytes lie in that room.
        unsafe { self.bytes.set_len(filled + written) };
        Ok(written)
    }

    /// Drops the first `count` bytes, and ends any loan.
    pub fn discard(&mut self, count: usize) {
        self.end_loan();
        self.memo = Utf8Memo::default();
        self.bytes.copy_within(count.., 0);
        self.bytes.truncate(self.bytes.len() - count);
    }

    pub fn capacity(&self) -> usize {
        self.bytes.capacity()
    }

    /// Ends any loan.
    pub fn shrink_to(&mut self, capacity: usize) {
        self.end_loan();
        self.initialized = 0;
        self.bytes.shrink_to(capacity);
    }

    /// Makes room for `more` bytes, without freeing the memory that a loan borrows.
    #[cold]
    fn grow(&mut self, more: usize) {
        self.initialized = 0;
        if self.is_lent() && self.outgrown.is_none() {
            let copy = self.bytes.clone();
            self.outgrown = Some(core::mem::replace(&mut self.bytes, copy));
        }
        self.bytes.reserve(more);
    }
}

impl<L: Covariant<Stored = V>, V> LentBytes<L, V> {
    /// Keeps what `lend` borrows of the bytes.
    #[inline]
    pub fn lend(&mut self, lend: impl for<'x> FnOnce(Utf8Checker<'_, 'x>) -> Option<L::Loan<'x>>) {
        self.end_loan();
        // SAFETY: `lend` works for every lifetime, so its result is the only way for the borrow to
        // leave it. That is dropped before these bytes are changed or freed, and handed out only with
        // the lifetime of a borrow of `self`. To move a `Vec` does not move its memory.
        let bytes = unsafe { core::slice::from_raw_parts(self.bytes.as_ptr(), self.bytes.len()) };
        *self.loan =
            lend(Utf8Checker { bytes, memo: &mut self.memo }).map(|loan| L::SAME.cast(loan));
    }

    #[inline]
    pub fn loan(&self) -> Option<&L::Loan<'_>> {
        Option::as_ref(&self.loan).map(|loan| L::shorten(L::SAME.flipped().cast_ref(loan)))
    }

    #[inline]
    pub fn take_loan(&mut self) -> Option<L::Loan<'_>> {
        self.loan.take().map(|loan| L::shorten_owned(L::SAME.flipped().cast(loan)))
    }
}
