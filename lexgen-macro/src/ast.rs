//! The enum, as the later stages see it.

use lexgen_core::program::Effect;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, GenericArgument, PathArguments, Type, Variant};

use crate::attr::{LexerOptions, Rule, TextLifetime, Trigger, description};
use crate::errors::Errors;

pub(crate) struct Lexer<'a> {
    pub(crate) input: &'a DeriveInput,
    /// Its `rules` have moved to the entries.
    pub(crate) options: LexerOptions,
    /// `None` if the type is no enum.
    pub(crate) variants: Option<Vec<&'a Variant>>,
    /// An entry's index is its rule's id. The variants' patterns come first, then the enum's, then
    /// the entries without a pattern, which the automaton does not know.
    pub(crate) entries: Vec<Entry<'a>>,
    /// For each variant.
    pub(crate) descriptions: Vec<Option<String>>,
}

/// A rule and what it makes.
pub(crate) struct Entry<'a> {
    pub(crate) rule: Rule,
    pub(crate) effect: Effect,
    /// `None` for `skip`, `more` and `invalid`.
    pub(crate) variant: Option<&'a Variant>,
    /// The variant's `#[describe]`.
    pub(crate) description: Option<String>,
}

impl<'a> Lexer<'a> {
    pub(crate) fn read(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let mut options = LexerOptions::read(&input.attrs, errors);
        let variants: Option<Vec<_>> = match &input.data {
            Data::Enum(data) => Some(data.variants.iter().collect()),
            _ => errors.note(Err(syn::Error::new(
                input.ident.span(),
                "`Lexer` can only be derived for an enum",
            ))),
        };
        // Without a `kind`, one that cannot be read may be another derive's.
        let mut ignored = Errors::default();
        let unread = if options.kind.is_some() { &mut *errors } else { &mut ignored };
        let descriptions: Vec<_> =
            variants.iter().flatten().map(|variant| description(&variant.attrs, unread)).collect();
        let mut entries = Vec::new();
        for (&variant, description) in variants.iter().flatten().zip(&descriptions) {
            let rules = variant.attrs.iter().filter_map(|attribute| Rule::read(attribute, errors));
            entries.extend(rules.map(|rule| Entry {
                rule,
                effect: Effect::Token,
                variant: Some(variant),
                description: description.clone(),
            }));
            let on_fields = variant.fields.iter().flat_map(|field| &field.attrs);
            for rule in on_fields.filter_map(|it| Rule::read(it, errors)).collect::<Vec<_>>() {
                errors.at(rule.span, "a rule belongs on the variant, not on its field");
            }
        }
        entries.extend(options.rules.drain(..).map(|(effect, rule)| Entry {
            rule,
            effect,
            variant: None,
            description: None,
        }));
        entries.sort_by_key(|entry| !entry.has_pattern());
        if let Some(kind) = options.kind.as_ref().filter(|kind| *kind == "Self") {
            if let Some(variant) = variants.iter().flatten().find(|it| !it.fields.is_empty()) {
                let message = format!(
                    "`{}` has a field, so the enum cannot be its own kind; write `kind = Kind`",
                    variant.ident.unraw()
                );
                errors.at(kind.span(), message);
            }
        }
        if let Some(TextLifetime::Named(named)) = &options.lifetime {
            if input.generics.lifetimes().all(|param| param.lifetime != *named) {
                errors.at(named.span(), format!("the enum has no lifetime `{named}`"));
                options.lifetime = None;
            }
        }
        Lexer { input, options, variants, entries, descriptions }
    }
}

impl Entry<'_> {
    pub(crate) fn has_pattern(&self) -> bool {
        matches!(self.rule.trigger, Trigger::Pattern(_))
    }

    pub(crate) fn has_callback(&self) -> bool {
        self.rule.callback.is_some() || self.rule.extend.is_some()
    }

    pub(crate) fn name(&self) -> String {
        match (self.variant, self.effect) {
            (Some(variant), _) => variant.ident.unraw().to_string(),
            (None, Effect::More) => "more".into(),
            (None, Effect::Invalid) => "invalid".into(),
            (None, _) => "skip".into(),
        }
    }
}

/// A type without the parentheses, visible or left by a macro, around it.
pub(crate) fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        other => other,
    }
}

/// The `T` of a type that is written `Option<T>`.
pub(crate) fn option_of(ty: &Type) -> Option<&Type> {
    let Type::Path(path) = bare(ty) else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == "Option")?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}
