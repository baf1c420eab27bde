//! Resolves names, has the rules compiled, and gathers what is to be written for each.

use lexgen_compile::{
    Case, Define, Gate, Images, LookaheadSpec, ModeSpec, RuleSpec, Site, Situations, Source, Spec,
    Unmatched,
};
use lexgen_core::nfa::{ModeId, RuleId};
use lexgen_core::program::{Action, Effect};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Expr, Ident};

use crate::ast::{Entry, Lexer};
use crate::attr::{self, Trigger};
use crate::code::names_variant;
use crate::errors::Errors;
use crate::fields::{Fill, fill};
use crate::gates;
use crate::specials::{self, Specials};

pub(crate) struct Checked {
    /// Blank after any mistake.
    pub(crate) images: Images,
    /// One for each entry.
    pub(crate) plans: Vec<Plan>,
    /// One for each mode.
    pub(crate) specials: Vec<Specials>,
    /// `None` if there are too many.
    pub(crate) situations: Option<Situations>,
    /// The different `when` conditions.
    pub(crate) switches: Vec<Expr>,
}

pub(crate) struct Plan {
    pub(crate) action: Action,
    pub(crate) fill: Fill,
    pub(crate) resolves_groups: bool,
    /// For each situation, whether the rule applies. Empty if it always does.
    pub(crate) situations: Vec<bool>,
}

/// A rule in doubt applies in no mode, so that it neither shadows nor is shadowed.
const NOWHERE: ModeId = ModeId(u16::MAX);

/// The rules as the core takes them, with where each entry applies and each mode's specials.
fn describe(
    lexer: &Lexer,
    switches: &mut Vec<Expr>,
    errors: &mut Errors,
) -> (Spec, Vec<Placed>, Vec<Specials>) {
    let mut spec = spec_without_rules(lexer, errors);
    gates::name_variants(lexer, &mut spec);
    gates::name_sets(lexer, &mut spec, errors);
    let placed: Vec<_> =
        lexer.entries.iter().map(|entry| place(lexer, entry, &spec, switches, errors)).collect();
    let patterns = lexer.entries.iter().zip(&placed).filter(|(entry, _)| entry.has_pattern());
    spec.rules = patterns.map(|(entry, placed)| rule_spec(entry, placed, spec.binary)).collect();
    spec.other_gates =
        placed[spec.rules.len()..].iter().map(|placed| placed.gate.clone()).collect();
    if lexer.options.doubtful || placed.iter().any(|placed| placed.modes == [NOWHERE]) {
        spec.modes.iter_mut().for_each(|mode| mode.manual = true);
    }
    let modes: Vec<_> = placed.iter().map(|placed| &*placed.modes).collect();
    let specials = specials::by_mode(lexer, &spec, &modes, errors);
    let unmatched = |rule: usize| Unmatched {
        rule: RuleId(rule as u16),
        merge: lexer.entries[rule].rule.merges,
    };
    spec.unmatched = specials.iter().map(|it| it.unmatched.map(unmatched)).collect();
    (spec, placed, specials)
}

/// `ask` says what else is wanted of the compiler, such as the states to emit.
pub(crate) fn check(lexer: &Lexer, ask: fn(&mut Spec), errors: &mut Errors) -> Checked {
    let mut switches = Vec::new();
    let (mut spec, placed, specials) = describe(lexer, &mut switches, errors);
    let situations = Situations::new(&spec).ok();
    ask(&mut spec);
    // Only an enum with a `kind` can fill a list.
    spec.wants_blocks = spec.wants_code && lexer.options.kind.is_some();
    let compiled = lexgen_compile::compile(&spec);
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
        let situations = situations.as_ref().map(|all| all.of(&placed.gate)).unwrap_or_default();
        Plan {
            action: placed.action,
            fill: fill(entry, groups, errors),
            resolves_groups,
            situations,
        }
    };
    let plans = lexer.entries.iter().zip(&placed).enumerate().map(plan).collect();
    let images = compiled.images.ok().filter(|_| errors.count() == 0).unwrap_or_else(Images::blank);
    Checked { images, plans, specials, situations, switches }
}

