//! Reaches the `unsafe` blocks that the core's own tests do not. `.ci/miri` runs this under Miri.

#[path = "oracle/listed.rs"]
mod listed;

use lexgen::Lexer;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = " ", more("~+", |m| m.slice().ends_with('~')))]
enum Token<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
    #[token("!", |_| Err::<(), Box<dyn std::error::Error>>("local".into()))]
    #[token("#", |_| Err::<(), Box<dyn std::error::Error + Send>>(Box::new(std::fmt::Error)))]
    #[token("$", |_| Err::<(), _>("literal"))]
    Never,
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

#[test]
fn the_buffer_grows_under_a_peeked_token_and_is_read_into_again() {
    let mut chunks = Token::lex_chunks();
    chunks.feed(b"one ");
    chunks.peek();
    for length in [1, 100, 1000] {
        chunks.feed(&vec![b' '; length]);
        assert_eq!(chunks.peek(), Some(&Ok(Token::Word("one"))));
    }
    assert_eq!(chunks.remainder().len(), 1105);
    assert_eq!(chunks.next_token(), Some(Ok(Token::Word("one"))));

    // This reader looks at the room that it is given, so that room must be initialized.
    struct Nosy(usize);

    impl std::io::Read for Nosy {
        fn read(&mut self, room: &mut [u8]) -> std::io::Result<usize> {
            assert!(room[room.len() - 1].is_ascii());
            let length = room.len().min(self.0).min(1500);
            room[..length].fill(b'z');
            room[0] = b' ';
            self.0 -= length;
            Ok(length)
        }
    }

    let (mut reader, mut last) = (Token::lex_reader(Nosy(6000)), 0);
    while let Some(Ok(Token::Word(_))) = reader.next_token() {
        last = reader.span().end;
    }
    assert_eq!(last, 6000);
}

#[test]
fn kept_text_is_checked_once_while_the_buffer_grows_and_moves() {
    let mut lexer = Token::lex_chunks();
    for _ in 0..30 {
        lexer.feed(&[b'~'; 100]);
        assert_eq!(lexer.peek(), None);
    }
    lexer.feed(b"a ");
    assert!(matches!(lexer.next_token(), Some(Ok(Token::Word(word))) if word.len() == 3001));
    assert_eq!(lexer.next_token(), None);
    lexer.feed(("~".repeat(100) + "b ").as_bytes());
    assert!(matches!(lexer.next_token(), Some(Ok(Token::Word(word))) if word.len() == 101));
    assert_eq!(lexer.location().column, 3003);
}

#[test]
fn errors_are_packed_boxed_cloned_and_sent() {
    let mut errors: Vec<_> = Token::lex("?é!#$").map(Result::unwrap_err).collect();
    assert_eq!(errors.clone(), errors);
    assert_eq!(errors[4].downcast_ref(), Some(&"literal"));
    assert!(errors.remove(2).downcast::<Box<dyn std::error::Error>>().is_ok());
    let words = std::thread::spawn(move || errors[1].to_string()).join().unwrap();
    assert_eq!(words, "unexpected character `é` at line 1, column 2");
}

#[test]
fn threads_race_to_unpack_the_rules() {
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                assert!(
                    Token::lex("\u{1}é").all(|item| item.is_err()) && !Token::nfa_dump().is_empty()
                )
            });
        }
    });
}

#[test]
fn a_list_grows_while_blocks_fill_it() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(kind = Kind)]
    enum Listed<'s> {
        #[regex("[a-zé]+")]
        Name(&'s str),
        #[regex("[0-9]+")]
        Owned(String),
        #[token(",")]
        Comma,
        #[regex(" +")]
        #[trivia]
        Space(&'s str),
    }

    let text = "a,b,c, some,,,,,,,,,,,,,,,,, names,, é and 12 ".repeat(12);
    let (items, from_blocks) = listed::list_agrees::<Listed>(text.as_bytes());
    assert!(from_blocks > items / 2, "{from_blocks} of {items}");
}
