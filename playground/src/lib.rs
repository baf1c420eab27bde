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

mod grammar;
mod table;
mod tokens;

use std::cell::RefCell;

use serde_json::{Value, json};

use grammar::Grammar;

thread_local! {
    /// A request, and then its answer.
    static MESSAGE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    /// The rules that were last read, which most requests have again.
    static LAST: RefCell<Option<(String, Result<Grammar, Value>)>> = const { RefCell::new(None) };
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
            match &last.get_or_insert_with(|| (source.into(), Grammar::read(source))).1 {
                Ok(grammar) => serve(grammar, &request),
                Err(mistakes) => json!({ "mistakes": mistakes }),
            }
        });
        *message = answer.to_string().into_bytes();
        message.len()
    })
}

fn serve(grammar: &Grammar, request: &Value) -> Value {
    let (text, rule) = (request["text"].as_str().unwrap_or_default(), request["rule"].as_str());
    match request["want"].as_str() {
        Some("nfa") => {
            let nfa = rule.and_then(|name| grammar.rules.nfa().rule(name));
            json!({ "svg": nfa.unwrap_or_else(|| grammar.rules.nfa()).svg() })
        }
        Some("table") => table::rows(grammar, rule),
        Some("why") => tokens::why(grammar, text, request["index"].as_u64().unwrap_or(0) as usize),
        _ => {
            let slow: Vec<_> = grammar.rules.slow_rules().iter().map(ToString::to_string).collect();
            json!({
                "tokens": tokens::list(grammar, text),
                "names": grammar.names[..grammar.patterns],
                "hasCallbacks": grammar.has_callbacks,
                "slow": slow,
            })
        }
    }
}
