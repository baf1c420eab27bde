//! The trace as a page. The script gets its data as JSON and sets it only as text.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt::{self, Write};

use lexgen_core::program::Effect;
use lexgen_core::visible::Visible;

use super::trace::{Item, Step, Trace};
use super::{Show, list};
use crate::error::Escaped;

#[inline]
pub(super) fn page(trace: &Trace) -> String {
    let items: Vec<_> = trace.items.iter().map(|it| item(trace, it)).collect();
    let (states, cells) = (trace.nfa.nodes.len(), cells(trace));
    let data =
        format!(r#"{{"states":{states},"cells":[{}],"items":[{}]}}"#, list(&cells), list(&items));
    format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        picture = trace.nfa.svg(),
        data = data,
        notice = trace.last_words(),
    )
}

/// The text's characters, each with its span.
#[inline]
fn cells(trace: &Trace) -> Vec<String> {
    let mut lengths = Vec::new();
    for chunk in trace.text[trace.shown_from.min(trace.text.len())..].utf8_chunks() {
        match trace.binary {
            true => lengths.extend(chunk.valid().bytes().map(|_| 1)),
            false => lengths.extend(chunk.valid().chars().map(char::len_utf8)),
        }
        lengths.extend(chunk.invalid().iter().map(|_| 1));
    }
    let mut end = trace.shown_from;
    let cell = |length| {
        let start = end;
        end += length;
        format!("[{start},{end},{}]", json(&Escaped(&trace.text[start..end]).to_string()))
    };
    lengths.into_iter().map(cell).collect()
}

#[inline]
fn item(trace: &Trace, item: &Item) -> String {
    let kind = match item.effect {
        None | Some(Effect::Invalid) => "error",
        Some(Effect::Token) => "token",
        Some(Effect::Skip) => "skip",
        Some(Effect::More) => "more",
    };
    let steps: Vec<_> = item.steps.iter().map(|it| step(trace, item, it)).collect();
    let verdict: Vec<_> = item.verdict.iter().map(|line| json(line)).collect();
    format!(
        r#"{{"start":{},"end":{},"reach":{},"kind":"{kind}","name":{},"text":{},"ending":{},"verdict":[{}],"steps":[{}]}}"#,
        item.span.start,
        item.span.end,
        item.reach,
        json(&item.name),
        json(&Visible(&trace.text[item.span.clone()]).to_string()),
        json(&trace.ending(item)),
        list(&verdict),
        list(&steps),
    )
}

#[inline]
fn step(trace: &Trace, item: &Item, step: &Step) -> String {
    let Step { at, now, stamped, dropped, live, accepts, best } = step;
    let read = Escaped(&trace.text[at.saturating_sub(1).max(item.span.start)..*at]).to_string();
    let accept_node =
        |rule: &lexgen_core::nfa::RuleId| trace.nfa.rules[usize::from(rule.0)].nodes.end - 1;
    let accepts: Vec<_> = accepts.iter().map(accept_node).collect();
    let best =
        best.map_or("null".into(), |hit| format!("[{},{}]", json(trace.name(hit.rule)), hit.end));
    format!(
        r#"{{"at":{at},"now":{now},"read":{},"stamped":[{}],"dropped":[{}],"live":[{}],"accepts":[{}],"best":{best}}}"#,
        json(&read),
        list(stamped),
        list(dropped),
        list(live),
        list(&accepts),
    )
}

/// A JSON string that is safe inside a `script` element.
#[inline]
fn json(text: &str) -> impl fmt::Display {
    Show(move |f| {
        f.write_char('"')?;
        text.chars().try_for_each(|char| match char {
            '"' | '\\' | '<' | '>' | '&' | '\0'..' ' => write!(f, "\\u{:04x}", u32::from(char)),
            _ => f.write_char(char),
        })?;
        f.write_char('"')
    })
}
