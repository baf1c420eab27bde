//! Reads commands as a serial line delivers them, a few bytes at a time. Once the lexer is warm, it
//! allocates nothing more.

#![no_std]
#![no_main]

use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip = " +")]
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
/// The buffer has its final size after this many rounds.
const WARM_UP: usize = 20;

fn read(rounds: usize) {
    let mut lexer = Token::lex_chunks().with_max_token_len(64);
    let (mut is_led, mut brightness, mut errors) = (false, 0, 0);
    let mut allocations = 0;
    for round in 0..rounds {
        if round == WARM_UP {
            allocations = lexgen_chip::allocations();
        }
        for received in LINES.chunks(5) {
            lexer.feed(received);
            while let Some(token) = lexer.next_own() {
                match token {
                    Ok(Token::Set | Token::End) => is_led = false,
                    Ok(Token::Name(name)) => is_led = name == "led",
                    Ok(Token::Level(level)) if is_led => brightness += usize::from(level),
                    Ok(Token::Level(_)) => {}
                    Err(()) => {
                        // The rest of a bad command must not be obeyed.
                        lexer.skip_through(b'\n');
                        (is_led, errors) = (false, errors + 1);
                    }
                }
            }
        }
    }
    assert_eq!((brightness, errors), (200 * rounds, 2 * rounds));
    assert_eq!(lexer.location().line, 3 * rounds + 1);
    assert_eq!(lexgen_chip::allocations(), allocations);
}

#[cortex_m_rt::entry]
fn main() -> ! {
    lexgen_chip::run(read)
}
