//! A calculator. Its REPL asks for another line when a comment is left open.
//!
//! ```text
//! cargo run --example calculator
//! ```

use std::error::Error;
use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use lexgen::{Cursor, ErrorKind, Lexer};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Kind, skip = r"\s+", skip = r"\{[^}]*\}")]
#[lexer(invalid(r"[0-9]+(?<here>\.)", "a digit must follow the point"))]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    #[describe("a number")]
    Number(f64),
    #[regex("[-+*/^]")]
    #[describe("an operator")]
    Operator(char),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

type Outcome = Result<f64, Box<dyn Error>>;

/// The parser recurses, so unlike the lexer it needs a limit to keep its stack.
const MAX_DEPTH: usize = 200;

fn evaluate(text: impl AsRef<[u8]>) -> Outcome {
    let list = Token::lex_bytes(text.as_ref()).list();
    let mut p = list.cursor();
    let value = expression(&mut p, 0, 0)?;
    if p.is_at_end() { Ok(value) } else { Err(p.expected(Kind::Operator).into()) }
}

/// Precedence climbing: reads on while the operators bind at least as tightly as `least`.
fn expression(p: &mut Cursor<Token>, least: u8, depth: usize) -> Outcome {
    let first = p.bump();
    let mut left = match first.token() {
        _ if depth > MAX_DEPTH => return Err("the expression nests too deeply".into()),
        Some(&Token::Number(number)) => number,
        Some(Token::Operator('-')) => -expression(p, 3, depth + 1)?,
        Some(Token::Open) => (expression(p, 0, depth + 1)?, p.expect(Kind::Close)?).0,
        _ => return Err(first.expected(Kind::Number).into()),
    };
    while let Some(Token::Operator(operator)) = p.token() {
        let (binds, right_binds, apply): (u8, u8, fn(f64, f64) -> f64) = match operator {
            '+' => (1, 2, |a, b| a + b),
            '-' => (1, 2, |a, b| a - b),
            '*' => (2, 3, |a, b| a * b),
            '/' => (2, 3, |a, b| a / b),
            _ => (3, 3, f64::powf),
        };
        if binds < least {
            break;
        }
        p.bump();
        left = apply(left, expression(p, right_binds, depth + 1)?);
    }
    Ok(left)
}

/// Appends the next line, which ends with `\n`, `\r\n` or `\r`, and says whether there was one.
/// It does not wait for what follows a `\r`, so `last` keeps the byte before from call to call.
fn read_line(input: impl BufRead, text: &mut Vec<u8>, last: &mut u8) -> io::Result<bool> {
    let length = text.len();
    for byte in input.bytes() {
        match (std::mem::replace(last, byte?), *last) {
            (b'\r', b'\n') => {}
            (_, b'\r' | b'\n') => {
                text.push(b'\n');
                break;
            }
            (_, byte) => text.push(byte),
        }
    }
    Ok(text.len() > length)
}

fn repl(mut input: impl BufRead, mut output: impl Write) -> Result<(), Box<dyn Error>> {
    let (mut text, mut last, mut unfinished) = (Vec::new(), 0, None);
    loop {
        write!(output, "{}", if text.is_empty() { "> " } else { ". " })?;
        output.flush()?;
        if !read_line(&mut input, &mut text, &mut last)? {
            writeln!(output)?;
            return unfinished.map_or(Ok(()), Err);
        }
        unfinished = None;
        match Token::lex_bytes(&text).last() {
            Some(Err(error)) if error.is_incomplete() => {
                unfinished = Some(error.into());
                continue;
            }
            Some(Err(error)) if error.kind() == ErrorKind::Encoding => return Err(error.into()),
            Some(_) => match evaluate(text.trim_ascii_end()) {
                Ok(value) => writeln!(output, "{value}")?,
                Err(error) => writeln!(output, "error: {error}")?,
            },
            None => {}
        }
        text.clear();
    }
}

fn main() -> ExitCode {
    repl(io::stdin().lock(), io::stdout())
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn another_encoding_is_a_failure() {
    let error = repl(&b"\xFF\xFE1\0\n\0"[..], io::sink()).unwrap_err();
    assert!(error.to_string().contains("UTF-16"), "{error}");
}

#[test]
fn a_comment_that_never_closes_is_a_failure() {
    let error = repl(&b"1 + { one\n2\n"[..], io::sink()).unwrap_err();
    assert!(error.to_string().ends_with("at line 1, column 5"), "{error}");
}

#[test]
fn a_line_may_end_in_any_way() {
    for text in ["1+1\n2*3\n", "1+1\r\n2*3\r\n", "1+1\r2*3\r", "1+1\n2*3"] {
        let mut output = Vec::new();
        repl(text.as_bytes(), &mut output).unwrap();
        assert_eq!(String::from_utf8(output).unwrap(), "> 2\n> 6\n> \n", "{text:?}");
    }
}

#[test]
fn precedence_and_grouping() {
    for (text, value) in
        [("1 + 2 * 3", 7.0), ("(1+2)*3", 9.0), ("8-2-1.5", 4.5), ("-2^3^2 / 2", -256.0)]
    {
        assert_eq!(evaluate(text).unwrap(), value);
    }
}

#[test]
fn mistakes_have_places() {
    let error = |text: &str| evaluate(text).unwrap_err().to_string();
    assert_eq!(error("(1 + 2"), "expected `)`, found the end of the input at line 1, column 7");
    assert_eq!(error("4. + 1"), "a digit must follow the point at line 1, column 2");
    assert_eq!(error("1 2"), "expected an operator, found a number at line 1, column 3");
    assert_eq!(error("1 + x"), "unexpected character `x` at line 1, column 5");
    assert_eq!(error(&"(".repeat(100_000)), "the expression nests too deeply");
}

#[test]
fn the_repl_asks_for_the_rest_of_an_unfinished_token() {
    let mut output = Vec::new();
    repl("1 + { one\nmore } 2\n\n*\n".as_bytes(), &mut output).unwrap();
    assert_eq!(
        String::from_utf8(output).unwrap(),
        "> . 3\n> > error: expected a number, found an operator at line 1, column 1\n> \n"
    );
}
