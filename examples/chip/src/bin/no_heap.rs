//! A plain lexer in memory needs no heap, on good text or bad.

#![no_std]
#![no_main]

use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip = r"[ \n]+", skip = "#.*")]
enum Token<'s> {
    #[regex("[a-z]+")]
    Name(&'s str),
    #[token("=")]
    Equals,
    #[regex("[0-9]+")]
    Level(u8),
}

const LINES: &[u8] = b"led = 200 # bright\nfan = 300\nled = ?\xFF 7\n";
const ROUNDS: usize = 500;

/// The settings lie in flash, and are longer than the chip's RAM.
static SETTINGS: [[u8; LINES.len()]; ROUNDS] = [*LINES.first_chunk().unwrap(); ROUNDS];

fn read() {
    let mut lexer = Token::lex_bytes(SETTINGS.as_flattened());
    let (mut is_led, mut brightness, mut errors) = (false, 0, 0);
    while let Some(token) = lexer.next_own() {
        match token {
            Ok(Token::Name(name)) => is_led = name == "led",
            Ok(Token::Level(level)) if is_led => brightness += usize::from(level),
            Ok(Token::Level(_) | Token::Equals) => {}
            Err(()) => errors += 1,
        }
    }
    assert_eq!((brightness, errors), (207 * ROUNDS, 3 * ROUNDS));
}

#[cortex_m_rt::entry]
fn main() -> ! {
    lexgen_chip::run_without_heap(read)
}
