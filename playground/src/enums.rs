//! Reads an enum as the derive does.

use lexgen::__private::{RuleId, Specials};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::DeriveInput;

use crate::attr::Trigger;
use crate::grammar::Grammar;
use crate::message::Message;
use crate::paste::Paste;
use crate::{ast, errors, unmatchable, valid};

pub(crate) fn read(paste: &Paste, messages: &mut Vec<Message>) -> Option<Grammar> {
    let item = paste.the_enum();
    let parsed = match &item {
        Some(item) => paste.alone(item).map_err(|error| vec![error]).and_then(|it| parse(&it)),
        None => Err(vec![Message::error(0..0, "put the rules on the variants of an enum")]),
    };
    messages.extend(item.iter().flat_map(|item| paste.which_enum(item)));
    let grammar = match parsed {
        Ok(input) => {
            messages.extend(item.iter().flat_map(|item| paste.ignored_attributes(item)));
            messages.extend(item.iter().flat_map(|item| paste.lookalikes_in_patterns(item)));
            compile(&input, messages)
        }
        // Rust's own error is often far from a missing quote or bracket.
        Err(errors) => Err(paste.slip(item).map_or(errors, |slip| vec![slip])),
    };
    grammar.map_err(|errors| messages.extend(errors)).ok()
}

fn parse(source: &str) -> Result<DeriveInput, Vec<Message>> {
    // The parser keeps every source for its spans, and those of earlier ones are gone.
    proc_macro2::extra::invalidate_current_thread_spans();
    let tokens: TokenStream = source.parse().map_err(|error: proc_macro2::LexError| {
        let at = error.span().byte_range().start;
        let end = source[at..].chars().next().map_or(at, |char| at + char.len_utf8());
        let words =
            "Rust cannot read on from here: look for a bracket or a quote without its partner";
        vec![Message::error(at..end, words)]
    })?;
    syn::parse2(tokens).map_err(|error| listed(vec![error]))
}

fn listed(errors: Vec<syn::Error>) -> Vec<Message> {
    errors.into_iter().flatten().map(|it| Message::error(it.span().byte_range(), it)).collect()
}

/// Adds its notes to `notes`.
fn compile(input: &DeriveInput, notes: &mut Vec<Message>) -> Result<Grammar, Vec<Message>> {
    let mut errors = errors::Errors::default();
    let lexer = ast::Lexer::read(input, &mut errors);
    let checked = valid::check(&lexer, |spec| spec.wants_steps = true, &mut errors);
    if errors.count() > 0 {
        return Err(listed(errors.into_list()));
    }
    let specials = specials(&lexer, &checked);
    let names = lexer.entries.iter().map(ast::Entry::name).collect();
    let grammar = Grammar {
        has_callbacks: lexer.entries.iter().any(|it| it.has_callback() || it.rule.when.is_some()),
        beyond_a_dfa: beyond_a_dfa(&lexer, &checked),
        parses_field: lexer.entries.iter().find(|it| parses_field(it)).map(ast::Entry::name),
        ..Grammar::new(checked.images, specials, names)
    };
    if lexer.entries.is_empty() {
        let words = r#"this enum has no rules: put `#[token("...")]` or `#[regex("...")]` before a variant"#;
        notes.push(Message::note(input.ident.span().byte_range(), words));
    }
    // The rules past the entries are copies, for modes in which a rule has another rank.
    let unmatchable = unmatchable::rules(grammar.rules.__automaton().program());
    let entries = unmatchable.into_iter().filter_map(|rule| lexer.entries.get(rule));
    let with_pattern = entries.filter(|entry| matches!(entry.rule.trigger, Trigger::Pattern(_)));
    notes.extend(with_pattern.map(|it| unmatchable::note(&it.name(), it.rule.span.byte_range())));
    Ok(grammar)
}

/// What `to_dfa` does not see. It refuses the conditions of patterns itself.
fn beyond_a_dfa(lexer: &ast::Lexer, checked: &valid::Checked) -> Option<String> {
    for (entry, plan) in lexer.entries.iter().zip(&checked.plans) {
        let name = entry.name();
        if entry.has_callback() {
            return Some(format!("rule `{name}` has a callback, which the page does not run"));
        }
        if matches!(entry.rule.trigger, Trigger::Eof) && plan.situations.contains(&false) {
            return Some(format!("`{name}` has a condition, which a DFA does not see"));
        }
    }
    let mode = lexer.options.manual_modes.first()?;
    Some(format!("mode `{mode}` is entered by code, which the page does not run"))
}

fn parses_field(entry: &ast::Entry) -> bool {
    let holds_text = |field: &syn::Field| {
        let written = field.ty.to_token_stream().to_string().replace(' ', "");
        ["str", "str>", "String", "String>", "[u8]", "[u8]>", "Vec<u8>"]
            .iter()
            .any(|it| written.ends_with(it))
    };
    entry.variant.is_some_and(|variant| !variant.fields.iter().all(holds_text))
}

/// The `#[eof]` and `#[unmatched]` variants, by mode and situation.
fn specials(lexer: &ast::Lexer, checked: &valid::Checked) -> Vec<Vec<Specials>> {
    let situations = checked.situations.as_ref().map_or(1, |situations| situations.count());
    let in_mode = |mode: &crate::specials::Specials| {
        let id = |entry: usize| RuleId(entry as u16);
        let in_situation = |situation| {
            let applies =
                |&eof: &usize| checked.plans[eof].situations.get(situation) != Some(&false);
            Specials {
                eof: mode.eof.filter(applies).map(id),
                unmatched: mode.unmatched.map(id),
                merges: mode.unmatched.is_some_and(|entry| lexer.entries[entry].rule.merges),
            }
        };
        (0..situations).map(in_situation).collect()
    };
    checked.specials.iter().map(in_mode).collect()
}
