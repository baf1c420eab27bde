//! The lexers of the `tokenize` example give logos's tokens on real files. logos runs the benchmarks'
//! rules, which lack a few kinds of literal that the example has.

#[path = "../../examples/tokenize/c.rs"]
mod c;
#[path = "../../examples/tokenize/json.rs"]
mod json;
#[path = "../../examples/tokenize/rust.rs"]
mod rust;

use lexgen::Lexer;
use lexgen_bench::grammars::{C, Grammar, JSON, RUST};
use lexgen_bench::{Runner, iterate, texts};

/// `is_extra` says whether a token's text is one of the literals that only the example's rules have.
fn assert_like_logos(example: Runner, grammar: &Grammar, text: &str, is_extra: fn(&str) -> bool) {
    // logos recurses through long tokens in a debug build.
    let logos = std::thread::Builder::new().stack_size(1 << 29);
    let expected = std::thread::scope(|scope| {
        logos.spawn_scoped(scope, || (grammar.logos.list)(text)).unwrap().join()
    });
    let expected = expected.unwrap();
    assert!(expected.len() > 100_000);
    let assert_same = |found: &[_], expected: &[_]| {
        assert_eq!(found.iter().zip(expected).find(|(ours, theirs)| ours != theirs), None);
        assert_eq!(found.len(), expected.len());
    };
    assert_same(&(grammar.reader.list)(text), &expected);

    let (extras, found): (Vec<_>, Vec<_>) =
        (example.list)(text).into_iter().partition(|token| is_extra(&text[token.1.clone()]));
    assert!(extras.len() < found.len() / 100);
    let mut expected = expected;
    expected.retain(|token| {
        let next = extras.partition_point(|extra| extra.1.end <= token.1.start);
        extras.get(next).is_none_or(|extra| token.1.start < extra.1.start)
    });
    assert_same(&found, &expected);
}

#[test]
fn sqlite() {
    let Some(text) = lexgen_corpus::sqlite() else { return };
    assert_like_logos(iterate!(c::C::lex), &C, &text, |token| {
        token.starts_with("L\"") || token.starts_with("L'")
    });
}

#[test]
fn json_corpus() {
    for name in ["corpus/canada.json", "corpus/citm_catalog.json"] {
        let Some(text) = lexgen_corpus::shared(name) else { return };
        assert_like_logos(iterate!(json::Json::lex), &JSON, &text, |_| false);
    }
}

#[test]
fn rust_sources() {
    let Some(files) = texts::rust_files() else { return };
    let is_extra = |token: &str| {
        let is_float = token.starts_with(|first: char| first.is_ascii_digit())
            && !token.starts_with("0x")
            && (token.contains(['e', 'E', 'f']) && !token.ends_with("size")
                || token.ends_with('.'));
        let is_raw_name = token.starts_with("r#") && !token.contains('"');
        is_float || is_raw_name || token.starts_with("c\"")
    };
    assert_like_logos(iterate!(rust::Rust::lex), &RUST, &files.concat(), is_extra);
}
