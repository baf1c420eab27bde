//! The example lexers against each language's own tokenizer.

use std::io::Write;
use std::marker::PhantomData;
use std::process::{Command, Stdio};

use crate::common::{Derived, agree, show};
use crate::oracle::listed::list_agrees;
use crate::python::Python;
use crate::rust::Rust;
use crate::template::Template;
use lexgen::{ErrorKind, Lexer};
use proptest::collection::vec;
use proptest::sample::select;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind};

/// `None` for what the compiler's lexer takes for no valid token.
fn from_rustc(kind: TokenKind) -> Option<Rust> {
    macro_rules! alike {
        ($kind:ident: $from:ident { $($name:ident)* } $($pattern:pat => $token:expr,)*) => {
            match $kind {
                $($pattern => $token,)*
                $($from::$name { .. } => Some(Rust::$name),)*
                #[allow(unreachable_patterns)]
                _ => None,
            }
        };
    }
    alike! {
        kind: TokenKind {
            Whitespace LineComment BlockComment Ident RawIdent Lifetime RawLifetime Semi Comma Dot
            OpenParen CloseParen OpenBrace CloseBrace OpenBracket CloseBracket At Pound Tilde
            Question Colon Dollar Eq Bang Lt Gt Minus And Or Plus Star Slash Caret Percent
        }
        TokenKind::BlockComment { terminated: false, .. } => None,
        TokenKind::UnknownPrefix => Some(Rust::ReservedPrefix),
        TokenKind::GuardedStrPrefix => Some(Rust::ReservedGuard),
        TokenKind::Literal { kind, .. } => alike! {
            kind: LiteralKind { Int Float Char Byte Str ByteStr CStr RawStr RawByteStr RawCStr }
        },
    }
}

fn assert_like_rustc(source: &str, name: &dyn std::fmt::Debug) {
    let (mut lexer, mut end) = (Rust::lex(source), 0);
    if let Some(length) = ra_ap_rustc_lexer::strip_shebang(source) {
        assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Rust::Shebang)), 0..length), "{name:?}");
        end = length;
    }
    for token in ra_ap_rustc_lexer::tokenize(&source[end..], FrontmatterAllowed::No) {
        let span = end..end + token.len as usize;
        end = span.end;
        let found = (lexer.next().map(Result::ok), lexer.span());
        assert_eq!(found, (Some(from_rustc(token.kind)), span), "{name:?} at {}", lexer.location());
    }
    assert_eq!(lexer.next(), None);
}

#[test]
fn rust_of_every_dependency() {
    let Some(files) = lexgen_corpus::rust_files(|_| true) else { return };
    assert!(files.len() > 500);
    for path in files {
        let source = std::fs::read_to_string(&path).unwrap();
        assert_like_rustc(source.trim_start_matches('\u{FEFF}'), &path);
    }
}

#[test]
fn rust_corners_at_any_chunking() {
    let source = r####"/* a /* b */ **/ r##"x"#"##k1 br"" 'a 'a' '\'' ''' b'\x7F' 'r#é r#fn c"\"" 1..2 1. 1.e 1.5e-3f32 0x1e 1_u8 f"" ##"####;
    assert_like_rustc(source, &"corners");
    assert!(agree(&[&Derived::<Rust>(PhantomData)], source.as_bytes()).len() > 30);
    for source in ["#!/bin/it's\nfn", "#!", "#![a]", "#! // b\n /* c */ [a]", " #!x", "#!x\n[a]"] {
        assert_like_rustc(source, &source);
        agree(&[&Derived::<Rust>(PhantomData)], source.as_bytes());
    }
    let unclosed = agree(&[&Derived::<Rust>(PhantomData)], b"x /* /* */");
    assert_eq!(
        (unclosed[2].kind(), unclosed[2].error().span()),
        (Some(ErrorKind::UnclosedMode), 2..4)
    );
}

