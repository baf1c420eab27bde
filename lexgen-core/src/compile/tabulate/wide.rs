//! What a sparse table's columns still say of the bytes past ASCII: enough for the strings and
//! comments that take any character.

use std::ops::RangeInclusive;
use std::prelude::rust_2024::*;
use std::vec;

use super::plan::{Plan, PlanId, Row};

/// The bytes that UTF-8 itself treats alike. Each range has a column.
pub(super) const UTF8_RANGES: [RangeInclusive<usize>; 13] = [
    0x80..=0x8F,
    0x90..=0x9F,
    0xA0..=0xBF,
    0xC0..=0xC1,
    0xC2..=0xDF,
    0xE0..=0xE0,
    0xE1..=0xEC,
    0xED..=0xED,
    0xEE..=0xEF,
    0xF0..=0xF0,
    0xF1..=0xF3,
    0xF4..=0xF4,
    0xF5..=0xFF,
];

/// For each row, whether it lies on a loop over characters that those columns can hold.
pub(super) fn rows_in_plain_loops(plan: &Plan) -> Vec<bool> {
    let mut is_in_loop = vec![false; plan.rows.len()];
    for (id, row) in plan.rows.iter().enumerate() {
        if row.ascii.iter().any(|it| it.next.0 == id) && is_plain(row) {
            for lead in row.wide.iter() {
                mark_way_back(plan, lead.next, PlanId(id), 3, &mut is_in_loop);
            }
        }
    }
    is_in_loop
}

/// Whether the row treats all bytes of each range alike.
fn is_plain(row: &Row) -> bool {
    row.wide.iter().all(|it| {
        UTF8_RANGES.iter().any(|range| *range.start() == it.low.into())
            && UTF8_RANGES.iter().any(|range| *range.end() == it.high.into())
    })
}

/// Marks the plain rows from `id` on that come to `home` within so many bytes.
fn mark_way_back(plan: &Plan, id: PlanId, home: PlanId, bytes: usize, marks: &mut [bool]) -> bool {
    let row = &plan.rows[id.0];
    if id == home || bytes == 0 || !is_plain(row) {
        return id == home;
    }
    let returns = row.wide.iter().any(|it| mark_way_back(plan, it.next, home, bytes - 1, marks));
    marks[id.0] |= returns;
    returns
}
