use lexgen::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(?<hour>[0-9]+)h")]
    Misnamed { hours: u8 },
    #[regex("a+")]
    NoGroup { count: u8 },
    #[regex("v(?<major>[0-9])(-(?<tag>[a-z]))?")]
    MayBeAbsent { major: u8, tag: char },
    #[regex("b+")]
    Unnamed(u8, u8),
}

fn main() {
    let _ = Token::lex("").count();
}
