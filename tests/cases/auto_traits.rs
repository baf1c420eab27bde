//! Programs may lean on these, so none may be lost. The test is that this file compiles.

use std::panic::{RefUnwindSafe, UnwindSafe};

use lexgen::{
    Checkpoint, Chunks, Error, Lexer, Match, Reader, Spanned, Tokens, WithOwnErrors, dynamic,
};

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
    moves::<WithOwnErrors<Token>>();
    moves::<(Tokens<dynamic::Token>, Chunks<dynamic::Token>)>();
    is_shared::<(Error, Checkpoint<Token>, lexgen::Nfa, lexgen::Trace)>();
    is_shared::<(lexgen::TokenList<Token>, lexgen::list::OwnedList<Token>, lexgen::Cursor<Token>)>(
    );
    is_shared::<(lexgen::Dfa, lexgen::DfaError, lexgen::Difference)>();
    is_shared::<(dynamic::Rules, dynamic::Builder, dynamic::Token, dynamic::BuildError)>();
};

#[cfg(feature = "document")]
const _: () = {
    const fn is_read_by_threads<T: Send + Sync>() {}
    is_read_by_threads::<lexgen::Document<Token>>();
};

#[derive(Lexer)]
#[allow(dead_code, reason = "the functions that use it only have to compile")]
enum Generic<S> {
    #[regex("[a-z]+")]
    Word(S),
}

/// A lexer's drop does not use the text, and a match is covariant in its lifetimes.
const _: () = {
    fn _give_away(text: String) -> String {
        let mut lexer = Generic::<&str>::lex(&text);
        let _ = matches!(lexer.next(), Some(Ok(Generic::Word(_word))));
        text
    }

    fn _shorten_cursor<'a>(p: lexgen::Cursor<'a, '_, Token>) -> lexgen::Cursor<'a, 'a, Token> {
        p
    }

    fn _shorten<'a>(found: &'a Match<'_, '_, Token>) -> &'a Match<'a, 'a, Token> {
        found
    }
};
