//! Random calls on a long text. The simulation has no fast path, so the lexer with emitted code must
//! answer each call as it does.

use crate::oracle::calls::{Random, Trickle};
use lexgen::Lexer;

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

/// The calls that all inputs have. `$take` gives the next item.
macro_rules! shared_call {
    ($lexer:ident, $random:ident, $take:expr) => {
        match $random.below(12) {
            0..3 => format!("peek {:?}", $lexer.peek()),
            3 => format!("start {:?} {:?}", $lexer.location(), $lexer.utf16_location()),
            4 => format!("end {:?} {:?}", $lexer.end_location(), $lexer.utf16_end_location()),
            5 => match $random.below(5) {
                0 => format!("push {:?}", $lexer.push_mode(TokenMode::Also)),
                1 => format!("pop {:?}", $lexer.pop_mode()),
                2 => format!("switch {:?}", $lexer.switch_mode(TokenMode::Also)),
                _ => format!("switch {:?}", $lexer.switch_mode(TokenMode::Code)),
            },
            6 => {
                let count = [3, 30, 300, 1500][$random.below(4)];
                (0..count).map(|_| format!("{:?} ", $take)).collect()
            }
            _ => format!("next {:?}", $take),
        }
    };
}

macro_rules! script {
    ($engine:ident, $text:ident, $seed:ident) => {{
        use $engine::{Token, TokenMode};

        let (mut random, mut answers) = (Random($seed), Vec::new());
        let mut lexer = Token::lex(&$text);
        if $seed % 2 == 1 {
            lexer = lexer.with_origin(70, lexgen::Location { line: 5, column: 3 });
        }
        let (mut clone, mut checkpoint) = (lexer.clone(), lexer.checkpoint());
        for _ in 0..300 {
            match random.below(24) {
                0 | 1 => clone = lexer.clone(),
                2 => std::mem::swap(&mut lexer, &mut clone),
                3 => checkpoint = lexer.checkpoint(),
                4 => lexer = lexer.resume(checkpoint.clone()),
                5 => lexer = lexer.starting_at(random.below($text.len())),
                6 => lexer = lexer.morph::<Token>(),
                7 => lexer.bump(random.below(9)),
                8 => answers.push(format!("look {:?}", lexer.clone().nth(random.below(3)))),
                9 => answers.push(format!("own {:?}", lexer.next_own())),
                10 => answers.push(format!("own {:?}", lexer.clone().with_own_errors().nth(2))),
                _ => answers.push(shared_call!(lexer, random, lexer.next())),
            }
            answers.push(format!("{:?} {:?} {}", lexer.span(), lexer.mode(), lexer.mode_depth()));
        }
        for size in [9, 700, 30_000] {
            let mut lexer = Token::lex_reader(Trickle::new($text.as_bytes(), size));
            for _ in 0..100 {
                answers.push(shared_call!(lexer, random, lexer.next_token()));
                answers.push(format!("{:?} {:?} {}", lexer.span(), lexer.slice(), lexer.extras));
            }
        }
        answers
    }};
}

#[test]
fn both_engines_answer_each_call_alike() {
    for seed in 0..u64::from(crate::common::cases(6)) {
        let text = text(&mut Random(seed));
        let (ours, simulated) = (script!(table, text, seed), script!(nfa, text, seed));
        for (index, (ours, simulated)) in ours.iter().zip(&simulated).enumerate() {
            assert_eq!(ours, simulated, "answer {index} with seed {seed}");
        }
    }
}
