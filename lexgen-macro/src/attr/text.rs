//! Reads a pattern, or other text that may be put together with `concat!`.

use proc_macro2::Span;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, Lit, LitStr, Token};

const NOT_VISIBLE: &str = "a derive runs before constants and other macros are evaluated, so it \
    cannot see this text\nwrite a string literal or a `concat!` of literals; to use a part in \
    several patterns, name it with `#[lexer(define(name = \"...\"))]` and write `(?&name)`";

/// A literal. A `concat!` has been made into a string.
pub(super) struct Literal(pub(super) Lit);

/// A string literal, or a `concat!`.
pub(super) struct StringLiteral(pub(super) LitStr);

impl Parse for Literal {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(Lit) {
            return input.parse().map(Literal);
        }
        let span = input.span();
        let expression = input.parse().map_err(|_| expected(span))?;
        literal(&expression).map(Literal)
    }
}

impl Parse for StringLiteral {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        match input.parse()? {
            Literal(Lit::Str(text)) => Ok(StringLiteral(text)),
            Literal(other) => Err(syn::Error::new(other.span(), "expected string literal")),
        }
    }
}

pub(super) fn expected(span: Span) -> syn::Error {
    syn::Error::new(span, "expected the pattern, as a string literal")
}

fn literal(expression: &Expr) -> syn::Result<Lit> {
    match expression {
        Expr::Lit(it) => Ok(it.lit.clone()),
        Expr::Group(group) => literal(&group.expr),
        Expr::Macro(it)
            if it.mac.path.segments.last().is_some_and(|last| last.ident == "concat") =>
        {
            let parts = it.mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
            let text = parts.iter().map(spelling).collect::<syn::Result<String>>()?;
            Ok(Lit::Str(LitStr::new(&text, it.span())))
        }
        Expr::Macro(_) | Expr::Path(_) => Err(syn::Error::new(expression.span(), NOT_VISIBLE)),
        _ => Err(expected(expression.span())),
    }
}

fn spelling(part: &Expr) -> syn::Result<String> {
    Ok(match literal(part)? {
        Lit::Str(text) => text.value(),
        Lit::Char(char) => char.value().into(),
        Lit::Int(number) => number.base10_digits().into(),
        Lit::Float(number) => number.base10_digits().into(),
        Lit::Bool(truth) => truth.value.to_string(),
        other => return Err(syn::Error::new(other.span(), "`concat!` cannot join this literal")),
    })
}
