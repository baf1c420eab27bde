//! The items of a text, and why each came out as it did.

use lexgen::__private::RuleId;
use lexgen::{Location, Span};
use lexgen_core::visible::Visible;
use serde_json::{Value, json};

use crate::grammar::Grammar;

/// In characters.
const LONGEST_SHOWN: usize = 60;

struct Item {
    /// The index of a name, or an error's message.
    value: Result<usize, String>,
    span: Span,
    location: Location,
}

fn items(grammar: &Grammar, text: &str) -> impl Iterator<Item = Item> {
    let mut lexer = grammar.rules.lex(text);
    std::iter::from_fn(move || {
        let value = lexer.next()?.map(|token| token.rule()).map_err(|error| error.message().into());
        Some(Item { value, span: lexer.span(), location: lexer.location() })
    })
}

/// An item's text as the table shows it.
fn shown(text: &str) -> String {
    let cut = text.char_indices().nth(LONGEST_SHOWN).map_or(text.len(), |(offset, _)| offset);
    let start = Visible(&text.as_bytes()[..cut]);
    match text[cut..].chars().count() {
        0 => start.to_string(),
        more => format!("{start}⟨… {more} more⟩"),
    }
}

/// Each item as its name, its error, its bytes, its UTF-16 units, its location and its text.
pub(crate) fn list(grammar: &Grammar, text: &str) -> Value {
    let mut units = vec![0];
    for char in text.chars() {
        let before = units[units.len() - 1];
        units.extend((1..char.len_utf8()).map(|_| before).chain([before + char.len_utf16()]));
    }
    let row = |Item { value, span, location }| {
        let name = value.as_ref().map_or("error", |&rule| &grammar.names[rule]);
        let (start, end) = (units[span.start], units[span.end]);
        // An item of a binary lexer may hold a part of a character.
        let bytes = || Visible(&text.as_bytes()[span.clone()]).to_string();
        let text = text.get(span.clone()).map_or_else(bytes, shown);
        json!([
            name,
            value.as_ref().err(),
            span.start,
            span.end,
            start,
            end,
            location.to_string(),
            text
        ])
    };
    items(grammar, text).map(row).collect()
}

pub(crate) fn why(grammar: &Grammar, text: &str, index: usize) -> Value {
    let Some(item) = items(grammar, text).nth(index) else { return json!({}) };
    let mut lexer = grammar.rules.lex(text);
    let program = grammar.rules.__automaton().program();
    let last = lexer.by_ref().take(index).fold(None, |last, item| match item {
        Ok(token) if program.has_class(RuleId(token.rule() as u16)) => Some(Ok(token.rule())),
        Ok(_) => last,
        Err(_) => Some(Err(())),
    });
    let mut modes = vec![lexer.mode()];
    while lexer.pop_mode().is_ok() {
        modes.push(lexer.mode());
    }
    modes.reverse();
    let trace = grammar.rules.__trace_part(text, lexer.span().end, &modes, last, item.span);
    json!({ "verdict": trace.__verdict(), "page": trace.to_html() })
}
