//! A crate that gets lexgen only through another. `.ci/packages` builds it.

use strict_2024::lexing::Lexer;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(crate = strict_2024::lexing)]
enum Token {
    #[regex("[0-9]+")]
    Int(u8),
}

fn main() {
    assert_eq!(Token::lex("7").next(), Some(Ok(Token::Int(7))));
}
