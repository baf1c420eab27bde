//! JavaScript, as ECMAScript 2025 has it for modules.
//!
//! A `/` divides after a token that ends a value, and else begins a regex. In four places only a
//! parser can tell, and this lexer takes what is usual:
//!
//! - After `)`, `++` and `--` it divides, so `if (ok) /x/.test(s)` is read wrongly.
//! - After `}` it begins a regex, so `x = {} / 2 / 3` is.
//! - After a value it divides, even where a semicolon is inserted, as in `let x` or `break out` with a
//!   regex on the next line.
//! - `await` and `yield` are always keywords, and `of`, `async`, `let` and their kin always names.
//!
//! A parser that knows better says so before it takes the `/`: `set_last_token(None)` where a regex may
//! begin, and `set_last_token(Some(&Name))` where a value has ended.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Self, modes(Code, Template))]
#[lexer(define(
    line_end = r"[\n\r\u{2028}\u{2029}]",
    on_line = r"[^(?&line_end)]",
    escape = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})",
    name = r"([$_\p{ID_Start}]|(?&escape))([$\u{200C}\u{200D}\p{ID_Continue}]|(?&escape))*",
    digits = "[0-9]+(_[0-9]+)*",
    class = r"\[([^\]\\(?&line_end)]|\\(?&on_line))*\]",
    in_regex = r"[^/\[\\(?&line_end)]|\\(?&on_line)|(?&class)",
))]
#[lexer(skip = r"[\t\v\f\u{FEFF}\p{Zs}(?&line_end)]+")]
#[lexer(skip = r"//(?&on_line)*", skip = r"/\*(?s:.)*?\*/", skip = r"\A#!(?&on_line)*")]
#[lexer(invalid(r"(?<here>/\*)([^*]|\*+[^*/])*\**\z", "this comment is never closed", incomplete))]
// An error counts as a value, so that a stray character does not turn the `/` after it into a regex.
#[lexer(set(Value = [
    Name, PrivateName, Number, Str, Regex, TemplateEnd, This, Super, Null, True, False,
    CloseParen, CloseBracket, Increment, Decrement, error,
]))]
#[rustfmt::skip]
pub(crate) enum JavaScript {
    #[regex("(?&name)")]
    // In `promise.catch`, a keyword is a name.
    #[regex("(?&name)", after = [Dot, QuestionDot], priority = 1)] Name,
    #[regex("#(?&name)")] PrivateName,

    #[regex(r"((?&digits)(\.(?&digits)?)?|\.(?&digits))([eE][-+]?(?&digits))?|(?&digits)n")]
    #[regex("0([xX][0-9a-fA-F]+(_[0-9a-fA-F]+)*|[oO][0-7]+(_[0-7]+)*|[bB][01]+(_[01]+)*)n?")] Number,

    #[regex(r#""([^"\\\n\r]|\\(\r\n|(?s:.)))*""#)]
    #[regex(r#"'([^'\\\n\r]|\\(\r\n|(?s:.)))*'"#)] Str,

    #[regex(r"/([^*/\[\\(?&line_end)]|\\(?&on_line)|(?&class))(?&in_regex)*/[a-z]*", not_after = Value)] Regex,

    #[token("`", push = Template)] TemplateStart,
    #[token("`", mode = Template, pop)] TemplateEnd,
    #[regex(r"([^`\\$]|\\(?s:.)|\$+([^`\\${]|\\(?s:.)))+", mode = Template)]
    #[regex(r"([^`\\$]|\\(?s:.)|\$+([^`\\${]|\\(?s:.)))*\$+", not_followed_by = r"\{", mode = Template)] TemplateText,
    // Every `{` pushes, so its `}` returns to code or to a template, whichever it was.
    #[token("${", mode = Template, push = Code)] DollarBrace,
    #[token("{", push = Code)] OpenBrace,
    #[token("}", pop)] CloseBrace,

    #[token("await")] Await,
    #[token("break")] Break,
    #[token("case")] Case,
    #[token("catch")] Catch,
    #[token("class")] Class,
    #[token("const")] Const,
    #[token("continue")] Continue,
    #[token("debugger")] Debugger,
    #[token("default")] Default,
    #[token("delete")] Delete,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("enum")] Enum,
    #[token("export")] Export,
    #[token("extends")] Extends,
    #[token("false")] False,
    #[token("finally")] Finally,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("if")] If,
    #[token("import")] Import,
    #[token("in")] In,
    #[token("instanceof")] Instanceof,
    #[token("new")] New,
    #[token("null")] Null,
    #[token("return")] Return,
    #[token("super")] Super,
    #[token("switch")] Switch,
    #[token("this")] This,
    #[token("throw")] Throw,
    #[token("true")] True,
    #[token("try")] Try,
    #[token("typeof")] Typeof,
    #[token("var")] Var,
    #[token("void")] Void,
    #[token("while")] While,
    #[token("with")] With,
    #[token("yield")] Yield,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(".")] Dot,
    // `a?.5:1` is a conditional.
    #[token("?.", not_followed_by = "[0-9]")] QuestionDot,
    #[token("...")] Ellipsis,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token("?")] Question,
    #[token("=>")] Arrow,
    #[token("++")] Increment,
    #[token("--")] Decrement,
    #[regex(r"[-+*/%&|^!~]|\*\*|<<|>>>?|&&|\|\||\?\?")] Operator,
    #[regex("[<>]=?|[=!]==?")] Comparison,
    #[regex(r"([-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=")] Assignment,
}
