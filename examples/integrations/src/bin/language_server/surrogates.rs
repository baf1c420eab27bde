//! An editor's text may hold half of a UTF-16 pair, which no Rust string can.

use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(
    bytes,
    define(high = r"\\u[dD][89abAB][0-9a-fA-F]{2}", low = r"\\u[dD][c-fC-F][0-9a-fA-F]{2}")
)]
enum Piece {
    #[regex("(?&high)|(?&low)")]
    Lone,
    #[regex(r"(?&high)(?&low)|\\(?s:.)?|[^\\]+")]
    Other,
}

/// Puts U+FFFD, which is as wide, in the place of each lone surrogate in some JSON.
pub(crate) fn replace_lone(json: &[u8]) -> Vec<u8> {
    let pieces = Piece::lex_bytes(json).with_spans().map(|(piece, span)| match piece {
        Ok(Piece::Lone) => br"\uFFFD",
        _ => &json[span],
    });
    pieces.collect::<Vec<_>>().concat()
}
