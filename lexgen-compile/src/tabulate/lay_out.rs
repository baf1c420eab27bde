//! Numbers a plan's rows and writes them as words, in the format of [`lexgen_core::table`].

use lexgen_core::table::{Ending, NONE_BEGUN, RowId, Shape};

use super::plan::{Plan, PlanId, Row};
use super::sparse;
use crate::index_of;

/// A table with no more entries than this has columns for every byte.
const SMALL: usize = 1 << 15;

/// The words of a table that holds nothing.
pub(crate) fn blank() -> Vec<u16> {
    Shape::default().to_words().into()
}

/// The words, and the plan's boundary rows by their numbers there.
pub(crate) fn lay_out(plan: &Plan) -> (Vec<u16>, Vec<(u16, Vec<u16>)>) {
    let (modes, situations, befores) =
        (plan.starts.len(), plan.starts[0].len(), plan.starts[0][0].len());
    let fixed_rows = usize::from(RowId::FIRST_START.0) + modes * situations * befores;
    // A row that neither reads ASCII nor accepts is mostly inside a character.
    let needs_columns = |&id: &usize| {
        id < fixed_rows
            || !plan.rows[id].ascii.is_empty()
            || plan.rows[id].accept != Ending::Nothing
    };
    let (dense, inside): (Vec<_>, Vec<_>) = (0..plan.rows.len()).partition(needs_columns);
    let is_sparse = is_better_sparse(plan, dense.len());
    let dense_rows = if is_sparse { dense.len() } else { plan.rows.len() };
    let order = [dense, inside].concat();
    let mut numbers = vec![0; order.len()];
    for (number, &id) in order.iter().enumerate() {
        numbers[id] = number as u16;
    }
    let rows: Vec<&Row> = order.iter().map(|&id| &plan.rows[id]).collect();
    let entries: Vec<_> = rows.iter().map(|row| entries(row, &numbers)).collect();

    // Bytes with equal columns share a class.
    let (mut columns, mut words) = (Vec::<Vec<u16>>::new(), vec![0; 256]);
    for byte in 0..if is_sparse { 0x80 } else { 0x100 } {
        let column: Vec<_> = entries[..dense_rows].iter().map(|entries| entries[byte]).collect();
        words[byte] = index_of(&mut columns, column) as u16;
    }

    words.extend(&plan.next_kinds);
    words.extend(rows.iter().map(|row| row.accept.pack().0));
    words.extend(rows.iter().map(|row| row.begun.map_or(NONE_BEGUN, |rule| rule.0)));
    words.extend(columns.concat());
    words.extend(plan.decisions.iter().flatten().map(|ending| ending.pack().0));
    let (lists, short_lists) = if is_sparse { sparse::write(&entries) } else { (Vec::new(), 0) };
    words.extend(lists);
    let shape = Shape {
        rows: rows.len() as u16,
        dense_rows: dense_rows as u16,
        classes: columns.len() as u16,
        modes: modes as u16,
        situations: situations as u16,
        befores: befores as u16,
        next_kinds: plan.next_kinds.iter().max().map_or(0, |last| last + 1),
        decisions: plan.decisions.len() as u16,
        sparse: is_sparse.into(),
        short_lists,
    };
    words.extend(shape.to_words());
    let numbered = |(row, known): &(PlanId, [PlanId; 4])| {
        (numbers[row.0], known.map(|it| numbers[it.0]).into())
    };
    let mut boundary_rows: Vec<_> = plan.boundary_rows.iter().map(numbered).collect();
    boundary_rows.sort();
    (words, boundary_rows)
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

/// For each byte, the number of the row that it leads to.
fn entries(row: &Row, numbers: &[u16]) -> [u16; 256] {
    let mut entries = [RowId::DEAD.0; 256];
    for it in row.moves() {
        entries[it.low.into()..=it.high.into()].fill(numbers[it.next.0]);
    }
    entries
}
