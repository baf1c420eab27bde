//! winnow takes a `TokenSlice`. A failure's offset counts tokens, so the spans are kept beside it.

use lexgen::{Lexer, Span};
use lexgen_integrations::{SAMPLE, Term, Token};
use winnow::Parser;
use winnow::combinator::{cut_err, delimited, dispatch, fail, peek, preceded, separated};
use winnow::stream::TokenSlice;
use winnow::token::{any, literal};

fn term<'s>(tokens: &mut TokenSlice<Token<'s>>) -> winnow::ModalResult<Term<'s>> {
    let arguments = || {
        let list = separated(0.., term, literal(Token::Comma));
        cut_err(delimited(literal(Token::Open), list, literal(Token::Close)))
    };
    // The token is only peeked at, so that a failure points at it and not past it.
    dispatch! {peek(any);
        &Token::Int(int) => any.map(|_| Term::Int(int)),
        &Token::Name(name) => preceded(any, arguments()).map(|terms| Term::Call(name, terms)),
        _ => fail,
    }
    .parse_next(tokens)
}

/// On failure, gives the span of the first mistake.
fn parse(text: &str) -> Result<Term<'_>, Span> {
    let (tokens, spans): (Vec<_>, Vec<_>) =
        Token::lex(text).spanned().collect::<Result<_, _>>().map_err(|error| error.span())?;
    let span = |index: usize| spans.get(index).cloned().unwrap_or(text.len()..text.len());
    term.parse(TokenSlice::new(&tokens)).map_err(|error| span(error.offset()))
}

fn main() {
    println!("{:?}", parse(SAMPLE));
}

#[test]
fn it_parses_and_places_both_kinds_of_error() {
    assert_eq!(parse(SAMPLE), Ok(lexgen_integrations::sample()));
    assert_eq!([parse("f(?)"), parse("f 12"), parse("f(")], [Err(2..3), Err(2..4), Err(2..2)]);
    assert_eq!([parse(")"), parse(", 12"), parse("f(,")], [Err(0..1), Err(0..1), Err(2..3)]);
}
