//! The step table, for people.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::table::{Ending, ListedRow, RowId};
use serde_json::{Value, json};

use crate::grammar::Grammar;

const MOST_ROWS: usize = 500;

/// All the rows, or those on the way to one rule's matches.
pub(crate) fn rows(grammar: &Grammar, rule: Option<&str>) -> Value {
    let automaton = grammar.rules.__automaton();
    let mut rows = automaton.table().list();
    let winners = |row: &ListedRow| -> BTreeSet<&str> {
        let rules = row.endings.iter().flat_map(|ending| match *ending {
            Ending::Rule(rule) | Ending::Skip(rule) => vec![rule],
            Ending::Contest(contest) => {
                automaton.program().contenders[usize::from(contest.0)].clone()
            }
            _ => vec![],
        });
        rules.map(|rule| &*grammar.names[usize::from(rule.0)]).collect()
    };
    if let Some(name) = rule {
        let kept = leading_to(&rows, |row| winners(row).contains(name));
        rows.retain(|row| kept.contains(&row.id.0));
    }
    let numbers: BTreeMap<_, _> = rows.iter().map(|row| row.id.0).zip(0..).collect();
    let shown = rows.iter().take(MOST_ROWS).map(|row| {
        let mut moves = BTreeMap::<usize, String>::new();
        for (bytes, RowId(next)) in &row.moves {
            let Some(&next) = numbers.get(next) else { continue };
            let (low, high) = (bytes.start().escape_ascii(), bytes.end().escape_ascii());
            *moves.entry(next).or_default() += &match bytes.len() {
                1 => low.to_string(),
                _ => format!("{low}-{high}"),
            };
        }
        let moves: Vec<_> =
            moves.iter().map(|(next, bytes)| format!("[{bytes}] → {next}")).collect();
        let start = row.starts.map(|mode| format!("start {}", automaton.program().mode(mode).name));
        let mut accepts = Vec::from_iter(winners(row)).join(" or ");
        if row.endings.contains(&Ending::Unknown) {
            accepts += " (simulated)";
        }
        json!([
            format!("{} {}", numbers[&row.id.0], start.unwrap_or_default()),
            accepts,
            moves.join("   ")
        ])
    });
    json!({ "rows": shown.collect::<Value>(), "count": rows.len() })
}

fn leading_to(rows: &[ListedRow], is_goal: impl Fn(&ListedRow) -> bool) -> BTreeSet<u16> {
    let mut sources = BTreeMap::<u16, Vec<u16>>::new();
    for row in rows {
        row.moves.iter().for_each(|(_, next)| sources.entry(next.0).or_default().push(row.id.0));
    }
    let mut waiting: Vec<_> = rows.iter().filter(|row| is_goal(row)).map(|row| row.id.0).collect();
    let mut found = BTreeSet::new();
    while let Some(row) = waiting.pop() {
        if found.insert(row) {
            waiting.extend(sources.remove(&row).unwrap_or_default());
        }
    }
    found
}
