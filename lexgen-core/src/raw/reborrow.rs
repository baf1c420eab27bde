//! Returns a borrow from one branch and keeps the owner in the other.
//!
//! A reader needs this to lend a token or else refill its buffer. The borrow checker refuses the
//! pattern, because it holds a borrow that is returned on one path against all paths.

/// A type with a lifetime left open.
pub trait Lending {
    type Loan<'a>;
}

/// Gives what `lend` borrows from `owner`, or `owner` itself if it borrows nothing.
#[inline]
pub fn lend_or_keep<'a, L: Lending, O>(
    owner: &'a mut O,
    lend: impl for<'x> FnOnce(&'x mut O) -> Option<L::Loan<'x>>,
) -> Result<L::Loan<'a>, &'a mut O> {
    let pointer: *mut O = owner;
    // SAFETY: `lend` works for every lifetime, so its result is the only way for the borrow to
    // leave it. `owner` is used again only when there is no result.
    match lend(unsafe { &mut *pointer }) {
        Some(loan) => Ok(loan),
        None => Err(owner),
    }
}
