//! Build times and binary sizes, measured on small crates that are written under `target/`.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use lexgen_bench::grammars::RUST;
use lexgen_bench::texts::dice;

use crate::speed::Texts;
use crate::timing::markdown;

pub(crate) fn scratch(name: &str) -> PathBuf {
    let folder = lexgen_corpus::root().join("target/report").join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Builds a program three times over its built dependencies, with no incremental cache. Gives the
/// best time and the stripped size.
fn rebuild(dependency: &str, source: &str, profile: &str) -> (f64, u64) {
    let folder = scratch("crate");
    let manifest = format!(
        "[package]\nname = 'probe'\nedition = '2024'\n[[bin]]\nname = 'probe'\npath = 'main.rs'\n\
         [dependencies]\n{dependency}\n[profile.release]\nstrip = true\n[workspace]\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(lexgen_corpus::root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let build = |round| {
        fs::write(folder.join("main.rs"), format!("{source}\n// {round}")).unwrap();
        let (mut cargo, start) = (Command::new(env!("CARGO")), Instant::now());
        cargo
            .args(["build", "--quiet", "--target-dir=target", "--profile", profile])
            .current_dir(&folder);
        assert!(cargo.env("CARGO_INCREMENTAL", "0").status().unwrap().success());
        start.elapsed().as_secs_f64()
    };
    let best = (0..4).map(build).skip(1).fold(f64::MAX, f64::min);
    let binary =
        folder.join("target").join(if profile == "dev" { "debug" } else { profile }).join("probe");
    (best, fs::metadata(binary.with_extension(std::env::consts::EXE_EXTENSION)).unwrap().len())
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
    let [ours, logos] = [
        (lexgen(), program(RUST.table_source, LEX)),
        (
            "logos = '0.16'".into(),
            program(RUST.logos_source, "<Token as logos::Logos>::lexer(&text)"),
        ),
    ]
    .map(|(dependency, source)| {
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
    ];
    let rows = rows.map(|(name, rules)| {
        let variants: String =
            rules.iter().enumerate().map(|(index, rule)| format!("{rule} V{index},\n")).collect();
        let source = program(&format!("#[derive(lexgen::Lexer)] enum Token {{ {variants} }}"), LEX);
        format!("{name} | {:.2}", rebuild(&lexgen(), &source, "dev").0)
    });
    markdown("Rules | Debug rebuild, s", rows)
}
