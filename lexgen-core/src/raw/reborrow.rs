//! Returns a borrow from one branch and keeps the owner in the other.
//!
//! A reader needs this to lend a token or else refill its buffer. The borrow checker refuses the
//! pattern, because it holds a borrow that is returned on one path against all paths.

/// A type with a lifetime left open.
pub trait Lending {
    type Loan<'a>;
}

/// Lets `lend` write what it borrows from `owner` into `loan`. Returns `owner` if `loan` is `None` then.
#[inline(always)]
pub fn lend_or_keep<'a, L: Lending, O>(
    owner: &'a mut O,
    loan: &mut Option<L::Loan<'a>>,
    lend: impl for<'x> FnOnce(&'x mut O, &mut Option<L::Loan<'x>>),
) -> Option<&'a mut O> {
    let pointer: *mut O = owner;
    // SAFETY: `lend` works for every lifetime, so `loan` is the only way for the borrow to leave it.
    // `owner` is used again only when there is no loan.
    lend(unsafe { &mut *pointer }, loan);
    if loan.is_none() { Some(owner) } else { None }
}
