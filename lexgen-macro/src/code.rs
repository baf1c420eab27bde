//! What can be told from the text of a callback.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Ident, Pat, Stmt};

/// Whether the code has `::name` in it, as a closure does that enters that mode.
pub(crate) fn names_variant(code: TokenStream, name: &Ident) -> bool {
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

fn bare(callback: &Expr) -> &Expr {
    match callback {
        Expr::Group(group) => bare(&group.expr),
        Expr::Paren(paren) => bare(&paren.expr),
        other => other,
    }
}

pub(crate) fn is_closure(callback: &Expr) -> bool {
    matches!(bare(callback), Expr::Closure(_))
}

/// The methods of `Match` itself, none of which reaches the extras. Any other may be a trait's.
const OWN_METHODS: &str = "bump emit emit_at emit_slice end_location fail_at give_back group \
    group_span location mode mode_depth nested next_bytes pop_mode push_mode remainder slice source \
    span switch_mode utf16_end_location utf16_location";

/// False only for a closure that does nothing with its match but call [its own methods](OWN_METHODS).
pub(crate) fn may_reach_extras(callback: &Expr) -> bool {
    let Expr::Closure(closure) = bare(callback) else { return true };
    match closure.inputs.first() {
        Some(Pat::Wild(_)) => false,
        Some(Pat::Ident(found)) => hands_on(closure.body.to_token_stream(), &found.ident),
        _ => true,
    }
}

fn hands_on(code: TokenStream, found: &Ident) -> bool {
    let tokens: Vec<_> = code.into_iter().collect();
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Ident(name), TokenTree::Punct(dot), TokenTree::Ident(member), ..]
            if name == found && dot.as_char() == '.' =>
        {
            !OWN_METHODS.split(' ').any(|method| member == method)
        }
        [TokenTree::Ident(name), ..] => name == found,
        [TokenTree::Group(group), ..] => hands_on(group.stream(), found),
        _ => false,
    })
}

/// Whether it is a closure that plainly refuses every match.
pub(crate) fn always_refuses(callback: &Expr) -> bool {
    let Expr::Closure(closure) = bare(callback) else { return false };
    !may_return(closure.body.to_token_stream()) && is_refusal(&closure.body)
}

fn may_return(code: TokenStream) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == "return",
        TokenTree::Group(group) => may_return(group.stream()),
        _ => false,
    })
}

fn is_refusal(value: &Expr) -> bool {
    let ends_with = |path: &Expr, names: &[&str]| match path {
        Expr::Path(it) => {
            it.path.segments.last().is_some_and(|last| names.iter().any(|it| last.ident == it))
        }
        _ => false,
    };
    match bare(value) {
        Expr::Block(it) => {
            matches!(it.block.stmts.last(), Some(Stmt::Expr(last, None)) if is_refusal(last))
        }
        Expr::Call(call) => ends_with(&call.func, &["Err", "Error"]),
        Expr::Lit(it) => matches!(&it.lit, syn::Lit::Bool(truth) if !truth.value),
        other => ends_with(other, &["None"]),
    }
}
