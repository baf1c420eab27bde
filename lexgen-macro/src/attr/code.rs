//! Reads a callback or a `when`.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;
use syn::parse::{Parse, ParseStream};

/// An expression that means the same where the derive writes it out.
///
/// `macro_rules!` puts invisible brackets around each `$fragment`, and the compiler ignores those in
/// a derive's output. So where they matter, they are made parentheses.
pub(super) struct Code(pub(super) Expr);

impl Parse for Code {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let code = input.parse::<Expr>()?;
        Ok(Code(syn::parse2(with_parentheses(code.to_token_stream())).unwrap_or(code)))
    }
}

fn with_parentheses(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is_comma = |token: Option<&TokenTree>| token.is_none_or(|it| is_punct(it, ','));
    let rewrite = |(index, token): (usize, &TokenTree)| {
        let TokenTree::Group(group) = token else { return token.clone() };
        // A whole argument needs none, and may be one that another macro takes as it is.
        let is_alone =
            is_comma(tokens.get(index.wrapping_sub(1))) && is_comma(tokens.get(index + 1));
        let is_needed = group.delimiter() == Delimiter::None && !is_alone && binds_loosely(group);
        let delimiter = if is_needed { Delimiter::Parenthesis } else { group.delimiter() };
        let mut new = Group::new(delimiter, with_parentheses(group.stream()));
        // With the derive's span, needless parentheses give no warning.
        new.set_span(if is_needed {
            Span::mixed_site().located_at(group.span())
        } else {
            group.span()
        });
        new.into()
    };
    tokens.iter().enumerate().map(rewrite).collect()
}

fn is_punct(token: &TokenTree, char: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == char)
}

/// Whether it is an expression, or a pattern that reads like one, that its neighbours could split.
fn binds_loosely(group: &Group) -> bool {
    matches!(
        syn::parse2(group.stream()),
        Ok(Expr::Assign(_)
            | Expr::Binary(_)
            | Expr::Break(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::If(_)
            | Expr::Match(_)
            | Expr::Range(_)
            | Expr::Reference(_)
            | Expr::Return(_)
            | Expr::Struct(_)
            | Expr::Unary(_)
            | Expr::Unsafe(_))
    )
}
