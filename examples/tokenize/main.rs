//! Prints the tokens of a C, Rust or JSON file, each with its line and column.
//!
//! ```text
//! cargo run --release --example tokenize -- [--lang c|rust|json] [FILE]
//! ```
//!
//! The language comes from the file's extension, or else is C. `-` for the file reads standard
//! input as it arrives, and so does `--lang` alone. With no argument, it lexes a small sample.

mod c;
mod json;
mod rust;

use std::cell::RefCell;
use std::fmt::Debug;
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use lexgen::{Lend, Lexer};

const USAGE: &str = "usage: tokenize [--lang c|rust|json] [FILE | -]";
const SAMPLE: &str = "int main(void) {\n    return puts(\"héllo\") >= 0; /* done */\n}\n";

fn main() -> ExitCode {
    match run() {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("tokenize: {error}");
            ExitCode::from(2)
        }
    }
}

/// Returns the number of errors in the input.
fn run() -> io::Result<usize> {
    let (mut language, mut path) = (None, None::<PathBuf>);
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("-h" | "--help") => return writeln!(io::stdout(), "{USAGE}").map(|()| 0),
            Some("--lang") => language = Some(arguments.next().ok_or(io::Error::other(USAGE))?),
            Some(flag) if flag.starts_with("--") => return Err(io::Error::other(USAGE)),
            _ if path.is_some() => return Err(io::Error::other(USAGE)),
            _ => path = Some(argument.into()),
        }
    }
    let input: Box<dyn Read> = match &path {
        None if language.is_none() => Box::new(SAMPLE.as_bytes()),
        Some(path) if path.as_os_str() != "-" => {
            let named = |error| io::Error::other(format!("{}: {error}", path.display()));
            Box::new(File::open(path).map_err(named)?)
        }
        _ => Box::new(io::stdin()),
    };
    let extension = path.as_ref().and_then(|path| path.extension());
    match language.as_deref().or(extension).map(|it| it.to_string_lossy().to_lowercase()).as_deref()
    {
        Some("rust" | "rs") => print::<rust::Rust>(input),
        Some("json" | "jsonl") => print::<json::Json>(input),
        Some(other) if other != "c" && language.is_some() => Err(io::Error::other(USAGE)),
        _ => print::<c::C>(input),
    }
}

fn print<T>(input: impl Read) -> io::Result<usize>
where
    T: Lexer<'static, Slice = str, Extras = ()> + for<'a> Lend<Token<'a>: Debug>,
{
    let output = RefCell::new(BufWriter::new(io::stdout().lock()));
    let mut lexer = T::lex_reader(FlushFirst { input, output: &output });
    let (mut errors, mut not_utf8) = (0, false);
    while let Some(item) = lexer.next_token().map(|item| item.map(|token| format!("{token:?}"))) {
        let mut output = output.borrow_mut();
        match item {
            Ok(kind) => writeln!(output, "{}\t{kind}\t{:?}", lexer.location(), lexer.slice())?,
            Err(error) => {
                errors += 1;
                not_utf8 |= error.kind() == lexgen::ErrorKind::InvalidUtf8;
                output.flush()?;
                writeln!(io::stderr(), "error: {error}")?;
            }
        }
    }
    output.borrow_mut().flush()?;
    if not_utf8 {
        // One bad byte inside a string makes other errors after it, which would bury the cause.
        writeln!(io::stderr(), "note: the input is not UTF-8; convert it first, as with iconv")?;
    }
    Ok(errors)
}

/// Shows the tokens so far before it waits for more input.
struct FlushFirst<'a, R, W> {
    input: R,
    output: &'a RefCell<W>,
}

impl<R: Read, W: Write> Read for FlushFirst<'_, R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // If this fails, the lexer reports it, and printing that report fails in the same way.
        self.output.borrow_mut().flush()?;
        self.input.read(buffer)
    }
}
