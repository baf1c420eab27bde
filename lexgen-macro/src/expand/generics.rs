//! The lifetime of the text, and the token type with another in its place.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Ident, Lifetime, parse_quote};

use crate::ast::Lexer;

pub(super) struct Lifetimes<'a> {
    lexer: &'a Lexer<'a>,
    /// The enum's `'s`, or else its first lifetime, or else a new one.
    pub(super) text: Lifetime,
    /// The enum's generics, with `text` among them.
    pub(super) with_text: Generics,
    /// Nothing ties the text's lifetime down, so the type exists for every such lifetime.
    pub(super) free: bool,
}

impl<'a> Lifetimes<'a> {
    pub(super) fn new(lexer: &'a Lexer) -> Self {
        let generics = &lexer.input.generics;
        let own = || generics.lifetimes().map(|param| param.lifetime.clone());
        let mut with_text = generics.clone();
        let text = own().find(|it| it.ident == "s").or_else(|| own().next()).unwrap_or_else(|| {
            with_text.params.insert(0, parse_quote!('__text));
            parse_quote!('__text)
        });

        let (params, extras) = (&generics.params, &lexer.options.extras);
        let bounds = &generics.where_clause;
        // Its declaration is one mention.
        let mut tied = mentions(quote!(#params #bounds #extras), &text) > 1;
        tied |=
            generics.lifetimes().any(|param| param.lifetime == text && !param.bounds.is_empty());
        // `&'s T` implies the bound `T: 's`.
        let others: Vec<_> =
            params.iter().map(name_of).filter(|name| **name != text.ident).collect();
        let fields = lexer.variants.iter().flatten().flat_map(|variant| &variant.fields);
        tied |= fields
            .into_iter()
            .any(|field| implies_bound(&flatten(field.ty.to_token_stream()), &text, &others));
        Lifetimes { lexer, text, with_text, free: !tied }
    }

    /// The token type with `lifetime` for the text's, where that is free.
    pub(super) fn token_for(&self, lifetime: &str) -> TokenStream {
        let (name, lifetime) = (&self.lexer.input.ident, self.or_text(lifetime));
        let arguments = self.lexer.input.generics.params.iter().map(|param| match param {
            GenericParam::Lifetime(param) if param.lifetime == self.text => {
                lifetime.to_token_stream()
            }
            GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
            other => name_of(other).to_token_stream(),
        });
        quote!(#name<#(#arguments),*>)
    }

    pub(super) fn or_text(&self, lifetime: &str) -> Lifetime {
        if self.free { Lifetime::new(lifetime, Span::call_site()) } else { self.text.clone() }
    }
}

fn name_of(param: &GenericParam) -> &Ident {
    match param {
        GenericParam::Lifetime(param) => &param.lifetime.ident,
        GenericParam::Type(param) => &param.ident,
        GenericParam::Const(param) => &param.ident,
    }
}

/// Each token's text, those inside groups included.
fn flatten(tokens: TokenStream) -> Vec<String> {
    let words = |token| match token {
        TokenTree::Group(group) => flatten(group.stream()),
        other => vec![other.to_string()],
    };
    tokens.into_iter().flat_map(words).collect()
}

fn mentions(tokens: TokenStream, lifetime: &Lifetime) -> usize {
    flatten(tokens).windows(2).filter(|pair| pair[0] == "'" && lifetime.ident == pair[1]).count()
}

fn implies_bound(words: &[String], text: &Lifetime, others: &[&Ident]) -> bool {
    (0..words.len()).any(|at| match &words[at..] {
        [open, tick, name, rest @ ..] if tick == "'" && text.ident == name => {
            let borrows = open == "&" || at > 0 && words[at - 1] == "Cow";
            let mut referent =
                rest.iter().skip(usize::from(open != "&")).take_while(|word| *word != ",");
            borrows && referent.any(|word| others.iter().any(|other| *other == word))
        }
        _ => false,
    })
}
