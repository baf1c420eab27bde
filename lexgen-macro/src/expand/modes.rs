//! The enum of the modes, and what each mode does at unmatched text and at the end.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Ident;
use syn::ext::IdentExt;

use crate::ast::Lexer;
use crate::specials::Specials;

/// The type of the modes, its definition and its implementation.
pub(super) fn modes(lexer: &Lexer) -> (TokenStream, TokenStream, TokenStream) {
    let mut modes: Vec<&Ident> = Vec::new();
    for mode in lexer.options.modes.iter().map(|mode| &mode.name) {
        if modes.iter().all(|earlier| earlier.unraw() != mode.unraw()) {
            modes.push(mode);
        }
    }
    let Some(first) = modes.first() else { return (quote!(()), quote!(), quote!()) };
    let (visibility, token) = (&lexer.input.vis, lexer.input.ident.unraw());
    let name = format_ident!("{token}Mode", span = token.span());
    let about = format!("The modes of the lexer of `{token}`.");
    let abouts = modes.iter().map(|mode| format!("The mode `{}`.", mode.unraw()));
    let ids = (0..modes.len()).map(Literal::usize_unsuffixed);
    let definition = quote! {
        #[doc = #about]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #visibility enum #name {
            #(#[doc = #abouts] #modes,)*
        }
    };
    let implementation = quote_spanned! {Span::mixed_site()=>
        #[automatically_derived]
        impl __lexgen::Mode for #name {
            fn to_id(self) -> __lexgen::ModeId {
                __lexgen::ModeId(self as ::core::primitive::u16)
            }

            fn from_id(_id: __lexgen::ModeId) -> Self {
                match _id.0 {
                    #(#ids => #name::#modes,)*
                    _ => #name::#first,
                }
            }
        }
    };
    (name.to_token_stream(), definition, implementation)
}

pub(super) fn specials(lexer: &Lexer, specials: &[Specials]) -> TokenStream {
    let rule = |entry: Option<usize>| match entry.map(Literal::usize_unsuffixed) {
        Some(rule) => quote!(__lexgen::Some(__lexgen::RuleId(#rule))),
        None => quote!(__lexgen::None),
    };
    let arms = specials.iter().enumerate().filter(|it| *it.1 != Specials::default()).map(|(mode, it)| {
        let (mode, eof, unmatched) = (Literal::usize_unsuffixed(mode), rule(it.eof), rule(it.unmatched));
        let merges = it.unmatched.is_some_and(|entry| lexer.entries[entry].rule.merges);
        quote!(#mode => __lexgen::Specials { eof: #eof, unmatched: #unmatched, merges: #merges },)
    });
    quote_spanned! {Span::mixed_site()=>
        #[inline]
        fn __specials(_mode: __lexgen::ModeId) -> __lexgen::Specials {
            match _mode.0 {
                #(#arms)*
                _ => __lexgen::Specials::NONE,
            }
        }
    }
}
