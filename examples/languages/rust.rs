//! All of Rust's tokens, cut as the compiler's lexer cuts them: each punctuation mark stands alone,
//! and keywords are identifiers. A malformed literal is a literal still, for a later pass to judge.

use lexgen::{Extent, Lexer, Match, until};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Self, modes(Code, Comment, Inner))]
#[lexer(define(
    name = r"[_\p{XID_Start}]\p{XID_Continue}*",
    emoji = r"[\p{Emoji}--\p{ASCII}]",
    label = r"[_\p{XID_Start}(?&emoji)][\p{XID_Continue}(?&emoji)]*",
    numeric_label = r"[0-9][\p{XID_Continue}(?&emoji)]*",
    decimal = "[0-9][0-9_]*",
    not_hex = "(0[bo]_*)?(?&decimal)",
    whole = "(?&not_hex)|0x_*[0-9a-fA-F][0-9a-fA-F_]*",
    exponent = "[eE][+-]?[0-9_]*",
    quoted = r#""([^"\\]|\\(?s:.))*("(?&name)?|\\?\z)"#,
    one_character = r"'[^\\]'(?&name)?",
    // A character literal that is not closed ends before a comment or a line's end.
    characters = r"([^'/\n\\]|\\(?s:.))*",
    closer = r"\n?'(?&name)?|\\\z",
    not_label = r"[^'/\n\\_0-9\p{XID_Start}(?&emoji)]|\\(?s:.)",
    gap = r"\p{Pattern_White_Space}|//[^\n]*\n|/\*([^*]|\*+[^*/])*\*+/",
    stray_hashes = r##"#+([^#"]|\z)"##,
))]
#[lexer(invalid(r"(?&name)?(?&emoji)[\p{XID_Continue}(?&emoji)]*", "a name cannot hold an emoji"))]
#[lexer(invalid("'(?&label)", "this prefix is reserved", followed_by = "#", priority = 1))]
#[lexer(invalid("k#(?<here>(?&name))", "`k#` is reserved for keywords"))]
// A block comment gathers its pieces with `more`. Only the outermost `*/` makes a token.
#[lexer(more(r"/\*", push = Comment))]
#[lexer(more(r"/\*", mode = [Comment, Inner], push = Inner))]
#[lexer(more(r"\*/", mode = Inner, pop))]
#[lexer(more(r"[^*/]+|[*/]", mode = [Comment, Inner]))]
#[rustfmt::skip]
pub(crate) enum Rust {
    #[regex(r"\p{Pattern_White_Space}+")] Whitespace,
    #[regex(r"//[^\n]*")] LineComment,
    // `#![...]` is an attribute, also with spaces and comments before its `[`.
    #[regex(r"\A#!", not_followed_by = r"(?&gap)*\[", extend = rest_of_line)] Shebang,
    #[token("*/", mode = Comment, pop)] BlockComment,

    #[regex("(?&quoted)")] Str,
    #[regex("b(?&quoted)")] ByteStr,
    #[regex("c(?&quoted)")] CStr,
    #[regex("r#(?&name)")] RawIdent,
    #[regex(r#"r#*""#, extend = raw_string)] #[regex("r(?&stray_hashes)")] RawStr,
    #[regex(r#"br#*""#, extend = raw_string)] #[regex("br(?&stray_hashes)")] RawByteStr,
    #[regex(r#"cr#*""#, extend = raw_string)] #[regex("cr(?&stray_hashes)")] RawCStr,
    // `'a'` is longer than the lifetime `'a`, so it needs no special case.
    #[regex("(?&one_character)|'((?&label)|(?&numeric_label))'")]
    #[regex("'((?&not_label)(?&characters))?(?&closer)?")] Char,
    #[regex("b(?&one_character)|b'(?&characters)(?&closer)?")] Byte,
    #[regex("'((?&label)|(?&numeric_label))")] Lifetime,
    #[regex("'r#(?&name)")] RawLifetime,

    // `1.` is a float, but not in `1..2` or `1.max(2)`.
    #[regex(r"(?&whole)\.", not_followed_by = r"[._\p{XID_Start}]")]
    #[regex(r"((?&whole)\.(?&decimal)(?&exponent)?|(?&not_hex)(?&exponent))(?&name)?")] Float,
    #[regex("(?&decimal)(?&name)?")] Int,

    // Rust keeps a name before a quote or a hash for new kinds of literal.
    #[regex("(?&name)[#\"']", |m| m.give_back(1))] ReservedPrefix,
    #[regex("#[#\"]")] ReservedGuard,
    #[regex("(?&name)")] Ident,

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

fn rest_of_line(_: &Match<Rust>) -> impl FnMut(Option<char>) -> Extent + use<> {
    |next| if next.is_none_or(|char| char == '\n') { Extent::Exclude } else { Extent::Continue }
}

/// Reads to a quote with as many hashes as the opener has, and then any suffix; or to the end.
fn raw_string(opener: &Match<Rust>) -> impl FnMut(Option<char>) -> Extent + use<> {
    let hashes = opener.slice().trim_matches(|char| char != '#');
    let mut body = until(format!("\"{hashes}"));
    let (mut closed, mut in_suffix) = (false, false);
    move |next| match next {
        Some(_) if !closed => {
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
