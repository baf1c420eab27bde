//! Numbers a plan's rows and writes them as words, in the format of [`crate::table`].

use std::collections::HashMap;
use std::prelude::rust_2024::*;
use std::vec;

use super::link::{Entries, Links};
use super::plan::{Plan, PlanId, Role, Row};
use super::wide::{UTF8_RANGES, rows_in_plain_loops};
use crate::raw::EMPTY_RANGE;
use crate::sort::sort_by_key;
use crate::table::{ALWAYS_STOP, Ending, GO_ON, NONE_BEGUN, RUN_WORDS, Shape, sparse};

/// A table with no more entries than this has columns for every byte.
const SMALL: usize = 1 << 15;

/// The kinds of row, in the order of their numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Marked,
    MarkedSkipping,
    Skipping,
    Start,
    Inner,
    InsideCharacter,
}

/// The words of a table that holds nothing.
pub(in crate::compile) fn blank() -> Vec<u16> {
    let mut words = vec![0; 2 * 256];
    words.extend(Shape::default().to_words());
    words
}

pub(super) fn lay_out(plan: &Plan, links: &mut Links) -> Vec<u16> {
    let outcomes: Vec<_> = (0..plan.rows.len()).map(|id| links.outcome(plan, PlanId(id))).collect();
    let sections = sections(plan, &outcomes);
    let mut order: Vec<usize> = (0..plan.rows.len()).collect();
    sort_by_key(&mut order, |&id| (sections[id], id));
    let mut numbers = vec![0; order.len()];
    for (number, &id) in order.iter().enumerate() {
        numbers[id] = number as u16;
    }
    let count = |last| sections.iter().filter(|&&section| section <= last).count();
    let rows: Vec<&Row> = order.iter().map(|&id| &plan.rows[id]).collect();

    let mut numbered = Numbered { numbers: &numbers, known: HashMap::new() };
    let is_sparse = is_better_sparse(plan, count(Section::Inner));
    let mut entries_of = |id: usize| {
        let row = &plan.rows[id];
        // A token that dies inside a character needs care anyway, and one entry keeps a list short.
        let unknown = || [numbers[plan.unknown[usize::from(row.mode.0)].marked.0]; 256];
        let is_listed = is_sparse && sections[id] == Section::InsideCharacter;
        let dead =
            if is_listed { unknown() } else { numbered.entries(&links.next_tokens(plan, row)) };
        with_moves(dead, row, &numbers)
    };
    let entries: Vec<_> = order.iter().map(|&id| entries_of(id)).collect();
    let dense_rows = if is_sparse { count(Section::Inner) } else { rows.len() };
    let marked_rows = count(Section::MarkedSkipping) as u16;

    let mut columns = Columns::default();
    for byte in 0..if is_sparse { 0x80 } else { 0x100 } {
        columns.add(entries[..dense_rows].iter().map(|entries| entries[byte]).collect(), 1);
    }
    if is_sparse {
        for range in UTF8_RANGES {
            let entry = |(row, entries): (&&Row, &[u16; 256])| {
                let (unknown, entries) =
                    (plan.unknown[usize::from(row.mode.0)], &entries[range.clone()]);
                // A shifted comparison is one call, even where this is not optimized.
                if usize::from(entries[0]) < dense_rows
                    && entries[1..] == entries[..entries.len() - 1]
                {
                    return entries[0];
                }
                let dies = row.wide.is_empty() || entries.iter().all(|&it| it < marked_rows);
                numbers[if dies { unknown.marked } else { unknown.inner }.0]
            };
            let column = rows.iter().zip(&entries).take(dense_rows).map(entry).collect();
            columns.add(column, range.count());
        }
    }

    let mut words: Vec<u16> =
        order.iter().map(|&id| stop(&plan.rows[id], outcomes[id], marked_rows)).collect();
    words.extend(order.iter().map(|&id| outcomes[id].pack().0));
    words.extend(rows.iter().map(|row| row.accept.pack().0));
    words.extend(rows.iter().map(|row| row.begun.map_or(NONE_BEGUN, |rule| rule.0)));
    words.extend(rows.iter().map(|row| row.mode.0));
    words.extend(&columns.classes);
    words.extend(&plan.next_kinds);
    words.extend(order[..dense_rows].iter().flat_map(|&id| run(plan, PlanId(id))));
    columns.distinct.iter().for_each(|column| words.extend_from_slice(column));
    words.extend(links.after_pop.iter().map(|mode| mode.0));
    words.extend(plan.decisions.iter().flatten().map(|ending| ending.pack().0));
    let (lists, short_lists) = if is_sparse { sparse::write(&entries) } else { (Vec::new(), 0) };
    words.extend(lists);
    let shape = Shape {
        rows: rows.len() as u16,
        dense_rows: dense_rows as u16,
        marked_rows,
        first_skipping: count(Section::Marked) as u16,
        first_start: count(Section::Skipping) as u16,
        classes: columns.distinct.len() as u16,
        modes: plan.starts.len() as u16,
        starts_per_mode: plan.starts[0].len() as u16,
        next_kinds: plan.next_kinds.iter().max().map_or(0, |last| last + 1),
        decisions: plan.decisions.len() as u16,
        sparse: is_sparse.into(),
        short_lists,
    };
    words.extend(shape.to_words());
    words
}

