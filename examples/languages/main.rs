//! Four complete lexers to copy: Rust, Python, JavaScript and a template language.
//!
//! ```text
//! cargo run --example languages -- [FILE]
//! ```
//!
//! A file that ends in none of `.rs`, `.py`, `.js` and `.mjs` is a template.

mod javascript;
mod python;
mod rust;
mod template;

use std::fmt::Debug;
use std::io::{self, Write};
use std::process::ExitCode;

use lexgen::Lexer;

const SAMPLE: &str = r#"Dear {{ title + " ${name | or("friend ${n}")}" }},"#;

fn main() -> ExitCode {
    let outcome = match std::env::args().nth(1) {
        None => print::<template::Template>(SAMPLE.as_bytes()),
        Some(path) => std::fs::read(&path).and_then(|source| match path.rsplit('.').next() {
            Some("rs") => print::<rust::Rust>(&source),
            Some("py") => print::<python::Python>(&source),
            Some("js" | "mjs") => print::<javascript::JavaScript>(&source),
            _ => print::<template::Template>(&source),
        }),
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).unwrap_or(ExitCode::FAILURE)
}

fn print<'s, T: Lexer<'s, Slice = str, Extras: Default> + Debug>(
    source: &'s [u8],
) -> io::Result<ExitCode> {
    let (mut lexer, mut output) = (T::lex_bytes(source), io::BufWriter::new(io::stdout().lock()));
    let mut status = ExitCode::SUCCESS;
    while let Some(item) = lexer.next() {
        match item {
            Ok(token) => writeln!(output, "{}\t{token:?}\t{:?}", lexer.location(), lexer.slice())?,
            Err(error) => {
                output.flush()?;
                eprintln!("error: {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    output.flush().map(|()| status)
}
