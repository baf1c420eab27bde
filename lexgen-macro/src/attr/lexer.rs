//! `#[lexer(...)]` on the enum.

use lexgen_core::program::Effect;
use proc_macro2::{Span, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, LitStr, Path, Token, Type};

use super::{Rule, arguments, each_item, names, option_name, parenthesized, set_once, value};
use crate::errors::Errors;

const OPTIONS: &[&str] = &[
    "skip",
    "more",
    "define",
    "modes",
    "manual_modes",
    "bytes",
    "extras",
    "error",
    "engine",
    "allow_shadowed",
    "keep_bom",
    "crate",
];

#[derive(Default)]
pub(crate) struct LexerOptions {
    /// The `skip` and `more` rules, in order.
    pub(crate) rules: Vec<(Effect, Rule)>,
    pub(crate) defines: Vec<(Ident, LitStr)>,
    pub(crate) modes: Vec<Ident>,
    pub(crate) manual_modes: Vec<Ident>,
    pub(crate) bytes: bool,
    pub(crate) extras: Option<Type>,
    pub(crate) error: Option<Type>,
    pub(crate) simulate_only: Option<bool>,
    pub(crate) allow_shadowed: bool,
    pub(crate) keep_bom: bool,
    pub(crate) krate: Option<Path>,
    /// Some of it could not be read.
    pub(crate) doubtful: bool,
}

impl LexerOptions {
    pub(crate) fn read(attributes: &[Attribute], errors: &mut Errors) -> Self {
        let (mut options, before) = (LexerOptions::default(), errors.count());
        for attribute in attributes {
            let Some(name) = attribute.path().get_ident() else { continue };
            match name.to_string().as_str() {
                "lexer" => {
                    let tokens = errors.note(arguments(attribute)).unwrap_or_default();
                    each_item(tokens, errors, |input, errors| options.read_option(input, errors));
                }
                "logos" => {
                    errors.at(name.span(), LOGOS);
                    // What it declares still counts, which spares errors at the uses.
                    let tokens = arguments(attribute).unwrap_or_default();
                    each_item(tokens, &mut Errors::default(), |input, errors| {
                        if input.fork().parse::<Ident>().is_ok_and(|name| name == "subpattern") {
                            input.parse::<Ident>()?;
                            return options.read_define(input);
                        }
                        options.read_option(input, errors)
                    });
                }
                "token" | "regex" | "eof" | "unmatched" => {
                    errors.at(name.span(), format!("`#[{name}]` belongs on a variant"));
                }
                _ => {}
            }
        }
        options.doubtful = errors.count() > before;
        options
    }

    fn read_option(&mut self, input: ParseStream, errors: &mut Errors) -> syn::Result<()> {
        let (name, span) = option_name(input, OPTIONS, errors)?;
        match name {
            "skip" => self.read_rule(Effect::Skip, span, input, errors)?,
            "more" => self.read_rule(Effect::More, span, input, errors)?,
            "define" => {
                each_item(parenthesized(input)?, errors, |input, _| self.read_define(input))
            }
            "modes" => self.modes.extend(names(parenthesized(input)?, errors)),
            "manual_modes" => self.manual_modes.extend(names(parenthesized(input)?, errors)),
            "bytes" => self.bytes = true,
            "extras" => set_once(&mut self.extras, value(input)?, name, span)?,
            "error" if input.peek(syn::token::Paren) => {
                let message = "write `error = Type`; for a callback on text that no rule matches, \
                    add a variant with `#[unmatched(callback)]`";
                return Err(syn::Error::new(span, message));
            }
            "error" => set_once(&mut self.error, value(input)?, name, span)?,
            "engine" => {
                let engine: LitStr = value(input)?;
                if !["nfa", "table"].contains(&&*engine.value()) {
                    return Err(syn::Error::new(engine.span(), "expected \"table\" or \"nfa\""));
                }
                set_once(&mut self.simulate_only, engine.value() == "nfa", name, span)?;
            }
            "allow_shadowed" => self.allow_shadowed = true,
            "keep_bom" => self.keep_bom = true,
            _ => {
                input.parse::<Token![=]>()?;
                let path = match input.parse::<Option<LitStr>>()? {
                    Some(quoted) => quoted.parse_with(Path::parse_mod_style)?,
                    None => input.call(Path::parse_mod_style)?,
                };
                set_once(&mut self.krate, path, name, span)?;
            }
        }
        Ok(())
    }

    fn read_define(&mut self, input: ParseStream) -> syn::Result<()> {
        self.defines.push((input.call(Ident::parse_any)?.unraw(), value(input)?));
        Ok(())
    }

    fn read_rule(
        &mut self,
        effect: Effect,
        span: Span,
        input: ParseStream,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        // Without the `=`, it is how logos spells it.
        let tokens = if input.parse::<Option<Token![=]>>()?.is_some() || input.peek(syn::Lit) {
            input.parse::<TokenTree>()?.into_token_stream()
        } else if input.peek(syn::token::Paren) {
            parenthesized(input)?
        } else {
            return Err(syn::Error::new(
                span,
                "expected `= \"pattern\"` or `(\"pattern\", options)` after this",
            ));
        };
        let span = if tokens.is_empty() { span } else { tokens.span() };
        self.rules.push((effect, Rule::with_pattern(false, span, tokens, errors)));
        Ok(())
    }
}

pub(super) const LOGOS: &str = "`#[logos(...)]` is left over from logos; write `#[lexer(...)]`\n\
    `subpattern x = \"re\"` becomes `define(x = \"re\")`, and `utf8 = false` becomes `bytes`";
