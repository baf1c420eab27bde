//! A small statement language: variables, `if`, `while`, and strings with code inside.
//!
//! ```text
//! cargo run --example statements -- [FILE]
//! ```

mod interpreter;
mod parser;
mod token;

use std::io::{self, Write};
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SAMPLE: &str = r#"
    let n = 0x6; /* Collatz */
    let steps = 0;
    while n != 1 {
        if n % 2 == 0 { n = n / 2; } else { n = 3 * n + 1; }
        steps = steps + 1;
    }
    print "{steps} steps, or {"\"{steps * -2}\""} doubled and negated";
"#;

fn run(source: &[u8], output: impl Write) -> Result<()> {
    interpreter::Interpreter::new(output).run(&parser::parse(source)?)
}

fn main() -> ExitCode {
    let source = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read);
    let outcome = source.map_err(Box::from).and_then(|source| run(&source, io::stdout()));
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    fn run(source: &str) -> String {
        let mut output = Vec::new();
        let outcome = super::run(source.as_bytes(), &mut output);
        outcome.map_or_else(|error| error.to_string(), |()| String::from_utf8(output).unwrap())
    }

    #[test]
    fn loops_and_nested_strings() {
        assert_eq!(run(super::SAMPLE), "8 steps, or \"-16\" doubled and negated\n");
    }

    #[test]
    fn a_keyword_is_a_whole_word_and_a_block_has_its_own_variables() {
        assert_eq!(
            run("let iffy = 1; if iffy { let iffy = 2; print iffy; } print iffy;"),
            "2\n1\n"
        );
    }

    #[test]
    fn each_stage_reports_a_place() {
        assert_eq!(
            run("print \"a;"),
            "the input ends inside mode `Str`, which was opened at line 1, column 7"
        );
        assert_eq!(run("// a\rprint 1; /* b"), "this comment is never closed at line 2, column 10");
        assert_eq!(run(r#"print "a\q";"#), "no such escape at line 1, column 9");
        assert_eq!(run("print 0xfg;"), "this is no number at line 1, column 7");
        assert_eq!(run("let x 1;"), "expected `=`, found a number at line 1, column 7");
        assert_eq!(run("print\n 1 / 0;"), "cannot compute 1 / 0 at 2:4");
        assert_eq!(run("x = 1;"), "`x` is not defined at 1:1");
        assert_eq!(
            run(&format!("print {}", "-".repeat(999))),
            "expected less nesting, found an operator at line 1, column 106"
        );
    }
}