#[test]
fn rust_that_is_not_valid() {
    for source in ["0x567.89", r"b'hello\0'", "r##\"open\"#"] {
        assert_like_rustc(source, &source);
        assert_eq!(agree(&[&Derived::<Rust>(PhantomData)], source.as_bytes()).len(), 1);
    }
    let pieces: Vec<_> =
        "' ' \" \\ # # r b c k a e x o 0 0 1 _ . + / * \n é 🦀 € ;".split(' ').collect();
    let source = vec(select([&pieces[..], &[" "]].concat()), 1..12).prop_map(|it| it.concat());
    let mut runner = TestRunner::deterministic();
    for _ in 0..crate::common::cases(20_000) {
        let source = source.new_tree(&mut runner).unwrap().current();
        assert_like_rustc(&source, &source);
    }
}

/// A kind, a text, a line and a column from 0.
type PythonToken = (String, String, usize, usize);

fn assert_like_python(sources: &[String]) {
    let mut child = Command::new("python3");
    child.arg(lexgen_corpus::root().join("tests/python_tokens.py"));
    let mut child = child.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let ascii = |source| {
        serde_json::to_string(source).unwrap().encode_utf16().map(json_ascii).collect::<String>()
    };
    let lines: Vec<_> = sources.iter().map(ascii).collect();
    child.stdin.take().unwrap().write_all(lines.join("\n").as_bytes()).unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(output.lines().count(), sources.len());

    for (source, line) in sources.iter().zip(output.lines()) {
        let mut lexer = Python::lex(source);
        for mut expected in serde_json::from_str::<Vec<PythonToken>>(line).unwrap() {
            // Python puts a dedent after the margin, and the example puts it before.
            if expected.0 == "DEDENT" {
                expected.3 = 0;
            }
            let kind = format!("{:?}", lexer.next().unwrap().unwrap()).to_uppercase();
            let mut place = (lexer.location().line, lexer.location().column - 1);
            // Python puts these on a line that the file does not have.
            if !source.ends_with('\n')
                && lexer.span().start == source.len()
                && ["DEDENT", "ENDMARKER"].contains(&&*kind)
            {
                place = (expected.2, expected.3);
            }
            assert_eq!(
                (kind, lexer.slice().into(), place.0, place.1),
                expected,
                "in {:?}",
                source.lines().next()
            );
        }
        assert_eq!(lexer.next(), None);
    }
}

fn json_ascii(unit: u16) -> String {
    u8::try_from(unit)
        .ok()
        .filter(u8::is_ascii)
        .map_or_else(|| format!("\\u{unit:04x}"), |it| char::from(it).into())
}

#[test]
fn python_of_the_standard_library() {
    let Some(files) = lexgen_corpus::python_files() else { return };
    assert!(files.len() > 100);
    let mut sources: Vec<_> =
        files.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let with_crlf: Vec<_> =
        sources.iter().step_by(8).map(|source| source.replace('\n', "\r\n")).collect();
    sources.extend(with_crlf);
    assert_like_python(&sources);
}

#[test]
fn python_corners_at_any_chunking() {
    let sources = [
        "if é:\r\n\tx = (1,\r\n  2) \\\r\n + '''a\r\n''b'''\r\n\r\n  # note\r\ny",
        "def f():\n  if x:\n    1_0.e-3j\n# last",
        "class A:\n  pass\n  ",
        "",
    ];
    for source in sources {
        let items = agree(&[&Derived::<Python>(PhantomData)], source.as_bytes());
        assert_eq!(items.last().unwrap().value.as_deref(), Ok("EndMarker"));
    }
    let misaligned = Python::lex("if x:\n    a\n  b\n").find_map(Result::err).unwrap();
    assert!(misaligned.to_string().ends_with("lines up with no outer block at line 3, column 1"));
    let unclosed = Python::lex("x = 'a\r\ny").find_map(Result::err).unwrap();
    assert_eq!((unclosed.message(), unclosed.span()), ("this string is never closed", 4..6));
    for (source, span) in [("x = \"\"\"doc\"", 4..7), ("r'''a\n''\\", 1..4), ("\"\"\"", 0..3)] {
        let unclosed = Python::lex(source).find_map(Result::err).unwrap();
        assert!(unclosed.is_incomplete() && unclosed.span() == span, "{source}: {unclosed:?}");
    }
    for source in ["f(x", "[1,\n2\n"] {
        let unclosed = Python::lex(source).find_map(Result::err).unwrap();
        assert!(unclosed.message().ends_with("a bracket is never closed"));
    }
    if lexgen_corpus::python_files().is_some() {
        assert_like_python(&sources.map(String::from));
    }
}