fn spec_without_rules(lexer: &Lexer, errors: &mut Errors) -> Spec {
    let options = &lexer.options;
    let callbacks: TokenStream =
        lexer.entries.iter().map(|it| it.rule.callback.to_token_stream()).collect();
    let mode = |name: &Ident| ModeSpec {
        name: name.unraw().to_string(),
        manual: names_variant(callbacks.clone(), name),
        parent: None,
    };
    let define = |(name, regex): &(Ident, syn::LitStr)| Define {
        name: name.to_string(),
        regex: regex.value(),
    };
    let mut spec = Spec {
        defines: options.defines.iter().map(define).collect(),
        modes: options.modes.iter().map(|it| mode(&it.name)).collect(),
        binary: options.bytes,
        keep_bom: options.keep_bom,
        allow_shadowed: options.allow_shadowed,
        deny_slow_rules: options.deny_slow_rules,
        ties: options.ties.unwrap_or_default(),
        recovery: options.recovery.unwrap_or_default(),
        case: options.case.unwrap_or_default(),
        flags: options.flags.as_ref().map(syn::LitStr::value).unwrap_or_default(),
        ..Spec::default()
    };
    for (index, mode) in options.modes.iter().enumerate() {
        spec.modes[index].parent =
            mode.parent.as_ref().and_then(|name| find_mode(&spec, name, errors));
    }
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

fn find_mode(spec: &Spec, name: &Ident, errors: &mut Errors) -> Option<ModeId> {
    errors.note(
        spec.find_mode(&name.unraw().to_string())
            .map_err(|message| syn::Error::new(name.span(), message)),
    )
}

/// A rule's modes, gate and action, resolved.
struct Placed {
    modes: Vec<ModeId>,
    gate: Gate,
    action: Action,
}

fn place(
    lexer: &Lexer,
    entry: &Entry,
    spec: &Spec,
    switches: &mut Vec<Expr>,
    errors: &mut Errors,
) -> Placed {
    let before = errors.count();
    let mut modes =
        entry.rule.modes.iter().filter_map(|name| find_mode(spec, name, errors)).collect();
    if entry.rule.in_all_modes {
        modes = (0..spec.modes.len()).map(|mode| ModeId(mode as u16)).collect();
    }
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
    let gate = gates::gate(lexer, entry, spec, switches, errors);
    let doubtful = entry.rule.doubtful || errors.count() > before;
    Placed {
        modes: if doubtful { vec![NOWHERE] } else { modes },
        gate,
        action: action.unwrap_or_default(),
    }
}

fn wants_groups(entry: &Entry) -> bool {
    entry.has_callback()
        || entry.effect == Effect::Invalid
        || entry.variant.is_some_and(|it| it.fields.iter().any(|field| field.ident.is_some()))
}

fn rule_spec(entry: &Entry, placed: &Placed, binary: bool) -> RuleSpec {
    let rule = &entry.rule;
    let lookahead = |(regex, negated): &(syn::LitStr, bool)| LookaheadSpec {
        regex: regex.value(),
        negated: *negated,
    };
    RuleSpec {
        name: entry.name(),
        description: entry.description.clone(),
        source: match &rule.trigger {
            Trigger::Pattern(Some(source)) => source.clone(),
            // Any valid pattern will hold the place of one that could not be read.
            _ => Source::Literal(b"?".into()),
        },
        priority: rule.priority.unwrap_or(0),
        has_priority: rule.priority.is_some(),
        generation: 0,
        copy_of: None,
        is_incomplete: rule.is_incomplete,
        case: match rule.case.unwrap_or_default() {
            Case::Ignore if rule.is_bytes && binary => Case::IgnoreAscii,
            case => case,
        },
        words: rule.words.clone().unwrap_or_default(),
        lookaheads: rule.lookaheads.iter().map(lookahead).collect(),
        modes: placed.modes.clone(),
        gate: placed.gate.clone(),
        action: placed.action,
        effect: entry.effect,
        has_code: entry.has_callback(),
        wants_groups: wants_groups(entry),
    }
}

fn site_span(lexer: &Lexer, site: Site) -> Span {
    match site {
        Site::Lexer => lexer.input.ident.span(),
        Site::Flags => {
            lexer.options.flags.as_ref().map_or(lexer.input.ident.span(), syn::LitStr::span)
        }
        Site::Rule(rule) => lexer.entries[rule].rule.span,
        Site::Lookahead { rule, index } => lexer.entries[rule].rule.lookaheads[index].0.span(),
        Site::Define(index) => lexer.options.defines[index].1.span(),
        Site::Mode(index) => lexer.options.modes[index].name.span(),
    }
}
