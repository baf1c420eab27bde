use lexgen::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("a(?=b)")]
    Ahead,
    #[regex("c(?!d)")]
    NotAhead,
    #[regex("(?<=e)f")]
    Behind,
    #[regex(r"(g)\1")]
    BackReference,
}

fn main() {
    let _ = Token::lex("").count();
}
