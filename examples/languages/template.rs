//! A template language, with modes alone: `{{ ... }}` holds code, code holds strings, and strings
//! hold code again in `${ ... }`.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(modes(Text, Tag, Braces, Str), skip(r"\s+", mode = [Tag, Braces]))]
#[lexer(skip(r"\{#(?s:.)*?#\}"))]
#[lexer(invalid(r"(?<here>\{#)([^#]|#+[^#}])*#*\z", "this comment is never closed"))]
pub(crate) enum Template<'s> {
    #[regex(r"[^{]+|\{")]
    #[regex(r#"[^"\\$]+|\$"#, mode = Str)]
    Text(&'s str),
    #[token("{{", push = Tag)]
    OpenTag,
    #[token("}}", mode = Tag, pop)]
    CloseTag,

    #[token("\"", mode = [Tag, Braces], push = Str)]
    OpenStr,
    #[regex(r"\\(?<char>.)", mode = Str)]
    Escape { char: char },
    #[token("\"", mode = Str, pop)]
    CloseStr,

    // Within braces `}}` is two closers, which is why they are a mode apart from `Tag`.
    #[token("${", mode = Str, push = Braces)]
    #[token("{", mode = [Tag, Braces], push = Braces)]
    OpenBrace,
    #[token("}", mode = Braces, pop)]
    CloseBrace,

    #[regex(r"[\pL_]\w*", mode = [Tag, Braces])]
    Name(&'s str),
    #[regex("[0-9]+", mode = [Tag, Braces])]
    Int(u64),
    #[regex("[-+*/|.,:()]", mode = [Tag, Braces])]
    Mark(char),
}
