//! Keeps the error of a callback or a conversion, as well as its type allows.
//!
//! `FromStr::Err` need not implement anything, and `()` is a common choice. So the generated code
//! calls a method on a [`Probe`] behind many `&`s, and method lookup, which takes off one at a
//! time, finds the first of the traits below that the type satisfies.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use core::any::{Any, TypeId};
use core::error::Error;
use core::fmt::{self, Debug, Display};

use lexgen_core::raw::Arc;
#[cfg(feature = "std")]
use lexgen_core::raw::ThreadBound;

use super::form::OwnSlot;
use super::intern::intern;

type AnyError = dyn Error + Send + Sync;

/// Clones an `E` that is behind the `Any` into the `Option<E>` that is behind the other.
type Cloner = fn(&dyn Any, &mut dyn Any);

#[derive(Clone)]
pub struct Cause {
    held: Arc<dyn ErasedCause>,
    cloner: Option<Cloner>,
    /// The value of the lexer's `error` type, if what is held is a conversion of it.
    original: Option<Arc<Original>>,
}

type Original = dyn Any + Send + Sync;

trait ErasedCause: Send + Sync {
    fn as_error(&self) -> &(dyn Error + 'static);

    /// The value, as the type with this id if it can be seen as several.
    fn as_any(&self, wanted: TypeId) -> Option<&dyn Any>;

    /// Moves the value into `slot`, if that is an `Option` of its type.
    fn move_into(&mut self, slot: &mut dyn Any);
}

// A cause is only ever read, so a panic cannot leave it half changed.
impl core::panic::UnwindSafe for Cause {}
impl core::panic::RefUnwindSafe for Cause {}

impl Cause {
    pub(crate) fn new<E: Error + Send + Sync + 'static>(error: E) -> Self {
        Cause::of(Standard(Some(error), |error| error))
    }

    pub(crate) fn displayed(value: impl Display + Send + Sync + 'static) -> Self {
        Cause::worded(value.to_string(), value)
    }

    fn worded(words: String, value: impl Send + Sync + 'static) -> Self {
        Cause::of(Worded(Words(words), Some(value)))
    }

    fn of(held: impl ErasedCause + 'static) -> Self {
        Cause { held: Arc::new(held), cloner: None, original: None }
    }

    pub(crate) fn as_error(&self) -> &(dyn Error + 'static) {
        self.held.as_error()
    }

    /// The lexer's error that this is, or else the first among its sources.
    pub(crate) fn inner_error(&self) -> Option<&crate::Error> {
        let mut sources = core::iter::successors(Some(self.as_error()), |&error| error.source());
        self.downcast_ref().or_else(|| sources.find_map(|error| error.downcast_ref()))
    }

    pub(crate) fn downcast_ref<E: 'static>(&self) -> Option<&E> {
        let original = self.original.as_deref().and_then(Original::downcast_ref);
        original.or_else(|| self.held.as_any(TypeId::of::<E>())?.downcast_ref())
    }

    pub(crate) fn downcast<E: 'static>(mut self) -> Result<E, Self> {
        let mut slot = None::<E>;
        if let Some(held) = Arc::get_mut(&mut self.held) {
            held.move_into(&mut slot);
        }
        if let (None, Some(value)) = (&slot, self.downcast_ref::<E>()) {
            let known: [Cloner; 3] = [clone_as::<&str>, clone_as::<String>, clone_as::<Cow<str>>];
            self.cloner.iter().chain(&known).for_each(|cloner| cloner(value, &mut slot));
        }
        slot.ok_or(self)
    }
}

fn clone_as<E: Clone + 'static>(value: &dyn Any, slot: &mut dyn Any) {
    if let (Some(value), Some(slot)) = (value.downcast_ref::<E>(), slot.downcast_mut()) {
        *slot = Some(value.clone());
    }
}

fn move_as<E: 'static>(value: &mut Option<E>, slot: &mut dyn Any) {
    if let Some(slot) = slot.downcast_mut() {
        *slot = value.take();
    }
}

