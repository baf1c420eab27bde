//! How the text is read never shows. A script of the calls that change a lexer is run on the
//! simulation alone, and then on each engine and input with random calls between that must change
//! nothing: `peek`, `clone`, `checkpoint` and `resume`, and questions. The lexers have every option.

use crate::oracle::calls::{Random, Trickle};
use lexgen::{ErrorKind, Grammar, Lexer, Match, Skip, Span, Tokens, until};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Call {
    Next,
    Push(usize),
    Pop,
    Switch(usize),
    /// Flips what a `when` reads.
    Flag,
    /// These are for input in memory.
    Jump(isize),
    Bump(usize),
    Morph,
    Nested(usize),
}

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

fn draw_call(random: &mut Random, modes: usize, may_jump: bool) -> Call {
    match random.below(24) {
        0 if modes > 1 => Call::Push(random.below(modes)),
        1 if modes > 1 => Call::Pop,
        2..6 if modes > 1 => Call::Switch(random.below(modes)),
        6 | 7 if may_jump => Call::Jump(random.below(14) as isize - 8),
        8 if may_jump => Call::Bump(1 + random.below(3)),
        9 if may_jump => Call::Morph,
        10 if may_jump => Call::Nested(random.below(3)),
        11 | 12 => Call::Flag,
        _ => Call::Next,
    }
}

/// Whether the flag is flipped from this call on, before the next item is taken.
fn is_flag_due(call: Call, mut random: Random, modes: usize, may_jump: bool) -> bool {
    let later = std::iter::repeat_with(|| draw_call(&mut random, modes, may_jump));
    [call].into_iter().chain(later).find(|call| matches!(call, Call::Flag | Call::Next))
        == Some(Call::Flag)
}

/// Where a plain count of lines puts an offset. `None` inside a `\r\n`, where it depends on the item.
fn line_and_column(text: &[u8], offset: usize) -> Option<(usize, usize)> {
    let before = String::from_utf8_lossy(&text[..offset]).replace("\r\n", "\n");
    let lines: Vec<_> = before.trim_start_matches('\u{FEFF}').split(['\r', '\n']).collect();
    let is_inside = text[..offset].ends_with(b"\r") && text[offset..].starts_with(b"\n");
    (!is_inside).then(|| (lines.len(), lines[lines.len() - 1].chars().count() + 1))
}

/// The three inputs that take bytes, behind the same few names.
macro_rules! input {
    (memory new $token:ident, $text:ident, $from:expr) => {
        $token::lex_bytes($text)
    };
    (reader new $token:ident, $text:ident, $from:expr) => {
        $token::lex_reader(Trickle::new(&$text[$from..], 3))
    };
    (chunks new $token:ident, $text:ident, $from:expr) => {
        $token::lex_chunks()
    };

    (memory next $lexer:ident, $rest:ident, $show:ident) => {
        $lexer.next().map($show)
    };
    (reader next $lexer:ident, $rest:ident, $show:ident) => {
        $lexer.next_token().map($show)
    };
    (chunks next $lexer:ident, $rest:ident, $show:ident) => {
        loop {
            match $lexer.next_token().map($show) {
                None if !$lexer.is_done() => {}
                item => break item,
            }
            match $rest.next() {
                Some(chunk) => $lexer.feed(chunk),
                None => $lexer.finish(),
            }
        }
    };

    (memory clone $lexer:ident) => {
        $lexer.clone()
    };
    ($stream:ident clone $lexer:ident) => {
        $lexer
    };

    (memory jump $token:ident, $lexer:ident, $call:ident, $at:ident) => {
        match $call {
            Call::Jump(by) => $lexer.starting_at($at.saturating_add_signed(by)),
            Call::Nested(count) => {
                $lexer.nested(|inner: &mut Tokens<Elsewhere, [u8]>| inner.take(count).count());
                $lexer
            }
            Call::Bump(bytes) => {
                $lexer.bump(bytes);
                $lexer
            }
            _ => $lexer.morph::<Elsewhere>().morph::<$token>(),
        }
    };
    ($stream:ident jump $token:ident, $lexer:ident, $call:ident, $at:ident) => {
        $lexer
    };
}

