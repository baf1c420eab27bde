//! Makes the step table, by applying the simulation's step to each list of threads that can arise.

use std::collections::HashMap;
use std::prelude::rust_2024::*;
use std::vec;

use super::Spec;
use crate::input::NeedMore;
use crate::nfa::{RuleId, StateId, Tag};
use crate::program::Program;
use crate::step::{Stepper, Threads};
use crate::table::{Accept, MAX_RULES, RowId, RowPlan, TablePlan};

/// The most times that a thread is stepped, which bounds the time that a build takes.
const MAX_WORK: usize = 1_500_000;

/// Row ids are compared as signed 16-bit numbers.
const MAX_ROWS: usize = i16::MAX as usize;

/// A row that reads this many ASCII bytes is most likely inside a string or a comment.
const WIDE: usize = 80;

/// Also fills in the program's lists of contenders.
pub(super) fn tabulate(spec: &Spec, program: &mut Program) -> Option<TablePlan> {
    if spec.table_rows == 0 {
        return None;
    }
    let mut tabulator = Tabulator {
        spec,
        program,
        stepper: Stepper::new(&program.nfa),
        next: Threads::default(),
        rows: vec![],
        lists: vec![],
        known: HashMap::new(),
        contenders: vec![],
        work: 0,
    };
    let plan = tabulator.run()?;
    program.contenders = tabulator.contenders;
    Some(plan)
}

/// Each mode has these rows, in this order, before all others.
#[derive(Clone, Copy)]
enum Fixed {
    Stuck,
    Start,
    Unknown,
    Lost,
}

const FIXED: usize = 4;

fn fixed(mode: usize, row: Fixed) -> RowId {
    RowId((mode * FIXED + row as usize) as u16)
}

struct Tabulator<'a> {
    spec: &'a Spec,
    program: &'a Program,
    stepper: Stepper,
    next: Threads,
    rows: Vec<RowPlan>,
    /// The mode and threads of each row.
    lists: Vec<(usize, Vec<StateId>)>,
    /// The rows by their threads, contenders and mode.
    known: HashMap<Vec<u32>, RowId>,
    contenders: Vec<Vec<RuleId>>,
    work: usize,
}

