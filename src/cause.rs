//! Keeps the error of a callback or a conversion, as well as its type allows.
//!
//! `FromStr::Err` need not implement anything, and `()` is a common choice. So the generated code
//! calls `(&&&&&Probe(&error)).keeper()`, and method lookup, which takes off one `&` at a time,
//! finds the first of the traits below that the type satisfies.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use core::any::Any;
use core::error::Error;
use core::fmt::{self, Debug, Display};

type AnyError = dyn Error + Send + Sync;

#[derive(Clone)]
pub struct Cause(Arc<dyn Kept>);

trait Kept: Send + Sync {
    fn as_error(&self) -> &(dyn Error + 'static);
    fn as_any(&self) -> &dyn Any;
}

// A cause is only ever read, so a panic cannot leave it half changed.
impl core::panic::UnwindSafe for Cause {}
impl core::panic::RefUnwindSafe for Cause {}

impl Cause {
    pub(crate) fn new(error: impl Error + Send + Sync + 'static) -> Self {
        Cause(Arc::new(Standard(error)))
    }

    pub(crate) fn as_error(&self) -> &(dyn Error + 'static) {
        self.0.as_error()
    }

    pub(crate) fn downcast_ref<E: 'static>(&self) -> Option<&E> {
        self.0.as_any().downcast_ref()
    }
}

struct Standard<E>(E);

impl<E: Error + Send + Sync + 'static> Kept for Standard<E> {
    fn as_error(&self) -> &(dyn Error + 'static) {
        &self.0
    }

    fn as_any(&self) -> &dyn Any {
        &self.0
    }
}

impl Kept for Box<AnyError> {
    fn as_error(&self) -> &(dyn Error + 'static) {
        &**self
    }

    fn as_any(&self) -> &dyn Any {
        self
    }
}

/// A value that is no standard error, and its words.
struct Worded<E>(String, E);

impl<E> Display for Worded<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl<E> Debug for Worded<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl<E> Error for Worded<E> {}

impl<E: Send + Sync + 'static> Kept for Worded<E> {
    fn as_error(&self) -> &(dyn Error + 'static) {
        self
    }

    fn as_any(&self) -> &dyn Any {
        &self.1
    }
}

#[doc(hidden)]
pub struct Probe<'a, E>(pub &'a E);

type Keeper<E> = fn(E) -> Option<Cause>;

macro_rules! keepers {
    ($($name:ident for $probe:ty where [$($bounds:tt)*] $keep:expr;)*) => {$(
        #[doc(hidden)]
        pub trait $name<E> {
            fn keeper(self) -> Keeper<E>;
        }

        impl<E: $($bounds)*> $name<E> for $probe {
            fn keeper(self) -> Keeper<E> {
                $keep
            }
        }
    )*};
}

keepers! {
    ViaError for &&&&&Probe<'_, E> where [Error + Send + Sync + 'static] |it| Some(Cause::new(it));
    ViaBox for &&&&Probe<'_, E> where [Into<Box<AnyError>>] |it| Some(Cause(Arc::new(it.into())));
    ViaDisplay for &&&Probe<'_, E> where [Display + Send + Sync + 'static]
        |it| Some(Cause(Arc::new(Worded(format!("{it}"), it))));
    ViaDebug for &&Probe<'_, E> where [Debug + Send + Sync + 'static]
        |it| Some(Worded(format!("{it:?}"), it)).filter(|it| it.0 != "()").map(|it| Cause(Arc::new(it)));
    ViaWords for &Probe<'_, E> where [Display] |it| Some(Cause::new(Worded(format!("{it}"), ())));
    ViaNothing for Probe<'_, E> where [] |_| None;
}

impl<E> Clone for Probe<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Probe<'_, E> {}
