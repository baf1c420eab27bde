//! Reads an enum as the derive does.

use lexgen::__private::{RuleId, Specials};
use lexgen::dynamic::Rules;
use lexgen_core::automaton::Automaton;
use proc_macro2::{LineColumn, Span};
use serde_json::{Value, json};

use crate::{ast, errors, valid};

pub(crate) struct Grammar {
    pub(crate) rules: Rules<[u8]>,
    /// Of each rule, and then of each `#[eof]` and `#[unmatched]` variant.
    pub(crate) names: Vec<String>,
    /// How many of them have a pattern.
    pub(crate) patterns: usize,
    pub(crate) has_callbacks: bool,
}

impl Grammar {
    /// The first enum that derives `Lexer`, or else the first. An `Err` lists the mistakes.
    pub(crate) fn read(source: &str) -> Result<Self, Value> {
        // The parser keeps every source for its spans, and those of earlier ones are gone.
        proc_macro2::extra::invalidate_current_thread_spans();
        let listed = |errors: Vec<syn::Error>| -> Value {
            errors.into_iter().flatten().map(|error| mistake(source, &error)).collect()
        };
        let file = syn::parse_file(source).map_err(|error| listed(vec![error]))?;
        let enums = file.items.into_iter().filter_map(|item| match item {
            syn::Item::Enum(found) => Some(syn::DeriveInput::from(found)),
            _ => None,
        });
        let Some(input) = enums.min_by_key(|it| !derives_lexer(it)) else {
            let words = "write an enum with `#[derive(Lexer)]`";
            return Err(listed(vec![syn::Error::new(Span::call_site(), words)]));
        };
        let mut errors = errors::Errors::default();
        let lexer = ast::Lexer::read(&input, &mut errors);
        let checked = valid::check(&lexer, false, &mut errors);
        if errors.count() > 0 {
            return Err(listed(errors.into_list()));
        }
        let (specials, valid::Checked { images, options, .. }) = (specials(&lexer, &checked), checked);
        let automaton = Automaton::owned(images.program, images.table, options);
        let entries = || lexer.entries.iter();
        Ok(Grammar {
            rules: Rules::__of(automaton, images.notes, specials),
            names: entries().map(ast::Entry::name).collect(),
            patterns: entries().filter(|entry| entry.has_pattern()).count(),
            has_callbacks: entries().any(|entry| entry.has_callback() || entry.rule.when.is_some()),
        })
    }
}

/// The `#[eof]` and `#[unmatched]` variants, by mode and situation.
fn specials(lexer: &ast::Lexer, checked: &valid::Checked) -> Vec<Vec<Specials>> {
    let situations = checked.situations.as_ref().map_or(1, |situations| situations.count());
    let in_mode = |mode: &crate::specials::Specials| {
        let id = |entry: usize| RuleId(entry as u16);
        let in_situation = |situation| Specials {
            eof: mode.eof.filter(|&eof| checked.plans[eof].situations.get(situation) != Some(&false)).map(id),
            unmatched: mode.unmatched.map(id),
            merges: mode.unmatched.is_some_and(|entry| lexer.entries[entry].rule.merges),
        };
        (0..situations).map(in_situation).collect()
    };
    checked.specials.iter().map(in_mode).collect()
}

fn derives_lexer(input: &syn::DeriveInput) -> bool {
    let lists = input.attrs.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists
        .filter(|list| list.path.is_ident("derive"))
        .any(|list| list.tokens.to_string().contains("Lexer"))
}

/// With offsets in UTF-16, as the page counts.
fn mistake(source: &str, error: &syn::Error) -> Value {
    let offset = |LineColumn { line, column }| {
        let mut lines = source.split_inclusive('\n');
        let before =
            lines.by_ref().take(line.saturating_sub(1)).flat_map(str::encode_utf16).count();
        before + lines.flat_map(str::chars).take(column).map(char::len_utf16).sum::<usize>()
    };
    let (start, end) = (error.span().start(), error.span().end());
    json!({ "start": offset(start), "end": offset(end), "line": start.line, "words": error.to_string() })
}
