//! Three complete lexers to copy: Rust, Python and a template language.
//!
//! ```text
//! cargo run --example languages -- [FILE]
//! ```
//!
//! A file that ends in neither `.rs` nor `.py` is a template.

mod python;
mod rust;
mod template;

use std::fmt::Debug;
use std::io::{self, Write};

use lexgen::Lexer;

const SAMPLE: &str = r#"Dear {{ title + " ${name | or("friend ${n}")}" }},"#;

fn main() -> io::Result<()> {
    let Some(path) = std::env::args().nth(1) else {
        return print::<template::Template>(SAMPLE.as_bytes());
    };
    let source = std::fs::read(&path)?;
    match path.rsplit('.').next() {
        Some("rs") => print::<rust::Rust>(&source),
        Some("py") => print::<python::Python>(&source),
        _ => print::<template::Template>(&source),
    }
}

fn print<'s, T: Lexer<'s, Slice = str, Extras: Default> + Debug>(
    source: &'s [u8],
) -> io::Result<()> {
    let (mut lexer, mut output) = (T::lex_bytes(source), io::stdout().lock());
    while let Some(item) = lexer.next() {
        match item {
            Ok(token) => writeln!(output, "{}\t{token:?}\t{:?}", lexer.location(), lexer.slice())?,
            Err(error) => eprintln!("error: {error}"),
        }
    }
    Ok(())
}
