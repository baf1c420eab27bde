//! A streaming lexer generator: put a regex on each variant of an enum, and derive [`Lexer`].
//!
//! ```
//! use lexgen::Lexer;
//!
//! #[derive(Lexer, Debug, PartialEq)]
//! #[lexer(skip = r"\s+")]
//! enum Token<'s> {
//!     #[token("let")]
//!     Let,
//!     #[token("=")]
//!     Equals,
//!     #[regex("[a-z]+")]
//!     Name(&'s str),
//!     #[regex("[0-9]+")]
//!     Int(u64),
//! }
//!
//! let tokens: Result<Vec<_>, _> = Token::lex("let x = 7").collect();
//! assert_eq!(tokens?, [Token::Let, Token::Name("x"), Token::Equals, Token::Int(7)]);
//! # Ok::<(), lexgen::Error>(())
//! ```
//!
//! The package is `lexgen-rs`, and the library `lexgen`. The [`manual`] has the rest.
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | `lex_reader`. Without it the crate is `no_std`, and needs `alloc`. |
//! | `lanes` | Nothing. Manifests that name it keep working. |
//! | `document` | `Document`, which keeps a text's tokens up to date through edits. |
//! | `dynamic` | The `dynamic` module, for rules that are known only at run time. |
//! | `portable` | Nothing: it replaces the vector code by its portable twin. |

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
#[cfg(feature = "document")]
mod document;
mod driver;
#[cfg(feature = "dynamic")]
pub mod dynamic;
mod error;
mod input;
mod inspect;
mod lexer;
mod list;
#[cfg(any(doc, doctest))]
pub mod manual;
mod scan;
mod state;
mod text;
mod token;

#[cfg(feature = "document")]
pub use document::{Change, Document, EditError, Editable, Items};
pub use driver::Checkpoint;
pub use error::{Error, ErrorKind};
#[cfg(feature = "std")]
pub use input::Reader;
pub use input::{Chunks, Spanned, Tokens, WithOwnErrors, WithSpans};
pub use inspect::{Dfa, DfaError, Difference, Nfa, SlowRule, Trace};
pub use lexer::Lexer;
/// Derives [`Lexer`](trait@Lexer) for an enum. See the [attributes](manual::attributes).
pub use lexgen_macro::Lexer;
pub use list::{Cursor, HasKind, TokenList};
pub use scan::Extent;
pub use text::{Columns, LineIndex, Location, Slice};
pub use token::{Filter, FilterResult, Grammar, InMemory, Lend, Match, Skip, until};

#[doc(hidden)]
#[deprecated = "this is logos's name: write `WithOwnErrors`, and make one with `with_own_errors()`"]
pub type SpannedIter<'s, T> = WithSpans<'s, T>;

/// Byte offsets from the start of the input.
pub type Span = core::ops::Range<usize>;
