//! The code that copies a peeked token and the extras, as far as their types allow.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Field, Lifetime};

use super::tokens::{TokenCode, bindings};
use crate::ast::Entry;

impl TokenCode<'_> {
    pub(super) fn copy_extras(&self) -> Option<TokenStream> {
        if self.lexer.options.undo_peek.as_ref().is_some_and(|undoes| !undoes.value) {
            return None;
        }
        let extras = self.generics.extras();
        Some(quote_spanned! {Span::mixed_site()=>
            #[inline]
            fn __copy_extras(_extras: &#extras) -> __lexgen::Option<#extras> {
                use __lexgen::lookup::*;
                (&__lexgen::Probe(_extras)).__lexgen_duplicate()
            }
        })
    }

    pub(super) fn duplicate(&self) -> Option<TokenStream> {
        let has_callbacks = self.lexer.entries.iter().any(Entry::has_callback);
        let body = self
            .copy(quote_spanned!(Span::mixed_site()=> self), |_| false)
            .filter(|_| has_callbacks)?;
        Some(
            quote_spanned!(Span::mixed_site()=> fn __duplicate(&self) -> __lexgen::Option<Self> { #body }),
        )
    }

    pub(super) fn detach(&self) -> Option<TokenStream> {
        let (body, owned) = (
            self.relend(quote_spanned!(Span::mixed_site()=> self))?,
            self.generics.token_for("'static"),
        );
        Some(quote_spanned! {Span::mixed_site()=>
            fn __detach(&self, _lender: __lexgen::Lender<'_, 'static>) -> __lexgen::Option<#owned> { #body }
        })
    }

    pub(super) fn attach(&self) -> Option<TokenStream> {
        let body = self.relend(quote_spanned!(Span::mixed_site()=> _token))?;
        let (text, owned) = (&self.generics.text, self.generics.token_for("'static"));
        Some(quote_spanned! {Span::mixed_site()=>
            fn __attach(_token: &#owned, _lender: __lexgen::Lender<'_, #text>) -> __lexgen::Option<Self> { #body }
        })
    }

    /// A checkpoint carries only tokens whose callbacks have reached the extras.
    fn relend(&self, token: TokenStream) -> Option<TokenStream> {
        let is_needed = self.lexer.entries.iter().any(|entry| self.reaches_extras(entry));
        let may_borrow = |field: &Field| may_name(field.ty.to_token_stream(), &self.generics.text);
        self.copy(token, may_borrow).filter(|_| is_needed)
    }

    /// Clones each field of `token`, but for those that are to borrow from `_lender`.
    fn copy(&self, token: TokenStream, is_lent: impl Fn(&Field) -> bool) -> Option<TokenStream> {
        let variants = self.lexer.variants.as_ref().filter(|it| !it.is_empty())?;
        let arms = variants.iter().map(|variant| {
            let names = bindings(variant);
            let copy = |(name, field)| match is_lent(field) {
                true => quote_spanned!(Span::mixed_site()=> (&__lexgen::Probe(#name)).__lexgen_relend(_lender)?),
                false => quote_spanned!(Span::mixed_site()=> (&__lexgen::Probe(#name)).__lexgen_duplicate()?),
            };
            let copies: Vec<_> = names.iter().zip(&variant.fields).map(copy).collect();
            let (pattern, copy) = (self.construct(variant, &names), self.construct(variant, &copies));
            quote!(#pattern => __lexgen::apart(|| __lexgen::Some(#copy)),)
        });
        Some(quote! {
            use __lexgen::lookup::*;
            match #token { #(#arms)* }
        })
    }
}

/// Whether a type names the lifetime, or `Self` or a macro, either of which may hide it.
fn may_name(ty: TokenStream, lifetime: &Lifetime) -> bool {
    let tokens: Vec<_> = ty.into_iter().collect();
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Punct(quote), TokenTree::Ident(name), ..] if quote.as_char() == '\'' => {
            *name == lifetime.ident
        }
        [TokenTree::Punct(bang), ..] => bang.as_char() == '!',
        [TokenTree::Ident(name), ..] => name == "Self",
        [TokenTree::Group(group), ..] => may_name(group.stream(), lifetime),
        _ => false,
    })
}
