//! Inputs on which plain longest match is quadratic, or nearly so.

use std::hint::black_box;

use lexgen::{Lexer, Location};

use crate::speed::Texts;
use crate::timing::{best_times, markdown};

/// How a lexer's two engines each count the items of a text.
type Counters = [fn(&str) -> usize; 2];

macro_rules! engines {
    ($count:ident, [$($options:tt)*], $($variants:tt)*) => {{
        #[derive(Lexer)]
        #[lexer($($options)*)]
        enum Table { $($variants)* }

        #[derive(Lexer)]
        #[lexer(engine = "nfa", $($options)*)]
        enum Nfa { $($variants)* }

        let counters: Counters = [|text| $count!(Table, text), |text| $count!(Nfa, text)];
        counters
    }};
}

macro_rules! in_memory {
    ($token:ident, $text:ident) => {
        $token::lex($text).count()
    };
}

macro_rules! by_the_byte {
    ($token:ident, $text:ident) => {{
        let mut lexer = $token::lex_chunks();
        let waiting = $text.as_bytes().chunks(1).filter(|byte| {
            lexer.feed(byte);
            lexer.next_token().is_none()
        });
        waiting.count()
    }};
}

macro_rules! as_an_editor {
    ($token:ident, $text:ident) => {{
        let (mut lexer, mut columns) = ($token::lex($text), 0);
        while lexer.next().is_some() {
            lexer.peek();
            columns += lexer.location().column + lexer.checkpoint().location().column;
        }
        columns
    }};
}

#[rustfmt::skip]
fn cases() -> [(&'static str, &'static str, Counters); 8] {
    [
        ("`a`, `a+b` on `aaa…`", "a",
            engines!(in_memory, [], #[token("a")] A, #[regex("a+b")] B)),
        ("`abc`, `(abc)*d` on `abcabc…`", "abc",
            engines!(in_memory, [], #[token("abc")] A, #[regex("(abc)*d")] B)),
        ("`/`, `*`, a comment on `/* /* …`", "/* ",
            engines!(in_memory, [skip = " "], #[regex("[/*]")] A, #[regex(r"/\*(?s:.)*?\*/")] B)),
        ("`a` followed by `a*b` on `aaa…`", "a",
            engines!(in_memory, [], #[token("a", followed_by = "a*b")] B, #[token("a")] A)),
        ("One token, fed a byte at a time", "a",
            engines!(by_the_byte, [], #[regex("a+")] A)),
        ("Nothing but errors", "?",
            engines!(in_memory, [], #[token("a")] A)),
        ("A mode change at every token", "a",
            engines!(in_memory, [modes(X, Y)],
                #[token("a", switch = Y)] A, #[token("a", mode = Y, switch = X)] B)),
        ("A location and a checkpoint at every token of one line", "é",
            engines!(as_an_editor, [modes(X, Y)],
                #[token("é", push = Y)] A, #[token("é", |m| m.location(), mode = Y)] B(#[allow(dead_code)] Location))),
    ]
}

pub(crate) fn table(_: &Texts) -> String {
    let rows = cases().map(|(name, unit, counters)| {
        let [small, large] = [200_000, 2_000_000].map(|length| unit.repeat(length / unit.len()));
        let cells = counters.map(|count| {
            let [small, large] =
                best_times([&|| _ = black_box(count(&small)), &|| _ = black_box(count(&large))]);
            format!("{:.0} | {:.1}x", large * 1e3, large / small)
        });
        format!("{name} | {}", cells.join(" | "))
    });

    markdown(
        "Rules and input | Table, ms for 2 MB | Growth | Simulation, ms for 2 MB | Growth",
        rows,
    )
}
