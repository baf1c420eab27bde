use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skipp = " ", modes(Main, String), define(digits = "[0-9]+"), engine = "dfa")]
enum Token {
    #[regex("(?&digit)")]
    Int,
    #[token("\"", push = Strng)]
    Open,
    #[token("\"", mode = String, pop, priorty = 2)]
    Close,
    #[token("if", ignorecase)]
    If,
    #[token("x", colour = 1)]
    X,
}

fn main() {
    let _ = Token::lex("").count();
}