fn stop(row: &Row, outcome: Ending, marked_rows: u16) -> u16 {
    match (row.role, outcome) {
        (Role::Start, _) | (_, Ending::Skip(_)) => GO_ON,
        // The lost rows have moves but no threads, and only the lanes should follow those.
        (_, Ending::Stray | Ending::Nothing) if row.begun.is_none() && row.before.is_none() => {
            ALWAYS_STOP
        }
        _ => marked_rows,
    }
}

fn sections(plan: &Plan, outcomes: &[Ending]) -> Vec<Section> {
    let mut follows_ascii = vec![false; plan.rows.len()];
    for it in plan.rows.iter().flat_map(|row| &row.ascii) {
        follows_ascii[it.next.0] = true;
    }
    let is_in_plain_loop = rows_in_plain_loops(plan);
    let skips = |id: usize| matches!(outcomes[id], Ending::Skip(_));
    let section = |(id, row): (usize, &Row)| match row.role {
        Role::Start => Section::Start,
        Role::Marked if skips(id) => Section::MarkedSkipping,
        Role::Marked => Section::Marked,
        Role::Inner if skips(id) => Section::Skipping,
        Role::Inner => {
            let is_inside = !follows_ascii[id]
                && !is_in_plain_loop[id]
                && row.ascii.is_empty()
                && row.accept == Ending::Nothing
                && row.wide.iter().all(|it| it.next.0 != id);
            if is_inside { Section::InsideCharacter } else { Section::Inner }
        }
    };
    plan.rows.iter().enumerate().map(section).collect()
}

/// Whether columns for the bytes past ASCII would make the table large, and much larger.
fn is_better_sparse(plan: &Plan, dense_rows: usize) -> bool {
    let mut begins_range = [false; 256];
    for it in plan.rows.iter().flat_map(Row::moves) {
        begins_range[usize::from(it.low)] = true;
    }
    let count = |bytes: &[bool]| bytes.iter().filter(|&&begins| begins).count();
    let whole = plan.rows.len() * count(&begins_range);
    whole > SMALL && whole > dense_rows * count(&begins_range[..0x80]) * 3 / 2
}

struct Numbered<'a> {
    numbers: &'a [u16],
    /// Few arrays of entries are distinct, and each is known by its address.
    known: HashMap<*const Entries, [u16; 256]>,
}

impl Numbered<'_> {
    fn entries(&mut self, next_tokens: &Entries) -> [u16; 256] {
        let number = || next_tokens.map(|id| self.numbers[id.0]);
        *self.known.entry(next_tokens).or_insert_with(number)
    }
}

fn with_moves(mut entries: [u16; 256], row: &Row, numbers: &[u16]) -> [u16; 256] {
    for it in row.moves() {
        entries[it.low.into()..=it.high.into()].fill(numbers[it.next.0]);
    }
    entries
}

/// Bytes with equal columns share a class.
#[derive(Default)]
struct Columns {
    distinct: Vec<Vec<u16>>,
    classes: Vec<u16>,
}

impl Columns {
    /// Adds the column of the next so many bytes.
    fn add(&mut self, column: Vec<u16>, bytes: usize) {
        let class = self.distinct.iter().position(|known| *known == column).unwrap_or_else(|| {
            self.distinct.push(column);
            self.distinct.len() - 1
        });
        self.classes.extend(vec![class as u16; bytes]);
    }
}

/// The widest of a row's looping ranges.
fn run(plan: &Plan, id: PlanId) -> [u16; RUN_WORDS] {
    let mut loops: Vec<_> = plan.rows[id.0].ascii.iter().filter(|it| it.next == id).collect();
    sort_by_key(&mut loops, |it| (core::cmp::Reverse(it.high - it.low), it.low));
    let range =
        |index| loops.get(index).map_or(EMPTY_RANGE, |it: &&super::plan::Move| [it.low, it.high]);
    core::array::from_fn(|index| u16::from_le_bytes(range(index)))
}
