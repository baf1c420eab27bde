//! Lexers with every option give, on each engine and input, the answers of the simulation.

use crate::oracle::calls::{Peeks, Script};
use crate::oracle::dice::Random;
use crate::oracle::lines::Lines;
use lexgen::{Grammar, Lexer, Match, Skip, until};

/// The extras own memory, so a peek copies them only in an enum with modes.
#[derive(Clone, Debug, Default, PartialEq)]
struct Notes {
    seen: Vec<usize>,
    flag: bool,
}

fn touch<T: Grammar>(m: &mut Match<T, Notes>) {
    note(m);
}

fn note<T: Grammar>(m: &mut Match<T, Notes>) -> usize {
    let start = m.span().start;
    m.extras.seen.push(start);
    m.extras.seen.len()
}

#[derive(Lexer)]
#[lexer(extras = Notes)]
enum Elsewhere {
    #[token("a")]
    A,
}

fn text(random: &mut Random) -> Vec<u8> {
    const PIECES: &str = "a|word|é| | |  |\n|\r\n|\r|12|999|#|#|~|!!|==|(|)|'|'|{|[[|]]|<|>|]]>|2:|0:|?|@|%|$|🦀|/|.";
    let mut pieces: Vec<&[u8]> = PIECES.split('|').map(str::as_bytes).collect();
    pieces.extend([&b"\xB0"[..], b"\xE4\xB8"].iter().take(random.below(2) * 2));
    let start = [&b""[..], "\u{FEFF}".as_bytes()][random.below(2)];
    let count = [4, 30, 150][random.below(3)];
    (0..count).flat_map(|_| pieces[random.below(pieces.len())]).fold(
        start.to_vec(),
        |mut text, &byte| {
            text.push(byte);
            text
        },
    )
}

macro_rules! tests {
    ([$($mode:ident),*], $unseen_peeks:expr, samples: $samples:expr) => {
        scripted!(Token<'_>, {
            fn samples() -> Vec<Self> {
                $samples.into()
            }

            fn flip(notes: &mut Notes) {
                notes.flag ^= true;
            }
        });

        fn for_each_script(peeks: Peeks, check: impl Fn(Script, &[u8])) {
            use nfa::Token;
            for seed in 0..u64::from(crate::common::cases(250)) {
                let (text, modes): (_, &[<Token as Grammar>::Mode]) = (text(&mut Random(seed)), modes!($($mode),*));
                let lines = Lines::of(&text);
                check(Script { length: 400, peeks, flips: true, ..Script::new(&lines, seed, modes.len()) }, &text);
            }
            assert!(items("").len() <= 1);
        }

        #[test]
        fn hidden_calls_change_nothing() {
            for_each_script($unseen_peeks, |script, text| {
                let jumping = Script { jumps: true, ..script };
                let [expected, with_jumps] = [script, jumping].map(|script| {
                    use nfa::Token;
                    script.expected(subject!(memory text, modes!($($mode),*), visits Elsewhere))
                });
                on_both!(Token => {
                    jumping.check(subject!(memory text, modes!($($mode),*), visits Elsewhere), &with_jumps);
                    script.check(subject!(reader text, modes!($($mode),*), 3), &expected);
                    script.check(subject!(chunks text, modes!($($mode),*), 2), &expected);
                });
            });
        }

        /// A stream with too little input lexes a peek anew, so each input is its own reference.
        #[test]
        fn a_change_after_a_peek_is_the_same_on_both_engines() {
            for_each_script(Peeks::Standing, |script, text| {
                let jumping = Script { jumps: true, ..script };
                let script = Script { polls: script.seed % 2 == 1, ..script };
                let expected = {
                    use nfa::Token;
                    [
                        jumping.expected(subject!(memory text, modes!($($mode),*), visits Elsewhere)),
                        script.expected(subject!(reader text, modes!($($mode),*), 7)),
                        script.expected(subject!(chunks text, modes!($($mode),*), 2)),
                    ]
                };
                use table::Token;
                jumping.check(subject!(memory text, modes!($($mode),*), visits Elsewhere), &expected[0]);
                script.check(subject!(reader text, modes!($($mode),*), 7), &expected[1]);
                script.check(subject!(chunks text, modes!($($mode),*), 2), &expected[2]);
            });
        }
    };
}

