//! A crate that is as hard on a derive as it can be. `.ci/packages` builds it, with the dependency
//! renamed and without `std`.

#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused_qualifications, unused_results, clippy::pedantic)]

pub use ::renamed as lexing;
use ::renamed::{Lexer, Match, Skip, until};

macro_rules! shadow {
    ($($name:ident)*) => {$(
        /// In the way of anything else of this name.
        #[allow(non_camel_case_types)]
        pub struct $name;
    )*};
}
shadow!(Result Option Error Ok Err Some None Box Vec String Default Clone FnOnce u16 u8 usize bool core lexgen Found Run Keyword Window RuleId);

/// Uses every feature that makes the derive write code.
#[derive(Lexer, ::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq)]
#[lexer(modes(Main, Str), extras = u32, error = ::core::num::ParseIntError)]
#[lexer(skip = " +", skip("\n", count), more("'", push = Str))]
pub enum Token<'s> {
    /// Plain.
    #[token("if", ignore_case, not_followed_by = "!")]
    Error,
    /// Borrowed.
    #[regex("[^']*'", mode = Str, pop)]
    Option(&'s str),
    /// Hashed.
    #[token("else")]
    #[token("elif", ignore_case)]
    Found,
    /// A name, or one that a lookahead picks.
    #[regex(r"\b[a-z]{3,}|[e-f][a-zA-Z]*")]
    #[regex("[e-f]+", followed_by = r" *\(", priority = 1)]
    Run,
    /// Converted.
    #[regex("[0-9]+")]
    #[regex("#[0-9]+", |m| m.slice()[1..].parse())]
    Result(::core::primitive::u8),
    /// From groups.
    #[regex("v(?<major>[0-9])(-(?<tag>[a-z]))?")]
    Some {
        /// Always there.
        major: ::core::primitive::u8,
        /// Sometimes there.
        tag: ::core::option::Option<char>,
    },
    /// Extended.
    #[token("<", extend = |_| until(">"))]
    Ok,
    /// In no rule.
    #[unmatched]
    Err,
    /// The end.
    #[eof]
    None,
}

fn count(found: &mut Match<Token>) -> Skip {
    *found.extras += 1;
    Skip
}

#[test]
fn it_lexes() {
    use ::core::iter::Iterator;
    use Token::{Err, Error, None, Ok, Option, Result, Some};

    let tokens = Token::lex("IF 'a'\n#7 v1 <?>?").flatten();
    let version = Some { major: 1, tag: ::core::option::Option::None };
    ::core::assert!(tokens.eq([Error, Option("'a'"), Result(7), version, Ok, Err, None]));
}
