//! winnow takes a `TokenSlice`. A failure's offset counts tokens, and so leads back into the list.

use lexgen::{Error, Lexer};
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

fn parse(text: &str) -> Result<Term<'_>, Error> {
    let list = Token::lex(text).list();
    let mut p = list.cursor();
    // The tokens stop at the lexer's first error, which `expected` then gives.
    let tokens: Vec<_> = std::iter::from_fn(|| p.bump().token().copied()).collect();
    match term.parse(TokenSlice::new(&tokens)) {
        Ok(term) => list.errors().first().map_or(Ok(term), |error| Err(error.clone())),
        Err(failure) => Err(list.cursor().ahead(failure.offset()).expected("a term")),
    }
}

fn main() {
    println!("{:?}", parse(SAMPLE));
}

#[test]
fn it_parses_and_places_both_kinds_of_error() {
    assert_eq!(parse(SAMPLE), Ok(lexgen_integrations::sample()));
    assert_eq!(
        parse("1 ?").unwrap_err().to_string(),
        "unexpected character `?` at line 1, column 3"
    );
    let parse = |text| parse(text).map_err(|error| error.span());
    assert_eq!([parse("f(?)"), parse("f 12"), parse("f(")], [Err(2..3), Err(2..4), Err(2..2)]);
    assert_eq!([parse(")"), parse(", 12"), parse("f(,")], [Err(0..1), Err(0..1), Err(2..3)]);
}
