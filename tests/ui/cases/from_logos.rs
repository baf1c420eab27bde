use lexgen::Lexer;

#[derive(Lexer)]
#[logos(skip r"\s+")]
#[logos(subpattern digit = "[0-9]")]
#[lexer(error(String, describe))]
enum Token {
    #[regex("(?&digit)+")]
    Int,
    #[token("if", ignore(case))]
    If,
    #[regex("//.*", allow_greedy = true)]
    Comment,
}

fn main() {
    let _ = Token::lex("").count();
}
