//! `#[token]`, `#[regex]`, `#[eof]` and `#[unmatched]` on a variant, and the enum's own rules.

use lexgen_core::compile::{Source, nearest};
use proc_macro2::{Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Expr, Ident, Lit, LitInt, LitStr, Token};

use super::lexer::LOGOS;
use super::{arguments, each_item, names, option_name, set_once, value};
use crate::errors::Errors;

const OPTIONS: &[&str] = &[
    "priority",
    "ignore_case",
    "followed_by",
    "not_followed_by",
    "mode",
    "push",
    "pop",
    "switch",
    "extend",
    "callback",
];
const SPECIAL_OPTIONS: &[&str] = &["mode", "callback"];

pub(crate) struct Rule {
    pub(crate) trigger: Trigger,
    /// The pattern's, or else the attribute's name's.
    pub(crate) span: Span,
    pub(crate) callback: Option<Expr>,
    pub(crate) extend: Option<Expr>,
    pub(crate) priority: Option<i64>,
    pub(crate) ignore_case: bool,
    /// Each with whether it is negated.
    pub(crate) lookaheads: Vec<(LitStr, bool)>,
    pub(crate) modes: Vec<Ident>,
    pub(crate) action: Option<Action>,
    /// Some of it could not be read.
    pub(crate) doubtful: bool,
}

pub(crate) enum Trigger {
    /// `None` if the pattern could not be read.
    Pattern(Option<Source>),
    Eof,
    Unmatched,
}

pub(crate) enum Action {
    Push(Ident),
    Pop,
    Switch(Ident),
}

impl Rule {
    /// `None` for an attribute that is no rule.
    pub(crate) fn read(attribute: &Attribute, errors: &mut Errors) -> Option<Rule> {
        let ident = attribute.path().get_ident()?;
        let (name, span) = (ident.to_string(), ident.span());
        match &*name {
            "token" | "regex" | "eof" | "unmatched" => {}
            "lexer" => {
                return errors.note(Err(syn::Error::new(span, "`#[lexer]` belongs on the enum")));
            }
            "logos" => return errors.note(Err(syn::Error::new(span, LOGOS))),
            _ => return None,
        }
        let tokens = errors.note(arguments(attribute))?;
        Some(match &*name {
            "eof" => Rule::special(Trigger::Eof, span, tokens, errors),
            "unmatched" => Rule::special(Trigger::Unmatched, span, tokens, errors),
            _ => Rule::with_pattern(name == "token", span, tokens, errors),
        })
    }

    pub(super) fn with_pattern(
        literal: bool,
        span: Span,
        tokens: TokenStream,
        errors: &mut Errors,
    ) -> Rule {
        let (mut rule, before, mut place) =
            (Rule::new(Trigger::Pattern(None), span), errors.count(), 0);
        each_item(tokens, errors, |input, errors| {
            place += 1;
            match place {
                1 => rule.read_pattern(literal, input),
                _ => rule.read_option(place == 2, OPTIONS, input, errors),
            }
        });
        if place == 0 {
            errors.at(span, "expected a pattern, as in `(\"...\")`");
        }
        Rule { doubtful: errors.count() > before, ..rule }
    }

    fn special(trigger: Trigger, span: Span, tokens: TokenStream, errors: &mut Errors) -> Rule {
        let (mut rule, before, mut first) = (Rule::new(trigger, span), errors.count(), true);
        each_item(tokens, errors, |input, errors| {
            rule.read_option(std::mem::take(&mut first), SPECIAL_OPTIONS, input, errors)
        });
        Rule { doubtful: errors.count() > before, ..rule }
    }

    fn new(trigger: Trigger, span: Span) -> Rule {
        Rule {
            trigger,
            span,
            callback: None,
            extend: None,
            priority: None,
            ignore_case: false,
            lookaheads: Vec::new(),
            modes: Vec::new(),
            action: None,
            doubtful: false,
        }
    }

