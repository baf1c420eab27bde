//! What to write in place of each thing that is left over from logos.

use syn::parse::ParseStream;

pub(super) const LOGOS: &str = "`#[logos(...)]` is left over from logos; write `#[lexer(...)]`\n\
    `subpattern x = \"re\"` becomes `define(x = \"re\")`, and `utf8 = false` becomes `bytes, flags = \"u\"`\n\
    add `ties = \"specific\"` to keep logos's priorities, and `in_memory` if a callback calls `bump` or `remainder`\n\
    in your code, `Lexer::new(text)` becomes `Token::lex(text)`, `Lexer<Token>` becomes `Tokens<Token>`, \
    and `SpannedIter` becomes `WithOwnErrors`";

pub(super) const ERROR_VARIANT: &str = "`#[error]` is left over from logos; write `#[unmatched]` to \
    get this variant for text that no rule matches, or remove the variant to get an `Err`";

/// The advice for an option of this name, after which `input` stands.
pub(super) fn advice(option: &str, input: ParseStream) -> Option<&'static str> {
    let names_ascii =
        || input.cursor().token_tree().is_some_and(|it| it.0.to_string().contains("ascii_case"));
    Some(match option {
        "ignore" if names_ascii() => "write `ignore_ascii_case`",
        "ignore" => "write `ignore_case`",
        "allow_greedy" => "remove it, since no pattern needs it here",
        "subpattern" => "write `define(name = \"...\")`",
        "utf8" | "source" => {
            "for `utf8 = false` write `bytes, flags = \"u\"`, since `bytes` alone turns Unicode off"
        }
        "type" => {
            "remove it: a field whose type is a parameter is made from the text with `From`, so \
             name the type where you lex, as in `Token::<&str>::lex(text)`"
        }
        "export_dir" => "remove it, and print `Token::nfa_dot()` or `Token::trace(text)` instead",
        _ => return None,
    })
}
