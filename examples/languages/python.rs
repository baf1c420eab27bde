//! Python 3.11, with the tokens of its `tokenize` module, except that a `Dedent` lies before the margin.

use lexgen::{Lexer, Match, Skip};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Layout {
    /// The widths of the open blocks.
    blocks: Vec<usize>,
    brackets: usize,
}

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Self, extras = Layout, modes(Margin, Line))]
#[lexer(define(
    digits = "[0-9](_?[0-9])*",
    prefix = "(?i-u:[rubf]|[bf]r|r[bf])?",
    escape = r"\\(\r\n|(?s:.))",
))]
// The margin of a line that holds no code means nothing.
#[lexer(skip(r"[ \t\f]+", followed_by = r"[#\r\n]|\z"))]
#[lexer(skip(r"[ \t\f]*[^ \t\f#\r\n]", indent, switch = Line))]
#[lexer(skip(r"[ \t\f]+|\\\r?\n", mode = Line))]
#[lexer(invalid(
    r#"(?&prefix)("([^"\\\r\n]|(?&escape))*|'([^'\\\r\n]|(?&escape))*)"#,
    "this string is never closed",
    mode = Line,
))]
// This is longer than the empty string that it begins with, and a closed one is longer still.
#[lexer(invalid(
    r#"(?&prefix)(?<here>""")("?"?([^"\\]|(?&escape)))*"?"?\\?\z"#,
    "this string is never closed",
    mode = Line,
    incomplete,
))]
#[lexer(invalid(
    r"(?&prefix)(?<here>''')('?'?([^'\\]|(?&escape)))*'?'?\\?\z",
    "this string is never closed",
    mode = Line,
    incomplete,
))]
pub(crate) enum Python {
    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*", mode = Line)]
    Name,

    #[regex("0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+", mode = Line)]
    #[regex(r"((?&digits)\.?|(?&digits)?\.(?&digits))([eE][+-]?(?&digits))?[jJ]?", mode = Line)]
    Number,

    #[regex(r#"(?&prefix)"([^"\\\n]|(?&escape))*""#, mode = Line)]
    #[regex(r"(?&prefix)'([^'\\\n]|(?&escape))*'", mode = Line)]
    #[regex(r#"(?&prefix)"""([^\\]|(?&escape))*?""""#, mode = Line)]
    #[regex(r"(?&prefix)'''([^\\]|(?&escape))*?'''", mode = Line)]
    String,

    #[regex(r"(\*\*|//|<<|>>|[-+*/%&|^@<>=:])=?|!=|->|\.\.\.|[~,;.]", mode = Line)]
    #[regex(r"[(\[{]", |m| m.extras.brackets += 1, mode = Line)]
    #[regex(r"[)\]}]", |m| m.extras.brackets = m.extras.brackets.saturating_sub(1), mode = Line)]
    Op,

    #[regex(r"#[^\r\n]*\z", |m| m.emit(Python::Nl))]
    #[regex(r"#[^\r\n]*", mode = [Margin, Line])]
    Comment,

    /// The end of a statement.
    #[regex(r"\r?\n", end_line, mode = Line)]
    Newline,

    /// Any other end of a line.
    #[regex(r"\r?\n")]
    Nl,

    Indent,
    Dedent,

    #[eof(end_input, mode = [Margin, Line])]
    EndMarker,
}

/// Runs on a line's margin and the first character of its code.
fn indent(m: &mut Match<Python>) -> Result<(), &'static str> {
    m.give_back(1);
    let width = m.slice().chars().fold(0, |width, char| match char {
        '\t' => width / 8 * 8 + 8,
        '\x0C' => 0,
        _ => width + 1,
    });
    let innermost = |m: &Match<Python>| m.extras.blocks.last().copied().unwrap_or(0);
    if width > innermost(m) {
        m.extras.blocks.push(width);
        m.emit_at(0..m.slice().len(), Python::Indent);
    }
    while width < innermost(m) {
        m.extras.blocks.pop();
        // The block that ends here must not take in the margin of the next line.
        m.emit_at(0..0, Python::Dedent);
    }
    if width == innermost(m) { Ok(()) } else { Err("it lines up with no outer block") }
}

fn end_line(m: &mut Match<Python>) -> Python {
    if m.extras.brackets > 0 {
        return Python::Nl;
    }
    m.switch_mode(PythonMode::Margin);
    Python::Newline
}

fn end_input(m: &mut Match<Python>) -> Result<Skip, &'static str> {
    if m.mode() == PythonMode::Line {
        m.emit(Python::Newline);
    }
    while m.extras.blocks.pop().is_some() {
        m.emit(Python::Dedent);
    }
    m.emit(Python::EndMarker);
    if m.extras.brackets == 0 { Ok(Skip) } else { Err("a bracket is never closed") }
}
