//! The enum without fields that `kind = Kind` asks for, and what `kind = Self` gives the enum itself.

use lexgen_compile::Source;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Variant;
use syn::ext::IdentExt;

use super::at;
use crate::ast::Lexer;
use crate::attr::{Trigger, is_trivia};

/// The kinds, and apart from them the implementation of `HasKind`.
pub(super) fn kind(
    lexer: &Lexer,
    generics: &syn::Generics,
    krate: &TokenStream,
) -> Option<(TokenStream, TokenStream)> {
    let (kind, variants) = (lexer.options.kind.as_ref()?, lexer.variants.as_ref()?);
    let (visibility, token, count) = (&lexer.input.vis, &lexer.input.ident, variants.len());
    let (params, arguments, bounds) = lexer.input.generics.split_for_impl();
    let is_own_kind = kind == "Self";
    if is_own_kind && variants.iter().any(|variant| !variant.fields.is_empty()) {
        return None;
    }
    // With the derive's own span, a deprecated variant gives no warning here.
    let name = |variant: &&Variant| {
        let mut name = variant.ident.clone();
        name.set_span(at(name.span()));
        name
    };
    let names: Vec<_> = variants.iter().map(name).collect();
    let triggers = triggers(lexer, variants);
    let literals: Vec<_> = triggers.iter().map(|triggers| only_literal(triggers)).collect();
    let namings =
        triggers.iter().zip(&literals).zip(&lexer.descriptions).map(
            |((triggers, literal), words)| naming(triggers, literal.is_some() || words.is_some()),
        );
    let words = variants.iter().zip(&literals).zip(&lexer.descriptions).map(
        |((variant, literal), words)| {
            let quoted = literal.as_ref().map(|text| format!("`{}`", printable(text)));
            words.clone().or(quoted).unwrap_or_else(|| variant.ident.unraw().to_string())
        },
    );
    let literals = literals.iter().map(|literal| match literal {
        Some(text) => quote!(::core::option::Option::Some(#text)),
        None => quote!(::core::option::Option::None),
    });
    let about = format!("The variants of `{}`, without their fields.", token.unraw());
    let abouts = variants.iter().map(|variant| format!("The variant `{}`.", variant.ident.unraw()));
    let definition = (!is_own_kind).then(|| quote_spanned! {Span::mixed_site()=>
        #[doc = #about]
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq,
            ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash
        )]
        #visibility enum #kind {
            #(#[doc = #abouts] #names,)*
        }
    });
    let (kind_params, kind_bounds) =
        if is_own_kind { (Some(&params), bounds) } else { (None, None) };
    let kind_type = if is_own_kind { quote!(#token #arguments) } else { quote!(#kind) };
    let kinds = quote_spanned! {Span::mixed_site()=>
        #definition

        impl #kind_params #kind_type #kind_bounds {
            /// Every kind, in the order of the variants.
            #visibility const ALL: [Self; #count] = [#(Self::#names {}),*];

            /// The text of the variant's rule, if it has just one and that is a `#[token]`.
            #[must_use]
            #visibility const fn literal(self) -> ::core::option::Option<&'static ::core::primitive::str> {
                match self { #(Self::#names { .. } => #literals,)* }
            }
        }

        #[automatically_derived]
        impl #kind_params ::core::fmt::Display for #kind_type #kind_bounds {
            fn fmt(&self, _out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let _words = |_kind: &Self| -> &::core::primitive::str { match *_kind { #(Self::#names { .. } => #words,)* } };
                _out.pad(_words(self))
            }
        }

        impl #params #token #arguments #bounds {
            /// Which variant this is.
            #[inline]
            #[must_use]
            #visibility const fn kind(&self) -> #kind {
                match *self { #(Self::#names { .. } => #kind::#names {},)* }
            }
        }
    };
    let trivia = variants.iter().filter(|variant| is_trivia(&variant.attrs)).map(name);
    let (params, _, bounds) = generics.split_for_impl();
    let keeps_bom = lexer.options.keep_bom;
    let has_kind = quote_spanned! {Span::mixed_site()=>
        #[automatically_derived]
        impl #params #krate::HasKind for #token #arguments #bounds {
            type Kind = #kind;

            const __KEEPS_BOM: ::core::primitive::bool = #keeps_bom;

            fn __naming(_kind: &#kind) -> #krate::__private::Naming {
                match *_kind { #(#kind::#names { .. } => #krate::__private::Naming::#namings,)* }
            }

            #[inline]
            fn kind(&self) -> #kind {
                Self::kind(self)
            }

            #[inline]
            fn __is_trivia(&self) -> ::core::primitive::bool {
                false #(|| ::core::matches!(self, Self::#trivia { .. }))*
            }
        }
    };
    Some((kinds, has_kind))
}

/// The triggers of each variant's rules.
fn triggers<'a>(lexer: &'a Lexer, variants: &[&Variant]) -> Vec<Vec<&'a Trigger>> {
    let mut by_variant = std::collections::HashMap::<_, Vec<_>>::new();
    for entry in &lexer.entries {
        by_variant.entry(entry.variant.map(|it| &it.ident)).or_default().push(&entry.rule.trigger);
    }
    variants.iter().map(|it| by_variant.remove(&Some(&it.ident)).unwrap_or_default()).collect()
}

fn literal_of(trigger: &Trigger) -> Option<&[u8]> {
    match trigger {
        Trigger::Pattern(Some(Source::Literal(bytes))) => Some(bytes),
        _ => None,
    }
}

/// The text of a variant's only rule, if that is a literal in UTF-8.
fn only_literal(triggers: &[&Trigger]) -> Option<String> {
    let first = literal_of(triggers.first()?)?;
    // The same literal may stand several times, for several modes.
    let is_alone = triggers.iter().all(|other| literal_of(other) == Some(first));
    String::from_utf8(first.to_vec()).ok().filter(|_| is_alone)
}

/// A variant of the library's `Naming`.
fn naming(triggers: &[&Trigger], is_displayed: bool) -> TokenStream {
    if is_displayed {
        quote!(Displayed)
    } else if let Some(literal) = triggers.iter().find_map(|trigger| literal_of(trigger)) {
        let literal = proc_macro2::Literal::byte_string(literal);
        quote!(Literal(#literal))
    } else if !triggers.is_empty() && triggers.iter().all(|it| matches!(it, Trigger::Eof)) {
        quote!(Eof)
    } else {
        quote!(Unnamed)
    }
}

fn printable(text: &str) -> String {
    let show =
        |char: char| if char.is_control() { char.escape_debug().to_string() } else { char.into() };
    text.chars().map(show).collect()
}
