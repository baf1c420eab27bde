//! The constants that the emitted scan names: rules, runs and tables of keywords.

use std::collections::BTreeMap;

use lexgen_compile::code::{Code, KeywordTable};
use lexgen_core::nfa::RuleId;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::ast::Lexer;

/// Each is written once, and only if it is named.
pub(super) struct Constants<'a> {
    lexer: &'a Lexer<'a>,
    code: &'a Code,
    runs: Vec<Vec<u8>>,
    items: BTreeMap<String, TokenStream>,
}

impl<'a> Constants<'a> {
    pub(super) fn new(lexer: &'a Lexer<'a>, code: &'a Code) -> Self {
        Constants { lexer, code, runs: Vec::new(), items: BTreeMap::new() }
    }

    pub(super) fn items(&self) -> TokenStream {
        self.items.values().cloned().collect()
    }

    /// Its name is the variant's, as far as that is ASCII.
    pub(super) fn rule(&mut self, rule: RuleId) -> TokenStream {
        let mut variant = self.lexer.entries[usize::from(rule.0)].name().to_ascii_uppercase();
        variant.retain(|char| char.is_ascii_alphanumeric());
        let number = Literal::u16_unsuffixed(rule.0);
        self.define(format!("RULE_{number}_{variant}"), || quote!(RuleId = RuleId(#number)))
    }

    pub(super) fn run(&mut self, bytes: &[u8]) -> TokenStream {
        let index = self.runs.iter().position(|run| run == bytes).unwrap_or(self.runs.len());
        if index == self.runs.len() {
            self.runs.push(bytes.into());
        }
        self.define(format!("RUN_{index}"), || {
            let ranges = bytes.chunk_by(|a, b| b - a == 1).map(|range| {
                let [first, last] = [range[0], range[range.len() - 1]].map(Literal::byte_character);
                quote!((#first, #last))
            });
            quote!(&Run = &Run::new(&[#(#ranges),*]))
        })
    }

    pub(super) fn keywords(&mut self, index: usize) -> TokenStream {
        let table = &self.code.tables[index];
        self.define(format!("KEYWORDS_{index}"), || keyword_table(table))
    }

    /// `rest` gives what follows the constant's colon.
    fn define(&mut self, name: String, rest: impl FnOnce() -> TokenStream) -> TokenStream {
        let ident = format_ident!("{name}");
        self.items.entry(name).or_insert_with(|| {
            let rest = rest();
            quote!(const #ident: #rest;)
        });
        quote!(#ident)
    }
}

fn keyword_table(table: &KeywordTable) -> TokenStream {
    let KeywordTable { ignores_case, hashes_all, multiplier, displacements, slots } = table;
    let [buckets, size] = [displacements.len(), slots.len()].map(Literal::usize_unsuffixed);
    let displacements = displacements.iter().map(|&it| Literal::u16_unsuffixed(it));
    let has_tails = slots.iter().flatten().any(|(text, _)| text.len() > 8);
    let slots = slots.iter().map(|slot| match slot {
        Some((text, rule)) => {
            let (text, rule) = (Literal::byte_string(text), Literal::u16_unsuffixed(rule.0));
            quote!(Keyword::new(#text, #rule))
        }
        None => quote!(Keyword::NONE),
    });
    quote! {
        &Keywords<#buckets, #size> = &Keywords {
            ignores_case: #ignores_case,
            has_tails: #has_tails,
            hashes_all: #hashes_all,
            multiplier: #multiplier,
            displacements: [#(#displacements),*],
            slots: [#(#slots),*],
        }
    }
}

/// A pattern for these bytes, which are in rising order. The compiler tests ranges one after the
/// other, so for a jump table each ASCII byte is named.
pub(super) fn byte_pattern(bytes: &[u8], is_for_jump_table: bool) -> TokenStream {
    let stretches = bytes.chunk_by(|a, b| b - a == 1 && !(is_for_jump_table && a.is_ascii()));
    let patterns = stretches.map(|stretch| {
        let [first, last] = [stretch[0], stretch[stretch.len() - 1]].map(Literal::byte_character);
        if stretch.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#patterns)|*)
}