/// A standard error, or a box of one, and how to see it as such. It is gone only once moved out.
struct Standard<E>(Option<E>, fn(&E) -> &(dyn Error + 'static));

impl<E: Send + Sync + 'static> ErasedCause for Standard<E> {
    fn as_error(&self) -> &(dyn Error + 'static) {
        self.0.as_ref().map_or(&fmt::Error, self.1)
    }

    fn as_any(&self, _: TypeId) -> Option<&dyn Any> {
        Some(self.0.as_ref()?)
    }

    fn move_into(&mut self, slot: &mut dyn Any) {
        move_as(&mut self.0, slot);
    }
}

/// Stands for a value that is no standard error.
struct Words(String);

impl Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Debug for Words {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for Words {}

struct Worded<E>(Words, Option<E>);

impl<E: Send + Sync + 'static> ErasedCause for Worded<E> {
    fn as_error(&self) -> &(dyn Error + 'static) {
        &self.0
    }

    fn as_any(&self, _: TypeId) -> Option<&dyn Any> {
        Some(self.1.as_ref()?)
    }

    fn move_into(&mut self, slot: &mut dyn Any) {
        move_as(&mut self.1, slot);
    }
}

/// A copy of a `&str`, whose type does not say whether it is a literal. The `&'static str` is made
/// only if someone asks for it, and never for a slice of the input, since there is no end of those.
struct Copied {
    words: Words,
    is_input: bool,
}

fn copied(words: &str, input: &[u8]) -> Cause {
    let is_input = !words.is_empty() && input.as_ptr_range().contains(&words.as_ptr());
    Cause::of(Copied { words: Words(words.into()), is_input })
}

impl ErasedCause for Copied {
    fn as_error(&self) -> &(dyn Error + 'static) {
        &self.words
    }

    fn as_any(&self, wanted: TypeId) -> Option<&dyn Any> {
        if wanted == TypeId::of::<&'static str>() && !self.is_input {
            return Some(intern(&self.words.0)?);
        }
        Some(&self.words.0)
    }

    fn move_into(&mut self, _: &mut dyn Any) {}
}

/// A boxed error that is not `Sync`. Other threads see only its words.
#[cfg(feature = "std")]
struct Local<E: ?Sized + 'static>(Words, ThreadBound<Option<Box<E>>>, AsError<E>);

#[cfg(feature = "std")]
type AsError<E> = fn(&E) -> &(dyn Error + 'static);

#[cfg(feature = "std")]
impl<E: ?Sized> ErasedCause for Local<E> {
    fn as_error(&self) -> &(dyn Error + 'static) {
        self.1.get().and_then(Option::as_deref).map_or(&self.0, self.2)
    }

    fn as_any(&self, _: TypeId) -> Option<&dyn Any> {
        Some(self.1.get()?.as_ref()?)
    }

    fn move_into(&mut self, slot: &mut dyn Any) {
        if let Some(value) = self.1.get_mut() {
            move_as(value, slot);
        }
    }
}

/// Without `std` there are no thread ids, and only the words are kept.
macro_rules! local {
    ($error:ident, $bind:ident) => {{
        let words = Words($error.to_string());
        #[cfg(feature = "std")]
        let cause = Cause::of(Local(words, ThreadBound::$bind(Some($error)), |error| error));
        #[cfg(not(feature = "std"))]
        let cause = Cause::new(words);
        Some(cause)
    }};
}

#[doc(hidden)]
pub struct Probe<'a, E: ?Sized>(pub &'a E);

/// Makes the cause of an error, which may borrow the input at hand.
type Keeper<E> = fn(E, &[u8]) -> Option<Cause>;

macro_rules! keepers {
    ($($name:ident $([$($generics:tt)*] $error:ty, $probe:ty = $keep:expr;)+)*) => {$(
        #[doc(hidden)]
        pub trait $name<E> {
            fn __lexgen_keeper(self) -> Keeper<E>;
        }

        $(impl<$($generics)*> $name<$error> for $probe {
            fn __lexgen_keeper(self) -> Keeper<$error> {
                $keep
            }
        })+
    )*};
}

