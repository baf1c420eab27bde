//! Ten times the input takes at most eleven times the steps, on inputs where plain longest match
//! takes a hundred times.

#[macro_use]
mod common;

use lexgen::Lexer;
use lexgen::dynamic::{Builder, Rule, Rules};

fn regexes(patterns: &[&str]) -> Builder {
    let rule = |pattern: &&str| Rule::regex(*pattern, *pattern);
    patterns.iter().map(rule).fold(Builder::new(), Builder::rule)
}

/// The steps of each input, with the streams cut in two ways.
fn steps(rules: &Rules, text: &str) -> Vec<u64> {
    let (mut memory, mut bytes) = (rules.lex(text), rules.lex_bytes(text.as_bytes()));
    let count = memory.by_ref().count();
    assert_eq!(bytes.by_ref().count(), count);
    let mut steps = vec![memory.__steps(), bytes.__steps()];
    for size in [1, 500] {
        let chunks: Vec<_> = text.as_bytes().chunks(size).collect();
        let (mut reader, mut fed) = (rules.lex_reader(common::pieces(&chunks)), rules.lex_chunks());
        assert_eq!(reader.by_ref().count(), count);
        for chunk in chunks {
            fed.feed(chunk);
            while fed.next_token().is_some() {}
        }
        fed.finish();
        while fed.next_token().is_some() {}
        steps.extend([reader.__steps(), fed.__steps()]);
    }
    steps
}

#[track_caller]
fn is_linear(builder: Builder, unit: &str) {
    grows_in_step(&builder, unit, 1200);
}

#[track_caller]
fn grows_in_step(builder: &Builder, unit: &str, length: usize) {
    for (engine, built) in common::engines(builder).iter().enumerate() {
        let [small, large] = [length, 10 * length]
            .map(|length| steps(&built.rules, &unit.repeat(length / unit.len())));
        for (small, large) in small.into_iter().zip(large) {
            assert!(small >= length as u64, "{small} steps cannot have read the input");
            assert!(large <= 11 * small, "{small} steps grew to {large} on engine {engine}");
        }
    }
}

#[test]
fn a_longer_rule_that_fails_at_the_end() {
    is_linear(regexes(&["a", "a+b"]), "a");
}

#[test]
fn failures_that_are_out_of_step_with_each_other() {
    is_linear(regexes(&["abc", "(abc)*d"]), "abc");
    is_linear(regexes(&["a", "(a{7})+b", "(a{5})+c"]), "a");
}

#[test]
fn comments_that_never_close() {
    is_linear(regexes(&["/", r"\*", " ", r"/\*[^*]*\*+([^/*][^*]*\*+)*/"]), "/* ");
    is_linear(regexes(&["/", r"\*", " ", r"/\*(?s:.)*?\*/"]), "/* ");
}

#[test]
fn one_long_token() {
    is_linear(regexes(&["é+"]), "é");
}

#[test]
fn nothing_but_errors() {
    is_linear(regexes(&["a"]), "?");
    is_linear(regexes(&["a", "a[a?]*b"]), "a?");
}

#[test]
fn a_change_of_mode_at_every_token() {
    let modes = Builder::new().mode("X").mode("Y");
    let rules = modes
        .rule(Rule::token("A", "a").switch("Y"))
        .rule(Rule::token("B", "a").mode("Y").switch("X"));
    is_linear(rules.clone(), "a");
    is_linear(rules.rule(Rule::regex("C", "a+c")).rule(Rule::regex("D", "a+d").mode("Y")), "a");
}

#[test]
fn kept_text_without_end() {
    is_linear(regexes(&["b", "a+c"]).rule(Rule::token("More", "a").more()), "a");
}

#[test]
fn unbounded_lookahead() {
    for rule in [
        Rule::token("B", "a").followed_by("a*b"),
        Rule::token("B", "a").not_followed_by("(aaa)*b"),
        Rule::regex("B", "a+").followed_by("a*b"),
        Rule::regex("B", "a+?").followed_by("a*b"),
    ] {
        grows_in_step(&Builder::new().rule(rule).rule(Rule::token("A", "a")), "a", 630);
    }
}

#[test]
fn an_assertion_that_fails_at_the_end() {
    is_linear(regexes(&["a", r"\Ba+\b-"]), "a");
}

lexer! {
    #[lexer(skip = " +", recover = "character")]
    enum Token {
        #[regex("[a/*]")] One,
        #[regex("a+b")] Longer,
        #[regex(r"/\*[^*]*\*+([^/*][^*]*\*+)*/")] Comment,
        #[regex("<[^>]*>")] Tag,
    }
}

/// The steps count what the emitted code reads before it gives up.
#[test]
fn the_emitted_code_does_not_follow_a_failure_twice() {
    for unit in ["a", "/* ", "<", "<é "] {
        let [small, large] = [2000, 20_000].map(|length| {
            let text = unit.repeat(length / unit.len());
            let mut memory = table::Token::lex(&text);
            let mut reader = table::Token::lex_reader(text.as_bytes());
            assert_eq!(memory.by_ref().count(), reader.by_ref().count());
            memory.__steps() + reader.__steps()
        });
        assert!(large <= 11 * small, "{unit}: {small} steps grew to {large}");
    }
}
