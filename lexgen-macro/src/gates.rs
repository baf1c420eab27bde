//! Resolves `after`, `not_after` and `when`.

use std::collections::HashMap;

use lexgen_compile::{Gate, Last, Spec, VariantSpec};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, Ident, Variant};

use crate::ast::{Entry, Lexer};
use crate::attr::is_trivia;
use crate::errors::Errors;

/// Gives the spec the enum's variants, and the variant of each entry.
pub(crate) fn name_variants(lexer: &Lexer, spec: &mut Spec) {
    let variants = lexer.variants.as_deref().unwrap_or_default();
    let described = |variant: &&Variant| VariantSpec {
        name: variant.ident.unraw().to_string(),
        is_trivia: is_trivia(&variant.attrs),
    };
    spec.variants = variants.iter().map(described).collect();
    let indices: HashMap<_, _> =
        variants.iter().map(|&it| std::ptr::from_ref(it)).zip(0..).collect();
    let index = |entry: &Entry| indices.get(&std::ptr::from_ref(entry.variant?)).copied();
    spec.variant_of = lexer.entries.iter().map(index).collect();
}

/// Gives the spec the sets. One may have earlier ones as members.
pub(crate) fn name_sets(lexer: &Lexer, spec: &mut Spec, errors: &mut Errors) {
    for (name, members) in &lexer.options.sets {
        let members = find_lasts(spec, members, errors);
        if let Err(message) = spec.add_set(&name.unraw().to_string(), members) {
            errors.at(name.span(), message);
        }
    }
}

fn find_lasts(spec: &Spec, names: &[Ident], errors: &mut Errors) -> Vec<Last> {
    let find = |name: &Ident| {
        let lasts = spec.find_lasts(&name.unraw().to_string());
        errors.note(lasts.map_err(|message| syn::Error::new(name.span(), message)))
    };
    names.iter().filter_map(find).flatten().collect()
}

/// `switches` are the `when` conditions so far. Those that are written alike are one.
pub(crate) fn gate(
    lexer: &Lexer,
    entry: &Entry,
    spec: &Spec,
    switches: &mut Vec<Expr>,
    errors: &mut Errors,
) -> Gate {
    let after = find_lasts(spec, &entry.rule.after, errors);
    let not_after = find_lasts(spec, &entry.rule.not_after, errors);
    let when = entry.rule.when.as_ref().and_then(|when| {
        if lexer.options.extras.is_none() {
            errors.at(when.span(), "`when` is asked of the extras; add `#[lexer(extras = Type)]`");
            return None;
        }
        let text = |expr: &Expr| expr.to_token_stream().to_string();
        switches.iter().position(|known| text(known) == text(when)).or_else(|| {
            switches.push(when.clone());
            Some(switches.len() - 1)
        })
    });
    Gate { after, not_after, when }
}
