//! The generics of the implementations: the text's lifetime, the token type with another in its
//! place, the lifetimes that only the extras have, and the parameters that are filled from text.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::{GenericArgument, GenericParam, Ident, Lifetime, PathArguments, Type, TypeParamBound};
use syn::{WherePredicate, parse_quote};

use crate::ast::{Lexer, bare};
use crate::attr::TextLifetime;
use crate::fields::Fill;
use crate::valid::Checked;

/// A parameter with no bounds but these cannot be `FromStr`.
const PLAIN_BOUNDS: [&str; 17] = [
    "AsRef",
    "Borrow",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Deref",
    "Display",
    "Eq",
    "From",
    "Hash",
    "Into",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Send",
    "Sync",
];

pub(super) struct Generics<'a> {
    lexer: &'a Lexer<'a>,
    /// As `lifetime` says; or else the enum's `'s`, its first lifetime, or a new one.
    pub(super) text: Lifetime,
    /// Those of the enum, with any bounds that its type for another text needs.
    pub(super) for_types: syn::Generics,
    /// The same with the text's lifetime and the extras', and the bounds for filling fields.
    pub(super) for_lexing: syn::Generics,
    /// Nothing ties the text's lifetime down, so the type exists for every such lifetime.
    free: bool,
    /// The lifetimes that the extras have and the enum does not.
    foreign: Vec<Lifetime>,
    /// The type parameters that are made from the text with `From`.
    made_with_from: Vec<&'a Ident>,
}

