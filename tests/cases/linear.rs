//! Ten times the input takes at most eleven times the steps, on inputs where plain longest match
//! takes a hundred times.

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
        let (mut reader, mut fed) =
            (rules.lex_reader(crate::common::pieces(&chunks)), rules.lex_chunks());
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
    for (engine, built) in crate::common::engines(builder).iter().enumerate() {
        let [small, large] = [length, 10 * length]
            .map(|length| steps(&built.rules, &unit.repeat(length / unit.len())));
        for (small, large) in small.into_iter().zip(large) {
            assert!(large <= 11 * small, "{small} steps grew to {large} on engine {engine}");
        }
    }
}

/// The offset alone accounts for one step a byte.
#[test]
fn every_layer_counts_what_it_reads_in_vain() {
    let text = "<".to_string() + &"a".repeat(2000);
    let rules = regexes(&["[<a]", "<[^>]*>"]);
    for built in crate::common::engines(&rules) {
        assert!(steps(&built.rules, &text).iter().all(|&steps| steps >= 4000));
    }
    let mut emitted = table::Token::lex(&text);
    emitted.next();
    assert!(emitted.__steps() >= 4000, "the emitted code and the table each read it all");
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
fn a_clone_remembers_what_a_lookahead_has_found() {
    let rules = Builder::new().rule(Rule::token("B", "a").followed_by("a*b"));
    for built in crate::common::engines(&rules.rule(Rule::token("A", "a"))) {
        work_is_linear("a", |text| {
            let (mut lexer, mut steps) = (built.rules.lex(text), 0);
            while !lexer.remainder().is_empty() {
                lexer = lexer.clone();
                let before = lexer.__steps();
                lexer.next();
                steps += lexer.__steps() - before;
            }
            steps
        });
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

/// Asserts that `work` grows in step with the length of the text that it is given.
#[track_caller]
fn work_is_linear(unit: &str, work: impl Fn(&str) -> u64) {
    let [small, large] = [2000, 20_000].map(|length| work(&unit.repeat(length / unit.len())));
    assert!(large <= 12 * small, "{unit}: {small} steps grew to {large}");
}

/// The steps that one call takes.
macro_rules! steps_of {
    ($lexer:ident, $call:expr) => {{
        let before = $lexer.__all_steps();
        let _ = $call;
        $lexer.__all_steps().saturating_sub(before)
    }};
}

#[test]
fn locations_take_constant_time_in_any_order() {
    for unit in ["a ? a\n", "é ? ", "🦀 a\r"] {
        work_is_linear(unit, |text| {
            let index = lexgen::LineIndex::new(text);
            let mut lexer = Markup::lex(text);
            let offsets = (0..text.len() / 2).flat_map(|at| [at, text.len() - at]);
            let mut steps = 0;
            for offset in offsets.filter(|&offset| text.is_char_boundary(offset)) {
                let expected = index.location(offset, lexgen::Columns::Utf16);
                let clone = lexer.clone().starting_at(offset);
                steps += steps_of!(clone, assert_eq!(Some(clone.utf16_location()), expected));
                lexer.seek(offset);
                steps += steps_of!(lexer, assert_eq!(Some(lexer.utf16_location()), expected));
            }
            steps + text.len() as u64
        });
    }
}

#[test]
fn a_clone_that_looks_back_counts_few_lines() {
    for unit in ["<a> <b>\n", "<a> ", "<b>\r"] {
        work_is_linear(unit, |text| {
            let (mut lexer, mut steps) = (Markup::lex(text), text.len() as u64);
            let index = lexgen::LineIndex::new(text);
            while lexer.next().is_some() {
                let mut clone = lexer.clone();
                for back in [0, 8, 40] {
                    let offset = lexer.span().start.saturating_sub(back);
                    let expected = index.location(offset, lexgen::Columns::Chars);
                    clone.seek(offset);
                    // A short count is constant, however the steps happen to record it.
                    let count = steps_of!(clone, assert_eq!(Some(clone.location()), expected));
                    steps += count.saturating_sub(1500);
                }
            }
            steps
        });
    }
}

#[test]
fn a_position_too_large_for_the_line_cursor_is_still_right() {
    let text = "🦀".repeat(70_000) + "<a> <b>\n<c>";
    for line in [1, usize::MAX - 1] {
        let mut lexer = Markup::lex(&text).with_origin(0, lexgen::Location { line, column: 1 });
        lexer.seek(280_000);
        for (line, column) in [(line, 140_001), (line, 140_005), (line, 140_008), (line + 1, 1)] {
            lexer.next();
            assert_eq!(lexer.utf16_location(), lexgen::Location { line, column });
        }
    }
}

#[test]
fn a_jump_back_counts_few_lines_and_remembers_failed_scans() {
    for unit in ["a ? a\n", "a ? ", "a /* a\r"] {
        on_both!(Token => {
            work_is_linear(unit, |text| {
                let (mut lexer, mut steps, mut before) = (Token::lex(text), 0, 0);
                while lexer.clone().next().is_some() {
                    steps += steps_of!(lexer, lexer.next());
                    let start = lexer.span().start;
                    lexer = lexer.starting_at(std::mem::replace(&mut before, start));
                    while lexer.span().start < start || lexer.span().is_empty() {
                        steps += steps_of!(lexer, (lexer.next(), lexer.location()));
                    }
                }
                steps
            });
        });
    }
}

#[test]
fn a_morph_there_and_back_remembers_failed_scans() {
    #[derive(Lexer)]
    enum Inside {
        #[token("b")]
        B,
    }

    on_both!(Token => {
        work_is_linear("a /* ?b\n", |text| {
            let (mut lexer, mut steps) = (Token::lex(text), 0);
            while !lexer.remainder().is_empty() {
                steps += steps_of!(lexer, lexer.next());
                if lexer.slice() == "?" {
                    let mut inside = lexer.morph::<Inside>();
                    inside.next();
                    lexer = inside.morph();
                }
            }
            steps
        });
    });
}

mod merging {
    use super::{Lexer, work_is_linear};

    lexer! { enum Token { #[regex(r"\[[^\]]*\]")] Link, #[token("&")] And, #[unmatched(merge)] Text } }

    #[test]
    fn a_run_that_fails_at_each_character() {
        assert_eq!(lex("[&"), "Text@0..1 And@1..2");
        for unit in ["[", "[a &"] {
            on_both!(Token => {
                work_is_linear(unit, |text| {
                    let mut lexer = Token::lex_reader(text.as_bytes());
                    steps_of!(lexer, lexer.by_ref().count())
                });
            });
        }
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

#[derive(Lexer)]
#[lexer(skip = " ")]
enum Markup {
    #[regex("<[a-z]*>")]
    Tag,
}

fn long_tags(count: usize) -> String {
    format!("<{}> ", "a".repeat(10_000)).repeat(count)
}

#[test]
fn a_token_that_the_emitted_code_finds_is_read_once() {
    let text = long_tags(10);
    let mut lexer = Markup::lex(&text);
    assert_eq!(lexer.by_ref().flatten().count(), 10);
    assert_eq!(lexer.__steps(), text.len() as u64);
}

#[test]
fn a_nested_lexer_does_not_count_the_outer_token_again() {
    let text = long_tags(2);
    let mut lexer = Markup::lex(&text);
    lexer.next();
    let end = lexer.end_location();
    let steps = lexer.nested::<Markup, _>(|inner| {
        let before = inner.__all_steps();
        assert_eq!(inner.location(), end);
        inner.__all_steps() - before
    });
    assert!(steps < 1000, "{steps} steps");
}

#[test]
fn the_cost_of_going_back_does_not_grow_with_the_origin() {
    let (text, origin) = (long_tags(4), 1_000_000);
    let mut lexer = Markup::lex(&text).with_origin(origin, lexgen::Location { line: 1, column: 1 });
    lexer.nth(3);
    assert_eq!(lexer.location().column, text.len() / 4 * 3 + 1);
    for offset in [text.len() / 2, 0] {
        let before = lexer.__all_steps();
        lexer.seek(origin + offset);
        assert!(lexer.__all_steps() <= before + text.len() as u64);
    }
}
