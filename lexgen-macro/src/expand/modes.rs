//! The enum of the modes, and what each mode does at unmatched text and at the end.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Ident;
use syn::ext::IdentExt;

use super::situations::numbers;
use crate::ast::Lexer;
use crate::specials::Specials;
use crate::valid::Checked;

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

pub(super) fn specials(lexer: &Lexer, checked: &Checked) -> TokenStream {
    let rule = |entry: Option<usize>| match entry.map(Literal::usize_unsuffixed) {
        Some(rule) => quote!(__lexgen::Some(__lexgen::RuleId(#rule))),
        None => quote!(__lexgen::None),
    };
    let gated = |entry: Option<usize>| {
        let situations = entry.map_or(&[][..], |entry| &checked.plans[entry].situations);
        if !situations.contains(&false) {
            return rule(entry);
        }
        let (rule, aside) =
            (rule(entry), numbers((0..).zip(situations).filter(|it| !it.1).map(|it| it.0)));
        quote_spanned!(Span::mixed_site()=> match _rules.situation.0 { #aside => __lexgen::None, _ => #rule })
    };
    let arms = checked.specials.iter().enumerate().filter(|it| *it.1 != Specials::default()).map(|(mode, it)| {
        let (mode, eof, unmatched) = (Literal::usize_unsuffixed(mode), gated(it.eof), rule(it.unmatched));
        let merges = it.unmatched.is_some_and(|entry| lexer.entries[entry].rule.merges);
        quote!(#mode => __lexgen::Specials { eof: #eof, unmatched: #unmatched, merges: #merges },)
    });
    quote_spanned! {Span::mixed_site()=>
        #[inline]
        fn __specials((): &(), _rules: __lexgen::RuleSet) -> __lexgen::Specials {
            match _rules.mode.0 {
                #(#arms)*
                _ => __lexgen::Specials::NONE,
            }
        }
    }
}
