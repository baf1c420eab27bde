//! Rules that make other generators explode, and rules past the limits.

use crate::common::{agree, all, engines, show};
use lexgen::dynamic::{Builder, Rule};
use lexgen_compile::{RuleSpec, Source, Spec, compile};
use lexgen_core::input::Input;
use lexgen_core::nfa::RuleSet;
use lexgen_core::simulation::Simulation;

mod more_states_than_any_table_holds {
    lexer! {
        enum Token {
            #[regex("[ab]*a[ab]{30}")] Wide,
            #[regex("[ab]")] One,
        }
    }

    #[test]
    fn it_ends_30_bytes_after_the_last_a_that_allows_it() {
        let text = "abbabaaabbbbabab".repeat(4) + &"b".repeat(32);
        assert_eq!(lex(text), "Wide@0..93 One@93..94 One@94..95 One@95..96");
    }
}

mod counted_unicode {
    lexer! {
        enum Token {
            #[regex(r"\pL{1,50}")] Letters,
        }
    }

    #[test]
    fn it_counts_characters() {
        assert_eq!(lex("aé漢𝒜z".repeat(11)), "Letters@0..110 Letters@110..121");
    }
}

mod nested_repeats {
    lexer! {
        enum Token {
            #[regex("(x+[^y])+")] Xs,
            #[regex("[^y]+")] NotY,
            #[regex("(x|)+y")] Y,
        }
    }

    #[test]
    fn they_match_as_written() {
        assert_eq!(lex("xxaxéyxayax"), "Xs@0..6 Y@6..7 Xs@7..9 Y@9..10 NotY@10..12");
        assert_eq!(lex("xxxy"), "Y@0..4");
    }
}

#[test]
fn two_thousand_keywords() {
    let words: Vec<_> =
        (1..=2000u32).map(|n| format!("k{:x}", n.wrapping_mul(2_654_435_761))).collect();
    let keywords = words.iter().map(|word| Rule::token(word, &**word));
    let builder = keywords.fold(Builder::new(), Builder::rule);
    let builder = builder.rule(Rule::regex("Name", r"\w+")).rule(Rule::token("Space", " ").skip());
    let text = words.iter().map(|word| format!("{word} {word}_ ")).collect::<String>();
    let rules = builder.build().unwrap();
    let names: Vec<_> = rules.lex(&text).map(|token| rules.name(&token.unwrap())).collect();
    assert_eq!(names, words.iter().flat_map(|word| [word, "Name"]).collect::<Vec<_>>());
    let items = agree(&all(&engines(&builder)), &text.as_bytes()[..20]);
    assert_eq!(show(&items), "k9e3779b1@0..9 Name@10..20");
}

#[test]
fn a_pattern_past_a_limit_is_refused_with_its_rule_and_the_limit() {
    let doubling = (0..40).fold(Builder::new().define("d40", "a"), |builder, n| {
        builder.define(format!("d{n}"), format!("(?&d{0})(?&d{0})", n + 1))
    });
    let chain = (0..5000).fold(Builder::new().define("d5000", "a"), |builder, n| {
        builder.define(format!("d{n}"), format!("(?&d{})", n + 1))
    });
    for (builder, pattern, limit) in [
        (Builder::new(), "((a{1000}){1000}){1000}".into(), "1000000"),
        (Builder::new(), "a((){1000000}){1000000}".into(), "1000000"),
        (Builder::new(), r"\w{100000}".into(), "1000000"),
        (Builder::new(), "(".repeat(10_000) + "a" + &")".repeat(10_000), "250"),
        (Builder::new(), "(".repeat(10_000), "250"),
        (Builder::new(), "a".to_string() + &"+".repeat(10_000), "250"),
        (Builder::new(), "[".repeat(10_000) + "a" + &"]".repeat(10_000), "250"),
        (doubling, "(?&d0)".into(), "100000"),
        (chain, "(?&d0)".into(), "250"),
    ] {
        let error = builder.rule(Rule::regex("Big", pattern)).build().unwrap_err().to_string();
        assert!(error.contains("`Big`") && error.contains(limit), "{error}");
        assert!(error.len() < 1000, "{}", &error[..1000]);
    }
}

#[test]
fn defines_may_not_refer_to_themselves() {
    let builder = Builder::new().define("one", "a(?&two)").define("two", "(?&one)?");
    let error = builder.rule(Rule::regex("R", "(?&one)")).build().unwrap_err();
    assert_eq!(error.messages().count(), 1);
    assert!(error.to_string().contains("`one` refers to itself"), "{error}");
}

#[test]
fn the_timestamp_may_wrap_at_any_step_of_a_scan() {
    let rule = |regex: &str| RuleSpec::new(regex.into(), Source::Regex(regex.into()));
    let spec = Spec { rules: vec![rule("a(b|c)*d"), rule("[a-c]+")], ..Spec::default() };
    let automaton = compile(&spec).images.unwrap().into_automaton();
    let (program, input) = (automaton.program(), Input::whole(b"abcbcbd!"));
    for steps_left in 1..8 {
        let mut simulation = Simulation::new(program);
        // The first scan leaves low stamps behind, which the clock meets again after the wrap.
        for skip_to in [0, u32::MAX - steps_left, 0] {
            simulation.stepper.seen.skip_to(skip_to);
            simulation.begin(RuleSet::default(), 0, &[]);
            simulation.run(program, &input, &mut ()).unwrap();
            let hit = simulation.outcome(program, &input).found.unwrap();
            assert_eq!((hit.rule.0, hit.end), (0, 7));
        }
        assert!(simulation.stepper.seen.now() < 100, "it has wrapped");
    }
}