impl Tabulator<'_> {
    fn run(&mut self) -> Option<TablePlan> {
        let modes = 0..self.program.modes.len();
        for mode in modes.clone() {
            for accept in [Accept::Nothing, Accept::Nothing, Accept::Unknown, Accept::Nothing] {
                self.add_row(mode, vec![], accept);
            }
        }
        modes.clone().for_each(|mode| self.fill_start(mode));
        // Breadth first, so that what the budget leaves out lies deep inside long tokens.
        let mut row = modes.len() * FIXED;
        while row < self.rows.len() {
            if self.work < MAX_WORK {
                let (mode, threads) = core::mem::take(&mut self.lists[row]);
                self.rows[row].ranges = self.ranges(mode, &threads, &[]);
            } else if self.rows[row].begun.take().is_some() {
                self.rows[row].accept = Accept::Unknown;
            }
            row += 1;
        }
        let first_marked = RowId(self.rows.len() as u16);
        for mode in modes.clone() {
            self.fill_stuck(mode);
            (self.rows.len() <= MAX_ROWS).then_some(())?;
        }
        let modes =
            modes.map(|mode| (fixed(mode, Fixed::Start), fixed(mode, Fixed::Stuck))).collect();
        Some(TablePlan { rows: core::mem::take(&mut self.rows), first_marked, modes })
    }

    /// The table cannot see the text before a token, so it leaves to the simulation each byte
    /// that a rule may read after an opening assertion.
    fn fill_start(&mut self, mode: usize) {
        let [mut all, sure] = [true, false].map(|holds| {
            let mut threads = Threads::default();
            let (nfa, start) = (&self.program.nfa, self.program.modes[mode].start);
            self.stepper.seen.clear();
            let closed = self.stepper.close(nfa, start, &mut threads, &mut |_| Ok(holds));
            closed.map_or(vec![], |_| threads.live)
        });
        // A thread that an assertion can bring forward changes a lazy rule's order of preference.
        let lazy = |thread| self.program.rule_of(thread).is_some_and(|rule| rule.tag.lazy);
        let reordered = all != sure;
        all.retain(|&thread| self.stepper.seen.insert(thread) || reordered && lazy(thread));
        let ranges = self.ranges(mode, &sure, &all);
        self.rows[usize::from(fixed(mode, Fixed::Start).0)].ranges = ranges;
    }

    fn ranges(
        &mut self,
        mode: usize,
        threads: &[StateId],
        unsure: &[StateId],
    ) -> Vec<(u8, u8, RowId)> {
        let nfa = &self.program.nfa;
        let mut ranges: Vec<(u8, u8, RowId)> = Vec::new();
        for (low, high) in nfa.ranges(&[threads, unsure].concat()) {
            self.work += threads.len() + 4;
            self.stepper.seen.clear();
            self.next.clear();
            let stepped =
                self.stepper.step(nfa, threads, low, &mut self.next, &mut |_| Err(NeedMore));
            self.work += self.next.live.len();
            let unsure = unsure.iter().any(|&thread| nfa.follow(thread, low).is_some());
            let row = if stepped.is_ok() && !unsure { self.row_of_next(mode) } else { None };
            let row = row.unwrap_or(fixed(mode, Fixed::Unknown));
            match ranges.last_mut() {
                Some(last) if last.2 == row && last.1 + 1 == low => last.1 = high,
                _ => ranges.push((low, high, row)),
            }
        }
        ranges
    }

    /// The row for the threads in `next`, unless it would be one too many.
    fn row_of_next(&mut self, mode: usize) -> Option<RowId> {
        let Threads { live, accepts } = &mut self.next;
        if !live.is_sorted() {
            // Only a lazy rule's threads have an order that matters.
            let lazy_rule = |thread| self.program.rule_of(thread).filter(|rule| rule.tag.lazy);
            live.sort_by_cached_key(|&thread| lazy_rule(thread).map_or(thread, |rule| rule.accept));
        }
        accepts.sort_unstable();
        if let Some(sure) = accepts.iter().position(|tag| !tag.guarded) {
            accepts.truncate(sure + 1);
        }
        let mut key = Vec::with_capacity(live.len() + accepts.len() + 2);
        key.extend([mode as u32, live.len() as u32]);
        key.extend(live.iter().map(|thread| thread.0));
        key.extend(accepts.iter().map(|tag| u32::from(tag.rule.0)));
        if let Some(&row) = self.known.get(&key) {
            return Some(row);
        }
        if self.known.len() >= self.spec.table_rows.min(MAX_RULES) {
            return None;
        }
        let accept = match accepts.as_slice() {
            [] => Accept::Nothing,
            [Tag { guarded: false, rule, .. }] => Accept::Rule(*rule),
            tags => {
                self.contenders.push(tags.iter().map(|tag| tag.rule).collect());
                Accept::Contest(self.contenders.len() as u16 - 1)
            }
        };
        let threads = live.clone();
        let row = self.add_row(mode, threads, accept);
        self.known.insert(key, row);
        Some(row)
    }

    fn add_row(&mut self, mode: usize, threads: Vec<StateId>, accept: Accept) -> RowId {
        self.rows.push(RowPlan {
            template: fixed(mode, Fixed::Stuck),
            ranges: vec![],
            accept,
            silent: matches!(accept, Accept::Rule(it) if self.spec.rules[usize::from(it.0)].is_silent()),
            begun: self.program.likeliest(&threads),
        });
        self.lists.push((mode, threads));
        RowId(self.rows.len() as u16 - 1)
    }

    /// Points each byte of the stuck row at a marked copy of where it leads from the start.
    fn fill_stuck(&mut self, mode: usize) {
        let (stuck, lost) = (fixed(mode, Fixed::Stuck), fixed(mode, Fixed::Lost));
        let from_lost = self.fill_lost(mode);
        let from_start = self.entries(fixed(mode, Fixed::Start));
        let innocent = self.inner_bytes(mode);
        let mut copies = HashMap::new();
        let marked: Vec<_> = (0..256)
            .map(|byte| {
                let lost = from_lost[byte].filter(|&row| row == lost && !innocent[byte]);
                let row = from_start[byte].or(lost).unwrap_or(stuck);
                Some(*copies.entry(row.0).or_insert_with(|| {
                    let original = &self.rows[usize::from(row.0)];
                    self.rows.push(RowPlan { template: row, ranges: vec![], ..*original });
                    RowId(self.rows.len() as u16 - 1)
                }))
            })
            .collect();
        self.rows[usize::from(stuck.0)].ranges = to_ranges(&marked);
    }

    /// The bytes that a lane may meet because it began inside a character or a short token, such
    /// as the point of a number.
    fn inner_bytes(&self, mode: usize) -> [bool; 256] {
        let mut inner = core::array::from_fn(|byte| byte & 0xC0 == 0x80);
        let ascii = |range: &(u8, u8, RowId)| usize::from(range.0)..=usize::from(range.1.min(0x7F));
        for row in self.rows.iter().filter(|row| row.template == fixed(mode, Fixed::Stuck)) {
            let bytes = || row.ranges.iter().flat_map(ascii);
            if row.accept != Accept::Nothing && bytes().count() < WIDE {
                bytes().for_each(|byte| inner[byte] = true);
            }
        }
        inner
    }

    /// A lane that meets a byte which begins no token has most likely begun inside a string or a
    /// comment. It recovers soonest if it reads on to where one of those would end. The lost row
    /// does that, after the widest loop that stops at a line's end, and accepts nothing.
    fn fill_lost(&mut self, mode: usize) -> Vec<Option<RowId>> {
        let (stuck, lost) = (fixed(mode, Fixed::Stuck), fixed(mode, Fixed::Lost));
        let widths =
            self.rows.iter().zip(0..).filter(|(row, _)| row.template == stuck).map(|(row, id)| {
                let loops = || {
                    row.ranges.iter().filter(|it| it.2 == RowId(id)).map(|it| it.0..=it.1.min(0x7F))
                };
                let width = loops().map(|range| range.len()).sum::<usize>();
                (if loops().any(|range| range.contains(&b'\n')) { 0 } else { width }, id)
            });
        let Some((WIDE.., model)) = widths.max() else { return vec![None; 256] };
        let mut entries = self.entries(RowId(model));
        for (byte, entry) in entries.iter_mut().enumerate() {
            let stays = byte >= 0x80 || *entry == Some(RowId(model));
            *entry = if stays { Some(lost) } else { entry.and(Some(stuck)) };
        }
        self.rows[usize::from(lost.0)].ranges = to_ranges(&entries);
        entries
    }

    fn entries(&self, row: RowId) -> Vec<Option<RowId>> {
        let mut entries = vec![None; 256];
        for &(low, high, next) in &self.rows[usize::from(row.0)].ranges {
            entries[low.into()..=high.into()].fill(Some(next));
        }
        entries
    }
}

fn to_ranges(entries: &[Option<RowId>]) -> Vec<(u8, u8, RowId)> {
    let mut low = 0;
    let range = |alike: &[Option<RowId>]| {
        low += alike.len();
        Some(((low - alike.len()) as u8, (low - 1) as u8, alike[0]?))
    };
    entries.chunk_by(|a, b| a == b).filter_map(range).collect()
}
