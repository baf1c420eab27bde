//! The items of a text, and why each came out as it did.

use lexgen::{ErrorKind, Location, Span};
use serde_json::{Value, json};

use crate::grammar::Grammar;

struct Item {
    /// The index of a name, or an error's message.
    value: Result<usize, String>,
    span: Span,
    location: Location,
    /// How many of the lexer's own items come before it.
    taken: usize,
}

/// Rules that are built at run time have no `#[unmatched]` or `#[eof]`, so those are added here.
fn items(grammar: &Grammar, text: &str) -> Vec<Item> {
    let (mut lexer, mut items) = (grammar.rules.lex(text), Vec::<Item>::new());
    for taken in 0.. {
        let item = lexer.next();
        let specials = grammar.specials(lexer.mode());
        let (span, location) = (lexer.span(), lexer.location());
        let value = match item {
            None => {
                items.extend(specials.eof.map(|rule| Item {
                    value: Ok(rule),
                    span,
                    location,
                    taken,
                }));
                break;
            }
            Some(Ok(token)) => Ok(token.rule()),
            Some(Err(error)) => {
                let is_unmatched =
                    error.stopped_at().is_some() && error.kind() != ErrorKind::InvalidUtf8;
                specials.unmatched.filter(|_| is_unmatched).ok_or(error.message().into())
            }
        };
        let merges = value.as_ref().is_ok_and(|&rule| grammar.merges[rule]);
        match items.last_mut() {
            Some(last) if merges && last.value == value && last.span.end == span.start => {
                last.span.end = span.end
            }
            _ => items.push(Item { value, span, location, taken }),
        }
    }
    items
}

/// Each item as its name, its error, its bytes, its UTF-16 units and its location.
pub(crate) fn list(grammar: &Grammar, text: &str) -> Value {
    let mut units = vec![0];
    for char in text.chars() {
        let before = units[units.len() - 1];
        units.extend((1..char.len_utf8()).map(|_| before).chain([before + char.len_utf16()]));
    }
    let row = |Item { value, span, location, .. }| {
        let name = value.as_ref().map_or("error", |&rule| &grammar.names[rule]);
        let (start, end) = (units[span.start], units[span.end]);
        json!([name, value.as_ref().err(), span.start, span.end, start, end, location.to_string()])
    };
    items(grammar, text).into_iter().map(row).collect()
}

pub(crate) fn why(grammar: &Grammar, text: &str, index: usize) -> Value {
    let Some(item) = items(grammar, text).into_iter().nth(index) else { return json!({}) };
    let mut lexer = grammar.rules.lex(text);
    lexer.by_ref().take(item.taken).for_each(drop);
    let mut modes = vec![lexer.mode()];
    while lexer.pop_mode().is_ok() {
        modes.push(lexer.mode());
    }
    modes.reverse();
    let trace = grammar.rules.__trace_part(text, lexer.span().end, &modes, item.span);
    json!({ "verdict": trace.__verdict(), "page": trace.to_html() })
}
