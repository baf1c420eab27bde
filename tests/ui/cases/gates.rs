use lexgen::{Document, Lexer};

#[derive(Lexer)]
enum Names {
    #[regex("[a-z]+")]
    Name,
    #[token(" ")]
    #[trivia]
    Space,
    #[token("/", after = [Nane])]
    Misspelt,
    #[token("%", not_after = Space)]
    AfterTrivia,
    #[token("*", when = |_| true)]
    NoExtras,
    #[regex("{")]
    Brace,
}

#[derive(Lexer)]
#[lexer(extras = u32)]
enum TooMany {
    #[token("a", when = |&n| n == 1)]
    #[token("b", when = |&n| n == 2)]
    #[token("c", when = |&n| n == 3)]
    #[token("d", when = |&n| n == 4)]
    #[token("e", when = |&n| n == 5)]
    #[token("f", when = |&n| n == 6)]
    #[token("g", when = |&n| n == 7)]
    #[token("h", when = |&n| n == 8)]
    #[token("i", when = |&n| n == 9)]
    Letter,
}

#[derive(Lexer, Clone, PartialEq)]
enum Borrows<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
}

fn main() {
    let _ = Document::<Borrows>::new("a");
}