#[test]
fn a_parser_of_javascript_says_where_a_regex_may_begin() {
    use crate::javascript::JavaScript::{self, *};

    let mut lexer = JavaScript::lex("if (ok) /x/ / 2 / 3");
    assert_eq!(lexer.nth(3), Some(Ok(CloseParen)));
    lexer.set_last_token(None);
    assert!(lexer.eq([Regex, Operator, Number, Operator, Number].map(Ok)));
}

#[test]
fn a_template_nests_code_in_strings_in_code() {
    let lex = |text: &str| agree(&[&Derived::<Template>(PhantomData)], text.as_bytes());
    let items = lex(r#"a{#x#}{ {{"$\n${{k:"${1}"}}"}}}"#);
    let tokens: Vec<_> = items.iter().map(|item| item.value.clone().unwrap()).collect();
    assert_eq!(
        tokens.join(" "),
        r#"Text("a") Text("{") Text(" ") OpenTag OpenStr Text("$") Escape { char: 'n' } OpenBrace OpenBrace Name("k") Mark(':') OpenStr OpenBrace Int(1) CloseBrace CloseStr CloseBrace CloseBrace CloseStr CloseTag Text("}")"#
    );
    let unclosed = lex("{{\"${");
    assert_eq!(show(&unclosed), "OpenTag@0..2 OpenStr@2..3 OpenBrace@3..5 !UnclosedMode@5..5");
    assert_eq!(unclosed[3].error().span(), 3..5);
    let comment = lex("a{# b");
    assert_eq!((show(&comment[1..]), comment[1].error().span()), ("!Invalid@1..5".into(), 1..3));
}

/// The share of these texts' items that come from blocks, in percent.
fn share_from_blocks(texts: &[Vec<u8>], check: fn(&[u8]) -> (usize, usize)) -> usize {
    let counts = texts.iter().map(|text| check(text));
    let (items, from_blocks) = counts.fold((0, 0), |all, it| (all.0 + it.0, all.1 + it.1));
    100 * from_blocks / items
}

#[test]
fn lists_of_real_files_hold_what_the_iterator_gives() {
    let read = |paths: Vec<_>| {
        Vec::from_iter(
            paths.iter().take(30).map(|it: &std::path::PathBuf| std::fs::read(it).unwrap()),
        )
    };
    let Some(rust) = lexgen_corpus::rust_files(|name| name == "syn").map(read) else { return };
    let Some(python) = lexgen_corpus::python_files().map(read) else { return };
    let site = std::fs::read_dir(lexgen_corpus::root().join("playground/site")).unwrap();
    let site = site.map(|entry| entry.unwrap().path());
    let javascript = read(site.filter(|path| path.extension() == Some("js".as_ref())).collect());
    let shares = [
        share_from_blocks(&rust, |text| list_agrees::<Rust>(text)),
        share_from_blocks(&python, |text| list_agrees::<Python>(text)),
        share_from_blocks(&javascript, |text| list_agrees::<crate::javascript::JavaScript>(text)),
    ];
    assert!(shares[0] > 80 && shares[1] > 5 && shares[2] > 70, "{shares:?}");
}
