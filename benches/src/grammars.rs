//! The lexers that `build.rs` makes of `grammars/`.

use crate::Runner;

pub struct Grammar {
    pub table: Runner,
    pub nfa: Runner,
    pub reader: Runner,
    pub chunks: Runner,
    pub logos: Runner,
    /// The skip, and then each token.
    pub regexes: &'static [&'static str],
    /// The sources of the token types, and of flex's scanner.
    pub table_source: &'static str,
    pub logos_source: &'static str,
    pub flex_source: &'static str,
}

macro_rules! generated {
    ($include:ident, $module:ident, $suffix:literal) => {
        $include! { concat!(env!("OUT_DIR"), "/", stringify!($module), $suffix) }
    };
}

macro_rules! grammars {
    ($($name:ident in $module:ident),*) => {$(
        pub use $module::$name;

        pub mod $module {
            use ::logos::Logos;
            use lexgen::Lexer;

            use crate::{iterate, runner};

            pub mod table { generated!(include, $module, "_table.rs"); }
            // A type of its own, as in a program that has no reader.
            pub mod fed { generated!(include, $module, "_table.rs"); }
            pub mod nfa { generated!(include, $module, "_nfa.rs"); }
            pub mod logos { generated!(include, $module, "_logos.rs"); }

            pub const $name: super::Grammar = super::Grammar {
                table: iterate!(table::Token::lex),
                nfa: iterate!(nfa::Token::lex),
                reader: iterate!(|text| table::Token::lex_reader(str::as_bytes(text))),
                chunks: runner!(|text, sink| {
                    let mut lexer = fed::Token::lex_chunks();
                    for chunk in text.as_bytes().chunks(64 << 10).map(Some).chain([None]) {
                        match chunk {
                            Some(chunk) => lexer.feed(chunk),
                            None => lexer.finish(),
                        }
                        while let Some(item) = lexer.next_token() {
                            sink.token(item.ok().map(|token| token as u8), lexer.span());
                        }
                    }
                }),
                logos: iterate!(logos::Token::lexer),
                regexes: generated!(include, $module, "_regexes.rs"),
                table_source: generated!(include_str, $module, "_table.rs"),
                logos_source: generated!(include_str, $module, "_logos.rs"),
                flex_source: generated!(include_str, $module, "_flex.l"),
            };
        }
    )*};
}

grammars!(C in c, JSON in json, PYTHON in python, RUST in rust);
