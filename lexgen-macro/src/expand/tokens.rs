//! The code that makes a token for each rule.

use std::collections::BTreeMap;

use lexgen_core::nfa::{ModeId, RuleId};
use lexgen_core::program::{Action, Effect};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Field, Fields, Ident, Type, Variant};

use super::at;
use super::generics::Generics;
use crate::ast::{Entry, Lexer, bare, option_of};
use crate::code::{always_refuses, is_closure, may_reach_extras};
use crate::fields::{Fill, field_name};
use crate::valid::{Checked, Plan};

pub(super) struct TokenCode<'a> {
    pub(super) lexer: &'a Lexer<'a>,
    pub(super) checked: &'a Checked,
    pub(super) generics: &'a Generics<'a>,
}

impl TokenCode<'_> {
    /// A `match` on the rule, with an arm for each entry that `arm` gives code for.
    fn by_rule(
        &self,
        otherwise: TokenStream,
        arm: impl Fn(&Entry, &Plan) -> Option<TokenStream>,
    ) -> TokenStream {
        let entries = self.lexer.entries.iter().zip(&self.checked.plans).enumerate();
        let arms = entries.filter_map(|(id, (entry, plan))| {
            let (id, code) = (Literal::usize_unsuffixed(id), arm(entry, plan)?);
            Some(quote!(#id => #code,))
        });
        quote_spanned!(Span::mixed_site()=> match _rule { #(#arms)* _ => #otherwise })
    }

    /// The token of a rule that has no code to run and cannot fail.
    pub(super) fn plain_token(&self, entry: &Entry, plan: &Plan) -> Option<TokenStream> {
        let variant =
            entry.variant.filter(|_| !entry.has_callback() && plan.action == Action::Stay)?;
        match (&plan.fill, variant.fields.iter().next()) {
            (Fill::Nothing, _) => Some(self.construct(variant, &[])),
            (Fill::Text, Some(field)) if self.is_slice(&field.ty) => {
                Some(self.construct(variant, &[quote_spanned!(Span::mixed_site()=> _slice())]))
            }
            _ => None,
        }
    }

    /// Whether the type is written as a reference to the lexer's slice type, of lifetime `text`.
    fn is_slice(&self, ty: &Type) -> bool {
        let Type::Reference(reference) = bare(ty) else { return false };
        let slice = if self.lexer.options.bytes { "[u8]" } else { "str" };
        reference.mutability.is_none()
            && reference.lifetime.as_ref() == Some(&self.generics.text)
            && bare(&reference.elem).to_token_stream().to_string() == slice
    }

    /// Whether the scan and the making of its tokens come to only a few kilobytes of machine code.
    pub(super) fn is_small(&self) -> bool {
        const MAX_STATES: usize = 8;
        const MAX_RULES: usize = 8;
        let mut rules = self.lexer.entries.iter().zip(&self.checked.plans);
        self.checked.images.code.states.len() <= MAX_STATES
            && rules.len() <= MAX_RULES
            && rules.all(|(entry, plan)| {
                self.plain_token(entry, plan).is_some() || is_silent(entry, plan)
            })
    }

    /// The body of `Build::__plain_token`.
    pub(super) fn plain_tokens(&self) -> TokenStream {
        self.by_rule(quote!(__lexgen::None), |entry, plan| {
            self.plain_token(entry, plan).map(|token| quote!(__lexgen::Some(#token)))
        })
    }

    /// The tokens of the keywords, and of the rules that they beat, that have no fields and no code.
    pub(super) fn words(&self) -> BTreeMap<RuleId, TokenStream> {
        let code = &self.checked.images.code;
        let rules =
            code.lookups.iter().flat_map(|it| code.keywords_of(it).into_iter().chain([it.rule]));
        let word = |rule: RuleId| {
            let index = usize::from(rule.0);
            let (entry, plan) = (&self.lexer.entries[index], &self.checked.plans[index]);
            let token =
                self.plain_token(entry, plan).filter(|_| matches!(plan.fill, Fill::Nothing))?;
            Some((rule, token))
        };
        rules.filter_map(word).collect()
    }

    /// The body of `Build::__run`.
    pub(super) fn run(&self) -> TokenStream {
        self.by_rule(quote_spanned!(Span::mixed_site()=> __lexgen::RuleRunner::skip(_runner)), |entry, plan| {
            if self.plain_token(entry, plan).is_some() || is_silent(entry, plan) {
                return None;
            }
            let action = (plan.action != Action::Stay).then(|| action(plan.action));
            let act = action.map(|it| quote_spanned!(Span::mixed_site()=> _found.__act(#it);));
            let (groups, token) = (resolve_groups(plan), self.token(entry, plan));
            let code = self.rule_code(entry);
            Some(match &entry.rule.extend {
                None => quote_spanned! {Span::mixed_site()=>
                    __lexgen::RuleRunner::run::<__F>(_runner, __lexgen::RuleCode::#code, #[inline(always)] |_found| { #act #groups #token })
                },
                // An extended token is longer than the regex's match, so its groups are found first.
                Some(extend) => {
                    let extender = quote_spanned!(at(extend.span())=> __lexgen::extender(_found, #extend));
                    quote_spanned! {Span::mixed_site()=>
                        __lexgen::RuleRunner::extend_and_run::<__F>(_runner, __lexgen::RuleCode::#code, |_found| { #groups #extender }, |_found| { #act #token })
                    }
                }
            })
        })
    }

    /// Whether a peek may record the matches of callbacks.
    fn records_peeks(&self) -> bool {
        let options = &self.lexer.options;
        let has_after = self.checked.situations.as_ref().is_some_and(|it| it.has_classes());
        (options.extras.is_some() || !options.modes.is_empty() || has_after)
            && self.lexer.entries.iter().any(Entry::has_callback)
    }

    /// What a peek must know of a rule that has code.
    fn rule_code(&self, entry: &Entry) -> TokenStream {
        if self.reaches_extras(entry) {
            quote!(ReachesExtras)
        } else if entry.has_callback() && self.records_peeks() {
            quote!(Callback)
        } else {
            quote!(Plain)
        }
    }

    /// `Grammar::__skip_effect`, by which a peek finds its way to a recorded match again.
    pub(super) fn skip_effects(&self) -> Option<TokenStream> {
        let skip_effect = |entry: &Entry, plan: &Plan| {
            let (keeps, action) = (entry.effect == Effect::More, action(plan.action));
            (!entry.has_callback() && (keeps || entry.effect == Effect::Skip)).then(
                || quote!(__lexgen::Some(__lexgen::SkipEffect { keeps: #keeps, action: #action })),
            )
        };
        let body =
            self.records_peeks().then(|| self.by_rule(quote!(__lexgen::None), skip_effect))?;
        Some(quote_spanned! {Span::mixed_site()=>
            fn __skip_effect(__lexgen::RuleId(_rule): __lexgen::RuleId) -> __lexgen::Option<__lexgen::SkipEffect> {
                #body
            }
        })
    }

    pub(super) fn reaches_extras(&self, entry: &Entry) -> bool {
        let mut callbacks = entry.rule.callback.iter().chain(&entry.rule.extend);
        self.lexer.options.extras.is_some() && callbacks.any(may_reach_extras)
    }

    fn token(&self, entry: &Entry, plan: &Plan) -> TokenStream {
        if let Some(words) = &entry.rule.words {
            let is_incomplete = entry.rule.is_incomplete;
            return quote_spanned!(Span::mixed_site()=> __lexgen::Err(__lexgen::invalid(_found, #words, #is_incomplete)));
        }
        let (name, callback) = (entry.name(), entry.rule.callback.as_ref());
        let verdict_of = |value, callback| self.verdict_of(value, callback, entry);
        let filter = callback.map(|callback| {
            let verdict = verdict_of(None, callback);
            quote_spanned! {Span::mixed_site()=>
                if let __lexgen::Some(_token) = #verdict? {
                    return __lexgen::Ok(_token);
                }
            }
        });
        let Some(variant) = entry.variant else {
            let no_token = match entry.effect {
                Effect::More => quote_spanned!(Span::mixed_site()=> _found.__keep()),
                _ => quote!(__lexgen::NoToken),
            };
            return quote!(#filter __lexgen::Err(#no_token));
        };
        let fields = variant.fields.iter();
        let values: Vec<_> = match (&plan.fill, callback) {
            (Fill::Value, Some(callback)) => {
                let (types, names) = (fields.map(|field| &field.ty), bindings(variant));
                let (types, pattern) = match variant.fields.len() {
                    1 => (quote!(#(#types)*), quote!(#(#names)*)),
                    _ => (quote!((#(#types),*)), quote!((#(#names),*))),
                };
                let (verdict, token) =
                    (verdict_of(Some(types), callback), self.construct(variant, &names));
                return quote_spanned!(Span::mixed_site()=> let #pattern = #verdict?; __lexgen::Ok(#token));
            }
            (Fill::Token, Some(callback)) => {
                return verdict_of(Some(quote!(Self)), callback);
            }
            (Fill::Nothing, _) => vec![],
            (Fill::Text, _) => fields.map(|field| self.fill_from_text(field, &name)).collect(),
            (Fill::Groups(groups), _) => {
                let about = |field| format!("field `{}` of `{name}`", field_name(field));
                fields
                    .zip(groups)
                    .map(|(field, groups)| fill(field, about(field), groups))
                    .collect()
            }
            // The build fails anyway. This only keeps the callback and the variant in use.
            _ => {
                let values: Vec<_> =
                    fields.map(|_| quote!(__lexgen::Err(__lexgen::NoToken)?)).collect();
                let (callback, token) = (
                    callback.map(|it| self.call(it)).into_iter(),
                    self.construct(variant, &values),
                );
                return quote!(#(let _ = #callback;)* __lexgen::Ok(#token));
            }
        };
        let token = self.construct(variant, &values);
        quote!(#filter __lexgen::Ok(#token))
    }

    fn fill_from_text(&self, field: &Field, name: &str) -> TokenStream {
        if self.generics.is_made_with_from(&field.ty) {
            return quote_spanned!(Span::mixed_site()=> __lexgen::From::from(_found.slice()));
        }
        fill(field, format!("`{name}`"), &[])
    }

    /// Runs a callback and reads what it returns, for a variant that needs a `value` or none.
    fn verdict_of(
        &self,
        value: Option<TokenStream>,
        callback: &Expr,
        entry: &Entry,
    ) -> TokenStream {
        let (span, name) = (at(callback.span()), entry.name());
        let wording = match entry.variant {
            Some(_) if always_refuses(callback) => quote!(Unexpected),
            Some(variant) if variant.fields.is_empty() => quote!(Unit(#name)),
            Some(_) => quote!(Value(#name)),
            None => quote!(Unexpected),
        };
        // A wrong type is reported at the first `_`.
        let function = match value {
            Some(value) => quote_spanned!(span=> value_of::<#value, _, _, Self, _, _>),
            None => quote_spanned!(span=> unit_of::<_, _, Self, _, _>),
        };
        let (outcome, keep) = (self.call(callback), keep(span, self.lexer.options.error.as_ref()));
        quote_spanned!(span=> __lexgen::#function(#outcome, _found, __lexgen::Wording::#wording, #keep))
    }

    fn call(&self, callback: &Expr) -> TokenStream {
        let span = at(callback.span());
        let may_take_either = self.generics.has_foreign_extras() && !is_closure(callback);
        let call = Ident::new(if may_take_either { "call_function" } else { "call" }, span);
        quote_spanned!(span=> __lexgen::#call(_found, #callback))
    }

    /// The variant with these values, as an expression or a pattern.
    pub(super) fn construct(&self, variant: &Variant, values: &[TokenStream]) -> TokenStream {
        // With the derive's own span, a deprecated variant gives no warning here.
        let generated = |ident: &Ident| respan(ident.clone().into(), at(ident.span()));
        let (owner, name) = (generated(&self.lexer.input.ident), generated(&variant.ident));
        match &variant.fields {
            Fields::Unit => quote!(#owner::#name),
            Fields::Unnamed(_) => quote!(#owner::#name(#(#values),*)),
            Fields::Named(fields) => {
                let names = fields.named.iter().map(|field| &field.ident);
                quote!(#owner::#name { #(#names: #values),* })
            }
        }
    }
}

/// `Grammar::__word`. Each number gives a token, so that the compiler can make the `match` a table.
pub(super) fn word(words: &BTreeMap<RuleId, TokenStream>) -> Option<TokenStream> {
    // Only a number outside the table takes a branch, so the default is from its middle.
    let middle = words.values().nth(words.len() / 2)?;
    let (rules, tokens) =
        (words.keys().map(|rule| Literal::u16_unsuffixed(rule.0)), words.values());
    Some(quote_spanned! {Span::mixed_site()=>
        #[inline]
        fn __word(__lexgen::RuleId(_rule): __lexgen::RuleId) -> __lexgen::Option<Self> {
            __lexgen::Some(match _rule { #(#rules => #tokens,)* _ => #middle })
        }
    })
}

/// Whether a rule only drops its text.
fn is_silent(entry: &Entry, plan: &Plan) -> bool {
    entry.effect == Effect::Skip && plan.action == Action::Stay && !entry.has_callback()
}

pub(super) fn respan(mut token: proc_macro2::TokenTree, span: Span) -> proc_macro2::TokenTree {
    token.set_span(span);
    token
}

fn action(action: Action) -> TokenStream {
    match action {
        Action::Stay => quote!(__lexgen::Action::Stay),
        Action::Push(ModeId(mode)) => quote!(__lexgen::Action::Push(__lexgen::ModeId(#mode))),
        Action::Pop => quote!(__lexgen::Action::Pop),
        Action::Switch(ModeId(mode)) => quote!(__lexgen::Action::Switch(__lexgen::ModeId(#mode))),
    }
}

fn resolve_groups(plan: &Plan) -> Option<TokenStream> {
    plan.resolves_groups.then(|| quote_spanned!(Span::mixed_site()=> _found.__resolve_groups();))
}

pub(super) fn bindings(variant: &Variant) -> Vec<TokenStream> {
    let binding =
        |index| format_ident!("_field{index}", span = Span::mixed_site()).into_token_stream();
    (0..variant.fields.len()).map(binding).collect()
}

/// A closure that keeps an error as a cause, as the lexer's `error` type if that is given.
fn keep(span: Span, error: Option<&Type>) -> TokenStream {
    let keeper = quote_spanned!(span=> (&&&&&&&__lexgen::Probe(&_error)).__lexgen_keeper());
    let kept = match error {
        None => quote_spanned!(span=> __lexgen::Refusal::new(#keeper, _error)),
        Some(error) => quote_spanned! {span=>
            let _error = __lexgen::into_error::<#error, _>(_error);
            __lexgen::Refusal::own(#keeper, (&__lexgen::Probe(&_error)).__lexgen_cloner(), _error)
        },
    };
    quote_spanned! {span=>
        |_error| {
            use __lexgen::lookup::*;
            #kept
        }
    }
}

fn fill(field: &Field, about: String, groups: &[usize]) -> TokenStream {
    let span = at(field.ty.span());
    let (function, ty) = match option_of(&field.ty).filter(|_| !groups.is_empty()) {
        Some(inner) => (Ident::new("fill_optional", span), inner),
        None => (Ident::new("fill", span), &field.ty),
    };
    let keep = keep(span, None);
    quote_spanned! {span=>
        __lexgen::#function::<#ty, _, _, Self, _>(_found, __lexgen::Field { name: #about, groups: &[#(#groups),*] }, #keep)?
    }
}
