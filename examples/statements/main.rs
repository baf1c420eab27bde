//! A small statement language: variables, `if`, `while`, and strings with code inside.
//!
//! ```text
//! cargo run --example statements -- [FILE]
//! ```

mod interpreter;
mod parser;
mod report;
mod token;

use std::io::{self, Write};
use std::path::PathBuf;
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

/// Fails with the text for the standard error.
fn run(name: &str, source: &[u8], output: impl Write) -> Result<()> {
    let program = parser::parse(source).map_err(|errors| report::render(name, source, &errors))?;
    let outcome = interpreter::Interpreter::new(output).run(&program);
    outcome.map_err(|error| format!("error in {name}: {error}").into())
}

fn main() -> ExitCode {
    let outcome = match std::env::args_os().nth(1).map(PathBuf::from) {
        None => run("sample", SAMPLE.as_bytes(), io::stdout()),
        Some(path) => match std::fs::read(&path) {
            Ok(source) => run(&path.to_string_lossy(), &source, io::stdout()),
            Err(error) => Err(format!("error: cannot read {}: {error}", path.display()).into()),
        },
    };
    outcome
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    fn run(source: impl AsRef<[u8]>) -> String {
        let mut output = Vec::new();
        let outcome = super::run("test", source.as_ref(), &mut output);
        outcome.map_or_else(|error| error.to_string(), |()| String::from_utf8(output).unwrap())
    }

    fn errors(source: &str) -> Vec<String> {
        let errors = crate::parser::parse(source.as_bytes()).err().unwrap_or_default();
        errors.iter().map(ToString::to_string).collect()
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
            errors("print \"a;"),
            ["the input ends inside mode `Str`, which was opened at line 1, column 7"]
        );
        assert_eq!(
            errors("// a\rprint 1; /* b"),
            ["this comment is never closed at line 2, column 10"]
        );
        assert_eq!(errors("let x 1;"), ["expected `=`, found a number at line 1, column 7"]);
        assert_eq!(run("print\n 1 / 0;"), "error in test: cannot compute 1 / 0 at 2:4");
        assert_eq!(run("x = 1;"), "error in test: `x` is not defined at 1:1");
        assert_eq!(
            errors(&format!("print {}", "-".repeat(999))),
            ["this is nested too deeply at line 1, column 106"]
        );
    }

    #[test]
    fn each_mistake_is_reported_once() {
        let source = "print 1\nif 1 + { print 2; } else { }\nwhile 1 { print \"{x}\\q\"; let; }\nprint 0xfg; }";
        let expected = [
            "expected `;` at line 1, column 8",
            "expected a value, found `{` at line 2, column 8",
            "no such escape at line 3, column 21",
            "expected a name, found `;` at line 3, column 29",
            "this is no number at line 4, column 7",
            "`}` pops a mode, but none is pushed at line 4, column 13",
        ];
        assert_eq!(errors(source), expected);
    }

    #[test]
    fn a_report_has_the_file_the_line_and_a_caret() {
        let expected = "\
test:1:7: error: expected `=`, found a number
  |
1 | let é 12;
  |       ^^

test:2:7: error: invalid UTF-8 `\\xFF`
  |
2 | print \u{FFFD};
  |       ^";
        assert_eq!(run(b"\xEF\xBB\xBFlet \xC3\xA9 12;\rprint \xFF;\r\n"), expected);
    }

    #[test]
    fn a_report_shows_only_the_part_of_a_long_line_around_the_error() {
        let name = "é".repeat(1000);
        let (shown, indent) = ("é".repeat(59), " ".repeat(59));
        let expected = format!(
            "\
test:1:1006: error: expected `=`, found a number
  |
1 | ...{shown} 12 {shown}...
  |    {indent} ^^"
        );
        assert_eq!(run(format!("let {name} 12 {name};")), expected);
    }

    #[test]
    fn a_binary_file_gets_a_short_report() {
        let report = run([0; 100_000]);
        assert!(report.len() < 100_000 && report.ends_with("and 99900 more errors"), "{report}");
    }
}
