//! The step table as it is stored: each row as a few ranges over a copy of an earlier one.

use alloc::vec::Vec;

use super::{Accept, COLUMNS, Column, IN_CONTEST, NOTHING, RUN_WORDS, RowId, UNSURE};
use crate::image::Image;
use crate::nfa::RuleId;
use crate::raw::SKIPPED;

/// A table before packing.
#[derive(Debug, Default)]
pub struct TablePlan {
    pub rows: Vec<RowPlan>,
    pub first_marked: RowId,
    /// Each mode's start row and stuck row.
    pub modes: Vec<(RowId, RowId)>,
}

#[derive(Clone, Debug)]
pub struct RowPlan {
    /// The row, no later than this one, whose entries stand where `ranges` say nothing.
    pub template: RowId,
    pub ranges: Vec<(u8, u8, RowId)>,
    pub accept: Accept,
    /// The accepted rule only drops its text, so nobody needs to hear of it.
    pub silent: bool,
    pub begun: Option<RuleId>,
}

#[derive(Debug)]
pub struct Packed {
    pub image: Vec<u8>,
    /// The size of the unpacked table.
    pub words: usize,
}

impl TablePlan {
    pub fn pack(&self) -> Packed {
        let mut image = Vec::new();
        let mut footer = Vec::from([self.first_marked.0]);
        footer.extend(self.modes.iter().flat_map(|(start, stuck)| [start.0, stuck.0]));
        (self.rows.len() as u16).write(&mut image);
        for row in &self.rows {
            row.template.0.write(&mut image);
            // Adding one makes the commonest word, `NOTHING`, the shortest.
            row.accept.to_word().wrapping_add(1).write(&mut image);
            row.begun.map_or(0, |rule| rule.0 + 1).write(&mut image);
            (row.ranges.len() as u16 * 2 + u16::from(row.silent)).write(&mut image);
            for &(low, high, next) in &row.ranges {
                image.extend([low, high]);
                next.0.write(&mut image);
            }
        }
        for word in &footer {
            word.write(&mut image);
        }
        Packed { image, words: self.rows.len() * (256 + COLUMNS + RUN_WORDS) + footer.len() }
    }
}

/// Fills `words` from an image, without allocating, and returns the number of rows.
pub(crate) fn unpack(mut image: &[u8], words: &mut [u16]) -> usize {
    let image = &mut image;
    let count = usize::from(u16::read(image));
    let (entries, rest) = words.split_at_mut(count * 256);
    let (columns, rest) = rest.split_at_mut(count * COLUMNS);
    let (runs, footer) = rest.split_at_mut(count * RUN_WORDS);
    for (row, run) in runs.chunks_exact_mut(RUN_WORDS).enumerate() {
        let template = usize::from(u16::read(image));
        entries.copy_within(template * 256..(template + 1) * 256, row * 256);
        let accept = u16::read(image).wrapping_sub(1);
        let begun = u16::read(image).checked_sub(1).unwrap_or(NOTHING);
        let ranges_and_silent = u16::read(image);
        columns[Column::Accept as usize * count + row] = accept;
        columns[Column::Begun as usize * count + row] = begun;
        columns[Column::Outcome as usize * count + row] = match Accept::from_word(accept) {
            Accept::Rule(_) if ranges_and_silent % 2 == 1 => SKIPPED,
            Accept::Rule(rule) => rule.0,
            Accept::Contest(index) => IN_CONTEST + index,
            _ => UNSURE,
        };
        run.fill(u16::from_le_bytes([1, 0]));
        for _ in 0..ranges_and_silent / 2 {
            let (low, high, next) = (u8::read(image), u8::read(image), u16::read(image));
            entries[row * 256..][usize::from(low)..=usize::from(high)].fill(next);
            if usize::from(next) == row && low.is_ascii() {
                keep_if_wider(run, u16::from_le_bytes([low, high.min(0x7F)]));
            }
        }
    }
    footer.fill_with(|| u16::read(image));
    count
}

/// A run keeps the widest of a row's looping ranges.
fn keep_if_wider(run: &mut [u16], range: u16) {
    let width = |range: u16| i32::from(range >> 8) - i32::from(range & 0xFF);
    if let Some(narrowest) = run.iter_mut().min_by_key(|kept| width(**kept)) {
        if width(range) > width(*narrowest) {
            *narrowest = range;
        }
    }
}
