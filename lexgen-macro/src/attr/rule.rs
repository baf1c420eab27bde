//! `#[token]`, `#[regex]`, `#[eof]` and `#[unmatched]` on a variant, and the enum's own rules.

use lexgen_compile::{Case, Source, nearest};
use proc_macro2::{Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Ident, Lit, LitInt, LitStr, Token};

use super::code::Code;
use super::logos::{ERROR_VARIANT, LOGOS};
use super::text::{Literal, StringLiteral, expected};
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
    "ignore_ascii_case",
    "after",
    "not_after",
    "when",
];
const EOF_OPTIONS: &[&str] = &["mode", "callback", "after", "not_after", "when"];
/// Without a `=`, these are functions of the user's.
const GATE_OPTIONS: &[&str] = &["after", "not_after", "when"];
const UNMATCHED_OPTIONS: &[&str] = &["mode", "callback", "merge"];

const NO_WORDS: &str = "expected the message, as in `invalid(\"pattern\", \"what is wrong\")`";

/// What an attribute has before its options.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Token,
    Regex,
    /// A regex, and then a message.
    Invalid,
}

pub(crate) struct Rule {
    pub(crate) trigger: Trigger,
    /// The pattern's, or else the attribute's name's.
    pub(crate) span: Span,
    pub(crate) callback: Option<Expr>,
    pub(crate) extend: Option<Expr>,
    pub(crate) priority: Option<i64>,
    pub(crate) case: Option<Case>,
    /// An `invalid` rule's message.
    pub(crate) words: Option<String>,
    /// More input could have mended that error.
    pub(crate) is_incomplete: bool,
    /// It was written as a byte string, so only its ASCII is text.
    pub(crate) is_bytes: bool,
    pub(crate) merges: bool,
    /// Each with whether it is negated.
    pub(crate) lookaheads: Vec<(LitStr, bool)>,
    pub(crate) modes: Vec<Ident>,
    pub(crate) in_all_modes: bool,
    pub(crate) after: Vec<Ident>,
    pub(crate) not_after: Vec<Ident>,
    pub(crate) when: Option<Expr>,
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
            // With arguments, it is another derive's.
            "error" if matches!(attribute.meta, syn::Meta::Path(_)) => {
                return errors.note(Err(syn::Error::new(span, ERROR_VARIANT)));
            }
            _ => return None,
        }
        let tokens = errors.note(arguments(attribute))?;
        Some(match &*name {
            "eof" => Rule::special(Trigger::Eof, span, tokens, errors),
            "unmatched" => Rule::special(Trigger::Unmatched, span, tokens, errors),
            "token" => Rule::with_pattern(Form::Token, span, tokens, errors),
            _ => Rule::with_pattern(Form::Regex, span, tokens, errors),
        })
    }

    pub(super) fn with_pattern(
        form: Form,
        span: Span,
        tokens: TokenStream,
        errors: &mut Errors,
    ) -> Rule {
        let (mut rule, before, mut place) =
            (Rule::new(Trigger::Pattern(None), span), errors.count(), 0);
        each_item(tokens, errors, |input, errors| {
            place += 1;
            match place {
                1 => rule.read_pattern(form == Form::Token, input),
                2 if form == Form::Invalid => rule.read_words(input),
                _ if form == Form::Invalid => {
                    rule.read_option(false, &[OPTIONS, &["incomplete"]].concat(), input, errors)
                }
                _ => rule.read_option(place == 2, OPTIONS, input, errors),
            }
        });
        if place == 0 {
            errors.at(span, "expected a pattern, as in `(\"...\")`");
        } else if place == 1 && form == Form::Invalid {
            errors.at(span, NO_WORDS);
        }
        if let Some(callback) = rule.callback.take_if(|_| form == Form::Invalid) {
            let message = "an `invalid` rule has no callback; call `fail_at` in an ordinary rule's";
            errors.at(callback.span(), message);
        }
        Rule { doubtful: errors.count() > before, ..rule }
    }

    fn special(trigger: Trigger, span: Span, tokens: TokenStream, errors: &mut Errors) -> Rule {
        let known = if matches!(trigger, Trigger::Eof) { EOF_OPTIONS } else { UNMATCHED_OPTIONS };
        let (mut rule, before, mut first) = (Rule::new(trigger, span), errors.count(), true);
        each_item(tokens, errors, |input, errors| {
            rule.read_option(std::mem::take(&mut first), known, input, errors)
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
            case: None,
            words: None,
            is_incomplete: false,
            is_bytes: false,
            merges: false,
            in_all_modes: false,
            lookaheads: Vec::new(),
            modes: Vec::new(),
            after: Vec::new(),
            not_after: Vec::new(),
            when: None,
            action: None,
            doubtful: false,
        }
    }

    fn read_pattern(&mut self, literal: bool, input: ParseStream) -> syn::Result<()> {
        let Literal(pattern) = input.parse()?;
        let source = match &pattern {
            Lit::Str(text) if literal => Source::Literal(text.value().into()),
            Lit::Char(char) if literal => Source::Literal(char.value().to_string().into()),
            Lit::ByteStr(bytes) if literal => Source::Literal(bytes.value()),
            Lit::Byte(byte) if literal => Source::Literal(vec![byte.value()]),
            Lit::Str(regex) => Source::Regex(regex.value()),
            Lit::ByteStr(regex) => Source::Regex(byte_regex(&regex.value())),
            other => return Err(expected(other.span())),
        };
        self.trigger = Trigger::Pattern(Some(source));
        self.span = pattern.span();
        self.is_bytes = matches!(&pattern, Lit::ByteStr(bytes) if !bytes.value().is_ascii());
        Ok(())
    }

    fn read_words(&mut self, input: ParseStream) -> syn::Result<()> {
        if is_option(input, OPTIONS) {
            return Err(input.error(NO_WORDS));
        }
        self.words = Some(input.parse::<StringLiteral>()?.0.value());
        Ok(())
    }

    fn read_option(
        &mut self,
        may_be_callback: bool,
        known: &[&'static str],
        input: ParseStream,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        if !is_option(input, known) {
            let span = input.span();
            let callback = input.parse::<Code>()?.0;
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
            "ignore_case" | "ignore_ascii_case" => return set_case(&mut self.case, name, span),
            "extend" => return set_once(&mut self.extend, value::<Code>(input)?.0, name, span),
            "when" => return set_once(&mut self.when, value::<Code>(input)?.0, name, span),
            "callback" => return set_once(&mut self.callback, value::<Code>(input)?.0, name, span),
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
            "incomplete" => self.is_incomplete = true,
            "merge" => self.merges = true,
            "mode" if input.peek2(Token![*]) => {
                input.parse::<Token![=]>()?;
                input.parse::<Token![*]>()?;
                self.in_all_modes = true;
            }
            "mode" => self.modes.extend(one_or_more("mode", input, errors)?),
            "after" => self.after.extend(one_or_more("variant", input, errors)?),
            "not_after" => self.not_after.extend(one_or_more("variant", input, errors)?),
            _ => {
                self.lookaheads.push((value::<StringLiteral>(input)?.0, name == "not_followed_by"))
            }
        }
        Ok(())
    }
}

/// Reads `= Name` or `= [Name, ...]`.
pub(super) fn one_or_more(
    what: &str,
    input: ParseStream,
    errors: &mut Errors,
) -> syn::Result<Vec<Ident>> {
    if !input.peek2(syn::token::Bracket) {
        return Ok(vec![value(input)?]);
    }
    input.parse::<Token![=]>()?;
    let inside;
    let brackets = syn::bracketed!(inside in input);
    if inside.is_empty() {
        return Err(syn::Error::new(brackets.span.join(), format!("expected at least one {what}")));
    }
    Ok(names(inside.parse()?, errors))
}

/// Tells an option from a callback, which may be a bare name too.
fn is_option(input: ParseStream, known: &[&str]) -> bool {
    let ahead = input.fork();
    let Ok(name) = ahead.call(Ident::parse_any).map(|name| name.to_string()) else { return false };
    if GATE_OPTIONS.contains(&&*name) {
        return ahead.peek(Token![=]);
    }
    if ahead.is_empty() || ahead.peek(Token![,]) {
        return (OPTIONS.contains(&&*name) || known.contains(&&*name))
            && name != "callback"
            && name != "extend"
            || nearest(&name, &["ignore_case"]).is_some() && name.ends_with("ase");
    }
    ahead.peek(Token![=])
        || ahead.peek(syn::token::Paren) && (name == "ignore" || OPTIONS.contains(&&*name))
}

pub(super) fn set_case(slot: &mut Option<Case>, name: &str, span: Span) -> syn::Result<()> {
    let case = if name == "ignore_case" { Case::Ignore } else { Case::IgnoreAscii };
    match slot.replace(case) {
        Some(other) if other != case => {
            Err(syn::Error::new(span, "give only one of `ignore_case` and `ignore_ascii_case`"))
        }
        _ => Ok(()),
    }
}

/// Whether a variant has `#[trivia]`. With arguments, it is another derive's.
pub(crate) fn is_trivia(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|it| matches!(&it.meta, syn::Meta::Path(path) if path.is_ident("trivia")))
}

/// The words of a variant's `#[describe("...")]`.
pub(crate) fn description(attributes: &[Attribute], errors: &mut Errors) -> Option<String> {
    let mut words = None;
    for attribute in attributes.iter().filter(|it| it.path().is_ident("describe")) {
        let span = attribute.path().span();
        let read = attribute.parse_args::<StringLiteral>();
        errors.note(read.and_then(|text| set_once(&mut words, text.0.value(), "describe", span)));
    }
    words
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
