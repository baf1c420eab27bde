//! The outside case files, on both engines and all four inputs.

use crate::common::{Built, agree, all, engines};
use lexgen::dynamic::{Builder, Rule};
use serde_json::{Value, json};

#[test]
fn rule_sets_that_other_generators_got_wrong() {
    let Some(cases) = lexgen_corpus::shared("cases/tokens.jsonl") else { return };
    assert!(cases.lines().count() >= 15);
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let rule = |rule: &Value| Rule::regex(rule[0].as_str().unwrap(), rule[1].as_str().unwrap());
        let builder =
            case["rules"].as_array().unwrap().iter().map(rule).fold(Builder::new(), Builder::rule);
        let items = agree(&all(&engines(&builder)), case["text"].as_str().unwrap().as_bytes());
        let found: Value = items
            .iter()
            .map(|it| json!([it.value.as_ref().ok(), it.span.start, it.span.end]))
            .collect();
        assert_eq!(found, case["tokens"], "{}", case["about"]);
    }
}

#[test]
fn posix_groups() {
    let Some(cases) = lexgen_corpus::shared("posix/groups.tsv") else { return };
    assert_eq!(cases.lines().skip(1).count(), 220);
    for case in cases.lines().skip(1) {
        let [source, pattern, text, spans] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let groups: Vec<_> =
            (1..=spans.split(' ').count()).map(|index| format!("g{index}")).collect();
        let engines = engines(&Builder::new().rule(Rule::regex("R", pattern)));
        let items =
            agree(&all(&engines.map(|it| Built { groups: groups.clone(), ..it })), text.as_bytes());
        assert_eq!(
            crate::common::show(&items),
            format!("R {spans}@0..{}", text.len()),
            "{source}: {pattern}"
        );
    }
}
