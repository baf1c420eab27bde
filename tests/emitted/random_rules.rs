//! The emitted code gives what the simulation does, on all four inputs. `lexgen::dynamic` has no
//! emitted code, so the build script writes the random rule sets as enums.

#[path = "../oracle/dice.rs"]
#[allow(dead_code, reason = "the oracle uses the rest")]
mod dice;

use std::io::{self, Read};

use dice::Random;
use lexgen::{Error, Lexer, Span};

/// Each item, with a token as its variant's number.
type Items = Vec<(Result<u8, Error>, Span)>;

struct Case {
    seed: u64,
    pieces: &'static [&'static str],
    simulated: fn(&[u8]) -> Items,
    from_text: fn(&str) -> Items,
    from_bytes: fn(&[u8]) -> Items,
    read: fn(Trickle) -> Items,
    fed: fn(Trickle) -> Items,
}

/// A text in pieces of one size.
#[derive(Clone, Copy)]
struct Trickle<'a> {
    text: &'a [u8],
    size: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.size);
        self.text.read(&mut buffer[..length])
    }
}

macro_rules! drain {
    ($lexer:ident.$next:ident(), $items:ident) => {
        while let Some(item) = $lexer.$next() {
            $items.push((item.map(|token| token as u8), $lexer.span()));
        }
    };
    ($lexer:expr) => {{
        let (mut lexer, mut items) = ($lexer, Vec::new());
        drain!(lexer.next(), items);
        items
    }};
}

macro_rules! case {
    ($name:ident, $seed:literal, $pieces:expr, [$($options:tt)*], $variants:tt) => {
        #[test]
        fn $name() {
            #[derive(Lexer)]
            #[lexer($($options)*)]
            enum Emitted $variants

            #[derive(Lexer)]
            #[lexer(engine = "nfa", $($options)*)]
            enum Simulated $variants

            let fed = |Trickle { text, size }: Trickle| {
                let (mut lexer, mut items) = (Emitted::lex_chunks(), Vec::new());
                for chunk in text.chunks(size).map(Some).chain([None]) {
                    match chunk {
                        Some(chunk) => lexer.feed(chunk),
                        None => lexer.finish(),
                    }
                    drain!(lexer.next_token(), items);
                }
                items
            };
            check(&Case {
                seed: $seed,
                pieces: &$pieces,
                simulated: |bytes| drain!(Simulated::lex_bytes(bytes)),
                from_text: |text| drain!(Emitted::lex(text)),
                from_bytes: |bytes| drain!(Emitted::lex_bytes(bytes)),
                read: |trickle| drain!(Emitted::lex_reader(trickle)),
                fed,
            });
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

const COMMON: [&str; 22] = [
    " ", " ", " ", " ", "\n", "\t", "(", " (", ")", "~", "a", "k", "B", "_", "-", "1", ".", "?",
    "\0", "é", "жя", "\u{A0}",
];
const INVALID: [&[u8]; 4] = [b"\xFF", b"\xC3", b"\xED\xA0\x80", b"\xF0\x9F\xA6"];

fn check(case: &Case) {
    let mut random = Random(case.seed);
    for round in 0..12 {
        let mut text = Vec::new();
        for _ in 0..12 {
            add_piece(&mut text, case.pieces, &mut random);
            if round % 4 == 3 && random.below(4) == 0 {
                text.insert(random.below(text.len() + 1), INVALID[0][0]);
                text.extend(INVALID[random.below(INVALID.len())]);
            }
        }
        // The last tokens come to stand at each distance from the end, and are cut at each byte.
        for length in text.len().saturating_sub(34)..=text.len() {
            compare(case, &text[..length], 1 + random.below(48));
        }
    }
    // Each piece begins at each distance from a multiple of 16.
    for piece in case.pieces {
        let text: String = (0..17).map(|spaces| " ".repeat(spaces) + piece).collect();
        compare(case, text.as_bytes(), 64);
    }
}

fn add_piece(text: &mut Vec<u8>, pieces: &[&str], random: &mut Random) {
    let common = COMMON[random.below(COMMON.len())];
    let piece = if pieces.is_empty() { common } else { pieces[random.below(pieces.len())] };
    match random.below(8) {
        0 => text.extend(common.repeat(random.below(40)).bytes()),
        1 => text
            .extend(piece.chars().take(random.below(piece.len() + 1)).collect::<String>().bytes()),
        2 => text.extend(piece.bytes()),
        _ => text.extend(piece.bytes().chain(common.bytes())),
    }
}

fn compare(case: &Case, text: &[u8], size: usize) {
    let (expected, shown) = ((case.simulated)(text), text.escape_ascii());
    assert_eq!((case.from_bytes)(text), expected, "the bytes {shown}");
    if let Ok(text) = std::str::from_utf8(text) {
        assert_eq!((case.from_text)(text), expected, "the text {text:?}");
    }
    assert_eq!((case.read)(Trickle { text, size }), expected, "{shown}, read by {size}");
    assert_eq!((case.fed)(Trickle { text, size }), expected, "{shown}, fed by {size}");
}
