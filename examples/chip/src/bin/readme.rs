//! The README's lexer, on good text and bad.

#![no_std]
#![no_main]

use lexgen::{ErrorKind, Lexer};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = r"\s+")]
enum Token<'s> {
    #[token("let")]
    Let,
    #[token("=")]
    Equals,
    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")]
    Name(&'s str),
    #[regex("[0-9]+")]
    Int(u64),
}

fn lex(rounds: usize) {
    for _ in 0..rounds {
        let tokens = [Token::Let, Token::Name("größe"), Token::Equals, Token::Int(42)];
        assert!(Token::lex("let größe = 42").eq(tokens.map(Ok)));
        let errors = Token::lex_bytes(b"a? \xE2\x82\xAC b\xE2\x82\xAC \xFF 99999999999999999999");
        let stray = ErrorKind::UnexpectedCharacter;
        let kinds = [stray, stray, stray, ErrorKind::InvalidUtf8, ErrorKind::Conversion];
        assert!(errors.filter_map(Result::err).map(|error| error.kind()).eq(kinds));
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    lexgen_chip::run(lex)
}
