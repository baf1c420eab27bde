//! Reads the attributes. After a bad option, it goes on with the next.

mod code;
mod lexer;
mod logos;
mod rule;
mod text;

use lexgen_compile::{nearest, unknown_name};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Ident, LitStr, Meta, Token};

pub(crate) use lexer::{LexerOptions, TextLifetime};
pub(crate) use rule::{Action, Rule, Trigger, description, is_trivia};

use crate::errors::Errors;

/// What stands between an attribute's parentheses.
fn arguments(attribute: &Attribute) -> syn::Result<TokenStream> {
    match &attribute.meta {
        Meta::Path(_) => Ok(TokenStream::new()),
        Meta::List(list) => Ok(list.tokens.clone()),
        Meta::NameValue(it) => Err(syn::Error::new(it.eq_token.span, "expected parentheses")),
    }
}

/// Calls `read` on each item of a comma-separated list.
fn each_item(
    tokens: TokenStream,
    errors: &mut Errors,
    mut read: impl FnMut(ParseStream, &mut Errors) -> syn::Result<()>,
) {
    let list = |outer: ParseStream| {
        let input = &{
            let inside;
            syn::parenthesized!(inside in outer);
            inside
        };
        while !input.is_empty() {
            let item = read(input, errors).and_then(|()| {
                match input.is_empty() || input.peek(Token![,]) {
                    true => Ok(()),
                    false => Err(input.error("expected `,`")),
                }
            });
            errors.note(item);
            while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
                input.parse::<TokenTree>()?;
            }
        }
        Ok(())
    };
    // An item that ends too soon is reported at the closing bracket, and else at the derive.
    let last = tokens.clone().into_iter().last();
    let mut brackets = Group::new(Delimiter::Parenthesis, tokens);
    brackets.set_span(last.map_or_else(Span::call_site, |last| last.span()));
    let outcome = list.parse2(TokenTree::from(brackets).into());
    errors.note(outcome);
}

/// Reads an option's name. A slip is reported and then taken for the nearest name, so that it
/// causes no further errors.
fn option_name(
    input: ParseStream,
    known: &[&'static str],
    errors: &mut Errors,
) -> syn::Result<(&'static str, Span)> {
    let ident = input
        .call(Ident::parse_any)
        .map_err(|error| syn::Error::new(error.span(), "expected an option"))?;
    let (name, span) = (ident.to_string(), ident.span());
    if let Some(known) = known.iter().find(|known| **known == name) {
        return Ok((known, span));
    }
    if let Some(advice) = logos::advice(&name, input) {
        return Err(syn::Error::new(span, format!("`{name}` is an option of logos; {advice}")));
    }
    let message = unknown_name("option", &name, known.iter().copied());
    let meant = nearest(&name, known).ok_or_else(|| syn::Error::new(span, &message))?;
    errors.at(span, message);
    Ok((meant, span))
}

/// Reads `= "word"`, and gives what that word stands for.
fn choice<T: Copy>(input: ParseStream, choices: [(&str, T); 2]) -> syn::Result<T> {
    let word: LitStr = value(input)?;
    let chosen = choices.iter().find(|choice| choice.0 == word.value()).map(|choice| choice.1);
    let [(first, _), (second, _)] = choices;
    chosen.ok_or_else(|| {
        syn::Error::new(word.span(), format!("expected \"{first}\" or \"{second}\""))
    })
}

/// Reads `= value`.
fn value<T: Parse>(input: ParseStream) -> syn::Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

/// Reads `(...)`, and gives what is inside.
fn parenthesized(input: ParseStream) -> syn::Result<TokenStream> {
    let inside;
    syn::parenthesized!(inside in input);
    inside.parse()
}

fn set_once<T>(slot: &mut Option<T>, value: T, name: &str, span: Span) -> syn::Result<()> {
    match slot.replace(value) {
        Some(_) => Err(syn::Error::new(span, format!("`{name}` is given twice"))),
        None => Ok(()),
    }
}

fn names(tokens: TokenStream, errors: &mut Errors) -> Vec<Ident> {
    let mut names = Vec::new();
    each_item(tokens, errors, |input, _| input.parse().map(|name| names.push(name)));
    names
}
