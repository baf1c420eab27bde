//! Two ways to lex a TCP connection on loopback with `lex_chunks`: a `Decoder`, and a plain loop whose
//! tokens borrow.

use std::io;

use futures_util::StreamExt;
use lexgen::{Chunks, Lexer};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::{Decoder, FramedRead};

/// A frame outlives the buffer, so these tokens own their text.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = r"\s+")]
enum Token {
    #[regex(r"\pL+")]
    Word(String),
    #[regex("[0-9]+")]
    Int(u64),
    #[token(";")]
    Semi,
}

/// Bad text is an item, since an error of the decoder's own would end the stream.
type Item = Result<Token, lexgen::Error>;

struct Codec(Chunks<Token>);

impl Decoder for Codec {
    type Item = Item;
    type Error = io::Error;

    fn decode(&mut self, bytes: &mut BytesMut) -> io::Result<Option<Item>> {
        self.0.feed(&bytes.split());
        match self.0.next_token() {
            // The lexer drops whatever is fed once it is done. That is so after an error such as a
            // token past the limit, and if the source has more data after its end.
            None if self.0.is_done() => Err(io::ErrorKind::InvalidData.into()),
            item => Ok(item),
        }
    }

    fn decode_eof(&mut self, bytes: &mut BytesMut) -> io::Result<Option<Item>> {
        self.0.feed(&bytes.split());
        self.0.finish();
        Ok(self.0.next_token())
    }
}

/// Reads a header, up to its `;`. Gives it with the connection, and with the bytes after it that have
/// been read: the lexer has some, and the framer may have more.
async fn header(
    mut framed: FramedRead<TcpStream, Codec>,
) -> io::Result<(Vec<Item>, impl AsyncRead + Unpin)> {
    let mut items = Vec::new();
    while let Some(item) = framed.next().await.transpose()?.filter(|it| *it != Ok(Token::Semi)) {
        items.push(item);
    }
    let read = [framed.decoder().0.remainder(), framed.read_buffer()].concat();
    Ok((items, io::Cursor::new(read).chain(framed.into_inner())))
}

#[derive(Lexer, Debug)]
#[lexer(skip = r"\s+")]
enum Borrowed<'s> {
    #[regex(r"\pL+")]
    Word(&'s str),
}

/// Only `read` is tokio's, so the same loop serves on any runtime.
async fn words(mut input: impl AsyncRead + Unpin) -> io::Result<Vec<String>> {
    let (mut lexer, mut buffer, mut words) = (Borrowed::lex_chunks(), [0; 4096], Vec::new());
    while !lexer.is_done() {
        match input.read(&mut buffer).await? {
            0 => lexer.finish(),
            length => lexer.feed(&buffer[..length]),
        }
        while let Some((item, _, location)) = lexer.next_located() {
            let Borrowed::Word(word) = item.map_err(io::Error::other)?;
            words.push(format!("{location} {word}"));
        }
    }
    Ok(words)
}

/// A header by the decoder, and then a body by the loop.
async fn request() -> io::Result<(Vec<Item>, Vec<String>)> {
    let (mut client, server) = connect().await?;
    client.write_all(b"put 2;one\ncaf\xC3").await?;
    let (header, body) = header(server).await?;
    client.write_all(b"\xA9").await?;
    drop(client);
    Ok((header, words(body).await?))
}

async fn connect() -> io::Result<(TcpStream, FramedRead<TcpStream, Codec>)> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let client = TcpStream::connect(listener.local_addr()?).await?;
    let codec = Codec(Token::lex_chunks().with_max_token_len(1000));
    Ok((client, FramedRead::new(listener.accept().await?.0, codec)))
}

/// Each write completes one token and begins the next, the first in the middle of a character.
async fn converse() -> io::Result<Vec<Item>> {
    let ((mut client, mut server), mut items) = (connect().await?, Vec::new());
    for piece in [&b"set caf\xC3"[..], b"\xA9 4", b"2;by"] {
        client.write_all(piece).await?;
        items.extend(server.next().await.transpose()?);
    }
    client.write_all(b"e").await?;
    drop(client);
    while let Some(item) = server.next().await {
        items.push(item?);
    }
    Ok(items)
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    converse().await?.iter().for_each(|item| println!("{item:?}"));
    println!("{:?}", request().await?);
    Ok(())
}

#[tokio::test]
async fn tokens_are_split_across_writes() {
    let word = |text: &str| Token::Word(text.into());
    let expected = [word("set"), word("café"), Token::Int(42), Token::Semi, word("bye")];
    assert_eq!(converse().await.unwrap(), expected.map(Ok));
}

#[tokio::test]
async fn the_bytes_after_a_header_are_not_lost() {
    let (header, body) = request().await.unwrap();
    assert_eq!(header, [Ok(Token::Word("put".into())), Ok(Token::Int(2))]);
    assert_eq!(body, ["1:1 one", "2:1 café"]);
}

#[tokio::test]
async fn a_token_without_end_closes_the_stream() {
    let (mut client, mut server) = connect().await.unwrap();
    client.write_all(&[b'a'; 2000]).await.unwrap();
    let error = server.next().await.unwrap().unwrap().unwrap_err();
    assert_eq!(error.kind(), lexgen::ErrorKind::TokenTooLong);
    assert!(server.next().await.unwrap().is_err());
}
