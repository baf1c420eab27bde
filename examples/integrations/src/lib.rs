//! The tokens that the three parsers and the diagnostics share.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(kind = Kind, skip = r"\s+")]
pub enum Token<'s> {
    #[regex("[0-9]+")]
    Int(u32),
    #[regex(r"\pL+")]
    Name(&'s str),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
}

/// What they parse: `7`, or `name(term, ...)`.
#[derive(Debug, PartialEq)]
pub enum Term<'s> {
    Int(u32),
    Call(&'s str, Vec<Term<'s>>),
}

pub const SAMPLE: &str = "max(1, now())";

/// What [`SAMPLE`] parses to.
pub fn sample() -> Term<'static> {
    Term::Call("max", vec![Term::Int(1), Term::Call("now", vec![])])
}
