//! Random orders of calls on a lexer with callbacks: the answers are those of a lexer written by
//! hand, and the work is linear.

use std::collections::VecDeque;

use crate::oracle::calls::{Driven, Fed, Plain, Random, Script, Trickle};
use crate::oracle::lexer::{Action, Expected, Place};
use allocation_counter::measure;
use lexgen::{ErrorKind, Grammar, Lexer, Match, Skip};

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

    fn place(&mut self) -> &mut Place {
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
        on_both!(Token => {
            type Mode = <Token as Grammar>::Mode;
            let (modes, show) = (&[Mode::Code, Mode::Text], &|token: &Token| format!("{token:?}"));
            let script = Script { text: &text, modes, show, seed, calm };
            script.run(model.clone(), || Token::lex_bytes(&text));
            script.run(model.clone(), || Fed::new(Token::lex_chunks(), &text, 1 + length / 50));
            script.run(model.clone(), || Token::lex_reader(Trickle::new(&text, 3 + length / 4)));
        });
    }
}

/// The steps and the bytes allocated, when each token is followed by the same few calls.
fn work<T: Grammar<Extras: Clone>, D: Driven<T>>(mut lexer: D, seed: u64) -> [u64; 2] {
    let mut random = Random(seed);
    let calls: Vec<_> = (0..1 + random.below(4)).map(|_| random.below(6)).collect();
    let (show, mut wasted, mut kept) = (&|_: &T| String::new(), 0, Vec::new());
    let allocated = measure(|| {
        while lexer.take(show).is_some() {
            for &call in &calls {
                match call {
                    0 => drop(lexer.look(show)),
                    1 => drop(lexer.locations()),
                    2 => kept.push(lexer.save()),
                    3 => {
                        if let Some(clone) = lexer.fork() {
                            wasted += lexer.work().saturating_sub(clone.work());
                            lexer = clone;
                        }
                    }
                    _ => {
                        let Some(mut clone) = lexer.fork() else { continue };
                        let before = clone.work();
                        clone.take(show);
                        clone.locations();
                        wasted += clone.work().saturating_sub(before);
                    }
                }
            }
        }
    });
    [lexer.work() + wasted, allocated.bytes_total]
}

#[test]
fn no_order_of_calls_is_quadratic() {
    let hard =
        [("", "ab ?\n"), ("", "a "), ("<", "a "), ("", "< "), ("", "("), ("", "~"), ("", "!")];
    for (seed, (head, unit)) in (0..u64::from(crate::common::cases(21))).zip(hard.iter().cycle()) {
        on_both!(Token => {
            let [small, large] = [2500, 10_000].map(|length| {
                let text = (head.to_string() + &unit.repeat(length / unit.len())).into_bytes();
                [
                    work(Token::lex_bytes(&text), seed),
                    work(Fed::new(Token::lex_chunks(), &text, 3), seed),
                    work(Token::lex_reader(Trickle::new(&text, 900)), seed),
                ]
            });
            let grew = |small: &[u64; 2], large: &[u64; 2]| {
                // Buffers double, and near the start of a text there is less to count.
                large[0] > 7 * small[0] || large[1] > 8 * small[1] + 300_000
            };
            let is_linear = small.iter().zip(&large).all(|(small, large)| !grew(small, large));
            assert!(is_linear, "{head}{unit}…, seed {seed}: {small:?} grew to {large:?}");
        });
    }
}

#[test]
fn a_checkpoint_after_each_feed_does_not_copy_the_kept_text() {
    on_both!(Token => {
        let [small, large] = [2000, 20_000].map(|length| {
            let (mut lexer, mut kept) = (Token::lex_chunks(), Vec::new());
            let allocated = measure(|| {
                for _ in 0..length {
                    lexer.feed(b"~");
                    assert!(lexer.next_token().is_none());
                    kept.push(lexer.checkpoint());
                }
            });
            lexer.__all_steps() + allocated.bytes_total
        });
        assert!(large < 20 * small, "{small} grew to {large}");
    });
}