/// What the calls give. With `$hides`, random calls that must not show come between them.
macro_rules! run {
    ($input:ident, $token:ident, $modes:expr, $text:ident, $seed:ident, $may_jump:expr, $hides:expr) => {{
        let (mut random, mut hidden) = (Random($seed), Random($seed + 1));
        let (mut lexer, mut answers) = (input!($input new $token, $text, 0), Vec::new());
        let (modes, mut at, mut _rest) = ($modes, 0usize, $text.chunks(2));
        while answers.len() < 400 {
            // A checkpoint at the end has the modes open that the end has closed.
            let is_inside = at < $text.len();
            let call = if is_inside { draw_call(&mut random, modes.len(), $may_jump) } else { Call::Next };
            // A peek that is undone takes a write to the extras with it.
            let is_flag_due = is_flag_due(call, Random(random.0), modes.len(), $may_jump);
            let hidden_calls = if $hides { hidden.below(4) } else { 0 };
            for _ in 0..hidden_calls {
                match hidden.below(6) {
                    0..3 if call == Call::Next || UNDOES_PEEKS && !is_flag_due => drop(lexer.peek()),
                    3 => lexer = input!($input clone lexer),
                    4 => {
                        let checkpoint = lexer.checkpoint();
                        _rest = $text[checkpoint.offset()..].chunks(2);
                        lexer = input!($input new $token, $text, checkpoint.offset()).resume(checkpoint);
                    }
                    _ => drop((lexer.location(), lexer.end_location())),
                }
            }
            let answer = match call {
                Call::Next => {
                    let show = |item: Result<$token, lexgen::Error>| match item {
                        // A resumed lexer has no last item for the parser's push to point at.
                        Err(error) if error.kind() == ErrorKind::UnclosedMode => error.message().into(),
                        item => format!("{item:?}"),
                    };
                    let Some(item) = input!($input next lexer, _rest, show) else { break };
                    let Span { start, end } = lexer.span();
                    for (offset, found) in [(start, lexer.location()), (end, lexer.end_location())] {
                        let (found, expected) = ((found.line, found.column), line_and_column($text, offset));
                        assert_eq!(found, expected.unwrap_or(found), "at {offset}, seed {}", $seed);
                    }
                    at = lexer.checkpoint().offset();
                    let modes = (at < $text.len()).then(|| (lexer.mode(), lexer.mode_depth()));
                    format!("{item} {start}..{end} {modes:?} {:?}", lexer.extras)
                }
                Call::Push(mode) => format!("{}", lexer.push_mode(modes[mode]).is_ok()),
                Call::Flag => format!("{:?}", lexer.extras.flag ^= true),
                Call::Pop => format!("{}", lexer.pop_mode().is_ok()),
                Call::Switch(mode) => format!("{:?}", lexer.switch_mode(modes[mode])),
                _ => {
                    lexer = input!($input jump $token, lexer, call, at);
                    at = lexer.checkpoint().offset();
                    format!("at {at}")
                }
            };
            answers.push(format!("{call:?}: {answer}"));
        }
        answers
    }};
}

#[track_caller]
fn assert_same(found: &[String], expected: &[String], text: &[u8], how: (&str, u64)) {
    let count = found.iter().zip(expected).take_while(|(a, b)| a == b).count();
    let before = &expected[count.saturating_sub(4)..count];
    assert_eq!(
        found.get(count),
        expected.get(count),
        "{how:?}, after {before:#?} in {}",
        text.escape_ascii()
    );
}

macro_rules! nothing_shows {
    ([$($mode:ident),*], undoes_peeks: $undoes:literal) => {
        const UNDOES_PEEKS: bool = $undoes;

        #[test]
        fn nothing_shows() {
            for seed in 0..u64::from(crate::common::cases(250)) {
                let text = &text(&mut Random(seed))[..];
                let [with_jumps, without] = [true, false].map(|may_jump| {
                    use nfa::Token;
                    run!(memory, Token, modes!($($mode),*), text, seed, may_jump, false)
                });
                on_both!(Token => {
                    let modes = modes!($($mode),*);
                    let found = run!(memory, Token, modes, text, seed, true, true);
                    assert_same(&found, &with_jumps, text, ("memory", seed));
                    let found = run!(reader, Token, modes, text, seed, false, true);
                    assert_same(&found, &without, text, ("reader", seed));
                    let found = run!(chunks, Token, modes, text, seed, false, true);
                    assert_same(&found, &without, text, ("chunks", seed));
                });
            }
            assert!(items("").len() <= 1);
        }
    };
}

macro_rules! modes {
    () => { [()] };
    ($($mode:ident),+) => { [$(<Token as Grammar>::Mode::$mode),+] };
}

macro_rules! with_modes {
    ($module:ident, $undoes:literal) => {
        mod $module {
            use super::*;

            lexer! {
                #[derive(Clone)]
                #[lexer(modes(Code, Text, Also: Code), extras = Notes, recover = "line", undo_peek = $undoes)]
                #[lexer(skip = " +", skip(r"\r?\n", touch, mode = *), skip("!+", shout))]
                #[lexer(more("~", touch, mode = *), more("@", touch, push = Text))]
                enum Token<'s> {
                    #[regex(r"[a-zé]+", |m| (m.slice(), note(m)))] Word(&'s str, usize),
                    #[regex("[a-z]+ ", mode = Also)] Spaced,
                    #[token("word", when = |notes| notes.flag, not_after = [Count, Int])] Keyword,
                    #[regex("/[^/]*/", after = [Count, Open, Bang])] Regex,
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

            nothing_shows!([Code, Text, Also], undoes_peeks: $undoes);
        }
    };
}

with_modes!(with_modes, true);
with_modes!(whose_peeks_stand, false);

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
            #[regex("<[^>]*>", not_after = [Line, Int])] Tag(&'s str),
            #[regex("[0-9]+ ", when = |notes| notes.flag)] Spaced,
            #[token("$", |m| m.extras.flag ^= true)] #[trivia] Flip,
            #[unmatched(note)] Other(usize),
            #[eof(|m| { note(m); m.emit(Token::Line); Skip })] Line,
        }
    }

    nothing_shows!([], undoes_peeks: false);
}
