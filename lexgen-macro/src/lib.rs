//! `#[derive(Lexer)]` for `lexgen-rs`. Depend on that crate instead.
//!
//! `attr` and `ast` read the enum, `valid` refuses what is wrong and has `lexgen-core` compile the
//! rest, and `expand` writes the implementations. No stage stops at a mistake: the code is written
//! even then, over an empty automaton, so that one build shows every mistake and nothing else.

#![forbid(unsafe_code)]

mod ast;
mod attr;
mod code;
mod derive;
mod errors;
mod expand;
mod fields;
mod gates;
mod manifest;
mod specials;
mod valid;

#[allow(missing_docs, reason = "`lexgen` documents it where it re-exports it")]
#[proc_macro_derive(
    Lexer,
    attributes(lexer, token, regex, eof, unmatched, describe, trivia, logos, error)
)]
pub fn derive_lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive::derive(input.into()).into()
}
