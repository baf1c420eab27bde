//! Reads an enum as the derive does.

use lexgen::dynamic::{ModeHandle, Rules};
use lexgen_core::automaton::Automaton;
use proc_macro2::{LineColumn, Span};
use serde_json::{Value, json};

use crate::specials::Specials;
use crate::{ast, errors, valid};

pub(crate) struct Grammar {
    pub(crate) rules: Rules<[u8]>,
    /// Of each rule, and then of each `#[eof]` and `#[unmatched]` variant.
    pub(crate) names: Vec<String>,
    /// How many of them have a pattern.
    pub(crate) patterns: usize,
    pub(crate) merges: Vec<bool>,
    pub(crate) has_callbacks: bool,
    /// For each mode.
    specials: Vec<Specials>,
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
        let valid::Checked { images, options, specials, .. } =
            valid::check(&lexer, false, &mut errors);
        if errors.count() > 0 {
            return Err(listed(errors.into_list()));
        }
        let automaton = Automaton::owned(images.program, images.table, options);
        let entries = || lexer.entries.iter();
        Ok(Grammar {
            rules: Rules::__of(automaton, images.notes),
            names: entries().map(ast::Entry::name).collect(),
            patterns: entries().filter(|entry| entry.has_pattern()).count(),
            merges: entries().map(|entry| entry.rule.merges).collect(),
            has_callbacks: entries().any(ast::Entry::has_callback),
            specials,
        })
    }

    pub(crate) fn specials(&self, mode: ModeHandle) -> &Specials {
        &self.specials[usize::from(lexgen::__private::Mode::to_id(mode).0)]
    }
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
