//! The `tokenize` example, as a process.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::LazyLock;

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let arguments = ["build", "--workspace", "--example=tokenize", "--message-format=json"];
    let built = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    let messages = serde_json::Deserializer::from_slice(&built.stdout).into_iter();
    let mut messages = messages.map(Result::<serde_json::Value, _>::unwrap);
    messages.find_map(|message| message["executable"].as_str().map(PathBuf::from)).unwrap()
});

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(&*PROGRAM);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn run(arguments: &[&str]) -> (Option<i32>, String, String) {
    let Output { status, stdout, stderr } = start(arguments).wait_with_output().unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

fn file(name: &str, content: impl AsRef<[u8]>) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().into()
}

#[test]
fn with_no_argument_it_lexes_a_sample() {
    let (code, tokens, errors) = run(&[]);
    assert_eq!((code, tokens.lines().next(), &*errors), (Some(0), Some("1:1\tKwInt\t\"int\""), ""));
}

#[test]
fn the_extension_picks_the_language() {
    let tokens = |name, text| run(&[&file(name, format!("\u{FEFF}\r\n {text}"))]).1;
    assert_eq!(tokens("a.c", "fn"), "2:2\tIdent\t\"fn\"\n");
    assert_eq!(tokens("a.rs", "fn"), "2:2\tKwFn\t\"fn\"\n");
    assert_eq!(tokens("a.JSON", "null"), "2:2\tKwNull\t\"null\"\n");
}

#[test]
fn any_kind_of_line_end_ends_a_comment_and_continues_a_string() {
    for (index, end) in ["\n", "\r\n", "\r"].into_iter().enumerate() {
        let string = format!("\"a\\{end}b\"");
        let expected = format!("1:1\tLineComment\t\"// c\"\n2:1\tStr\t{string:?}\n");
        for extension in ["c", "rs"] {
            let path = file(&format!("ends{index}.{extension}"), format!("// c{end}{string}{end}"));
            assert_eq!(run(&[&path]).1, expected);
        }
    }
}

#[test]
fn numbers_spaces_and_comments_are_as_the_languages_say() {
    let kinds = |name, text: &str| {
        let (_, tokens, errors) = run(&[&file(name, text)]);
        assert_eq!(errors, "");
        tokens.lines().map(|line| line.split('\t').nth(1).unwrap()).collect::<Vec<_>>().join(" ")
    };
    for float in ["1e-3", "1e10", "1E+1_0f64", "1.5e3", "2f32", "3."] {
        assert_eq!(kinds("float.rs", float), "Float", "{float}");
    }
    assert_eq!(kinds("int.rs", "0x1e-3 1..2 1.e"), "Int Minus Int Int DotDot Int Int Dot Ident");
    assert_eq!(kinds("space.rs", "a\x0B\x0C\u{85}\u{200E}\u{2028}b"), "Ident Ident");
    assert_eq!(kinds("prefix.rs", "r#fn c\"a\" cr#\"a\"#"), "Ident Str RawStr");
    assert_eq!(kinds("space.c", "a\x0Bb"), "Ident Ident");
    assert_eq!(kinds("prefix.c", "L\"a\" u8\"a\" U'a'"), "Str Str Char");
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(kinds("spliced.c", &format!("// a\\{end}b{end}c")), "LineComment Ident");
    }
}

#[test]
fn a_legacy_code_page_is_named_last() {
    let errors = run(&[&file("latin.json", b"[\"caf\xE9\"]\n")]).2;
    assert!(errors.lines().last().unwrap().contains("not UTF-8"), "{errors}");
}

#[test]
fn errors_go_to_standard_error_and_set_the_status() {
    let (code, tokens, errors) = run(&[&file("bad.json", "[?]")]);
    assert_eq!((code, tokens.lines().count()), (Some(1), 2));
    assert_eq!(errors, "error: unexpected character `?` at line 1, column 2\n");
    let (code, _, errors) = run(&["no/such/file.c"]);
    assert!(code == Some(2) && errors.starts_with("tokenize: no/such/file.c: "));
}

#[test]
fn standard_input_is_lexed_as_it_arrives() {
    let mut child = start(&["--lang", "json"]);
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for (text, expected) in [("[1", "\"[\""), ("2,", "\"12\"")] {
        input.write_all(text.as_bytes()).unwrap();
        assert!(lines.next().unwrap().unwrap().ends_with(expected));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn it_ends_quietly_on_a_closed_pipe() {
    let mut child = start(&[&file("long.c", "x = 1;\n".repeat(100_000))]);
    BufReader::new(child.stdout.take().unwrap()).lines().next();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}
