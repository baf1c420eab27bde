//! What the generated code calls. None of it is a stable interface.

pub use core::marker::{Send, Sync};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};
pub use core::{fmt::Debug, ops::FnOnce};

pub use lexgen_core::automaton::{Automaton, TableSource};
pub use lexgen_core::nfa::{ModeId, RuleId};
pub use lexgen_core::program::Action;
pub use lexgen_core::raw::{StaticStore, pick};

pub use crate::callback::{
    Extender, Field, NoToken, call, extender, fill, fill_optional, into_error, settle, settle_unit,
};
pub use crate::cause::Probe;
pub use crate::driver::Queued;
pub use crate::lexer::{Build, Mode, Specials};

/// The traits whose methods the generated code finds by lookup.
pub mod lookup {
    pub use super::{ViaClone as _, ViaNoClone as _};
    pub use crate::cause::{
        ViaBox as _, ViaDebug as _, ViaDisplay as _, ViaError as _, ViaNothing as _, ViaWords as _,
    };
}

/// `(&Probe(&field)).duplicate()` finds this if the field is `Clone`, and else the next.
pub trait ViaClone<T> {
    fn duplicate(self) -> Option<T>;
}

impl<T: Clone> ViaClone<T> for &Probe<'_, T> {
    fn duplicate(self) -> Option<T> {
        Some(self.0.clone())
    }
}

pub trait ViaNoClone<T>: Sized {
    fn duplicate(self) -> Option<T> {
        None
    }
}

impl<T> ViaNoClone<T> for Probe<'_, T> {}

/// Compiles if `E` will do for `#[lexer(error = E)]`.
pub fn check_error_type<E: Debug + Send + Sync + 'static>() {}
