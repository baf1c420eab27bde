//! One solution to each exercise. Any rules that match the same texts are as right.

use lexgen::{Lexer, Nfa};

pub(crate) fn all() -> [Nfa; 3] {
    [Even::nfa(), Comments::nfa(), Numbers::nfa()]
}

#[derive(Lexer)]
enum Even {
    #[regex("0|1[01]*0")]
    Number,
}

#[derive(Lexer)]
enum Comments {
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
}

#[derive(Lexer)]
#[lexer(define(digits = "[0-9]+", exponent = "e[-+]?(?&digits)"))]
enum Numbers {
    #[regex("(?&digits)")]
    Int,
    #[regex(r"(?&digits)(\.(?&digits)(?&exponent)?|(?&exponent))")]
    Float,
}
