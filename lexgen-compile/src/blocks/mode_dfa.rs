//! One mode's DFA on ASCII text, run from all of its start rows at once.
//!
//! A mode has a start row for each situation, and for each kind of byte before a token. A piece can
//! be taken without knowing either of those if all the start rows agree on it.

use lexgen_core::look::Before;
use lexgen_core::nfa::RuleId;
use lexgen_core::table::Ending;

use super::ascii_set::{AsciiSet, add_to_group};
use crate::tabulate::plan::{Plan, PlanId};

/// The rows to which some text has led the start rows, sorted and without repeats.
pub(super) type Rows = Vec<PlanId>;

pub(super) struct ModeDfa<'a> {
    pub(super) plan: &'a Plan,
    /// By situation: one start row, or one for each kind of byte before.
    pub(super) starts: Vec<Vec<PlanId>>,
    /// For each rule, the first rule whose matches have the same effect.
    pub(super) representatives: &'a [RuleId],
}

/// What is known of a scan that has read a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PieceOutcome {
    /// The rule that matches all of that text, or `None` if there is no certain one.
    pub(super) rule: Option<RuleId>,
    /// If one of these bytes follows the text, the token may be longer or of another rule.
    pub(super) hazards: AsciiSet,
}

impl PieceOutcome {
    pub(super) const HARD: PieceOutcome = PieceOutcome { rule: None, hazards: AsciiSet::NONE };

    /// What holds for both of two texts. `None` if their rules differ.
    pub(super) fn meet(self, other: PieceOutcome) -> Option<PieceOutcome> {
        (self.rule == other.rule)
            .then(|| PieceOutcome { hazards: self.hazards | other.hazards, ..self })
    }
}

impl ModeDfa<'_> {
    /// Whether the start row depends on the byte before a token.
    pub(super) fn looks_behind(&self) -> bool {
        self.starts.iter().any(|by_before| by_before.len() > 1)
    }

    /// The start rows of a token that follows one of these bytes.
    pub(super) fn starts(&self, before: AsciiSet) -> Rows {
        let is_possible =
            Before::ALL.map(|kind| before.iter().any(|it| Before::of(Some(it)) == kind));
        let mut rows = Rows::new();
        for by_before in &self.starts {
            match by_before[..] {
                [only] => rows.push(only),
                _ => {
                    rows.extend(by_before.iter().zip(is_possible).filter(|it| it.1).map(|it| it.0))
                }
            }
        }
        rows
    }

    pub(super) fn step(&self, rows: &[PlanId], byte: u8) -> Rows {
        sorted(rows.iter().map(|row| self.plan.rows[row.0].next(byte)).collect())
    }

    /// Groups `bytes` by where they lead.
    pub(super) fn steps(&self, rows: &[PlanId], bytes: AsciiSet) -> Vec<(AsciiSet, Rows)> {
        let mut bounds = vec![0];
        for it in rows.iter().flat_map(|row| &self.plan.rows[row.0].ascii) {
            bounds.extend([it.low, it.high + 1]);
        }
        let (bounds, mut groups) = (sorted([bounds, vec![0x80]].concat()), Vec::new());
        for pair in bounds.windows(2) {
            let alike = bytes & AsciiSet::range(pair[0], pair[1] - 1);
            if !alike.is_empty() {
                add_to_group(&mut groups, alike, self.step(rows, pair[0]));
            }
        }
        groups
    }

    /// The bytes on which some of the rows go on.
    pub(super) fn live_bytes(&self, rows: &[PlanId]) -> AsciiSet {
        let moves = rows.iter().flat_map(|row| &self.plan.rows[row.0].ascii);
        let live = moves.filter(|it| it.next != PlanId::DEAD);
        live.fold(AsciiSet::NONE, |bytes, it| bytes | AsciiSet::range(it.low, it.high))
    }

    /// The rule that all the rows accept where this byte follows.
    pub(super) fn accept(&self, rows: &[PlanId], next: u8) -> Option<RuleId> {
        let accept =
            |row: &PlanId| match self.plan.accept_before(&self.plan.rows[row.0], Some(next)) {
                Ending::Rule(rule) | Ending::Skip(rule) => {
                    Some(self.representatives[usize::from(rule.0)])
                }
                _ => None,
            };
        let first = accept(rows.first()?);
        first.filter(|_| rows[1..].iter().all(|row| accept(row) == first))
    }

    /// The outcome in these rows, if one of `nexts` follows. Its rule is the one that holds before
    /// most of those bytes.
    pub(super) fn outcome(&self, rows: &[PlanId], nexts: AsciiSet) -> PieceOutcome {
        let (stops, mut groups) = (nexts & !self.live_bytes(rows), Vec::new());
        if rows.iter().any(|row| matches!(self.plan.rows[row.0].accept, Ending::ByNext(_))) {
            for next in stops.iter() {
                add_to_group(&mut groups, AsciiSet::one(next), self.accept(rows, next));
            }
        } else {
            add_to_group(&mut groups, stops, self.accept(rows, b' '));
        }
        let best = groups.into_iter().filter(|it| it.1.is_some()).max_by_key(|it| it.0.len());
        best.map_or(PieceOutcome::HARD, |(safe, rule)| PieceOutcome {
            rule,
            hazards: nexts & !safe,
        })
    }
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items.dedup();
    items
}
