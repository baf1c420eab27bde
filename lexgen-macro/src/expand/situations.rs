//! The code that finds the situation: the class of the last token, and each `when`.

use lexgen_core::nfa::TokenClass;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::at;
use super::tokens::{TokenCode, respan};
use crate::code::is_closure;

/// A pattern for these numbers.
pub(super) fn numbers(numbers: impl IntoIterator<Item = u16>) -> TokenStream {
    let numbers = numbers.into_iter().map(Literal::u16_unsuffixed);
    quote!(#(#numbers)|*)
}

impl TokenCode<'_> {
    /// The items of `Grammar` that `after` and `when` need.
    pub(super) fn classes(&self) -> Option<TokenStream> {
        let situations = self.checked.situations.as_ref().filter(|it| it.count() > 1)?;
        let (has_after, has_when) = (situations.has_classes(), situations.switches > 0);
        let (TokenClass(error), switches) = (situations.error_class, situations.switches as u8);
        let variants = self.lexer.variants.iter().flatten().enumerate();
        let arms = variants.map(|(index, variant)| {
            let class = match situations.class_of(index) {
                Some(TokenClass(class)) => quote!(__lexgen::TokenClass(#class)),
                None => quote_spanned!(Span::mixed_site()=> _last),
            };
            let name = respan(variant.ident.clone().into(), at(variant.ident.span()));
            quote!(Self::#name { .. } => #class,)
        });
        Some(quote_spanned! {Span::mixed_site()=>
            const __HAS_AFTER: ::core::primitive::bool = #has_after;
            const __HAS_WHEN: ::core::primitive::bool = #has_when;

            #[inline(always)]
            fn __error_class((): &()) -> __lexgen::TokenClass {
                __lexgen::TokenClass(#error)
            }

            fn __switches((): &()) -> ::core::primitive::u8 {
                #switches
            }

            #[inline(always)]
            fn __class(&self, (): &(), _last: __lexgen::TokenClass) -> __lexgen::TokenClass {
                match *self { #(#arms)* }
            }
        })
    }

    /// The items of `Build` that they need.
    pub(super) fn situation(&self) -> Option<TokenStream> {
        let situations = self.checked.situations.as_ref()?;
        if situations.count() == 1 {
            return None;
        }
        let (extras, shift) = (self.generics.extras(), situations.switches as u8);
        let switches = self.checked.switches.iter().zip(0u32..).map(|(when, bit)| {
            let holds = match is_closure(when) {
                true => {
                    quote_spanned!(at(when.span())=> __lexgen::holds::<#extras>(_extras, #when))
                }
                false => quote_spanned!(at(when.span())=> (#when)(&*_extras)),
            };
            quote_spanned!(Span::mixed_site()=> __lexgen::bit(#holds, #bit))
        });
        let holds = if shift == 0 { quote!(0) } else { quote!(#(#switches)|*) };
        Some(quote_spanned! {Span::mixed_site()=>
            #[inline(always)]
            fn __situation((): &(), _extras: &mut #extras, _last: __lexgen::TokenClass) -> __lexgen::Situation {
                __lexgen::Situation::of(_last, #shift, #holds)
            }

            fn __default_extras() -> __lexgen::Option<#extras> {
                use __lexgen::lookup::*;
                (&__lexgen::Probe(&::core::marker::PhantomData::<#extras>)).__lexgen_default()
            }
        })
    }
}
