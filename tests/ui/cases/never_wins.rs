use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip = r"\s+")]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[regex("if|else")]
    Keyword,
    #[regex("[0-9]+", priority = 1)]
    Int,
    #[token("0")]
    Zero,
    #[token("+")]
    Plus,
    #[token("+")]
    Add,
    #[regex(r"X[a&&b]")]
    Impossible,
}

fn main() {
    let _ = Token::lex("").count();
}
