//! LALRPOP takes an iterator of `(start, token, end)`. The grammar is in `term.lalrpop`.

use lalrpop_util::{ParseError, lalrpop_mod};
use lexgen::Lexer;
use lexgen_integrations::{SAMPLE, Term, Token};

lalrpop_mod!(term);

fn parse(text: &str) -> Result<Term<'_>, ParseError<usize, Token<'_>, lexgen::Error>> {
    let triple = |(token, span): (_, lexgen::Span)| (span.start, token, span.end);
    term::TermParser::new().parse(Token::lex(text).spanned().map(|item| item.map(triple)))
}

fn main() {
    println!("{:?}", parse(SAMPLE));
}

#[test]
fn it_parses_and_passes_on_both_kinds_of_error() {
    assert_eq!(parse(SAMPLE), Ok(lexgen_integrations::sample()));
    assert!(matches!(parse("f(?)"), Err(ParseError::User { error }) if error.span() == (2..3)));
    assert!(matches!(parse("f 12"), Err(ParseError::UnrecognizedToken { token: (2, _, 4), .. })));
}
