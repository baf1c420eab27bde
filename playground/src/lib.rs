//! The playground's side in WebAssembly. The page writes a request as JSON and reads the answer.

// A procedural macro cannot be linked into a program, so its first stages are compiled in.
#![allow(dead_code, unused_imports, reason = "the stage that writes code is not")]

#[path = "../../lexgen-macro/src/ast.rs"]
mod ast;
#[path = "../../lexgen-macro/src/attr/mod.rs"]
mod attr;
#[path = "../../lexgen-macro/src/code.rs"]
mod code;
#[path = "../../lexgen-macro/src/errors.rs"]
mod errors;
#[path = "../../lexgen-macro/src/fields.rs"]
mod fields;
#[path = "../../lexgen-macro/src/gates.rs"]
mod gates;
#[path = "../../lexgen-macro/src/specials.rs"]
mod specials;
#[path = "../../lexgen-macro/src/valid.rs"]
mod valid;

mod enums;
mod exercise;
mod frame;
mod grammar;
mod lines;
mod lookalikes;
mod machine;
mod message;
mod paste;
mod reading;
mod sample;
mod stages;
#[cfg(test)]
mod tests;
mod tokens;
mod unmatchable;

use std::cell::RefCell;

use serde_json::{Value, json};

use grammar::Grammar;
use reading::Reading;
use stages::run::{Automaton, Run};

const MOST_MESSAGES: usize = 50;

thread_local! {
    /// A request, and then its answer.
    static MESSAGE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    /// The rules that were last read, which most requests have again.
    static LAST: RefCell<Option<(String, Reading)>> = const { RefCell::new(None) };
}

/// Where the message is, once it has this length.
#[unsafe(no_mangle)]
pub extern "C" fn message(length: usize) -> *mut u8 {
    MESSAGE.with_borrow_mut(|message| {
        message.resize(length, 0);
        message.as_mut_ptr()
    })
}

/// Replaces the request by its answer, and gives that one's length.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    MESSAGE.with_borrow_mut(|message| {
        let request: Value = serde_json::from_slice(message).unwrap_or_default();
        let source = request["rules"].as_str().unwrap_or_default();
        let answer = LAST.with_borrow_mut(|last| {
            last.take_if(|last| last.0 != source);
            reply(&last.get_or_insert_with(|| (source.into(), Reading::of(source))).1, &request)
        });
        *message = answer.to_string().into_bytes();
        message.len()
    })
}

fn reply(Reading { grammar, messages }: &Reading, request: &Value) -> Value {
    if let Some(solution) = request["solution"].as_str() {
        return exercise::check(solution, grammar.as_ref());
    }
    let mut answer = match grammar {
        Some(grammar) => serve(grammar, request).unwrap_or_else(|why| json!({ "refusal": why })),
        None if messages.is_empty() => json!({ "unread": "There are no rules yet." }),
        None => json!({ "unread": "The rules have a mistake." }),
    };
    if request["want"].is_null() {
        let source = request["rules"].as_str().unwrap_or_default();
        answer["messages"] =
            messages.iter().take(MOST_MESSAGES).map(|it| it.to_json(source)).collect();
    }
    answer
}

/// An `Err` says why these rules do not allow it.
fn serve(grammar: &Grammar, request: &Value) -> Result<Value, String> {
    let string = |key: &str| request[key].as_str().unwrap_or_default();
    let number = |key: &str| request[key].as_u64().and_then(|it| usize::try_from(it).ok());
    let (text, step) = (string("text"), number("step").unwrap_or(usize::MAX));
    let nfa = || grammar.part(string("part"));
    let dfa = || nfa().to_dfa().map_err(|error| error.to_string());
    Ok(match string("want") {
        "thompson" => stages::thompson::frame(&nfa(), &grammar.steps, step).into_json(),
        "subsets" => stages::subsets::frame(grammar, &nfa(), &dfa()?, step).into_json(),
        "minimize" => stages::minimize::frame(&dfa()?, step).into_json(),
        "run" => {
            let on = match string("on") {
                "nfa" if dfa().is_err() => {
                    return Ok(json!({ "page": grammar.rules.trace(text).to_html() }));
                }
                "nfa" => Automaton::Nfa,
                "dfa" => Automaton::Dfa,
                _ => Automaton::Minimal,
            };
            Run::new(grammar, &nfa(), &dfa()?).frame(on, text, step).into_json()
        }
        "why" => tokens::why(grammar, text, number("index").unwrap_or(0)),
        "exercise" => exercise::make(grammar)?,
        _ => json!({
            "tokens": tokens::list(grammar, text),
            "names": grammar.names,
            "parts": grammar.parts(),
            "hasCallbacks": grammar.has_callbacks,
            "slow": Vec::from_iter(grammar.rules.slow_rules().iter().map(ToString::to_string)),
        }),
    })
}
