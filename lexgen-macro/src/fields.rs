//! Decides how each variant gets its fields.

use lexgen_compile::{GroupName, nearest};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Field, Fields};

use crate::ast::{Entry, option_of};
use crate::errors::Errors;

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

/// `groups` is `None` if the pattern has a mistake.
pub(crate) fn fill(entry: &Entry, groups: Option<&[GroupName]>, errors: &mut Errors) -> Fill {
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
