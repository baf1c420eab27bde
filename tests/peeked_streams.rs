//! A stream may be moved and dropped while a peeked token borrows its buffer. Run this under Miri.

use lexgen::Lexer;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = " ")]
enum Token<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
}

#[test]
fn a_function_takes_a_peeked_stream_by_value() {
    let peeked = || {
        let mut lexer = Token::lex_reader(&b"one two"[..]);
        assert_eq!(lexer.peek(), Some(&Ok(Token::Word("one"))));
        lexer
    };
    drop(peeked());
    assert_eq!(peeked().into_parts().0, b"one two");

    let mut chunks = Token::lex_chunks();
    chunks.feed(b"one ");
    chunks.peek();
    let feed_on = |mut lexer: lexgen::Chunks<Token>| {
        assert_eq!(lexer.next_token(), Some(Ok(Token::Word("one"))));
        lexer.feed(&[b'z'; 100]);
        assert_eq!(lexer.next_token(), None);
    };
    feed_on(chunks);
}
