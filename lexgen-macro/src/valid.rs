//! Resolves names, has the rules compiled, and decides how each variant gets its fields.

use lexgen_core::compile::{
    self, Define, GroupName, Images, LookaheadSpec, ModeSpec, RuleSpec, Site, Source, Spec, nearest,
};
use lexgen_core::nfa::ModeId;
use lexgen_core::program::Action;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Field, Fields, Ident};

use crate::ast::{Entry, Lexer, option_of};
use crate::attr::{self, Trigger};
use crate::errors::Errors;

pub(crate) struct Checked {
    /// `None` after any mistake.
    pub(crate) images: Option<Images>,
    /// One for each entry.
    pub(crate) plans: Vec<Plan>,
    /// For each mode, the entries that stand for the end of input and for unmatched text.
    pub(crate) specials: Vec<[Option<usize>; 2]>,
}

pub(crate) struct Plan {
    pub(crate) action: Action,
    pub(crate) fill: Fill,
    pub(crate) resolves_groups: bool,
}

/// Where a variant's fields come from.
pub(crate) enum Fill {
    /// It has none, or there is no variant.
    Nothing,
    /// The one field, from the token's text.
    Text,
    /// The callback returns the field, or a tuple of the fields.
    Value,
    /// Each field, from the groups with these indices.
    Groups(Vec<Vec<usize>>),
    /// The callback returns the token.
    Token,
    /// A mistake has been reported.
    Broken,
}

/// A rule in doubt applies in no mode, so that it neither shadows nor is shadowed.
const NOWHERE: ModeId = ModeId(u16::MAX);

pub(crate) fn check(lexer: &Lexer, errors: &mut Errors) -> Checked {
    let mut spec = spec_without_rules(lexer, errors);
    let placed: Vec<_> = lexer.entries.iter().map(|entry| place(entry, &spec, errors)).collect();
    let patterns = lexer.entries.iter().zip(&placed).filter(|(entry, _)| entry.has_pattern());
    spec.rules = patterns.map(|(entry, placed)| rule_spec(entry, placed)).collect();
    if lexer.options.doubtful || placed.iter().any(|placed| placed.modes == [NOWHERE]) {
        spec.modes.iter_mut().for_each(|mode| mode.manual = true);
    }

    let compiled = compile::compile(&spec);
    for problem in compiled.images.as_ref().err().into_iter().flatten() {
        errors.at(site_span(lexer, problem.site), &problem.message);
    }
    let plan = |(index, (entry, placed)): (usize, (&Entry, &Placed))| {
        let groups = match entry.rule.trigger {
            Trigger::Pattern(None) => None,
            Trigger::Pattern(Some(_)) => compiled.groups[index].as_deref(),
            Trigger::Eof | Trigger::Unmatched => Some(&[][..]),
        };
        let resolves_groups =
            wants_groups(entry) && groups.is_some_and(|groups| !groups.is_empty());
        Plan { action: placed.action, fill: fill(entry, groups, errors), resolves_groups }
    };
    let plans = lexer.entries.iter().zip(&placed).enumerate().map(plan).collect();
    let specials = specials(lexer, &placed, errors);
    Checked { images: compiled.images.ok().filter(|_| errors.count() == 0), plans, specials }
}

fn spec_without_rules(lexer: &Lexer, errors: &mut Errors) -> Spec {
    let options = &lexer.options;
    let callbacks: TokenStream =
        lexer.entries.iter().map(|it| it.rule.callback.to_token_stream()).collect();
    let mode = |name: &Ident| ModeSpec {
        name: name.unraw().to_string(),
        manual: names_variant(callbacks.clone(), name),
    };
    let define = |(name, regex): &(Ident, syn::LitStr)| Define {
        name: name.to_string(),
        regex: regex.value(),
    };
    let mut spec = Spec {
        defines: options.defines.iter().map(define).collect(),
        modes: options.modes.iter().map(mode).collect(),
        binary: options.bytes,
        keep_bom: options.keep_bom,
        allow_shadowed: options.allow_shadowed,
        ..Spec::default()
    };
    if options.simulate_only == Some(true) {
        spec.table_rows = 0;
    }
    for name in &options.manual_modes {
        match find_mode(&spec, name, errors) {
            Some(mode) => spec.modes[usize::from(mode.0)].manual = true,
            None => spec.modes.iter_mut().for_each(|mode| mode.manual = true),
        }
    }
    spec
}

