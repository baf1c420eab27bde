//! Build times and binary sizes, measured on small crates that are written under `target/`.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use lexgen_bench::dice::dice;
use lexgen_bench::grammars::RUST;

use crate::speed::Texts;
use crate::timing::markdown;

pub(crate) fn scratch(name: &str) -> PathBuf {
    let folder = lexgen_corpus::root().join("target/report").join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Builds a program with no incremental cache, and gives its path.
pub(crate) fn build(dependency: &str, source: &str, profile: &str) -> PathBuf {
    let folder = scratch("crate");
    let manifest = format!(
        "[package]\nname = 'probe'\nedition = '2024'\n[[bin]]\nname = 'probe'\npath = 'main.rs'\n\
         [dependencies]\n{dependency}\n[profile.release]\nstrip = true\n[workspace]\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(lexgen_corpus::root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("main.rs"), source).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--target-dir=target", "--profile", profile]);
    assert!(cargo.current_dir(&folder).env("CARGO_INCREMENTAL", "0").status().unwrap().success());
    let output = folder.join("target").join(if profile == "dev" { "debug" } else { profile });
    output.join("probe").with_extension(std::env::consts::EXE_EXTENSION)
}

/// Builds a program three times over its built dependencies. Gives the best time and the size.
fn rebuild(dependency: &str, source: &str, profile: &str) -> (f64, u64) {
    let size = fs::metadata(build(dependency, source, profile)).unwrap().len();
    let time = |round| {
        let start = Instant::now();
        build(dependency, &format!("{source}\n// {round}"), profile);
        start.elapsed().as_secs_f64()
    };
    ((0..3).map(time).fold(f64::MAX, f64::min), size)
}

/// For lexgen and logos: the dependency, the token type of `rust.tsv`, and its lexer on `text`.
pub(crate) fn both_sides() -> [(String, &'static str, &'static str); 2] {
    [
        (lexgen(), RUST.table_source, LEX),
        ("logos = '0.16'".into(), RUST.logos_source, "<Token as logos::Logos>::lexer(&text)"),
    ]
}

fn lexgen() -> String {
    format!("lexgen-rs = {{ path = {:?} }}", lexgen_corpus::root())
}

/// A program that sums the tokens of its standard input.
fn program(items: &str, tokens: &str) -> String {
    format!(
        "{items}\nfn main() {{ let text = std::io::read_to_string(std::io::stdin()).unwrap();\n\
         println!(\"{{}}\", {tokens}.flatten().map(|token| token as usize).sum::<usize>()); }}"
    )
}

const LEX: &str = "<Token as lexgen::Lexer>::lex(&text)";

pub(crate) fn beside_logos(_: &Texts) -> String {
    let (_, bare) = rebuild("", &program("", "text.bytes().map(Some)"), "release");
    let [ours, logos] = both_sides().map(|(dependency, items, tokens)| {
        let source = program(items, tokens);
        let [(debug, _), (release, size)] =
            ["dev", "release"].map(|profile| rebuild(&dependency, &source, profile));
        [debug, release, (size - bare) as f64 / 1e3]
    });
    let names = [
        ("Rebuild, debug, s", 2),
        ("Rebuild, release, s", 2),
        ("Added to a stripped binary, KB", 0),
    ];
    let rows = names.into_iter().zip(ours.into_iter().zip(logos));
    let row = |((name, digits), (ours, logos)): ((&str, usize), (f64, f64))| {
        format!("{name} | {ours:.digits$} | {logos:.digits$} | {:.2}x", ours / logos)
    };
    markdown("The lexer of `rust.tsv` | lexgen | logos | Ratio", rows.map(row))
}

pub(crate) fn hard_patterns(_: &Texts) -> String {
    let mut roll = dice(6);
    let keyword = |index| {
        (0..3 + roll(7)).map(|_| char::from(b'a' + roll(26) as u8)).collect::<String>()
            + &format!("_{index}")
    };
    let mut keywords: Vec<_> =
        (0..2000).map(keyword).map(|word| format!("#[token({word:?})]")).collect();
    keywords.push(r#"#[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")]"#.into());
    let literals = |count: usize| {
        let mut roll = dice(7);
        let mut word = || (0..6).map(|_| char::from(b'a' + roll(26) as u8)).collect::<String>();
        (0..count).map(|index| format!("#[token(\"{}{index}\")]", word())).collect()
    };
    let regexes = |regexes: &[&str]| {
        regexes.iter().map(|regex| format!("#[regex({regex:?})]")).collect::<Vec<_>>()
    };
    let rows = [
        ("`a`, for comparison", regexes(&["a"])),
        ("`[ab]*a[ab]{30}`", regexes(&["[ab]*a[ab]{30}"])),
        (r"`\pL{1,50}`", regexes(&[r"\pL{1,50}"])),
        ("`(x+[^y])+` beside `[^y]+`", regexes(&["(x+[^y])+", "[^y]+"])),
        (r"`(x\|)+y`", regexes(&["(x|)+y"])),
        ("2,000 keywords and a Unicode identifier", keywords),
        ("5,000 literals", literals(5000)),
        ("16,368 literals", literals(16_368)),
    ];
    let rows = rows.map(|(name, rules)| {
        let variants: String =
            rules.iter().enumerate().map(|(index, rule)| format!("{rule} V{index},\n")).collect();
        let source = program(&format!("#[derive(lexgen::Lexer)] enum Token {{ {variants} }}"), LEX);
        format!("{name} | {:.2}", rebuild(&lexgen(), &source, "dev").0)
    });
    markdown("Rules | Debug rebuild, s", rows)
}
