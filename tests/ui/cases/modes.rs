use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(modes(Main, Island, Main))]
enum Token {
    #[token("a")]
    A,
    #[token("b", mode = Island)]
    B,
    #[eof]
    End,
    #[eof]
    Again,
}

#[derive(Lexer)]
enum Plain {
    #[token("a", pop)]
    A,
    #[token("b", push = Str)]
    B,
}

fn main() {
    let _ = Token::lex("").count();
}
