//! What a lexer of ten rules costs the program that takes it.

use std::fs;
use std::process::Command;
use std::time::Instant;

use crate::builds::{both_sides, scratch};
use crate::speed::Texts;
use crate::timing::markdown;

const TARGET: &str = "wasm32-unknown-unknown";
const MANIFEST: &str = "[package]\nname = 'small'\nedition = '2024'\n[workspace]\n\
    [lib]\npath = 'lib.rs'\ncrate-type = ['cdylib']\n\
    [profile.release]\nopt-level = 's'\nlto = true\npanic = 'abort'\ncodegen-units = 1\nstrip = true\n\
    [dependencies]\n";
const VARIANTS: &str = r##"
    #[token("let")] Let, #[token("if")] If, #[token("=")] Is, #[token("==")] Equals,
    #[token("(")] Open, #[token(")")] Close, #[token("+")] Plus,
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")] Name,
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
    #[regex(r#""([^"\\]|\\.)*""#)] Str,
"##;

pub(crate) fn table(_: &Texts) -> String {
    let [ours, logos] = both_sides().map(|side| side.0);
    let ours = weigh(&ours, "lexgen::Lexer", "lexer(skip =", "lex(text).with_own_errors()");
    let logos = weigh(&logos, "logos::Logos", "logos(skip", "lexer(text).spanned()");
    let names = ["A stripped WebAssembly module, KB", "A first debug build on one core, s"];
    let row = |index: usize| {
        let (ours, logos) = (ours[index], logos[index]);
        format!("{} | {ours:.1} | {logos:.1} | {:.2}x", names[index], ours / logos)
    };
    markdown("A lexer of ten rules | lexgen | logos | Ratio", [0, 1].map(row))
}

/// The module's size in KB, and the seconds of a build with all dependencies.
fn weigh(dependency: &str, derive: &str, skip: &str, items: &str) -> [f64; 2] {
    let folder = scratch("small");
    let source = format!(
        r#"use {derive};
        #[derive({derive})] #[{skip} r"[ \t\r\n]+")] enum Token {{ {VARIANTS} }}
        #[unsafe(no_mangle)] #[allow(improper_ctypes_definitions)]
        pub extern "C" fn sum(text: &&str) -> usize {{
            Token::{items}.map(|(token, span)| token.map_or(0, |it| it as usize) + span.end).sum()
        }}"#
    );
    fs::write(folder.join("lib.rs"), source).unwrap();
    fs::write(folder.join("Cargo.toml"), format!("{MANIFEST}{dependency}")).unwrap();
    fs::copy(lexgen_corpus::root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let cargo = |arguments: &[&str]| {
        let (mut cargo, start) = (Command::new(env!("CARGO")), Instant::now());
        cargo.arg("--quiet").args(arguments).env("CARGO_TARGET_DIR", "target").current_dir(&folder);
        assert!(cargo.status().unwrap().success(), "this needs `rustup target add {TARGET}`");
        start.elapsed().as_secs_f64()
    };
    cargo(&["clean"]);
    cargo(&["build", "--release", "--target", TARGET]);
    let module = folder.join("target").join(TARGET).join("release/small.wasm");
    [fs::metadata(module).unwrap().len() as f64 / 1e3, cargo(&["build", "--jobs=1"])]
}
