//! winnow takes a `TokenSlice`. A failure's offset counts tokens, so the spans are kept beside it.

use lexgen::{Lexer, Span};
use lexgen_integrations::{SAMPLE, Term, Token};
use winnow::Parser;
use winnow::combinator::{cut_err, delimited, dispatch, empty, fail, separated};
use winnow::stream::TokenSlice;
use winnow::token::{any, literal};

fn term<'s>(tokens: &mut TokenSlice<Token<'s>>) -> winnow::ModalResult<Term<'s>> {
    let arguments = || {
        let list = separated(0.., term, literal(Token::Comma));
        cut_err(delimited(literal(Token::Open), list, literal(Token::Close)))
    };
    dispatch! {any;
        &Token::Int(int) => empty.map(|()| Term::Int(int)),
        &Token::Name(name) => arguments().map(|arguments| Term::Call(name, arguments)),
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
}
