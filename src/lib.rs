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
//! The package is `lexgen-rs`, and the library `lexgen`. This page is a short tour. The
//! [tutorial](manual::tutorial) builds a small language, and the [`manual`] has the rest.
//!
//! # Places and errors
//!
//! The longest match wins. Text that no rule matches is an [`Error`], and lexing goes on after it.
//! The lexer, [`Tokens`], knows the span and the location of the item that it has last returned.
//!
//! ```
//! # use lexgen::Lexer;
//! # #[derive(Lexer, Debug, PartialEq)] #[lexer(skip = r"\s+")] enum Token { #[token("let")] Let }
//! let mut lexer = Token::lex("?\n let");
//! let error = lexer.next().unwrap().unwrap_err();
//! assert_eq!(error.to_string(), "unexpected character `?` at line 1, column 1");
//! assert_eq!(lexer.next(), Some(Ok(Token::Let)));
//! assert_eq!((lexer.span(), lexer.location().line), (3..6, 2));
//! ```
//!
//! # Parsing
//!
//! With a `kind`, the tokens go into a [`TokenList`], and a [`Cursor`] reads them. See
//! [Parsers](manual::parsers).
//!
//! ```
//! # use lexgen::Lexer;
//! #[derive(Lexer)]
//! #[lexer(kind = Self, skip = " +")]
//! enum Token {
//!     #[regex("[a-z]+")]
//!     #[describe("a name")]
//!     Name,
//!     #[token("=")]
//!     Equals,
//! }
//!
//! let list = Token::lex("x y").list();
//! let mut p = list.cursor();
//! assert_eq!(p.expect(Token::Name)?.slice(), "x");
//! assert_eq!(p.expect(Token::Equals).unwrap_err().message(), "expected `=`, found a name");
//! # Ok::<(), lexgen::Error>(())
//! ```
//!
//! # Callbacks and modes
//!
//! A callback gets the [`Match`], and can make the field or change your own state. A
//! [mode](manual::modes) is a set of rules of its own, as for the inside of a string.
//!
//! ```
//! # use lexgen::Lexer;
//! #[derive(Lexer, Debug, PartialEq)]
//! #[lexer(modes(Code, Str))]
//! enum Token {
//!     #[token("'", push = Str)]
//!     #[token("'", mode = Str, pop)]
//!     Quote,
//!     #[regex("[^']+", |m| m.slice().to_uppercase(), mode = Str)]
//!     Text(String),
//! }
//!
//! assert_eq!(Token::lex("'hi'").nth(1), Some(Ok(Token::Text("HI".into()))));
//! ```
//!
//! # Streams
//!
//! The same enum lexes an `io::Read`, or [`Chunks`] that you feed it, with the same results wherever
//! the input is cut. See [Streaming](manual::streaming).
//!
//! ```
//! # use lexgen::Lexer;
//! # #[derive(Lexer, Debug, PartialEq)] #[lexer(skip = " ")] enum Token { #[regex("[0-9]+")] Int(u64) }
//! let mut lexer = Token::lex_chunks();
//! lexer.feed(b"4");
//! assert!(lexer.needs_input());
//! lexer.feed(b"2 ");
//! assert_eq!(lexer.next_token(), Some(Ok(Token::Int(42))));
//! ```
//!
//! # Features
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

#[macro_use]
mod example;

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
pub mod list;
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
/// Derives [`Lexer`](trait@Lexer) for an enum. [Attributes](manual::attributes) says what each of
/// these means.
///
/// | Where | Attribute | Means |
/// |---|---|---|
/// | On a variant | `#[token("text")]`, `#[regex("re")]` | A rule, which may go on with a callback and options |
/// | | `#[eof]`, `#[unmatched]` | The token for the end, or for text that no rule matches |
/// | | `#[trivia]` | A token that `after` and a cursor pass over |
/// | | `#[describe("a name")]` | What messages call it |
/// | On the enum | `#[lexer(...)]` | The options below |
///
/// | Options | Of a rule | Of the enum |
/// |---|---|---|
/// | What matches | `ignore_case`, `ignore_ascii_case`, `followed_by`, `not_followed_by`, `extend` | `skip`, `more`, `define`, `bytes`, `flags`, `ignore_case`, `ignore_ascii_case`, `keep_bom` |
/// | Which rule wins | `priority`, `after`, `not_after`, `when` | `ties`, `set`, `allow_shadowed` |
/// | Modes | `mode`, `push`, `pop`, `switch` | `modes`, `manual_modes` |
/// | Errors | `incomplete`, `merge` | `invalid`, `recover`, `error` |
/// | Your code | `callback` | `kind`, `extras`, `undo_peek`, `in_memory`, `lifetime`, `crate` |
/// | Speed and size | | `engine`, `deny_slow_rules` |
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
