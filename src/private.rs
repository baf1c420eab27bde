//! What the generated code calls. None of it is a stable interface.

pub use core::convert::From;
pub use core::marker::{PhantomData, Send, Sync};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};
pub use core::{fmt::Debug, ops::FnOnce};

pub use lexgen_core::automaton::{Automaton, Options, Recovery};
pub use lexgen_core::names::Names;
pub use lexgen_core::nfa::{ModeId, RuleId, RuleSet, Situation, TokenClass};
pub use lexgen_core::program::Action;
pub use lexgen_core::raw::{Same, Utf8Memo, words};

pub use crate::error::ErrorForm;
pub use crate::error::cause::{Probe, Refusal};
pub use crate::list::kind::Naming;
pub use crate::scan::{Reach, ReachFlags, SkipEffect, Specials};
pub use crate::token::Queued;
pub use crate::token::carried::Lender;
pub use crate::token::{BorrowsNothing, Build, RuleCode, Step};
pub use crate::token::{
    Field, NoToken, RuleRunner, Wording, call, call_function, extender, fill, fill_optional,
    into_error, invalid, unit_of, value_of,
};
pub use crate::token::{Filled, Mode, Slot};

/// What the emitted scan names.
pub mod scan {
    pub use core::option::Option::{None, Some};

    pub use lexgen_core::fast::{Found, Keyword, Keywords, MAX_BACK_UP, Run, Window};
    pub use lexgen_core::look::Before;
    pub use lexgen_core::nfa::{LookaheadId, RuleId};
}

/// What the tables for blocks name.
pub mod blocks {
    pub use lexgen_core::blocks::{Sets, Slot, Tables, Verdict, key_masks};
}

/// Lets an implementation name a type in its `where` clause alone, where a private one may stand.
pub trait Identity {
    type Is;
}

impl<T> Identity for T {
    type Is = T;
}

/// The traits whose methods the generated code finds by lookup. The methods' names are such that
/// no trait of the user's has them.
pub mod lookup {
    pub use super::{ViaClone as _, ViaDefault as _, ViaNoClone as _, ViaNoDefault as _};
    pub use crate::error::cause::{
        ViaAsRef as _, ViaBox as _, ViaCloneable as _, ViaDebug as _, ViaDisplay as _,
        ViaError as _, ViaKnown as _, ViaNothing as _, ViaUncloneable as _, ViaWords as _,
    };
    pub use crate::token::carried::{ViaNoRelend as _, ViaRelend as _};
}

/// A method call on `&Probe(&value)` resolves to this trait if the value is `Clone`, and else to
/// [`ViaNoClone`].
pub trait ViaClone<T> {
    fn __lexgen_duplicate(self) -> Option<T>;
}

impl<T: Clone> ViaClone<T> for &Probe<'_, T> {
    #[inline]
    fn __lexgen_duplicate(self) -> Option<T> {
        Some(self.0.clone())
    }
}

pub trait ViaNoClone<T>: Sized {
    fn __lexgen_duplicate(self) -> Option<T> {
        None
    }
}

impl<T> ViaNoClone<T> for Probe<'_, T> {}

/// Like [`ViaClone`], for a type that may have a default.
pub trait ViaDefault<T> {
    fn __lexgen_default(self) -> Option<T>;
}

impl<T: Default> ViaDefault<T> for &Probe<'_, PhantomData<T>> {
    fn __lexgen_default(self) -> Option<T> {
        Some(T::default())
    }
}

pub trait ViaNoDefault<T>: Sized {
    fn __lexgen_default(self) -> Option<T> {
        None
    }
}

impl<T> ViaNoDefault<T> for Probe<'_, PhantomData<T>> {}

/// Gives the closure of a `when` option the type of its parameter.
#[inline(always)]
pub fn holds<X>(extras: &X, when: impl FnOnce(&X) -> bool) -> bool {
    when(extras)
}

#[inline(always)]
pub fn bit(is_set: bool, place: u32) -> u16 {
    u16::from(is_set) << place
}

/// Gives one rule's code a stack frame of its own. An unoptimized build would otherwise lay the
/// temporaries of all rules side by side.
#[inline]
pub fn apart<R>(code: impl FnOnce() -> R) -> R {
    code()
}

/// Compiles if `E` will do for `#[lexer(error = E)]`.
pub fn check_error_type<E: Debug + Send + Sync + 'static>() {}
