//! Long texts, most of which the fast path lexes. The simulation has none, and is the reference.

use crate::oracle::calls::{Peeks, Script};
use crate::oracle::dice::Random;
use crate::oracle::driven::Subject;
use crate::oracle::lines::Lines;
use lexgen::{Lexer, Location};

lexer! {
    #[derive(Clone)]
    #[lexer(skip = r"\s+", skip = "#.*", extras = u32, modes(Code, Str, Also: Code), manual_modes(Also))]
    #[lexer(more(r#"[^"{]+"#, mode = Str))]
    enum Token<'s> {
        #[regex(r"\pL+")] Word(&'s str),
        #[regex(r"\pL+", followed_by = r" *\(", priority = 1)] Call,
        #[regex(r"[0-9]+(\.[0-9]+)?")] Number(f32),
        #[regex("[.;()]")] Sign,
        #[token("..", mode = Also)] Range,
        #[token("@", |m| { *m.extras += 1; *m.extras })] Counted(u32),
        #[token("!", |m| m.emit_slice(0..1, |text| Token::Word(text)))] Twice,
        #[token("==", |m| m.give_back(1))] Shortened,
        #[token("\"", push = Str)] Open,
        #[token("\"", mode = Str, pop)] Str(&'s str),
        #[token("{", mode = [Code, Str], push = Code)] Enter,
        #[token("}", pop)] Leave,
    }
}

scripted!(Token<'_>, {});

fn text(random: &mut Random) -> String {
    const COMMON: [&str; 9] = ["a ", "word ", "f(", ");", "12 ", "1.5", "\n", "    ", "é"];
    const RARE: [&str; 13] = [
        "\r\n",
        "\r",
        "1..2",
        "@",
        "!",
        "==",
        "?",
        "g  (",
        "𝒜ж中 ",
        "# 🦀 ü\n",
        "\"é {a} b\"",
        "{",
        "}",
    ];
    let rarity = [4, 40, 400][random.below(3)];
    let mut piece = || match random.below(rarity) {
        0 => RARE[random.below(RARE.len())],
        _ => COMMON[random.below(COMMON.len())],
    };
    (0..20_000).map(|_| piece()).collect()
}

#[test]
fn both_engines_answer_each_call_alike() {
    for seed in 0..u64::from(crate::common::cases(12)) {
        let text = text(&mut Random(seed)).into_bytes();
        let (mut lines, calm) = (Lines::of(&text), [1, 30, 300][seed as usize % 3]);
        let peeks = [Peeks::Undone, Peeks::Standing][seed as usize / 2 % 2];
        let script = Script { calm, length: 20_000, peeks, ..Script::new(&lines, seed, 3) };
        let expected = {
            use nfa::Token;
            script.expected(subject!(memory & text, modes!(Code, Str, Also)))
        };
        for size in [9, 700, 30_000] {
            use table::Token;
            script.check(subject!(reader & text, modes!(Code, Str, Also), size), &expected);
        }

        if seed % 2 == 1 {
            lines.origin = (70, Location { line: 5, column: 3 });
        }
        let script =
            Script { calm, length: 20_000, peeks, jumps: true, ..Script::new(&lines, seed, 3) };
        let (offset, location) = lines.origin;
        let expected = {
            use nfa::Token;
            let make = || Token::lex_bytes(&text).with_origin(offset, location);
            script.expected(Subject::new(&make, modes!(Code, Str, Also)).visiting(visit!(Token)))
        };
        use table::Token;
        let make = || Token::lex_bytes(&text).with_origin(offset, location);
        script
            .check(Subject::new(&make, modes!(Code, Str, Also)).visiting(visit!(Token)), &expected);
    }
    assert_eq!(lex("a"), r#"Word("a")@0..1"#);
}
