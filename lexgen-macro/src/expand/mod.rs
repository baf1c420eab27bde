//! Writes the automaton as code and as constants, and the implementations around them.

mod blocks;
mod constants;
mod copies;
mod generics;
mod kind;
mod modes;
mod scan;
mod situations;
mod statics;
mod tokens;

use lexgen_core::program::Effect;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, parse_quote};

use crate::ast::{Entry, Lexer};
use crate::manifest;
use crate::valid::Checked;
use generics::Generics;
use tokens::{TokenCode, respan};

/// A span for generated code: errors point at `user`, and lints and local names stay apart.
fn at(user: Span) -> Span {
    Span::mixed_site().located_at(user)
}

/// What all the implementations are written from.
struct Expansion<'a> {
    lexer: &'a Lexer<'a>,
    checked: &'a Checked,
    generics: &'a Generics<'a>,
    code: TokenCode<'a>,
    /// The path of the library.
    krate: TokenStream,
    /// The enum with its arguments.
    token: TokenStream,
}

pub(crate) fn expand(lexer: &Lexer, checked: &Checked) -> TokenStream {
    let (name, generics) = (&lexer.input.ident, &Generics::new(lexer, checked));
    let arguments = lexer.input.generics.split_for_impl().1;
    let expansion = Expansion {
        lexer,
        checked,
        generics,
        code: TokenCode { lexer, checked, generics },
        krate: lexer.options.krate.as_ref().map_or_else(default_path, ToTokens::to_token_stream),
        token: quote!(#name #arguments),
    };
    let (mode, mode_enum, mode_impl) = modes::modes(lexer);
    let (kind, has_kind) = kind::kind(lexer, &generics.for_types, &expansion.krate).unzip();
    let (krate, statics) = (&expansion.krate, statics::statics(&checked.images));
    let (grammar, build, inputs) =
        (expansion.grammar(&mode), expansion.build(), expansion.inputs());
    quote_spanned! {Span::mixed_site()=>
        #mode_enum
        #kind
        const _: () = {
            use #krate::__private as __lexgen;
            #statics
            #mode_impl
            #has_kind
            #grammar
            #build
            #inputs
        };
    }
}

impl Expansion<'_> {
    fn grammar(&self, mode: &TokenStream) -> TokenStream {
        let Expansion { lexer, generics, krate, token, .. } = self;
        let (with_error, own_error) = self.own_error();
        let (params, _, bounds) = with_error.split_for_impl();
        let (slice, extras) = (generics.slice(), generics.nameable_extras());
        let (owned, maker) = (generics.token_for("'static"), generics.maker());
        let slot = |is_needed| if is_needed { quote!(__lexgen::Filled<__V>) } else { quote!(()) };
        let if_extras = slot(lexer.options.extras.is_some());
        let has_callbacks = lexer.entries.iter().any(Entry::has_callback);
        let if_callbacks = slot(has_callbacks);
        let has_more = lexer.entries.iter().any(|entry| entry.effect == Effect::More);
        let words = self.code.words();
        let scan = scan::scan(lexer, &self.checked.images.code, &words.keys().copied().collect());
        let word = tokens::word(&words);
        let (has_modes, in_memory) = (!lexer.options.modes.is_empty(), lexer.options.in_memory);
        let simulates = self.checked.images.options.needs_simulation;
        let has_unmatched = self.checked.specials.iter().any(|it| it.unmatched.is_some());
        let memo = match in_memory || has_more && !lexer.options.bytes {
            true => quote!(__lexgen::Option<__lexgen::Utf8Memo>),
            false => quote!(()),
        };
        let specials = modes::specials(lexer, self.checked);
        let is_small = self.code.is_small();
        let skip_effects = self.code.skip_effects();
        let (duplicate, detach, classes) =
            (self.code.duplicate(), self.code.detach(), self.code.classes());
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #params #krate::Grammar for #token #bounds {
                type Slice = #slice;
                type Extras = #extras;
                type Mode = #mode;
                type OwnError = #own_error;
                type Owned = #owned;
                type __Handle = ();
                type __Maker = #maker;
                type __IfExtras<__V: ::core::default::Default> = #if_extras;
                type __IfCallbacks<__V: ::core::default::Default> = #if_callbacks;
                type __Utf8Memo = #memo;
                type __Reach = __lexgen::ReachFlags<#simulates, #has_modes, #has_unmatched, #has_callbacks, false>;

                const __HAS_MORE: ::core::primitive::bool = #has_more;
                const __IN_MEMORY: ::core::primitive::bool = #in_memory;
                const __IS_SMALL: ::core::primitive::bool = #is_small;

                #[inline(always)]
                fn __automaton((): &()) -> &__lexgen::Automaton {
                    &__LEXGEN_AUTOMATON
                }

                #[inline(always)]
                fn __scan((): &(), _window: __lexgen::scan::Window<'_>, mut _at: ::core::primitive::usize, _rules: __lexgen::RuleSet) -> __lexgen::scan::Found {
                    #scan
                }

                #word
                #specials
                #skip_effects
                #classes
                #duplicate
                #detach
            }
        }
    }

    /// The generics of `Grammar`, and its `OwnError`. A public enum may have a private error type,
    /// which an associated type must not name, so a parameter stands for it.
    fn own_error(&self) -> (syn::Generics, TokenStream) {
        let mut generics = self.generics.for_types.clone();
        let Some(error) = &self.lexer.options.error else { return (generics, quote!(())) };
        generics.params.push(parse_quote!(__Error));
        let bound = parse_quote!(__lexgen::Option<#error>: __lexgen::Identity<Is = __lexgen::Option<__Error>>);
        generics.make_where_clause().predicates.push(bound);
        (generics, quote!(__Error))
    }

    fn build(&self) -> TokenStream {
        let Expansion { lexer, generics, code, krate, token, .. } = self;
        let (text, slice, extras) = (&generics.text, generics.slice(), generics.extras());
        let (params, _, bounds) = generics.for_lexing.split_for_impl();
        let (owned, notes) =
            (generics.token_for("'static"), Literal::byte_string(&self.checked.images.notes));
        let (run, run_signature) = (code.run(), self.run_signature(&extras));
        let (copy_extras, attach, situation) =
            (code.copy_extras(), code.attach(), code.situation());
        let (plain_tokens, blocks) = (code.plain_tokens(), blocks::blocks(code));
        let check_error = (lexer.options.error.as_ref()).map(
            |error| quote_spanned!(at(error.span())=> __lexgen::check_error_type::<#error>();),
        );
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #params __lexgen::Build<#text, #extras> for #token #bounds {
                #[inline(always)]
                fn __plain_token((): &(), __lexgen::RuleId(_rule): __lexgen::RuleId, _slice: impl ::core::ops::FnOnce() -> &#text #slice) -> __lexgen::Option<Self> {
                    #plain_tokens
                }

                #[inline(always)]
                #run_signature {
                    #check_error
                    #run
                }

                #blocks
                #situation
                #copy_extras
                #attach

                #[inline]
                fn __revive(_queued: __lexgen::Queued<#owned>, _text: &#text #slice) -> Self {
                    match _queued {
                        __lexgen::Queued::Ready(_token, _) => _token,
                        __lexgen::Queued::Borrowing(_make) => _make(_text),
                    }
                }
            }

            #[automatically_derived]
            impl #params #krate::Lexer<#text, #extras> for #token #bounds {
                #[inline]
                fn __for_show() -> (&'static __lexgen::Automaton, &'static [::core::primitive::u8]) {
                    (&__LEXGEN_FOR_SHOW, #notes)
                }
            }
        }
    }

    /// That of `Build::__run`, for these extras.
    fn run_signature(&self, extras: &impl ToTokens) -> TokenStream {
        let text = &self.generics.text;
        quote_spanned! {Span::mixed_site()=>
            fn __run<__F: __lexgen::ErrorForm>(
                __lexgen::RuleId(_rule): __lexgen::RuleId,
                _runner: &mut impl __lexgen::RuleRunner<#text, Self, #extras>,
            ) -> __lexgen::Step<Self, __F::Error>
        }
    }

    /// Says that streams can lend the tokens, or else that callbacks may see past their match.
    fn inputs(&self) -> TokenStream {
        let Expansion { lexer, generics, krate, token, .. } = self;
        if lexer.options.in_memory {
            return self.in_memory();
        }
        let Some(for_lending) = generics.for_lending() else { return quote!() };
        let (params, _, bounds) = for_lending.split_for_impl();
        let (lent, pointee) = (generics.token_for("'__lent"), self.build_for_pointee());
        let [long, short] =
            ["'__long", "'__short"].map(|it| syn::Lifetime::new(it, Span::call_site()));
        let [long_token, short_token] =
            [&long, &short].map(|it| quote!(<Self as #krate::Lend>::Token<#it>));
        let owned = generics.token_for("'static");
        let borrows_nothing = (owned.to_string() == lent.to_string()).then(|| {
            quote!(#[automatically_derived] impl #params __lexgen::BorrowsNothing for #token #bounds {})
        });
        quote_spanned! {Span::mixed_site()=>
            #pointee
            #borrows_nothing

            #[automatically_derived]
            impl #params #krate::Lend for #token #bounds {
                type Token<'__lent> = #lent;

                const __SAME: __lexgen::Same<#owned, #owned> = __lexgen::Same::PROOF;

                #[inline(always)]
                fn __shorten<#short, #long: #short>(_item: &#short __lexgen::Result<#long_token, #krate::Error>) -> &#short __lexgen::Result<#short_token, #krate::Error> {
                    _item
                }

                #[inline(always)]
                fn __shorten_owned<#short, #long: #short>(_token: #long_token) -> #short_token {
                    _token
                }
            }
        }
    }

    /// Where `Grammar::Extras` is what the real extras point to, `Lend` needs tokens to be made
    /// from that too.
    fn build_for_pointee(&self) -> Option<TokenStream> {
        let Expansion { generics, token, .. } = self;
        let (pointee, with_text) = (generics.pointee()?, generics.with_text());
        let (params, _, bounds) = with_text.split_for_impl();
        let (text, slice, owned) =
            (&generics.text, generics.slice(), generics.token_for("'static"));
        let run_signature = self.run_signature(&pointee);
        let real = quote!(<Self as __lexgen::Build<#text, &mut #pointee>>);
        Some(quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #params __lexgen::Build<#text, #pointee> for #token #bounds {
                fn __plain_token((): &(), _rule: __lexgen::RuleId, _slice: impl ::core::ops::FnOnce() -> &#text #slice) -> __lexgen::Option<Self> {
                    #real::__plain_token(&(), _rule, _slice)
                }

                #run_signature {
                    __lexgen::RuleRunner::by_reference(_runner, |_runner| #real::__run::<__F>(__lexgen::RuleId(_rule), _runner))
                }

                fn __situation((): &(), mut _extras: &mut #pointee, _last: __lexgen::TokenClass) -> __lexgen::Situation {
                    #real::__situation(&(), &mut _extras, _last)
                }

                fn __revive(_queued: __lexgen::Queued<#owned>, _text: &#text #slice) -> Self {
                    #real::__revive(_queued, _text)
                }
            }
        })
    }

    /// The two functions hide the trait's, so that a call is refused before any code is generated.
    fn in_memory(&self) -> TokenStream {
        let Expansion { lexer, krate, token, .. } = self;
        let (params, _, bounds) = self.generics.for_types.split_for_impl();
        // With the user's span, they would count as the user's dead code inside a macro of theirs.
        let visibility = lexer.input.vis.to_token_stream().into_iter();
        let visibility: TokenStream = visibility.map(|it| respan(it, Span::call_site())).collect();
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #params #krate::InMemory for #token #bounds {}

            impl #params #token #bounds {
                #[doc(hidden)]
                #visibility fn lex_reader<__R>(_: __R) -> #krate::Chunks<Self> where for<'__any> Self: #krate::Lend {
                    ::core::unreachable!()
                }

                #[doc(hidden)]
                #visibility fn lex_chunks() -> #krate::Chunks<Self> where for<'__any> Self: #krate::Lend {
                    ::core::unreachable!()
                }
            }
        }
    }
}

fn default_path() -> TokenStream {
    // Written raw, it may be a keyword of some edition.
    let renamed = manifest::renamed().and_then(|name| syn::parse_str(&format!("r#{name}")).ok());
    let name: Ident = renamed.unwrap_or_else(|| format_ident!("lexgen"));
    quote!(::#name)
}
