use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip = "[z-a]", define(broken = "a{2,1}"))]
enum Token {
    #[regex("[0-9]+(x|y")]
    Unclosed,
    #[regex(r"é\p{Nope}")]
    Property,
    #[regex("a", followed_by = "*")]
    Ahead,
    #[regex("b(?&broken)")]
    UsesBroken,
    #[regex(r"(?-u)\xFF")]
    NotUtf8,
}

fn main() {
    let _ = Token::lex("").count();
}
