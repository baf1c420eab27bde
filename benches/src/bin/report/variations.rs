//! What one ordinary change costs the lexer of C.

use std::hint::black_box;

use lexgen::Lexer;
use lexgen::dynamic::{Builder, Rule};
use lexgen_bench::grammars::C;
use lexgen_bench::{Runner, Sink, Sum, iterate};

use crate::speed::Texts;
use crate::timing::{best_times, markdown};

include!(concat!(env!("OUT_DIR"), "/c_variations.rs"));

/// The same rules through the builder.
fn built(text: &str) -> impl Fn() -> Sum {
    let rule = |(index, regex): (usize, &&str)| {
        let rule = Rule::regex(index.to_string(), *regex);
        let is_literal = regex_syntax::parse(regex).unwrap().properties().is_literal();
        if index == 0 { rule.skip() } else { rule.priority(is_literal.into()) }
    };
    let builder = C.regexes.iter().enumerate().map(rule).fold(Builder::new(), Builder::rule);
    let rules = builder.build().unwrap();
    move || {
        let (mut lexer, mut sum) = (rules.lex(text), Sink::new(false));
        while let Some(item) = lexer.next() {
            sum.token(item.ok().map(|token| token.rule() as u8 - 1), lexer.span());
        }
        sum.sum
    }
}

pub(crate) fn table(all: &Texts) -> String {
    let row = |name: &str, plain: &str, changed: &dyn Fn() -> Sum| {
        let [plain, changed] =
            best_times([&|| _ = black_box((C.table.sum)(plain)), &|| _ = black_box(changed())]);
        format!("{name} | {:.2}", plain / changed)
    };
    let text = &all.sqlite;
    let mut rows =
        Vec::from(VARIATIONS.map(|(name, runner)| row(name, text, &|| (runner.sum)(text))));

    let dynamic = built(text);
    assert_eq!(dynamic(), (C.table.sum)(text));
    rows.push(row("The same rules through `lexgen::dynamic`", text, &dynamic));

    // No comment may close further on.
    let tokens = (C.table.list)(text).into_iter().map(|token| &text[token.1]);
    let bare: Vec<_> = tokens.filter(|token| !token.contains("*/")).collect();
    let bare: String = bare.chunks(12).map(|line| line.join(" ") + "\n").collect();
    for (name, count) in [("One unclosed `/*` at the top", 1), ("Four of them", 4)] {
        let unclosed = "x /* y\n".repeat(count) + &bare;
        rows.push(row(name, &bare, &|| (C.table.sum)(&unclosed)));
    }
    markdown("Change to the lexer of `c.tsv`, on `sqlite3.c` | Share of its speed", rows)
}