keepers! {
    ViaError [E: Error + Send + Sync + 'static] E, &&&&&&&Probe<'_, E> = |it, _| Some(Cause::new(it));
    ViaKnown
        ['a] &'a str, &&&&&&Probe<'_, &'a str> = |it, input| Some(copied(it, input));
        [] String, &&&&&&Probe<'_, String> = |it, _| Some(Cause::displayed(it));
        ['a] Cow<'a, str>, &&&&&&Probe<'_, Cow<'a, str>> = |it, _| Some(Cause::displayed(Cow::<str>::Owned(it.into())));
        [] Box<dyn Error>, &&&&&&Probe<'_, Box<dyn Error>> = |it, _| local!(it, new);
        [] Box<dyn Error + Send>, &&&&&&Probe<'_, Box<dyn Error + Send>> = |it, _| local!(it, sendable);
    ViaAsRef [E: AsRef<AnyError> + Send + Sync + 'static] E, &&&&&Probe<'_, E> =
        |it, _| Some(Cause::of(Standard(Some(it), |it| it.as_ref())));
    ViaBox [E: Into<Box<AnyError>>] E, &&&&Probe<'_, E> =
        |it, _| Some(Cause::of(Standard::<Box<AnyError>>(Some(it.into()), |it| &**it)));
    ViaDisplay [E: Display + Send + Sync + 'static] E, &&&Probe<'_, E> = |it, _| Some(Cause::displayed(it));
    ViaDebug [E: Debug + Send + Sync + 'static] E, &&Probe<'_, E> =
        |it, _| Some(format!("{it:?}")).filter(|words| words != "()").map(|words| Cause::worded(words, it));
    ViaWords [E: Display] E, &Probe<'_, E> = |it, _| Some(Cause::new(Words(it.to_string())));
    ViaNothing [E] E, Probe<'_, E> = |_, _| None;
}

/// Lets `downcast` clone a cause of the lexer's `error` type while another error shares it.
#[doc(hidden)]
pub trait ViaCloneable {
    fn __lexgen_cloner(self) -> Option<Cloner>;
}

impl<E: Clone + 'static> ViaCloneable for &Probe<'_, E> {
    fn __lexgen_cloner(self) -> Option<Cloner> {
        Some(clone_as::<E>)
    }
}

#[doc(hidden)]
pub trait ViaUncloneable: Sized {
    fn __lexgen_cloner(self) -> Option<Cloner> {
        None
    }
}

impl<E> ViaUncloneable for Probe<'_, E> {}

/// The error that a callback or a conversion has given, and how to keep it in either form.
#[doc(hidden)]
pub struct Refusal<E> {
    error: E,
    keeper: Keeper<E>,
    cloner: Option<Cloner>,
    keep: fn(Self, &[u8]) -> Option<Cause>,
    give: fn(E, &mut dyn OwnSlot),
}

impl<E> Refusal<E> {
    /// For an error that is not of the lexer's `error` type.
    #[inline]
    pub fn new(keeper: Keeper<E>, error: E) -> Self {
        Refusal {
            error,
            keeper,
            cloner: None,
            keep: |it, input| (it.keeper)(it.error, input),
            give: |_, slot| slot.fill(&mut ()),
        }
    }

    /// For one that may be.
    #[inline]
    pub fn own(keeper: Keeper<E>, cloner: Option<Cloner>, error: E) -> Self
    where
        E: Send + Sync + 'static,
    {
        Refusal {
            error,
            keeper,
            cloner,
            keep: keep_own,
            give: |error, slot| slot.fill(&mut Some(error)),
        }
    }

    pub(crate) fn into_cause(self, input: &[u8]) -> Option<Cause> {
        (self.keep)(self, input)
    }

    pub(crate) fn give_to(self, slot: &mut dyn OwnSlot) {
        (self.give)(self.error, slot);
    }
}

/// After a peek, `next_own` must get the value back from the cause, whatever the keeper makes of it.
fn keep_own<E: Send + Sync + 'static>(refusal: Refusal<E>, input: &[u8]) -> Option<Cause> {
    let (Refusal { error, keeper, cloner, .. }, mut copy) = (refusal, None::<E>);
    cloner.inspect(|cloner| cloner(&error, &mut copy));
    let cause = keeper(error, input)?;
    let is_lost =
        |_: &E| TypeId::of::<E>() == TypeId::of::<&str>() || cause.downcast_ref::<E>().is_none();
    let original = copy.filter(is_lost).map(|copy| Arc::new(copy) as Arc<Original>);
    Some(Cause { cloner, original, ..cause })
}

impl<E: ?Sized> Clone for Probe<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E: ?Sized> Copy for Probe<'_, E> {}
