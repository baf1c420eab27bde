//! Programs may lean on these, so none may be lost. The test is that this file compiles.

use std::panic::{RefUnwindSafe, UnwindSafe};

use lexgen::{Checkpoint, Chunks, Error, Lexer, Match, Reader, Spanned, Tokens, dynamic};

#[derive(Lexer, Clone, PartialEq)]
#[lexer(extras = u8)]
enum Token {
    #[token("a")]
    A,
}

const fn moves<T: Send + Unpin>() {}
const fn is_shared<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

const _: () = {
    moves::<(Tokens<Token>, Spanned<Token>, Chunks<Token>, Reader<Token, &[u8]>, Match<Token>)>();
    moves::<(Tokens<dynamic::Token>, Chunks<dynamic::Token>)>();
    is_shared::<(Error, Checkpoint<Token>, lexgen::Nfa, lexgen::Trace)>();
    is_shared::<(dynamic::Rules, dynamic::Builder, dynamic::Token, dynamic::BuildError)>();
};

#[cfg(feature = "document")]
const _: () = {
    const fn is_read_by_threads<T: Send + Sync>() {}
    is_read_by_threads::<lexgen::Document<Token>>();
};
