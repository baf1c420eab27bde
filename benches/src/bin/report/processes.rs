//! A new process that lexes one file, and a debug build.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::builds::{both_sides, build, scratch};
use crate::speed::Texts;
use crate::timing::markdown;

/// Each side's program, which prints a sum of a file's tokens and the seconds that it took.
fn programs(profile: &str) -> [PathBuf; 2] {
    let mut side = 0;
    both_sides().map(|(dependency, items, tokens)| {
        let source = format!(
            "{items}\nfn main() {{\n\
             let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();\n\
             _ = std::time::Instant::now().elapsed();\n\
             let start = std::time::Instant::now();\n\
             let sum: usize = {tokens}.flatten().map(|token| token as usize).sum();\n\
             println!(\"{{sum}} {{}}\", start.elapsed().as_secs_f64()); }}"
        );
        side += 1;
        let program = scratch("programs").join(format!("{profile}-{side}"));
        fs::copy(build(&dependency, &source, profile), &program).unwrap();
        program
    })
}

fn run(program: &Path, file: &Path) -> (String, f64) {
    let output = String::from_utf8(Command::new(program).arg(file).output().unwrap().stdout);
    let output = output.unwrap();
    let (sum, seconds) = output.trim().split_once(' ').unwrap();
    (sum.into(), seconds.parse().unwrap())
}

/// The median times of both sides, which take turns.
fn row(name: &str, programs: &[PathBuf; 2], text: &str, rounds: usize) -> String {
    let (file, mut times) = (scratch("programs").join("text"), [vec![], vec![]]);
    fs::write(&file, text).unwrap();
    for _ in 0..rounds {
        let [ours, logos] = programs.each_ref().map(|program| run(program, &file));
        assert_eq!(ours.0, logos.0, "{name}: the tokens differ");
        times[0].push(ours.1);
        times[1].push(logos.1);
    }
    let [ours, logos] = times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2] * 1e6
    });
    format!("{name} | {ours:.1} | {logos:.1} | {:.2}x", logos / ours)
}

pub(crate) fn table(all: &Texts) -> String {
    let file = |length: usize| {
        let whole = all.rust_files.iter().min_by_key(|file| file.len().abs_diff(length));
        whole.unwrap().as_str()
    };
    let (release, debug) = (programs("release"), programs("dev"));
    let rows = [
        row("A new process: one line", &release, "let total = price * (1.0 + rate); // net\n", 201),
        row("A new process: a file of 5 KB", &release, file(5000), 201),
        row("A new process: a file of 40 KB", &release, file(40_000), 201),
        row("A debug build: a file of 5 KB", &debug, file(5000), 51),
        row("A debug build: a file of 40 KB", &debug, file(40_000), 51),
    ];
    markdown("The lexer of `rust.tsv` | lexgen µs | logos µs | Ratio", rows)
}
