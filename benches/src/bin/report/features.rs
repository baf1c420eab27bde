//! Lexers that use more than plain rules: modes, callbacks, lookahead, fields and groups.

#[path = "../../../../examples/languages/rust.rs"]
mod full_rust;

#[allow(dead_code, reason = "the fields are read through `black_box`")]
mod c {
    include!(concat!(env!("OUT_DIR"), "/c_fields.rs"));
}

use std::hint::black_box;
use std::slice::from_ref;
use std::sync::LazyLock;

use lexgen::Lexer;
use lexgen_bench::dice::dice;
use lexgen_bench::{Runner, iterate, runner};
use logos::Logos;
use ra_ap_rustc_lexer::{FrontmatterAllowed, TokenKind};
use regex::Regex;

use crate::speed::Texts;
use crate::timing::{markdown, speeds};

/// Both sides fold a token's fields into its kind, so that equal listings mean equal fields.
macro_rules! folding {
    ($lex:expr, $($pattern:pat => $fold:expr),+) => {
        runner!(|text, sink| {
            let mut lexer = $lex(text);
            while let Some(item) = lexer.next() {
                sink.token(item.ok().map(|token| match token { $($pattern => ($fold) as u8),+ }), lexer.span());
            }
        })
    };
}

/// The same regex as a rule with named fields, and for logos with a `regex` captures callback.
macro_rules! with_groups {
    ($regex:literal, { $($field:ident: $type:ty),* }, $convert:expr, $fold:expr) => {{
        #[derive(Lexer)]
        #[lexer(skip = "\n")]
        enum Ours<'s> {
            #[regex($regex)]
            Line { $($field: $type),* },
        }

        #[derive(Logos)]
        #[logos(skip "\n")]
        enum Theirs<'s> {
            #[regex($regex, fields)]
            Line(($($type),*)),
        }

        fn fields<'s>(lexer: &mut logos::Lexer<'s, Theirs<'s>>) -> Option<($($type),*)> {
            static REGEX: LazyLock<Regex> = LazyLock::new(|| Regex::new(concat!("^", $regex)).unwrap());
            let captures = REGEX.captures(lexer.slice())?;
            let mut groups = captures.iter().skip(1).map(|group| group.map(|it| it.as_str()));
            $(let $field = groups.next()?;)*
            Some($convert)
        }

        [
            folding!(Ours::lex, Ours::Line { $($field),* } => $fold),
            folding!(Theirs::lexer, Theirs::Line(($($field),*)) => $fold),
        ]
    }};
}

