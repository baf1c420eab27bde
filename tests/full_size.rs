//! The promises about memory, at sizes that need a release build:
//!
//! ```text
//! cargo test --release --test full_size -- --ignored --test-threads=1
//! ```

#[macro_use]
mod common;

use std::io::{self, Read};

use allocation_counter::measure;
use lexgen::{ErrorKind, Lexer};

lexer! {
    #[lexer(skip = r"\s+")]
    enum Token<'s> {
        #[regex("[c-z]+")] Word(&'s str),
        #[regex("(?<x>a|aa)*b")] Groups { x: Option<&'s str> },
    }
}

/// Gives a text again and again.
struct Cycle<'a> {
    text: &'a [u8],
    rest: &'a [u8],
}

impl Read for Cycle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() {
            self.rest = self.text;
        }
        self.rest.read(buffer)
    }
}

/// Tests run in the order of their names, so nothing before this one has raised the peak.
#[test]
#[ignore = "needs a release build"]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_reader_of_5_gb_stays_under_10_mb() {
    const LINES: usize = 50_000_000;
    let text = format!("{} {}\n", "x".repeat(60), "y".repeat(38)).repeat(1000);
    on_both!(Token => {
        let input = Cycle { text: text.as_bytes(), rest: &[] }.take(100 * LINES as u64);
        let mut lexer = Token::lex_reader(input);
        for start in (0..LINES).map(|line| 100 * line) {
            for span in [start..start + 60, start + 61..start + 99] {
                assert!(matches!(lexer.next_token(), Some(Ok(Token::Word(_)))));
                assert_eq!(lexer.span(), span);
            }
        }
        assert_eq!(lexer.location().to_string(), "50000000:62");
        assert_eq!(lexer.next_token(), None);
    });
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
    println!("peak resident size: {peak} KB");
    assert!(peak.parse::<usize>().unwrap() < 10_000);
}

#[test]
#[ignore = "needs a release build"]
fn groups_of_a_10_mb_token_need_little_memory() {
    let text = "a".repeat(10_000_001) + "b";
    on_both!(Token => {
        let expected = Token::Groups { x: Some("a") };
        let used = measure(|| assert_eq!(Token::lex(&text).next(), Some(Ok(expected))));
        println!("peak heap: {} bytes", used.bytes_max);
        assert!(used.bytes_max < 200_000);
    });
}

#[test]
#[ignore = "needs a release build"]
fn one_token_of_50_mb_fed_by_the_byte() {
    on_both!(Token => {
        let steps = [5_000_000, 50_000_000].map(|length| {
            let mut lexer = Token::lex_chunks();
            for _ in 0..length {
                lexer.feed(b"z");
                assert!(lexer.next_token().is_none());
            }
            lexer.finish();
            assert!(matches!(lexer.next_token(), Some(Ok(Token::Word(word))) if word.len() == length));
            lexer.__steps()
        });
        assert!(steps[1] <= 11 * steps[0]);
    });
}

#[test]
#[ignore = "needs a release build"]
fn the_usual_limit_on_a_token_is_64_mib() {
    on_both!(Token => {
        let mut lexer = Token::lex_reader(b"\n ".chain(io::repeat(b'z')));
        let error = lexer.next_token().unwrap().unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::TokenTooLong, 2..2 + (64 << 20)));
        assert_eq!(lexer.next_token(), None);
    });
}

#[test]
#[ignore = "needs a release build"]
fn the_limit_does_not_bound_a_feed() {
    let text = "word ".repeat(20_000_000);
    on_both!(Token => {
        let (mut lexer, mut words) = (Token::lex_chunks(), 0);
        lexer.feed(text.as_bytes());
        while let Some(item) = lexer.next_token() {
            words += usize::from(item.unwrap() == Token::Word("word"));
        }
        assert_eq!(words, 20_000_000);
    });
}

/// Were the text checked as UTF-8 at each call, these would check ten terabytes and more.
#[test]
#[ignore = "for a release build"]
fn callbacks_that_ask_for_a_long_text_at_each_match_come_to_an_end() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(in_memory)]
    enum Whole {
        #[token("é", |m| m.remainder().len() + m.source().len())]
        Rest(usize),
    }

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(more("é", |m| m.slice().ends_with('é')))]
    enum Kept {
        #[token(";")]
        End,
    }

    let half = "é".repeat(4_000_000);
    let bytes = [half.as_bytes(), b"\xFF", half.as_bytes()].concat();
    assert_eq!(Whole::lex_bytes(&bytes).last(), Some(Ok(Whole::Rest(half.len()))));
    let text = half + ";";
    assert_eq!(Kept::lex_reader(text.as_bytes()).next(), Some(Ok(Kept::End)));
    assert_eq!(Kept::lex_bytes(text.as_bytes()).next(), Some(Ok(Kept::End)));
}
