//! A lexer with callbacks gives the answers of one that is written by hand.

use std::collections::VecDeque;

use crate::oracle::calls::Script;
use crate::oracle::dice::Random;
use crate::oracle::driven::{Plain, Stepped};
use crate::oracle::lexer::{Action, Expected, Place};
use crate::oracle::lines::Lines;
use lexgen::{ErrorKind, Lexer, Match, Skip};

mod costs;

lexer! {
    #[derive(Clone)]
    #[lexer(modes(Code, Text), extras = u32, skip = " +", skip("\n", |m| *m.extras += 1))]
    #[lexer(more("~", mode = [Code, Text]), skip("!+", shout))]
    enum Token {
        #[regex("[a-z]+")] Word,
        #[regex("[0-9]+")] Int(u8),
        #[token("#", |m| { *m.extras += 100; *m.extras }, mode = [Code, Text])] Count(u32),
        #[token("(", push = Code)] Open,
        #[token(")", pop)] Close,
        #[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote,
        #[regex("[^'~#]+", mode = Text)] Chars,
        #[token("<", followed_by = "[^>]*>=", priority = 1)] Generic,
        #[token("<")] Less,
        Bang,
    }

    fn shout(m: &mut Match<Token>) -> Skip {
        (0..m.slice().len()).for_each(|at| m.emit_at(at..at + 1, Token::Bang));
        Skip
    }
}

scripted!(Token, {});

#[derive(Clone)]
struct ByHand<'a> {
    text: &'a [u8],
    place: Place,
    count: u32,
    queue: VecDeque<usize>,
}

impl ByHand<'_> {
    fn take_while(&mut self, test: impl Fn(&u8) -> bool) {
        self.place.at += self.text[self.place.at..].iter().take_while(|byte| test(byte)).count();
    }

    fn act(&mut self, action: Action, name: &str) -> Result<String, ErrorKind> {
        self.place.act(action).then(|| name.into()).ok_or(ErrorKind::NothingToPop)
    }

    /// The item that goes on from the byte before `place.at`, if that is not skipped. Any text from
    /// `start` to that byte was kept.
    fn item(&mut self, start: usize) -> Option<Result<String, ErrorKind>> {
        Some(match (self.place.mode, self.text[self.place.at - 1]) {
            (_, b'#') => {
                self.count += 100;
                Ok(format!("Count({})", self.count))
            }
            (1, b'\'') => self.act(Action::Pop, "Quote"),
            (1, _) => {
                self.take_while(|byte| !b"'~#".contains(byte));
                Ok("Chars".into())
            }
            (_, b'\'') => self.act(Action::Push(1), "Quote"),
            (_, b'(') => self.act(Action::Push(0), "Open"),
            (_, b')') => self.act(Action::Pop, "Close"),
            (_, b' ') => return None,
            (_, b'\n') => {
                self.count += 1;
                return None;
            }
            (_, b'!') => {
                self.take_while(|&byte| byte == b'!');
                self.queue.extend(start..self.place.at);
                return None;
            }
            (_, b'<') => {
                let rest = &self.text[start..];
                let closer = rest.iter().position(|&byte| byte == b'>');
                let is_generic = closer.is_some_and(|at| rest.get(at + 1) == Some(&b'='));
                Ok(if is_generic { "Generic" } else { "Less" }.into())
            }
            (_, b'a'..=b'z') => {
                self.take_while(u8::is_ascii_lowercase);
                Ok("Word".into())
            }
            (_, b'0'..=b'9') => {
                self.take_while(u8::is_ascii_digit);
                let number =
                    String::from_utf8_lossy(&self.text[start..self.place.at]).parse::<u8>();
                number.map(|number| format!("Int({number})")).or(Err(ErrorKind::Conversion))
            }
            _ => Err(ErrorKind::UnexpectedCharacter),
        })
    }
}

impl Plain for ByHand<'_> {
    fn next(&mut self) -> Option<Expected> {
        let mut start = self.place.at;
        loop {
            if let Some(at) = self.queue.pop_front() {
                return Some((Ok("Bang".into()), at..at + 1));
            }
            let Some(&byte) = self.text.get(self.place.at) else { break };
            self.place.at += 1;
            if byte == b'~' {
                continue;
            }
            if let Some(item) = self.item(start) {
                return Some((item, start..self.place.at));
            }
            start = self.place.at;
        }
        self.place.is_over = true;
        let span = start..self.place.at;
        match (self.place.pushed.is_empty(), span.is_empty()) {
            (false, _) => Some((Err(ErrorKind::UnclosedMode), span)),
            (true, false) => Some((Err(ErrorKind::UnexpectedCharacter), span)),
            (true, true) => None,
        }
    }

    fn skip_through(&mut self, byte: u8) {
        self.queue.clear();
        self.place.skip_through(self.text, byte);
    }

    fn place(&self) -> &Place {
        &self.place
    }

    fn place_mut(&mut self) -> &mut Place {
        &mut self.place
    }
}

/// `oddness` is how many of a hundred phrases are more than a word or a space.
fn text(seed: u64, length: usize, oddness: usize) -> String {
    const PLAIN: [&str; 5] = ["ab", " ", "name ", "x y z ", "                                    "];
    const ODD: [&str; 14] =
        ["\n", "12 ", "999 ", "#", "(", ")", "'it is\r\n'", "'", "~", "!!!", "?", "<", ">", ">="];
    let (mut random, mut text) = (Random(seed), String::new());
    while text.len() < length {
        let phrases = if random.below(100) < oddness { &ODD[..] } else { &PLAIN[..] };
        text += phrases[random.below(phrases.len())];
    }
    text
}

#[test]
fn any_order_of_calls_gives_what_a_plain_lexer_does() {
    let lengths = [5, 30, 30, 200, 200, 3000, 3000, 12_000];
    let cases = (0..96).map(|seed| (seed, lengths[seed as usize % 8])).chain([(97, 300_000)]);
    for (seed, length) in cases {
        let (oddness, calm) = ([60, 8, 25][seed as usize % 3], [1, 3, 60, 1, 9][seed as usize % 5]);
        let text = text(seed, length, oddness).into_bytes();
        let model = ByHand { text: &text, place: Place::default(), count: 0, queue: [].into() };
        let lines = Lines::of(&text);
        let script = Script { calm, ..Script::new(&lines, seed, 2) };
        let expected = script.expected(Stepped::new(model));
        on_both!(Token => {
            script.check(subject!(memory &text, modes!(Code, Text)), &expected);
            script.check(subject!(chunks &text, modes!(Code, Text), 1 + length / 50), &expected);
            script.check(subject!(reader &text, modes!(Code, Text), 3 + length / 4), &expected);
        });
    }
}
