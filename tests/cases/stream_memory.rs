//! What a stream holds and allocates.

use allocation_counter::measure;
use lexgen::{Lexer, Location};

use crate::common::ready;

lexer! {
    #[lexer(skip = " ", skip("\n+", |m| *m.extras += 1), extras = usize, modes(Code, Text))]
    enum Token<'s> {
        #[regex("[a-z]+")] Word(&'s str),
        #[regex("[0-9]+")] Level(u8),
        #[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote,
        #[regex("[^']{1,8}", mode = Text)] Chars,
    }
}

#[test]
fn a_peek_holds_skipped_text_only_up_to_the_limit() {
    assert_eq!(lex("a \n"), r#"Word("a")@0..1"#);
    // The second unit leaves a record for each callback, since neighbours differ in length.
    for unit in ["          ", "\n \n\n \n\n\n  "] {
        on_both!(Token => {
            let mut lexer = Token::lex_chunks().with_max_token_len(1024);
            assert_eq!(ready(&mut lexer, "\nfirst"), "");
            lexer.feed(b" ");
            assert_eq!(lexer.next_token(), Some(Ok(Token::Word("first"))));
            let chunk = unit.repeat(100);
            let used = measure(|| {
                for _ in 0..500 {
                    lexer.feed(chunk.as_bytes());
                    assert!(lexer.needs_input());
                }
            });
            assert!(used.bytes_max < 300_000, "{used:?}");
            assert_eq!((lexer.span(), lexer.slice()), (1..6, "first"));
            assert_eq!(lexer.end_location(), Location { line: 2, column: 6 });
            assert_eq!(ready(&mut lexer, "b "), r#"Word("b")@500007..500008"#);
            assert_eq!(lexer.extras, 1 + 50_000 * unit.matches("\n ").count());
        });
    }
}

#[test]
fn a_reader_s_peek_holds_no_more_than_that() {
    let text = "a".to_string() + &" ".repeat(2 << 20) + "b";
    on_both!(Token => {
        let mut lexer = Token::lex_reader(text.as_bytes()).with_max_token_len(1024);
        lexer.next_token();
        let used = measure(|| assert_eq!(lexer.peek(), Some(&Ok(Token::Word("b")))));
        assert!(used.bytes_max < 1 << 20, "{used:?}");
        assert_eq!((lexer.peek_span().end, lexer.slice()), (text.len(), "a"));
    });
}

#[test]
fn the_remainder_after_a_feed_during_a_peek_is_not_copied() {
    on_both!(Token => {
        let [small, large] = [500, 5000].map(|count| {
            let mut lexer = Token::lex_chunks();
            lexer.feed("a ".repeat(count).as_bytes());
            let used = measure(|| {
                for _ in 0..count {
                    assert!(lexer.peek().is_some());
                    lexer.feed(b"a ");
                    assert!(lexer.remainder().len() > 2 * count);
                    lexer.next_token();
                }
            });
            used.bytes_total
        });
        assert!(large < 20 * small, "{small} grew to {large}");
    });
}

#[test]
fn a_warm_stream_allocates_nothing() {
    let line = "set 300 ? 'a text that stays open across feeds' 7\n".repeat(200);
    let mut lexer = table::Token::lex_chunks();
    let mut errors = 0;
    let mut read_all = || {
        for chunk in line.as_bytes().chunks(5) {
            lexer.feed(chunk);
            while let Some(item) = lexer.next_own() {
                errors += usize::from(item.is_err());
            }
        }
    };
    read_all();
    read_all();
    assert_eq!(measure(|| (0..5).for_each(|_| read_all())).count_total, 0);
    assert_eq!(errors, 7 * 400);
}
