//! The lexer. A string is a mode, and `{...}` inside it is code again. No token borrows the text, so
//! that the language server in `examples/integrations` can keep them in a `Document`.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(modes(Code, Str), kind = Kind, flags = "R", skip = r"\s+|//.*", skip = r"/\*(?s:.)*?\*/")]
#[lexer(invalid(r"(?<here>/\*)([^*]|\*+[^*/])*\**\z", "this comment is never closed", incomplete))]
#[lexer(invalid(r"\\(?s:.)", "no such escape", mode = Str))]
#[lexer(invalid(r"[0-9]\w+", "this is no number"))]
#[rustfmt::skip]
pub(crate) enum Token {
    #[token("let")] Let,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("while")] While,
    #[token("print")] Print,
    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")] #[describe("a name")] Name,
    #[regex("[0-9]+")]
    #[regex("0x(?<digits>[0-9a-fA-F]+)", |m| m.group("digits").and_then(|it| i64::from_str_radix(it, 16).ok()))]
    #[describe("a number")] Int(i64),
    #[regex("[-+*/%<>]|[<>=!]=")] #[describe("an operator")] Operator,
    #[token("=")] Assign,
    #[token(";")] Semi,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,

    // Every `{` pushes, so its `}` returns to a block's code or to a string, whichever it was.
    #[token("{", mode = [Code, Str], push = Code)] OpenBrace,
    #[token("}", pop)] CloseBrace,
    #[token("\"", push = Str)]
    #[token("\"", mode = Str, pop)] Quote,
    #[regex(r#"[^"{\\]+"#, mode = Str)] Text,
    #[regex(r#"\\["{\\n]"#, mode = Str)] Escape,

    #[eof] #[describe("the end of the input")] End,
}
