//! Work that passes what 32 bits can count. `.ci/targets` runs it on 32-bit targets.

use lexgen::ErrorKind;
use lexgen::dynamic::{Builder, Rule};

#[test]
fn many_threads_over_a_long_text() {
    let rule = |index| Rule::regex(format!("R{index}"), format!("[a-z]+{index};"));
    let rules = (0..300).map(rule).fold(Builder::new(), Builder::rule).table_budget(0).build();
    let text = "a".repeat(15 << 20);
    let errors: Vec<_> = rules.unwrap().lex(&text).map(Result::unwrap_err).collect();
    let found: Vec<_> = errors.iter().map(|error| (error.kind(), error.span())).collect();
    assert_eq!(found, [(ErrorKind::UnfinishedToken, 0..text.len())]);
}
