//! Keeps a value beside the bytes that it borrows, as a stream must with a token that it has peeked.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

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

/// Bytes, and perhaps a loan on them. While there is one, they can be read and not changed.
/// `V` is `L::Stored`.
pub struct LentBytes<L, V> {
    /// Its true lifetime is that of the heap memory of `bytes`, so it comes first and drops first.
    ///
    /// A reference inside a function's argument must stay valid for the whole call, but one behind
    /// a box need not. So a function may take this by value and drop it.
    loan: Box<Option<V>>,
    bytes: Vec<u8>,
    memo: Utf8Memo,
    lending: PhantomData<fn(L) -> L>,
}

impl<L, V> LentBytes<L, V> {
    pub fn new(bytes: Vec<u8>) -> Self {
        LentBytes { loan: Box::new(None), bytes, memo: Utf8Memo::default(), lending: PhantomData }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline(always)]
    pub fn checker(&mut self) -> Utf8Checker<'_, '_> {
        Utf8Checker { bytes: &self.bytes, memo: &mut self.memo }
    }

    #[inline]
    pub fn end_loan(&mut self) {
        *self.loan = None;
    }

    /// Ends any loan, as the next two do.
    pub fn bytes_mut(&mut self) -> &mut Vec<u8> {
        self.change_from(0)
    }

    /// Puts `chunk` in place of the bytes from `index` on.
    pub fn replace_from(&mut self, index: usize, chunk: &[u8]) {
        let bytes = self.change_from(index);
        bytes.truncate(index);
        bytes.extend_from_slice(chunk);
    }

    /// The `length` bytes from `index` on. Any that are new are zero.
    pub fn room_from(&mut self, index: usize, length: usize) -> &mut [u8] {
        let bytes = self.change_from(index);
        bytes.resize((index + length).max(bytes.len()), 0);
        &mut bytes[index..index + length]
    }

    /// The caller must leave the bytes before `index` as they are.
    fn change_from(&mut self, index: usize) -> &mut Vec<u8> {
        self.end_loan();
        self.memo.forget_from(index);
        &mut self.bytes
    }

    #[inline(always)]
    pub fn is_lent(&self) -> bool {
        self.loan.is_some()
    }
}

impl<L: Covariant<Stored = V>, V> LentBytes<L, V> {
    /// Keeps what `lend` borrows of the bytes.
    #[inline]
    pub fn lend(&mut self, lend: impl for<'x> FnOnce(Utf8Checker<'_, 'x>) -> Option<L::Loan<'x>>) {
        // SAFETY: `lend` works for every lifetime, so its result is the only way for the borrow to
        // leave it. That is dropped before the bytes change, and handed out only with the lifetime
        // of a borrow of `self`. To move a `Vec` does not move its memory.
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