    fn read_pattern(&mut self, literal: bool, input: ParseStream) -> syn::Result<()> {
        let expected = |span| syn::Error::new(span, "expected the pattern, as a string literal");
        let pattern: Lit = input.parse().map_err(|error| expected(error.span()))?;
        let source = match &pattern {
            Lit::Str(text) if literal => Source::Literal(text.value().into()),
            Lit::Char(char) if literal => Source::Literal(char.value().to_string().into()),
            Lit::ByteStr(bytes) if literal => Source::Literal(bytes.value()),
            Lit::Byte(byte) if literal => Source::Literal(vec![byte.value()]),
            Lit::Str(regex) => Source::Regex(regex.value()),
            Lit::ByteStr(regex) => Source::Regex(byte_regex(&regex.value())),
            other => return Err(expected(other.span())),
        };
        (self.trigger, self.span) = (Trigger::Pattern(Some(source)), pattern.span());
        Ok(())
    }

    fn read_option(
        &mut self,
        may_be_callback: bool,
        known: &[&'static str],
        input: ParseStream,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        if !is_option(input) {
            let span = input.span();
            let callback = input.parse::<Expr>()?;
            if !may_be_callback {
                return Err(syn::Error::new(span, "a callback comes before the options"));
            }
            return set_once(&mut self.callback, callback, "callback", span);
        }
        let (name, span) = option_name(input, known, errors)?;
        let action = match name {
            "push" => Action::Push(value(input)?),
            "switch" => Action::Switch(value(input)?),
            "pop" => Action::Pop,
            "priority" => return set_once(&mut self.priority, priority(input)?, name, span),
            "extend" => return set_once(&mut self.extend, value(input)?, name, span),
            "callback" => return set_once(&mut self.callback, value(input)?, name, span),
            _ => return self.read_repeatable(name, input, errors),
        };
        match self.action.replace(action) {
            Some(_) => {
                Err(syn::Error::new(span, "a rule takes only one of `push`, `pop` and `switch`"))
            }
            None => Ok(()),
        }
    }

    fn read_repeatable(
        &mut self,
        name: &str,
        input: ParseStream,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        match name {
            "ignore_case" => self.ignore_case = true,
            "mode" if input.peek2(syn::token::Bracket) => {
                input.parse::<Token![=]>()?;
                let inside;
                let brackets = syn::bracketed!(inside in input);
                if inside.is_empty() {
                    return Err(syn::Error::new(
                        brackets.span.join(),
                        "expected at least one mode",
                    ));
                }
                self.modes.extend(names(inside.parse()?, errors));
            }
            "mode" => self.modes.push(value(input)?),
            _ => self.lookaheads.push((value(input)?, name == "not_followed_by")),
        }
        Ok(())
    }
}

/// Tells an option from a callback, which may be a bare name too.
fn is_option(input: ParseStream) -> bool {
    let ahead = input.fork();
    let Ok(name) = ahead.call(Ident::parse_any).map(|name| name.to_string()) else { return false };
    if ahead.is_empty() || ahead.peek(Token![,]) {
        return OPTIONS.contains(&&*name) && name != "callback" && name != "extend"
            || nearest(&name, &["ignore_case"]).is_some() && name.ends_with("ase");
    }
    ahead.peek(Token![=])
        || ahead.peek(syn::token::Paren) && (name == "ignore" || OPTIONS.contains(&&*name))
}

fn priority(input: ParseStream) -> syn::Result<i64> {
    let minus: Option<Token![-]> = value(input)?;
    let number: i64 = input.parse::<LitInt>()?.base10_parse()?;
    Ok(if minus.is_some() { number.saturating_neg() } else { number })
}

/// A regex written as a byte string, with its bytes past ASCII as escapes.
fn byte_regex(bytes: &[u8]) -> String {
    let spell = |&byte: &u8| {
        if byte.is_ascii() { char::from(byte).into() } else { format!("\\x{byte:02X}") }
    };
    let spelt: String = bytes.iter().map(spell).collect();
    if bytes.is_ascii() { spelt } else { format!("(?-u){spelt}") }
}
