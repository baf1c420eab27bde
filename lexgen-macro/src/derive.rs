//! Runs the stages in order.

use proc_macro2::TokenStream;

use crate::{ast, errors, expand, valid};

pub(crate) fn derive(input: TokenStream) -> TokenStream {
    let input = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return report([error]),
    };
    let mut errors = errors::Errors::default();
    let lexer = ast::Lexer::read(&input, &mut errors);
    let checked = valid::check(&lexer, |spec| spec.wants_code = !is_for_an_editor(), &mut errors);
    let mut output = report(errors.into_list());
    output.extend(expand::expand(&lexer, &checked));
    output
}

/// In edition 2015, the `::core` that syn writes with the user's span names nothing, so it is left out.
fn report(errors: impl IntoIterator<Item = syn::Error>) -> TokenStream {
    let call = |error: syn::Error| {
        let tokens: Vec<_> = error.into_compile_error().into_iter().collect();
        // The last three are `compile_error`, `!` and the message.
        tokens[tokens.len() - 3..].to_vec()
    };
    errors.into_iter().flatten().flat_map(call).collect()
}

/// rust-analyzer's time for a function grows with the square of its length, and it never runs the
/// code. So it gets a lexer without the emitted scan, which is as right but slower.
fn is_for_an_editor() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn a_type_with_a_stray_plus_is_refused() {
        let output = super::derive(quote!(
            #[lexer(extras = Vec<u8> +)]
            enum Token {}
        ));
        assert!(output.to_string().contains("compile_error"));
        assert!(syn::parse2::<syn::File>(output).is_ok());
    }

    #[test]
    fn the_same_input_gives_the_same_code() {
        let input = quote! {
            #[lexer(skip = r"\s+", modes(Main, Str), more("'", push = Str))]
            enum Token<'s> {
                #[regex(r"\w+\b", ignore_case)] Name(&'s str),
                #[regex("[ab]*a[ab]{9}-", followed_by = "x")] Wide,
                #[regex("(?<text>.*?)'", mode = Str, pop)] Str { text: String },
            }
        };
        let first = super::derive(input.clone()).to_string();
        assert!(!first.contains("compile_error"));
        for _ in 0..3 {
            assert!(super::derive(input.clone()).to_string() == first);
        }
    }
}
