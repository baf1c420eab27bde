//! What needs no browser. `tests/browser` drives the page.

mod messages;
mod offers;
mod random;
mod verdicts;

use serde_json::{Value, json};

use crate::reading::Reading;

fn ask(request: Value) -> Value {
    crate::reply(&Reading::of(request["rules"].as_str().unwrap()), &request)
}

/// What a link holds for these rules.
fn solution(rules: &str) -> String {
    let made = ask(json!({ "rules": rules, "want": "exercise" }));
    made["solution"].as_str().unwrap_or_else(|| panic!("{rules}\n{made}")).into()
}

fn verdict(solution: &str, rules: &str) -> String {
    let checked = ask(json!({ "rules": rules, "solution": solution }));
    checked["verdict"].as_str().unwrap_or_else(|| panic!("{rules}\n{checked}")).into()
}

/// The page's samples that are enums.
fn samples() -> Vec<String> {
    let script = include_str!("../../site/samples.js");
    let bodies = script.split("rust`").skip(1).map(|rest| rest.split('`').next().unwrap());
    bodies.map(|body| format!("#[derive(Lexer)]{body}\n")).collect()
}