impl<'a> Generics<'a> {
    pub(super) fn new(lexer: &'a Lexer, checked: &Checked) -> Self {
        let (own, extras) = (&lexer.input.generics, &lexer.options.extras);
        let mut foreign = Mentions::in_extras(lexer).lifetimes;
        foreign.retain(|it| own.lifetimes().all(|param| param.lifetime != *it));
        let text = text_lifetime(lexer, &foreign);

        // Its declaration is one mention.
        let mut tied = Mentions::of(|it| it.visit_generics(own)).count(&text) > 1;
        tied |= extras.is_some() && Mentions::in_extras(lexer).lifetimes.contains(&text);
        tied |= own.lifetimes().any(|param| param.lifetime == text && !param.bounds.is_empty());
        let mut implied = Implied { text: &text, generics: own, surely: false, perhaps: vec![] };
        for field in lexer.variants.iter().flatten().flat_map(|variant| &variant.fields) {
            implied.visit_type(&field.ty);
        }
        let free = !tied && !implied.surely;

        let mut for_types = own.clone();
        for name in implied.perhaps.iter().filter(|_| free) {
            for_types.make_where_clause().predicates.push(parse_quote!(#name: 'static));
        }
        let made_with_from = made_with_from(lexer, checked);
        let for_lexing = for_types.clone();
        let mut generics =
            Generics { lexer, text, for_types, for_lexing, free, foreign, made_with_from };
        let (text, slice) = (&generics.text, generics.slice());
        let mut for_lexing = generics.with_lifetimes(generics.foreign.iter().chain([text]));
        for name in &generics.made_with_from {
            for_lexing
                .make_where_clause()
                .predicates
                .push(parse_quote!(#name: ::core::convert::From<&#text #slice>));
        }
        generics.for_lexing = for_lexing;
        generics
    }

    fn with_lifetimes<'l>(&self, lifetimes: impl Iterator<Item = &'l Lifetime>) -> syn::Generics {
        let mut generics = self.for_types.clone();
        for lifetime in lifetimes {
            if generics.lifetimes().all(|param| param.lifetime != *lifetime) {
                generics.params.insert(0, parse_quote!(#lifetime));
            }
        }
        generics
    }

    /// The generics with which tokens can be made from text of any lifetime, if there are such.
    pub(super) fn for_lending(&self) -> Option<syn::Generics> {
        let (mut generics, slice) = (self.for_types.clone(), self.slice());
        for name in &self.made_with_from {
            let bound = parse_quote!(#name: for<'__any> ::core::convert::From<&'__any #slice>);
            generics.make_where_clause().predicates.push(bound);
        }
        self.free.then_some(generics)
    }

    pub(super) fn slice(&self) -> TokenStream {
        if self.lexer.options.bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        }
    }

    pub(super) fn extras(&self) -> TokenStream {
        self.lexer.options.extras.as_ref().map_or(quote!(()), ToTokens::to_token_stream)
    }

    pub(super) fn has_foreign_extras(&self) -> bool {
        !self.foreign.is_empty()
    }

    /// The extras as `Match<Token>` has them, which can name only the enum's own lifetimes.
    pub(super) fn nameable_extras(&self) -> TokenStream {
        self.pointee()
            .map_or_else(|| made_static(self.extras(), &self.foreign), Type::to_token_stream)
    }

    /// The `T` of extras that are `&'a mut T`, where `'a` is their one foreign lifetime.
    pub(super) fn pointee(&self) -> Option<&Type> {
        let Type::Reference(reference) = bare(self.lexer.options.extras.as_ref()?) else {
            return None;
        };
        let is_foreign =
            self.foreign.len() == 1 && reference.lifetime.as_ref() == self.foreign.first();
        (is_foreign && reference.mutability.is_some() && is_sized(&reference.elem))
            .then_some(&*reference.elem)
    }

    /// Those for lexing, without the extras' lifetimes.
    pub(super) fn with_text(&self) -> syn::Generics {
        let where_clause = self.for_lexing.where_clause.clone();
        syn::Generics { where_clause, ..self.with_lifetimes([&self.text].into_iter()) }
    }

    pub(super) fn is_made_with_from(&self, ty: &Type) -> bool {
        name_of_type(ty).is_some_and(|name| self.made_with_from.contains(&name))
    }

    /// The token type with `lifetime` for the text's, where that is free.
    pub(super) fn token_for(&self, lifetime: &str) -> TokenStream {
        let (name, lifetime) =
            (&self.lexer.input.ident, Lifetime::new(lifetime, Span::call_site()));
        let arguments = self.lexer.input.generics.params.iter().map(|param| match param {
            GenericParam::Lifetime(it) if self.free && it.lifetime == self.text => {
                lifetime.to_token_stream()
            }
            GenericParam::Lifetime(it) => it.lifetime.to_token_stream(),
            GenericParam::Type(it) => it.ident.to_token_stream(),
            GenericParam::Const(it) => it.ident.to_token_stream(),
        });
        quote!(#name<#(#arguments),*>)
    }

    /// The type of a function from some text to a token.
    pub(super) fn maker(&self) -> TokenStream {
        let (text, slice, token) = (&self.text, self.slice(), self.token_for("'__lent"));
        if !self.free && self.lexer.input.generics.lifetimes().any(|it| it.lifetime == *text) {
            return quote!(fn(&#text #slice) -> #token);
        }
        quote!(for<'__lent> fn(&'__lent #slice) -> #token)
    }
}

fn text_lifetime(lexer: &Lexer, foreign: &[Lifetime]) -> Lifetime {
    let own = || lexer.input.generics.lifetimes().map(|param| &param.lifetime);
    let is_s = |lifetime: &&Lifetime| lifetime.ident == "s";
    let chosen = match &lexer.options.lifetime {
        Some(TextLifetime::Named(named)) => Some(named),
        Some(TextLifetime::None) => foreign.iter().find(is_s),
        None => own().find(is_s).or_else(|| own().next()).or_else(|| foreign.iter().find(is_s)),
    };
    chosen.cloned().unwrap_or_else(|| parse_quote!('__text))
}

fn name_of_type(ty: &Type) -> Option<&Ident> {
    match bare(ty) {
        Type::Path(it) if it.qself.is_none() => it.path.get_ident(),
        _ => None,
    }
}

fn is_sized(ty: &Type) -> bool {
    !matches!(bare(ty), Type::Slice(_) | Type::TraitObject(_))
        && name_of_type(ty).is_none_or(|it| it != "str")
}

fn made_with_from<'a>(lexer: &'a Lexer, checked: &Checked) -> Vec<&'a Ident> {
    let generics = &lexer.input.generics;
    let filled =
        || lexer.entries.iter().zip(&checked.plans).filter(|it| matches!(it.1.fill, Fill::Text));
    let fields = || filled().flat_map(|it| it.0.variant).flat_map(|variant| &variant.fields);
    let is_plain = |bound: &TypeParamBound| match bound {
        TypeParamBound::Trait(it) => it
            .path
            .segments
            .last()
            .is_some_and(|last| PLAIN_BOUNDS.iter().any(|it| last.ident == it)),
        _ => true,
    };
    let is_bounded_elsewhere = |name: &Ident| {
        generics.where_clause.iter().flat_map(|it| &it.predicates).any(
            |predicate| match predicate {
                WherePredicate::Type(it) => {
                    name_of_type(&it.bounded_ty) == Some(name) && !it.bounds.iter().all(is_plain)
                }
                _ => false,
            },
        )
    };
    let params =
        generics.type_params().filter(|it| it.bounds.iter().all(is_plain)).map(|it| &it.ident);
    let is_filled = |name: &Ident| fields().any(|field| name_of_type(&field.ty) == Some(name));
    params.filter(|name| is_filled(name) && !is_bounded_elsewhere(name)).collect()
}

fn made_static(tokens: TokenStream, lifetimes: &[Lifetime]) -> TokenStream {
    let mut after_tick = false;
    let replace = |token| {
        let is_lifetime = after_tick;
        after_tick = matches!(&token, TokenTree::Punct(it) if it.as_char() == '\'');
        match token {
            TokenTree::Ident(name)
                if is_lifetime && lifetimes.iter().any(|it| it.ident == name) =>
            {
                Ident::new("static", name.span()).into()
            }
            TokenTree::Group(group) if !lifetimes.is_empty() => {
                Group::new(group.delimiter(), made_static(group.stream(), lifetimes)).into()
            }
            other => other,
        }
    };
    tokens.into_iter().map(replace).collect()
}

/// The lifetimes that some syntax leaves free, and the names with which its paths begin.
#[derive(Default)]
struct Mentions {
    lifetimes: Vec<Lifetime>,
    names: Vec<Ident>,
    bound: Vec<Lifetime>,
}

impl Mentions {
    fn of(walk: impl FnOnce(&mut Self)) -> Self {
        let mut mentions = Mentions::default();
        walk(&mut mentions);
        mentions
    }

    fn in_extras(lexer: &Lexer) -> Self {
        Mentions::of(|it| lexer.options.extras.iter().for_each(|extras| it.visit_type(extras)))
    }

    fn count(&self, lifetime: &Lifetime) -> usize {
        self.lifetimes.iter().filter(|it| *it == lifetime).count()
    }
}

impl Visit<'_> for Mentions {
    fn visit_bound_lifetimes(&mut self, binder: &syn::BoundLifetimes) {
        self.bound.extend(Mentions::of(|it| visit::visit_bound_lifetimes(it, binder)).lifetimes);
    }

    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        if lifetime.ident != "static" && lifetime.ident != "_" && !self.bound.contains(lifetime) {
            self.lifetimes.push(lifetime.clone());
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let mut tokens = Vec::from_iter(call.tokens.clone());
        while let Some(token) = tokens.pop() {
            match (token, tokens.last()) {
                (TokenTree::Group(group), _) => tokens.extend(group.stream()),
                (TokenTree::Ident(ident), Some(TokenTree::Punct(tick)))
                    if tick.as_char() == '\'' =>
                {
                    self.visit_lifetime(&Lifetime { apostrophe: tick.span(), ident });
                }
                (TokenTree::Ident(ident), _) => self.names.push(ident),
                _ => {}
            }
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.names.extend(path.segments.first().map(|first| first.ident.clone()));
        visit::visit_path(self, path);
    }
}

/// Finds where the fields imply that another parameter outlives the text.
struct Implied<'a> {
    text: &'a Lifetime,
    generics: &'a syn::Generics,
    /// As in `&'s T`.
    surely: bool,
    /// As `T` in `Node<'s, T>`, where only that type's definition could tell.
    perhaps: Vec<Ident>,
}

impl Implied<'_> {
    fn types_among(&self, mentions: &Mentions) -> Vec<Ident> {
        let params = self.generics.type_params().map(|param| &param.ident);
        params.filter(|name| mentions.names.contains(name)).cloned().collect()
    }

    fn has_other_param(&self, mentions: &Mentions) -> bool {
        !self.types_among(mentions).is_empty()
            || mentions.lifetimes.iter().any(|it| it != self.text)
    }
}

impl Visit<'_> for Implied<'_> {
    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        let referent = Mentions::of(|it| it.visit_type(&reference.elem));
        self.surely |= match &reference.lifetime {
            Some(lifetime) if lifetime == self.text => self.has_other_param(&referent),
            Some(_) => referent.lifetimes.contains(self.text),
            None => false,
        };
        visit::visit_type_reference(self, reference);
    }

    fn visit_path_segment(&mut self, segment: &syn::PathSegment) {
        if let PathArguments::AngleBracketed(arguments) = &segment.arguments {
            let is_text = |it: &GenericArgument| matches!(it, GenericArgument::Lifetime(it) if it == self.text);
            if arguments.args.iter().any(is_text) {
                let mentions =
                    Mentions::of(|it| it.visit_angle_bracketed_generic_arguments(arguments));
                self.surely |= segment.ident == "Cow" && self.has_other_param(&mentions);
                self.perhaps.extend(self.types_among(&mentions));
            }
        }
        visit::visit_path_segment(self, segment);
    }
}
