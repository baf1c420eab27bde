//! All of Rust's tokens, cut as the compiler's lexer cuts them: each punctuation mark stands alone,
//! and keywords are identifiers.

use lexgen::{Extent, Lexer, Match, until};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(modes(Code, Comment, Inner))]
#[lexer(define(
    name = r"[_\p{XID_Start}]\p{XID_Continue}*",
    decimal = "[0-9][0-9_]*",
    exponent = "[eE][+-]?[0-9_]*",
    quoted = r#""([^"\\]|\\(?s:.))*"(?&name)?"#,
    character = r"'([^\\]|\\.[^'\n]*)'(?&name)?",
))]
// A block comment gathers its pieces with `more`. Only the outermost `*/` makes a token.
#[lexer(more(r"/\*", push = Comment))]
#[lexer(more(r"/\*", mode = [Comment, Inner], push = Inner))]
#[lexer(more(r"\*/", mode = Inner, pop))]
#[lexer(more(r"[^*/]+|[*/]", mode = [Comment, Inner]))]
#[rustfmt::skip]
pub(crate) enum Rust {
    #[regex(r"\p{Pattern_White_Space}+")] Whitespace,
    #[regex(r"//[^\n]*")] LineComment,
    #[token("*/", mode = Comment, pop)] BlockComment,

    #[regex("(?&quoted)")] Str,
    #[regex("b(?&quoted)")] ByteStr,
    #[regex("c(?&quoted)")] CStr,
    #[regex(r#"r#*""#, extend = raw_string)] RawStr,
    #[regex(r#"br#*""#, extend = raw_string)] RawByteStr,
    #[regex(r#"cr#*""#, extend = raw_string)] RawCStr,
    // `'a'` is longer than the lifetime `'a`, so it needs no special case.
    #[regex("(?&character)|'(?&name)'")] Char,
    #[regex("b(?&character)")] Byte,
    #[regex("'(?&name)")] Lifetime,
    #[regex("'r#(?&name)")] RawLifetime,

    // `1.` is a float, but not in `1..2` or `1.max(2)`.
    #[regex(r"(?&decimal)\.", not_followed_by = r"[._\p{XID_Start}]")]
    #[regex(r"(?&decimal)(\.(?&decimal)(?&exponent)?|(?&exponent))(?&name)?")] Float,
    #[regex("(?&decimal)(?&name)?")] Int,

    // Rust keeps a name before a quote or a hash for new kinds of literal.
    #[regex("(?&name)[#\"']", |m| m.give_back(1))] ReservedPrefix,
    #[regex("#[#\"]")] ReservedGuard,
    #[regex("(?&name)")] Ident,
    #[regex("r#(?&name)")] RawIdent,

    #[token(";")] Semi,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("@")] At,
    #[token("#")] Pound,
    #[token("~")] Tilde,
    #[token("?")] Question,
    #[token(":")] Colon,
    #[token("$")] Dollar,
    #[token("=")] Eq,
    #[token("!")] Bang,
    #[token("<")] Lt,
    #[token(">")] Gt,
    #[token("-")] Minus,
    #[token("&")] And,
    #[token("|")] Or,
    #[token("+")] Plus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("^")] Caret,
    #[token("%")] Percent,
}

/// Reads to a quote with as many hashes as the opener has, and then any suffix.
fn raw_string(opener: &Match<Rust>) -> impl FnMut(Option<char>) -> Extent + use<> {
    let hashes = opener.slice().trim_matches(|char| char != '#');
    let mut body = until(format!("\"{hashes}"));
    let (mut closed, mut in_suffix) = (false, false);
    move |next| match next {
        _ if !closed => {
            closed = body(next) == Extent::Include;
            Extent::Continue
        }
        Some(char) if char == '_' || char.is_alphabetic() || in_suffix && char.is_numeric() => {
            in_suffix = true;
            Extent::Continue
        }
        _ => Extent::Exclude,
    }
}
