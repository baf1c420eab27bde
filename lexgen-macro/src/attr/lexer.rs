//! `#[lexer(...)]` on the enum.

use lexgen_compile::{Case, Ties};
use lexgen_core::automaton::Recovery;
use lexgen_core::program::Effect;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, Lifetime, LitBool, LitStr, Path, Token, Type};

use super::logos::LOGOS;
use super::rule::{Form, one_or_more};
use super::text::StringLiteral;
use super::{
    Rule, arguments, choice, each_item, names, option_name, parenthesized, set_once, value,
};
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
    "invalid",
    "in_memory",
    "ties",
    "recover",
    "ignore_case",
    "ignore_ascii_case",
    "flags",
    "kind",
    "lifetime",
    "deny_slow_rules",
    "undo_peek",
    "set",
];

#[derive(Default)]
pub(crate) struct LexerOptions {
    /// The `skip`, `more` and `invalid` rules, in order.
    pub(crate) rules: Vec<(Effect, Rule)>,
    pub(crate) defines: Vec<(Ident, LitStr)>,
    /// Each name, and its members.
    pub(crate) sets: Vec<(Ident, Vec<Ident>)>,
    pub(crate) modes: Vec<Mode>,
    pub(crate) manual_modes: Vec<Ident>,
    pub(crate) bytes: bool,
    pub(crate) extras: Option<Type>,
    pub(crate) error: Option<Type>,
    pub(crate) simulate_only: Option<bool>,
    pub(crate) allow_shadowed: bool,
    pub(crate) keep_bom: bool,
    pub(crate) krate: Option<Path>,
    pub(crate) in_memory: bool,
    pub(crate) ties: Option<Ties>,
    pub(crate) recovery: Option<Recovery>,
    pub(crate) case: Option<Case>,
    pub(crate) flags: Option<LitStr>,
    pub(crate) kind: Option<Ident>,
    pub(crate) lifetime: Option<TextLifetime>,
    pub(crate) deny_slow_rules: bool,
    pub(crate) undo_peek: Option<LitBool>,
    /// Some of it could not be read.
    pub(crate) doubtful: bool,
}

pub(crate) struct Mode {
    pub(crate) name: Ident,
    pub(crate) parent: Option<Ident>,
}

/// Which of the enum's lifetimes is the text's.
pub(crate) enum TextLifetime {
    None,
    Named(Lifetime),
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
                    each_item(tokens, &mut Errors::default(), |input, quiet| {
                        let name = input.fork().call(Ident::parse_any);
                        if name.is_ok_and(|name| name == "type" || name == "export_dir") {
                            // The first message does not say what becomes of these.
                            errors.note(options.read_option(input, quiet));
                            return Ok(());
                        }
                        if input.fork().parse::<Ident>().is_ok_and(|name| name == "subpattern") {
                            input.parse::<Ident>()?;
                            return options.read_define(input);
                        }
                        options.read_option(input, quiet)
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
            "invalid" => self.read_rule(Effect::Invalid, span, input, errors)?,
            "set" => each_item(parenthesized(input)?, errors, |input, errors| {
                self.sets.push((input.parse()?, one_or_more("variant", input, errors)?));
                Ok(())
            }),
            "modes" => each_item(parenthesized(input)?, errors, |input, _| self.read_mode(input)),
            "manual_modes" => self.manual_modes.extend(names(parenthesized(input)?, errors)),
            "bytes" => self.bytes = true,
            "extras" => set_once(&mut self.extras, read_type(input)?, name, span)?,
            "error" if input.peek(syn::token::Paren) => {
                let message = "write `error = Type`; for a callback on text that no rule matches, \
                    add a variant with `#[unmatched(callback)]`";
                return Err(syn::Error::new(span, message));
            }
            "error" => set_once(&mut self.error, read_type(input)?, name, span)?,
            "engine" => {
                let simulate_only = choice(input, [("table", false), ("nfa", true)])?;
                set_once(&mut self.simulate_only, simulate_only, name, span)?;
            }
            "ties" => {
                let ties = choice(input, [("specific", Ties::Specific), ("refuse", Ties::Refuse)])?;
                set_once(&mut self.ties, ties, name, span)?;
            }
            "recover" => {
                let choices = [("character", Recovery::Character), ("line", Recovery::Line)];
                set_once(&mut self.recovery, choice(input, choices)?, name, span)?;
            }
            "ignore_case" | "ignore_ascii_case" => {
                super::rule::set_case(&mut self.case, name, span)?
            }
            "flags" => set_once(&mut self.flags, value(input)?, name, span)?,
            "kind" => set_once(&mut self.kind, read_kind(input)?, name, span)?,
            "lifetime" => set_once(&mut self.lifetime, read_lifetime(input)?, name, span)?,
            "undo_peek" => set_once(&mut self.undo_peek, value(input)?, name, span)?,
            "in_memory" => self.in_memory = true,
            "deny_slow_rules" => self.deny_slow_rules = true,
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
        self.defines
            .push((input.call(Ident::parse_any)?.unraw(), value::<StringLiteral>(input)?.0));
        Ok(())
    }

    fn read_mode(&mut self, input: ParseStream) -> syn::Result<()> {
        let name = input.parse()?;
        let parent = input.parse::<Option<Token![:]>>()?.map(|_| input.parse()).transpose()?;
        self.modes.push(Mode { name, parent });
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
        let is_bare = input.parse::<Option<Token![=]>>()?.is_some() || input.peek(syn::Lit);
        let tokens = if is_bare {
            let mut tokens = TokenStream::from(input.parse::<TokenTree>()?);
            while !input.is_empty() && !input.peek(Token![,]) {
                tokens.extend([input.parse::<TokenTree>()?]);
            }
            tokens
        } else if input.peek(syn::token::Paren) {
            parenthesized(input)?
        } else {
            return Err(syn::Error::new(
                span,
                "expected `= \"pattern\"` or `(\"pattern\", options)` after this",
            ));
        };
        let span = if tokens.is_empty() { span } else { tokens.span() };
        let form = if effect == Effect::Invalid { Form::Invalid } else { Form::Regex };
        self.rules.push((effect, Rule::with_pattern(form, span, tokens, errors)));
        Ok(())
    }
}

/// A `+` could only make a trait object, which has no size.
fn read_type(input: ParseStream) -> syn::Result<syn::Type> {
    input.parse::<syn::Token![=]>()?;
    syn::Type::without_plus(input)
}

/// A name, or `Self`.
fn read_kind(input: ParseStream) -> syn::Result<Ident> {
    input.parse::<Token![=]>()?;
    if input.peek(Token![Self]) { input.call(Ident::parse_any) } else { input.parse() }
}

fn read_lifetime(input: ParseStream) -> syn::Result<TextLifetime> {
    input.parse::<Token![=]>()?;
    if let Some(lifetime) = input.parse()? {
        return Ok(TextLifetime::Named(lifetime));
    }
    let span = input.span();
    match input.parse::<Ident>() {
        Ok(word) if word == "none" => Ok(TextLifetime::None),
        _ => Err(syn::Error::new(
            span,
            "expected the text's lifetime, or `none` if no token borrows the text",
        )),
    }
}
