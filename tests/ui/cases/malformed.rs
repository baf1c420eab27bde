use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip, extras = u8, extras = u16)]
#[token("misplaced")]
enum Token {
    #[token]
    NoPattern,
    #[regex(7)]
    NoString,
    #[token = "a"]
    NoParentheses,
    #[token("b", priority = "high")]
    NoNumber,
    #[token("c", priority = 1, |_| true)]
    LateCallback,
}

#[derive(Lexer)]
struct NoEnum;

fn main() {
    let _ = Token::lex("").count();
}