/// Whether the code has `::name` in it, as a closure does that enters that mode.
fn names_variant(code: TokenStream, name: &Ident) -> bool {
    let mut after_colon = false;
    code.into_iter().any(|token| {
        let in_path = std::mem::replace(
            &mut after_colon,
            matches!(&token, TokenTree::Punct(it) if it.as_char() == ':'),
        );
        match token {
            TokenTree::Ident(ident) => in_path && ident == *name,
            TokenTree::Group(group) => names_variant(group.stream(), name),
            _ => false,
        }
    })
}

fn find_mode(spec: &Spec, name: &Ident, errors: &mut Errors) -> Option<ModeId> {
    errors.note(
        spec.find_mode(&name.unraw().to_string())
            .map_err(|message| syn::Error::new(name.span(), message)),
    )
}

/// A rule's modes and action, resolved.
struct Placed {
    modes: Vec<ModeId>,
    action: Action,
}

fn place(entry: &Entry, spec: &Spec, errors: &mut Errors) -> Placed {
    let before = errors.count();
    let modes = entry.rule.modes.iter().filter_map(|name| find_mode(spec, name, errors)).collect();
    let action = match &entry.rule.action {
        None => None,
        Some(attr::Action::Push(name)) => find_mode(spec, name, errors).map(Action::Push),
        Some(attr::Action::Switch(name)) => find_mode(spec, name, errors).map(Action::Switch),
        Some(attr::Action::Pop) if spec.modes.is_empty() => errors.note(Err(syn::Error::new(
            entry.rule.span,
            "`pop` needs modes; declare them with `modes(...)`",
        ))),
        Some(attr::Action::Pop) => Some(Action::Pop),
    };
    let doubtful = entry.rule.doubtful || errors.count() > before;
    Placed {
        modes: if doubtful { vec![NOWHERE] } else { modes },
        action: action.unwrap_or_default(),
    }
}

fn wants_groups(entry: &Entry) -> bool {
    entry.has_callback()
        || entry.variant.is_some_and(|it| it.fields.iter().any(|field| field.ident.is_some()))
}

fn rule_spec(entry: &Entry, placed: &Placed) -> RuleSpec {
    let rule = &entry.rule;
    let lookahead = |(regex, negated): &(syn::LitStr, bool)| LookaheadSpec {
        regex: regex.value(),
        negated: *negated,
    };
    RuleSpec {
        name: entry.name(),
        source: match &rule.trigger {
            Trigger::Pattern(Some(source)) => source.clone(),
            // Any valid pattern will hold the place of one that could not be read.
            _ => Source::Literal(b"?".into()),
        },
        priority: rule.priority.unwrap_or(0),
        ignore_case: rule.ignore_case,
        lookaheads: rule.lookaheads.iter().map(lookahead).collect(),
        modes: placed.modes.clone(),
        action: placed.action,
        effect: entry.effect,
        has_code: entry.has_callback(),
        wants_groups: wants_groups(entry),
    }
}

fn site_span(lexer: &Lexer, site: Site) -> Span {
    match site {
        Site::Lexer => lexer.input.ident.span(),
        Site::Rule(rule) => lexer.entries[rule].rule.span,
        Site::Lookahead { rule, index } => lexer.entries[rule].rule.lookaheads[index].0.span(),
        Site::Define(index) => lexer.options.defines[index].1.span(),
        Site::Mode(index) => lexer.options.modes[index].span(),
    }
}