const LOG: [Runner; 2] = with_groups!(
    r#"(?<client>[0-9.]+) - (?<user>[^ \n]+) \[(?<time>[^\]\n]+)\] "(?<method>[A-Z]+) (?<path>[^ \n]+) HTTP/1\.[01]" (?<status>[0-9]{3}) (?<size>[0-9]+)"#,
    { client: &'s str, user: &'s str, time: &'s str, method: &'s str, path: &'s str, status: usize, size: usize },
    (client?, user?, time?, method?, path?, status?.parse().ok()?, size?.parse().ok()?),
    client.len() + user.len() + time.len() + method.len() + path.len() + status + size
);

const TIMES: [Runner; 2] = with_groups!(
    r"(?<date>[0-9]{4}-[0-9]{2}-[0-9]{2})T(?<h>[0-9]{2}):(?<m>[0-9]{2})(?::(?<s>[0-9]{2}))?",
    { date: &'s str, h: usize, m: usize, s: Option<usize> },
    (date?, h?.parse().ok()?, m?.parse().ok()?, s.map(str::parse).transpose().ok()?),
    date.len() + h + m + s.unwrap_or(0)
);

macro_rules! words {
    ($name:ident: $derive:ident, $skip:meta, $($parse:ident)?) => {
        #[derive($derive)]
        #[$skip]
        enum $name<'s> {
            #[regex("[A-Za-z_][A-Za-z0-9_]*")]
            Name(&'s str),
            #[regex("[0-9]{1,9}" $(, $parse)?)]
            Number(usize),
            #[regex(r"[^A-Za-z0-9_ \t\r\n]")]
            Other,
        }
    };
}

words!(Words: Lexer, lexer(skip = r"[ \t\r\n]+"),);
words!(LogosWords: Logos, logos(skip r"[ \t\r\n]+"), number);

fn number<'s>(lexer: &mut logos::Lexer<'s, LogosWords<'s>>) -> Option<usize> {
    lexer.slice().parse().ok()
}

const WORDS: [Runner; 2] = [
    folding!(Words::lex, Words::Name(it) => it.len(), Words::Number(it) => it, Words::Other => 0),
    folding!(LogosWords::lexer, LogosWords::Name(it) => it.len(), LogosWords::Number(it) => it, LogosWords::Other => 0),
];

#[derive(Lexer)]
#[lexer(skip = r"[ \t\r\n]+")]
enum Calls {
    #[regex("[A-Za-z0-9_]+", followed_by = r"\(")]
    Call,
    #[regex("[A-Za-z0-9_]+")]
    Word,
    #[regex(r"[^A-Za-z0-9_ \t\r\n]")]
    Other,
}

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum LogosCalls {
    Call,
    #[regex("[A-Za-z0-9_]+", |it| if it.remainder().starts_with('(') { LogosCalls::Call } else { LogosCalls::Word })]
    Word,
    #[regex(r"[^A-Za-z0-9_ \t\r\n]")]
    Other,
}

const FIELDS: [Runner; 2] = [
    folding!(c::Ours::lex, token => matches!(black_box(token), c::Ours::Ident(_))),
    folding!(c::Theirs::lexer, token => matches!(black_box(token), c::Theirs::Ident(_))),
];

const FULL_RUST: [Runner; 2] = [
    folding!(full_rust::Rust::lex, token => token == full_rust::Rust::Ident),
    runner!(|text, sink| {
        let mut at = 0;
        for token in ra_ap_rustc_lexer::tokenize(text, FrontmatterAllowed::No) {
            sink.token(Some(u8::from(token.kind == TokenKind::Ident)), at..at + token.len as usize);
            at += token.len as usize;
        }
    }),
];

fn log() -> String {
    let mut roll = dice(4);
    let line = |_| {
        let client = format!("10.{}.{}.{}", roll(256), roll(256), roll(256));
        let time = format!("18/Dec/2026:{:02}:{:02}:{:02} +0000", roll(24), roll(60), roll(60));
        let (user, method) =
            (["-", "-", "admin"][roll(3)], ["GET", "GET", "POST", "DELETE"][roll(4)]);
        let path = "/items".repeat(1 + roll(5)) + &format!("/{}", roll(100_000));
        format!(
            "{client} - {user} [{time}] \"{method} {path} HTTP/1.1\" {} {}\n",
            [200, 304, 404][roll(3)],
            roll(90_000)
        )
    };
    (0..30_000).map(line).collect()
}

fn timestamps() -> String {
    let mut roll = dice(5);
    let line = |_| {
        let seconds = if roll(4) > 0 { format!(":{:02}", roll(60)) } else { String::new() };
        format!(
            "2026-{:02}-{:02}T{:02}:{:02}{seconds}\n",
            1 + roll(12),
            1 + roll(28),
            roll(24),
            roll(60)
        )
    };
    (0..100_000).map(line).collect()
}

pub(crate) fn table(all: &Texts) -> String {
    let captures = "logos, with `regex` captures in a callback";
    let rows = [
        ("All of Rust (`examples/languages`)", "`ra-ap-rustc_lexer`", FULL_RUST, &all.rust),
        ("Log lines with seven groups", captures, LOG, &log()),
        ("Timestamps with four groups", captures, TIMES, &timestamps()),
        ("`sqlite3.c`, each regex's variant holding its text", "logos", FIELDS, &all.sqlite),
        ("Borrowed names and parsed numbers, `sqlite3.c`", "logos", WORDS, &all.sqlite),
        ("The same on `canada.json`: nearly all numbers", "logos", WORDS, &all.canada),
        (
            "A lookahead on every word, `sqlite3.c`",
            "logos, with a callback",
            [iterate!(Calls::lex), iterate!(LogosCalls::lexer)],
            &all.sqlite,
        ),
    ];
    let rows = rows.map(|(work, peer, runners, text)| {
        let [ours, theirs] = speeds(runners, from_ref(text));
        format!("{work} | {peer} | {ours:.0} | {theirs:.0} | {:.2}x", ours / theirs)
    });
    markdown("Work | Peer | lexgen MB/s | Its MB/s | Ratio", rows)
}