macro_rules! with_modes {
    ($module:ident, $undoes:literal, $unseen_peeks:expr) => {
        mod $module {
            use super::*;

            lexer! {
                #[derive(Clone)]
                #[lexer(modes(Code, Text, Also: Code), extras = Notes, recover = "line", undo_peek = $undoes)]
                #[lexer(skip = " +", skip(r"\r?\n", touch, mode = *), skip("!+", shout))]
                #[lexer(set(Opener = [Count, Open, Bang]), invalid("[?][?]", "twice", incomplete))]
                #[lexer(more("~", touch, mode = *), more("@", touch, push = Text))]
                enum Token<'s> {
                    #[regex(r"[a-zé]+", |m| (m.slice(), note(m)))] Word(&'s str, usize),
                    #[regex("[a-z]+ ", mode = Also)] Spaced,
                    #[token("word", when = |notes| notes.flag, not_after = [Count, Int])] Keyword,
                    #[regex("/[^/]*/", after = [start, error, Opener])] Regex,
                    #[token("$", |m| m.extras.flag ^= true)] #[trivia] Flip,
                    #[regex("[0-9]+")] Int(u8),
                    #[token("#", note, mode = *)] Count(usize),
                    #[token("%", |m| (format!("{:?}", m.mode()), m.mode_depth()), mode = *)] Where(String, usize),
                    #[token("(", touch, push = Code)] Open,
                    #[token(")", |m| { note(m); m.pop_mode() }, mode = *)] Close,
                    #[token("{", |m| m.switch_mode(TokenMode::Also))] Brace,
                    #[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote,
                    #[token("==", |m| { note(m); m.give_back(1); m.emit_slice(0..1, |text| Token::Word(text, 0)) })] Equal,
                    #[token("[[", touch, extend = |_| until("]]"))] Long,
                    #[regex("[02]:", extend = |m| m.next_bytes(if m.slice().ends_with("2:") { 2 } else { 0 }))] Frame,
                    #[regex("<[^>]*>|]]>", mode = [Code, Text])] Tag,
                    #[unmatched(merge, mode = Text)] Chars(&'s str),
                    #[eof(note)] End(usize),
                    Bang,
                }

                fn shout(m: &mut Match<Token>) -> Skip {
                    (0..note(m) % 3).rev().for_each(|at| m.emit_at(at..at + 1, Token::Bang));
                    Skip
                }
            }

            tests!([Code, Text, Also], $unseen_peeks, samples: [Token::Open, Token::Int(1), Token::Flip]);
        }
    };
}

with_modes!(with_modes, true, Peeks::Undone);
with_modes!(whose_peeks_stand, false, Peeks::Taken);

mod without_modes {
    use std::borrow::Cow;

    use super::*;

    lexer! {
        #[derive(Clone)]
        #[lexer(extras = Notes, recover = "character", skip = " +", more("~", touch))]
        #[lexer(skip(r"\r?\n", |m| { if note(m) % 2 == 0 { m.emit(Token::Line) } }))]
        enum Token<'s> {
            #[regex(r"[a-zé]+", |m| (Some(Cow::Borrowed(m.slice())), note(m)))] Word(Option<Cow<'s, str>>, usize),
            #[regex("[0-9]+", |m| { note(m); m.slice().parse() })] Int(u8),
            #[token("#", |m| { m.emit_at(0..1, Token::Line); note(m) })] Count(usize),
            #[token("!", |m| m.emit(Token::Line))] Bang,
            #[token("[[", touch, extend = |_| until("]]"))] Long,
            #[regex("<[^>]*>", not_after = [Line, Int, error])] Tag(&'s str),
            #[regex("[0-9]+ ", when = |notes| notes.flag)] Spaced,
            #[token("$", |m| m.extras.flag ^= true)] #[trivia] Flip,
            #[unmatched(note)] Other(usize),
            #[eof(|m| { note(m); m.emit(Token::Line); Skip })] Line,
        }
    }

    tests!([], Peeks::Taken, samples: [Token::Line, Token::Bang]);
}
