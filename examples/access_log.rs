//! Reads a web server's log from standard input into typed fields, and sums it up by status.
//!
//! ```text
//! echo '10.0.0.7 - ana [18/Dec/2026:09:15:02 +0000] "GET /docs HTTP/1.1" 200 5120' |
//!     cargo run --example access_log
//! ```

use std::collections::BTreeMap;
use std::error::Error;
use std::io::{self, Read, Write};
use std::net::IpAddr;
use std::process::ExitCode;

use lexgen::{ErrorKind, Lexer};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = r"[\r\n]+", define(field = r"[^ \r\n]+"))]
enum Line<'s> {
    #[regex(
        r#"(?x)
        (?<client>(?&field)) \x20 (?&field) \x20 (?<user>(?&field)) \x20
        \[ (?<time>[^\]\r\n]+) \] \x20
        " (?<method>[A-Z]+) \x20 (?<path>(?&field)) \x20 [^"\r\n]* " \x20
        (?<status>[0-9]{3}) \x20 ( (?<size>[0-9]+) | - ) (\x20 [^\r\n]*)?"#
    )]
    Request {
        client: IpAddr,
        user: &'s str,
        time: &'s str,
        method: &'s str,
        path: &'s str,
        status: u16,
        size: Option<u64>,
    },
    #[regex(r"[^\r\n]+")]
    Other,
}

fn summarize(input: impl Read, mut output: impl Write) -> Result<(), Box<dyn Error>> {
    let mut by_status = BTreeMap::<u16, (u64, u128)>::new();
    let mut lexer = Line::lex_reader(input);
    while let Some(line) = lexer.next_token() {
        match line {
            Ok(request @ Line::Request { status, size, .. }) => {
                writeln!(output, "{request:?}")?;
                let (requests, bytes) = by_status.entry(status).or_default();
                *requests += 1;
                *bytes += u128::from(size.unwrap_or(0));
            }
            Ok(Line::Other) => writeln!(output, "line {} is no request", lexer.location().line)?,
            Err(error) if matches!(error.kind(), ErrorKind::Encoding | ErrorKind::Io) => {
                return Err(error.into());
            }
            Err(error) => writeln!(output, "{error}")?,
        }
    }
    for (status, (requests, bytes)) in by_status {
        writeln!(output, "status {status}: requests {requests}, bytes {bytes}")?;
    }
    Ok(())
}

fn main() -> ExitCode {
    summarize(io::stdin(), io::stdout().lock())
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn another_encoding_is_a_failure() {
    let error = summarize(&b"\xFF\xFEa\0\n\0"[..], io::sink()).unwrap_err();
    assert!(error.to_string().contains("UTF-16"), "{error}");
}

#[test]
fn good_and_bad_lines() {
    let log = "::1 - ana [t] \"GET /a HTTP/1.1\" 200 12 \"-\" \"curl\"\r\n\
        10.0.0.7 - - [t] \"PUT /b HTTP/1.1\" 200 -\n\
        restarting\n\
        10.0.0.777 - - [t] \"GET / HTTP/1.1\" 404 1\n";
    let mut output = Vec::new();
    summarize(log.as_bytes(), &mut output).unwrap();
    let expected = [
        r#"Request { client: ::1, user: "ana", time: "t", method: "GET", path: "/a", status: 200, size: Some(12) }"#,
        r#"Request { client: 10.0.0.7, user: "-", time: "t", method: "PUT", path: "/b", status: 200, size: None }"#,
        "line 3 is no request",
        "cannot convert `10.0.0.777` to field `client` of `Request`: invalid IP address syntax at line 4, column 1",
        "status 200: requests 2, bytes 12",
    ];
    assert_eq!(String::from_utf8(output).unwrap().lines().collect::<Vec<_>>(), expected);
}
