//! Reads commands as a serial line delivers them, a few bytes at a time.

#![no_std]
#![no_main]

use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip = " +", recover = "line")]
enum Token<'s> {
    #[token("set", ignore_ascii_case)]
    Set,
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("[0-9]+")]
    Level(u8),
    #[regex(r"\r?\n")]
    End,
}

const LINES: &[u8] = b"SET led 200\r\nset fan 300\nset led ?\xFF 7\n";

fn read(rounds: usize) {
    let mut lexer = Token::lex_chunks().with_max_token_len(64);
    let (mut is_led, mut brightness, mut errors) = (false, 0, 0);
    for received in (0..rounds).flat_map(|_| LINES.chunks(5)) {
        lexer.feed(received);
        while let Some(token) = lexer.next_token() {
            match token {
                Ok(Token::Set | Token::End) => is_led = false,
                Ok(Token::Name(name)) => is_led = name == "led",
                Ok(Token::Level(level)) if is_led => brightness += usize::from(level),
                Ok(Token::Level(_)) => {}
                Err(error) => {
                    assert_eq!(error.location().line % 3, [2, 0, 0][errors % 3]);
                    errors += 1;
                }
            }
        }
    }
    assert_eq!((brightness, errors), (207 * rounds, 3 * rounds));
}

#[cortex_m_rt::entry]
fn main() -> ! {
    lexgen_chip::run(read)
}
