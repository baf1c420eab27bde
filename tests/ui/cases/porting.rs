use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(type S = &str, export_dir = "graphs")]
enum Leftovers {
    #[token("if", ignore(ascii_case))]
    If,
    #[error]
    Error,
}

#[derive(Lexer)]
enum OnePriority {
    #[regex("[a-z]+", priority = 1)]
    Name,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
}

const DIGITS: &str = "[0-9]+";

#[derive(Lexer)]
enum NotLiteral {
    #[regex(DIGITS)]
    Constant,
    #[regex(stringify!(a))]
    Macro,
}

#[derive(Lexer)]
#[lexer(ties = "refuse")]
enum Tied {
    #[regex("[a-z0-9]+")]
    Word,
    #[regex("0x[0-9a-fA-F]+")]
    Hex,
}

#[derive(Lexer)]
#[lexer(deny_slow_rules)]
enum Slow {
    #[regex(r"\bif")]
    If,
}

#[derive(Lexer)]
enum Streaming {
    #[token("a", |m| m.bump(1))]
    A,
}

#[derive(Lexer)]
#[lexer(in_memory)]
enum InMemory {
    #[token("a")]
    A,
}

fn main() {
    let _ = InMemory::lex_reader(&b""[..]);
    let _ = InMemory::lexer("");
}
