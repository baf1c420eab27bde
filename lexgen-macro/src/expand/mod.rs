//! Writes the automaton's images as constants, and the implementations around them.

mod generics;
mod tokens;

use lexgen_core::compile::Images;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Ident;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use crate::ast::Lexer;
use crate::manifest;
use crate::valid::Checked;
use generics::Lifetimes;
use tokens::TokenCode;

/// A span for generated code: errors point at `user`, and lints and local names stay apart.
fn at(user: Span) -> Span {
    Span::mixed_site().located_at(user)
}

pub(crate) fn expand(lexer: &Lexer, checked: &Checked) -> TokenStream {
    let (input, options) = (lexer.input, &lexer.options);
    let (name, lifetimes) = (&input.ident, Lifetimes::new(lexer));
    let krate = options.krate.as_ref().map_or_else(default_path, ToTokens::to_token_stream);
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let (text, (with_text, ..)) = (&lifetimes.text, lifetimes.with_text.split_for_impl());

    let slice = if options.bytes {
        quote!([::core::primitive::u8])
    } else {
        quote!(::core::primitive::str)
    };
    let extras = options.extras.as_ref().map_or(quote!(()), ToTokens::to_token_stream);
    let (mode, mode_enum, mode_impl) = modes(lexer);
    let (owned, lent) = (lifetimes.token_for("'static"), lifetimes.token_for("'__lent"));
    let (lifetime, binder) =
        (lifetimes.or_text("'__lent"), lifetimes.free.then(|| quote!(for<'__lent>)));
    let lend = lifetimes.free.then(|| {
        quote! {
            #[automatically_derived]
            impl #generics #krate::Lend for #name #arguments #bounds {
                type Token<'__lent> = #lent;
            }
        }
    });
    let check_error = options
        .error
        .as_ref()
        .map(|error| quote_spanned!(at(error.span())=> __lexgen::check_error_type::<#error>();));

    let statics = statics(lexer, checked.images.as_ref());
    let notes = Literal::byte_string(checked.images.as_ref().map_or(&[], |images| &images.notes));
    let specials = specials(checked);
    let code = TokenCode { lexer, checked, text };
    let (plain, build, extender, duplicate) =
        (code.plain(), code.build(), code.extender(), code.duplicate());

    quote_spanned! {Span::mixed_site()=>
        #mode_enum
        const _: () = {
            use #krate::__private as __lexgen;
            #statics
            #mode_impl
            #lend

            #[automatically_derived]
            impl #generics #krate::Grammar for #name #arguments #bounds {
                type Slice = #slice;
                type Extras = #extras;
                type Mode = #mode;
                type Owned = #owned;
                type __Handle = &'static __lexgen::Automaton;
                type __Maker = #binder fn(&#lifetime #slice) -> #lent;

                #specials
                #duplicate
            }

            #[automatically_derived]
            impl #with_text __lexgen::Build<#text> for #name #arguments #bounds {
                #[inline(always)]
                fn __plain(_rule: __lexgen::RuleId, _text: impl __lexgen::FnOnce() -> &#text #slice) -> __lexgen::Option<Self> {
                    #plain
                }

                #[inline]
                fn __build(_rule: __lexgen::RuleId, _found: &mut #krate::Match<'_, #text, Self>) -> __lexgen::Result<Self, __lexgen::NoToken> {
                    #check_error
                    #build
                }

                #[inline]
                fn __extender(_rule: __lexgen::RuleId, _found: &mut #krate::Match<'_, #text, Self>) -> __lexgen::Option<__lexgen::Extender> {
                    #extender
                }

                #[inline]
                fn __revive(_queued: __lexgen::Queued<#owned>, _text: &#text #slice) -> Self {
                    match _queued {
                        __lexgen::Queued::Ready(_token, _) => _token,
                        __lexgen::Queued::Borrowing(_make) => _make(_text),
                    }
                }
            }

            #[automatically_derived]
            impl #with_text #krate::Lexer<#text> for #name #arguments #bounds {
                #[inline]
                fn __automaton() -> &'static __lexgen::Automaton {
                    &__LEXGEN_AUTOMATON
                }

                #[inline]
                fn __notes() -> &'static [::core::primitive::u8] {
                    #notes
                }
            }
        };
    }
}

fn default_path() -> TokenStream {
    let renamed = manifest::renamed().and_then(|name| syn::parse_str::<Ident>(&name).ok());
    let name = renamed.unwrap_or_else(|| format_ident!("lexgen"));
    quote!(::#name)
}

fn statics(lexer: &Lexer, images: Option<&Images>) -> TokenStream {
    let program = Literal::byte_string(images.map_or(&[], |images| &images.program));
    let (binary, keep_bom) = (lexer.options.bytes, lexer.options.keep_bom);
    let table = match images.and_then(|images| images.table.as_ref()) {
        None => quote!(__lexgen::TableSource::None),
        Some(table) => {
            let (image, words) = (Literal::byte_string(&table.image), table.words);
            quote!({
                static ROWS: __lexgen::StaticStore<[::core::primitive::u16; #words]> = __lexgen::StaticStore::zeroed();
                __lexgen::TableSource::Static(#image, &ROWS)
            })
        }
    };
    quote_spanned! {Span::mixed_site()=>
        static __LEXGEN_AUTOMATON: __lexgen::Automaton = __lexgen::Automaton::new(#program, #table, #binary, #keep_bom);
    }
}

/// The type of the modes, its definition and its implementation.
fn modes(lexer: &Lexer) -> (TokenStream, TokenStream, TokenStream) {
    let mut modes: Vec<&Ident> = Vec::new();
    for mode in &lexer.options.modes {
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

fn specials(checked: &Checked) -> TokenStream {
    let arms = checked.specials.iter().enumerate().filter(|(_, rules)| **rules != [None; 2]).map(
        |(mode, rules)| {
            let [eof, unmatched] = rules.map(|rule| match rule.map(Literal::usize_unsuffixed) {
                Some(rule) => quote!(__lexgen::Some(__lexgen::RuleId(#rule))),
                None => quote!(__lexgen::None),
            });
            let mode = Literal::usize_unsuffixed(mode);
            quote!(#mode => __lexgen::Specials { eof: #eof, unmatched: #unmatched },)
        },
    );
    quote_spanned! {Span::mixed_site()=>
        fn __specials(_mode: __lexgen::ModeId) -> __lexgen::Specials {
            match _mode.0 {
                #(#arms)*
                _ => __lexgen::Specials { eof: __lexgen::None, unmatched: __lexgen::None },
            }
        }
    }
}
