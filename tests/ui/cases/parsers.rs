use lexgen::Lexer;

#[derive(Lexer)]
enum NoKind {
    #[token("a")]
    A,
}

#[derive(Lexer)]
#[lexer(kind = Self)]
enum HasFields {
    #[regex("[0-9]+")]
    Int(u8),
}

#[derive(Lexer)]
#[lexer(set(Value = [A, Nope]), set(A = [B]), set(Loop = [Loop]))]
enum Sets {
    #[token("a", after = Value)]
    A,
    #[token("b", after = Valeu)]
    B,
    #[token("c", priority = 1, incomplete)]
    C,
}

#[derive(Lexer)]
enum HalfTyped {
    #[token("a", priority = )]
    A,
    #[token("b", |m| m.slice().)]
    B,
}

fn main() {
    let _ = NoKind::lex("a").list();
}
