//! No order of calls makes the work quadratic, or the memory that a lexer holds grow.

use allocation_counter::measure;
use lexgen::Lexer;

use super::{nfa, table};
use crate::oracle::calls::{Driven, Script, Take};
use crate::oracle::dice::Random;
use crate::oracle::lines::Lines;

/// The steps and the bytes allocated, when each token is followed by the same few calls.
fn work(mut lexer: impl Driven, seed: u64) -> [u64; 2] {
    let mut random = Random(seed);
    let calls: Vec<_> = (0..1 + random.below(4)).map(|_| random.below(6)).collect();
    let (mut wasted, mut kept) = (0, Vec::new());
    let allocated = measure(|| {
        while lexer.next(Take::Plain).is_some() {
            for &call in &calls {
                match call {
                    0 => drop(lexer.peek()),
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
                        clone.next(Take::Plain);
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
                    work(subject!(memory &text, modes!(Code, Text)), seed),
                    work(subject!(chunks &text, modes!(Code, Text), 3), seed),
                    work(subject!(reader &text, modes!(Code, Text), 900), seed),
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

#[test]
fn no_order_of_calls_holds_more_memory_on_a_longer_text() {
    // A peek notes each callback that it runs, so no unit is all skips with callbacks.
    let units = ["ab 12 ?\n", "(a) 'b' ", " \n \na", "a!! #", "~"];
    for (seed, unit) in (0..u64::from(crate::common::cases(5))).zip(units.iter().cycle()) {
        on_both!(Token => {
            let [small, large] = [4000, 24_000].map(|length| {
                let text = (unit.repeat(length / unit.len()) + "a").into_bytes();
                let (lines, modes) = (Lines::of(&text), modes!(Code, Text));
                // In `Text`, all of these would be one token. A skipped `)` would deepen the stack.
                let script = Script { calm: 20, skips: false, ..Script::new(&lines, seed, 1) };
                let in_memory = measure(|| script.run(subject!(memory &text, modes), true, drop));
                let fed = measure(|| script.run(subject!(chunks &text, modes, 90), true, drop));
                // A stream holds the text of a long token, and each input has signposts in it.
                let kept = if *unit == "~" { length as u64 } else { 0 };
                [in_memory.bytes_max.saturating_sub(kept / 3), fed.bytes_max.saturating_sub(8 * kept)]
            });
            let is_bounded = (0..2).all(|input| large[input] < small[input] + 4000);
            assert!(is_bounded, "{unit:?}…, seed {seed}: {small:?} grew to {large:?}");
        });
    }
}
