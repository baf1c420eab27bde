//! UTF-16 and legacy code pages, decoded by `encoding_rs_io` on the way to `lex_reader`.
//! Spans then count the bytes of the UTF-8; lines and columns are the file's.

use std::io::Read;

use encoding_rs::{Encoding, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use lexgen::{Error, Lexer};

#[derive(Lexer, Debug)]
#[lexer(skip = r"\s+")]
enum Token {
    #[regex(r"\S+")]
    Word(String),
}

/// A byte-order mark decides the encoding. Without one it is `fallback`, or else UTF-8.
fn words(input: impl Read, fallback: Option<&'static Encoding>) -> Result<Vec<String>, Error> {
    let decoded =
        DecodeReaderBytesBuilder::new().encoding(fallback).bom_override(true).build(input);
    Token::lex_reader(decoded).map(|item| item.map(|Token::Word(word)| word)).collect()
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn main() -> Result<(), Error> {
    println!("{:?}", words(&utf16("from UTF-16 😀")[..], None)?);
    println!("{:?}", words(&b"caf\xE9 \x805"[..], Some(WINDOWS_1252))?);
    Ok(())
}

#[test]
fn what_the_lexer_alone_refuses_is_decoded() {
    let input = utf16("é 😀");
    let refusal = Token::lex_reader(&input[..]).next().unwrap().unwrap_err();
    assert!(refusal.message().contains("encoding_rs_io"));
    assert_eq!(words(&input[..], Some(WINDOWS_1252)).unwrap(), ["é", "😀"]);
    assert_eq!(words(&b"caf\xE9 \x805"[..], Some(WINDOWS_1252)).unwrap(), ["café", "€5"]);
}