/// `groups` is `None` if the pattern has a mistake.
fn fill(entry: &Entry, groups: Option<&[GroupName]>, errors: &mut Errors) -> Fill {
    let Some(variant) = entry.variant.filter(|variant| !variant.fields.is_empty()) else {
        return Fill::Nothing;
    };
    let has_callback = entry.rule.callback.is_some();
    match (&variant.fields, groups) {
        (Fields::Named(_), None) => Fill::Broken,
        (Fields::Named(fields), Some(groups)) => {
            if has_callback && fields.named.iter().any(|field| groups_of(field, groups).is_empty())
            {
                return Fill::Token;
            }
            let indices: Vec<_> =
                fields.named.iter().map(|field| bind(field, groups, entry, errors)).collect();
            indices.into_iter().collect::<Option<_>>().map_or(Fill::Broken, Fill::Groups)
        }
        _ if has_callback => Fill::Value,
        _ if entry.rule.doubtful => Fill::Broken,
        (fields, _) if fields.len() == 1 => Fill::Text,
        _ => {
            let message = "several unnamed fields cannot be filled from one text\n\
                name the fields after groups of the pattern, or add a callback that returns a tuple";
            errors.at(entry.rule.span, message);
            Fill::Broken
        }
    }
}

pub(crate) fn field_name(field: &Field) -> String {
    field.ident.as_ref().map(|ident| ident.unraw().to_string()).unwrap_or_default()
}

fn groups_of(field: &Field, groups: &[GroupName]) -> Vec<usize> {
    let name = field_name(field);
    (0..groups.len()).filter(|&index| groups[index].name == name).collect()
}

fn bind(
    field: &Field,
    groups: &[GroupName],
    entry: &Entry,
    errors: &mut Errors,
) -> Option<Vec<usize>> {
    let (name, indices) = (field_name(field), groups_of(field, groups));
    let message = if indices.is_empty() {
        let names: Vec<_> = groups.iter().map(|group| &*group.name).collect();
        let help = match nearest(&name, &names) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!("add `(?<{name}>...)` to the pattern"),
        };
        format!(
            "field `{name}` has no group of its name in the rule for `{}`; {help}",
            entry.name()
        )
    } else if option_of(&field.ty).is_none() && indices.iter().all(|&index| groups[index].optional)
    {
        format!(
            "group `{name}` may take no part in a match of `{}`, so its field must be an `Option`",
            entry.name()
        )
    } else {
        return Some(indices);
    };
    errors.at(field.ident.span(), message);
    None
}

fn specials(lexer: &Lexer, placed: &[Placed], errors: &mut Errors) -> Vec<[Option<usize>; 2]> {
    let mut specials = vec![[None; 2]; lexer.options.modes.len().max(1)];
    let mut unmatched_anywhere = None;
    for (index, (entry, placed)) in lexer.entries.iter().zip(placed).enumerate() {
        let (kind, name) = match entry.rule.trigger {
            Trigger::Pattern(_) => continue,
            Trigger::Eof => (0, "eof"),
            Trigger::Unmatched => (1, "unmatched"),
        };
        let mut claim = |slot: &mut Option<usize>| {
            if let Some(other) = slot.replace(index).filter(|&other| other != index) {
                let other = lexer.entries[other].name();
                errors.at(
                    entry.rule.span,
                    format!("`{other}` is the `#[{name}]` variant here already"),
                );
            }
        };
        match (&*placed.modes, &entry.rule.trigger) {
            ([], Trigger::Unmatched) => claim(&mut unmatched_anywhere),
            ([], _) => claim(&mut specials[0][kind]),
            ([NOWHERE], _) => {}
            (modes, _) => {
                modes.iter().for_each(|mode| claim(&mut specials[usize::from(mode.0)][kind]))
            }
        }
    }
    specials.into_iter().map(|[eof, unmatched]| [eof, unmatched.or(unmatched_anywhere)]).collect()
}
