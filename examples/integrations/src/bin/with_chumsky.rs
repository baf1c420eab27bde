//! chumsky takes a slice of tokens with their spans, and reports errors in those spans.

use chumsky::input::ValueInput;
use chumsky::prelude::*;
use lexgen::{Lexer, Span};
use lexgen_integrations::{SAMPLE, Term, Token};

fn term<'t, 's: 't, I>() -> impl Parser<'t, I, Term<'s>, extra::Err<Simple<'t, Token<'s>, Span>>>
where
    I: ValueInput<'t, Token = Token<'s>, Span = Span>,
{
    recursive(|term| {
        let list = term.separated_by(just(Token::Comma)).collect();
        let call = select!(Token::Name(name) => name)
            .then(list.delimited_by(just(Token::Open), just(Token::Close)))
            .map(|(name, arguments)| Term::Call(name, arguments));
        select!(Token::Int(int) => Term::Int(int)).or(call)
    })
}

/// On failure, gives the span of the first mistake.
fn parse(text: &str) -> Result<Term<'_>, Span> {
    let tokens: Vec<_> =
        Token::lex(text).spanned().collect::<Result<_, _>>().map_err(|it| it.span())?;
    let input = tokens.map(text.len()..text.len(), |(token, span)| (token, span));
    term().parse(input).into_result().map_err(|errors| errors[0].span().clone())
}

fn main() {
    println!("{:?}", parse(SAMPLE));
}

#[test]
fn it_parses_and_places_both_kinds_of_error() {
    assert_eq!(parse(SAMPLE), Ok(lexgen_integrations::sample()));
    assert_eq!([parse("f(?)"), parse("f 12")], [Err(2..3), Err(2..4)]);
}
