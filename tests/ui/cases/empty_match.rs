use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip = r"\s*")]
enum Token {
    #[regex("[0-9]*")]
    Int,
    #[regex("a?b?")]
    Optional,
    #[token("")]
    Nothing,
}

fn main() {
    let _ = Token::lex("").count();
}
