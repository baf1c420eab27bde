//! The lexers of the `tokenize` example give logos's tokens on real files.

#[path = "../../examples/tokenize/c.rs"]
mod c;
#[path = "../../examples/tokenize/json.rs"]
mod json;
#[path = "../../examples/tokenize/rust.rs"]
mod rust;

use lexgen::Lexer;
use lexgen_bench::grammars::{C, Grammar, JSON, RUST};
use lexgen_bench::{Runner, iterate, texts};

fn assert_like_logos(example: Runner, grammar: &Grammar, text: &str) {
    // logos recurses through long tokens in a debug build.
    let logos = std::thread::Builder::new().stack_size(1 << 29);
    let expected = std::thread::scope(|scope| {
        logos.spawn_scoped(scope, || (grammar.logos.list)(text)).unwrap().join()
    });
    let expected = expected.unwrap();
    assert!(expected.len() > 100_000);
    for runner in [example, grammar.reader] {
        let found = (runner.list)(text);
        assert_eq!(found.iter().zip(&expected).find(|(ours, theirs)| ours != theirs), None);
        assert_eq!(found.len(), expected.len());
    }
}

#[test]
fn sqlite() {
    let Some(text) = lexgen_corpus::sqlite() else { return };
    assert_like_logos(iterate!(c::C::lex), &C, &text);
}

#[test]
fn json_corpus() {
    for name in ["corpus/canada.json", "corpus/citm_catalog.json"] {
        let Some(text) = lexgen_corpus::shared(name) else { return };
        assert_like_logos(iterate!(json::Json::lex), &JSON, &text);
    }
}

#[test]
fn rust_sources() {
    let Some(files) = texts::rust_files() else { return };
    assert_like_logos(iterate!(rust::Rust::lex), &RUST, &files.concat());
}
