//! Other lexers: flex, the crate named `lexgen`, and `rustc_lexer`.

use std::fs;
use std::process::Command;
use std::slice::from_ref;

use lexgen_bench::grammars::{C, Grammar, JSON, RUST};
use lexgen_bench::{Runner, runner};

use crate::builds::scratch;
use crate::speed::Texts;
use crate::timing::{markdown, speeds, unchecked_speeds};

macro_rules! peer {
    ($file:literal) => {{
        #[allow(warnings, clippy::all, clippy::restriction, reason = "another generator's output")]
        mod generated {
            include!(concat!(env!("OUT_DIR"), $file));
        }
        runner!(|text, sink| {
            for item in generated::Lexer::new(text) {
                match item {
                    Ok((start, kind, end)) => sink.token(Some(kind), start.byte_idx..end.byte_idx),
                    Err(error) => {
                        sink.token(None, error.location.byte_idx..error.location.byte_idx + 1)
                    }
                }
            }
        })
    }};
}

const PEER_C: Runner = peer!("/c_peer.rs");
const PEER_JSON: Runner = peer!("/json_peer.rs");

const RUSTC: Runner = runner!(|text, sink| {
    let mut at = 0;
    for token in rustc_lexer::tokenize(text) {
        sink.token(Some(u8::from(token.kind == rustc_lexer::TokenKind::Ident)), at..at + token.len);
        at += token.len;
    }
});

pub(crate) fn table(all: &Texts) -> String {
    let mut rows = Vec::new();
    let mut row = |peer: &str, work: &str, [ours, theirs]: [f64; 2]| {
        rows.push(format!("{peer} | {work} | {theirs:.0} | {:.1}x", ours / theirs));
    };
    for (work, grammar, peer, text) in [
        ("`sqlite3.c`", &C, PEER_C, &all.sqlite),
        ("`canada.json`", &JSON, PEER_JSON, &all.canada),
        ("`citm_catalog.json`", &JSON, PEER_JSON, &all.citm),
    ] {
        let [ours, theirs] = speeds([grammar.table, peer], from_ref(text));
        row("the `lexgen` crate 0.16", work, [ours, theirs]);
        match flex(grammar, text) {
            Some(theirs) => row("flex `-Cf`, `cc -O2`", work, [ours, theirs]),
            None => eprintln!("skipped: flex is missing"),
        }
    }
    row(
        "`rustc_lexer` 0.1, by its own rules",
        "Rust source",
        unchecked_speeds([RUST.table, RUSTC], from_ref(&all.rust)),
    );
    markdown("Peer | Work | Its MB/s | lexgen's ratio", rows)
}

fn flex(grammar: &Grammar, text: &str) -> Option<f64> {
    let folder = scratch("flex");
    fs::write(
        folder.join("scanner.l"),
        [grammar.flex_source, include_str!("flex_main.c")].concat(),
    )
    .unwrap();
    fs::write(folder.join("input"), text).unwrap();
    let run = |program: &str, arguments: &[&str]| {
        Command::new(program).args(arguments).current_dir(&folder).output()
    };
    assert!(run("flex", &["-Cf", "scanner.l"]).ok()?.status.success());
    assert!(run("cc", &["-O2", "-o", "scanner", "lex.yy.c"]).ok()?.status.success());
    let output =
        String::from_utf8(run(folder.join("scanner").to_str()?, &["input"]).unwrap().stdout)
            .unwrap();
    let (seconds, sum) = output.split_once(' ').unwrap();
    assert_eq!(sum.parse(), Ok((grammar.table.sum)(text).0), "flex's tokens differ");
    Some(text.len() as f64 / 1e6 / seconds.parse::<f64>().unwrap())
}
