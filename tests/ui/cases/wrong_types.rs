use lexgen::Lexer;

struct Opaque;

fn takes_text(text: &str) -> usize {
    text.len()
}

#[derive(Lexer)]
enum Token {
    #[token("a", |m| m.slice().len())]
    Wrong(String),
    #[token("b", |_| 7u8)]
    Unit,
    #[token("c")]
    Unparsed(Opaque),
    #[token("d", takes_text)]
    Signature(usize),
}

fn main() {
    let _ = Token::lex("").count();
}
