//! Any text as patterns, one on each line, and then any bytes as input after a zero byte. Nothing
//! may panic, and whatever builds must lex alike on every engine and input.

#![no_main]

#[path = "../../tests/common/mod.rs"]
mod common;

use common::{Built, agree_on, all};
use lexgen::Slice;
use lexgen::dynamic::{BuildError, Builder, Rule, Rules};

fn check<S: Slice + ?Sized>(input: &[u8], build: impl Fn(usize) -> Result<Rules<S>, BuildError>) {
    let built = |budget| build(budget).map(|rules| Built { rules, groups: vec!["a".into()] });
    let Ok(first) = built(300) else { return };
    let engines = [first, built(0).unwrap()];
    agree_on(&all(&engines), input, &[input.chunks(1).collect()]);
    if engines[0].rules.nfa().dump().len() < 5000 {
        let page = engines[0].rules.trace(&input[..input.len().min(20)]).to_html();
        assert_eq!(page.matches("</script>").count(), 2);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (patterns, input) = bytes.split_at(bytes.iter().take_while(|&&byte| byte != 0).count());
    let Ok(patterns) = std::str::from_utf8(patterns) else { return };
    let add = |builder: Builder, line: &str| match line.split_once('\t') {
        Some(("", pattern)) => builder.define("d", pattern),
        Some((pattern, ahead)) => builder.rule(Rule::regex(line, pattern).followed_by(ahead)),
        None => builder.rule(Rule::regex(line, line)),
    };
    let (builder, input) =
        (patterns.lines().fold(Builder::new(), add), input.get(1..).unwrap_or(&[]));
    check(input, |budget| builder.clone().table_budget(budget).build());
    check(input, |budget| builder.clone().table_budget(budget).build_bytes());
});
