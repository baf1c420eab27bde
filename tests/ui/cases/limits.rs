use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(define(list = r"\((?&list)*\)"))]
enum Token {
    #[regex("((a{1000}){1000}){1000}")]
    Huge,
    #[regex("(?&list)")]
    Recursive,
}

fn main() {
    let _ = Token::lex("").count();
}
