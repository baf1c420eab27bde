//! A table as the subset construction leaves it: rows with ranges, before they are laid out.

use std::rc::Rc;

use lexgen_core::nfa::RuleId;
use lexgen_core::table::Ending;

/// A row's index in its plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PlanId(pub(crate) usize);

/// The bytes `low..=high` lead to `next`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub(crate) low: u8,
    pub(crate) high: u8,
    pub(crate) next: PlanId,
}

impl PlanId {
    /// Where a byte leads that no thread can read.
    pub(crate) const DEAD: PlanId = PlanId(0);
    /// The row for all that the plan does not hold.
    pub(crate) const UNKNOWN: PlanId = PlanId(1);
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) accept: Ending,
    pub(crate) begun: Option<RuleId>,
    /// Where ASCII leads, and where the other bytes do. On the rest, the threads die.
    pub(crate) ascii: Vec<Move>,
    pub(crate) wide: Rc<[Move]>,
}

/// Its first rows are the dead one, the unknown one and the starts.
#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) rows: Vec<Row>,
    /// By mode and situation: one, or one for each [`Before`](lexgen_core::look::Before).
    pub(crate) starts: Vec<Vec<Vec<PlanId>>>,
    /// See [`Program::boundary_rows`](lexgen_core::program::Program::boundary_rows).
    pub(crate) boundary_rows: Vec<(PlanId, [PlanId; 4])>,
    /// For each contest, the rules to try, best first.
    pub(crate) contenders: Vec<Vec<RuleId>>,
    /// An ending for each next-kind, and one for the end of the input.
    pub(crate) decisions: Vec<Vec<Ending>>,
    pub(crate) next_kinds: Vec<u16>,
}

impl Row {
    /// A row without threads.
    pub(crate) fn empty(accept: Ending) -> Self {
        Row { accept, begun: None, ascii: Vec::new(), wide: Rc::from([]) }
    }

    pub(crate) fn moves(&self) -> impl Iterator<Item = &Move> {
        self.ascii.iter().chain(self.wide.iter())
    }

    /// Where a byte leads.
    pub(crate) fn next(&self, byte: u8) -> PlanId {
        let moves = if byte.is_ascii() { &self.ascii[..] } else { &self.wide };
        let found = moves.get(moves.partition_point(|it| it.high < byte));
        found.filter(|it| it.low <= byte).map_or(PlanId::DEAD, |it| it.next)
    }
}

impl Plan {
    pub(crate) fn add(&mut self, row: Row) -> PlanId {
        self.rows.push(row);
        PlanId(self.rows.len() - 1)
    }

    /// Each accept that a row may have. There are several if the next byte decides.
    pub(crate) fn endings<'a>(&'a self, row: &'a Row) -> &'a [Ending] {
        match row.accept {
            Ending::ByNext(decision) => &self.decisions[usize::from(decision.0)],
            _ => core::slice::from_ref(&row.accept),
        }
    }

    /// A row's accept, where this byte follows or else the input ends.
    pub(crate) fn accept_before(&self, row: &Row, next: Option<u8>) -> Ending {
        let Ending::ByNext(decision) = row.accept else { return row.accept };
        let endings = &self.decisions[usize::from(decision.0)];
        endings[next.map_or(endings.len() - 1, |byte| self.next_kinds[usize::from(byte)].into())]
    }
}

/// Appends a move, joined to the last if it can be.
pub(crate) fn push_move(moves: &mut Vec<Move>, new: Move) {
    match moves.last_mut() {
        Some(last) if last.next == new.next && last.high + 1 == new.low => last.high = new.high,
        _ => moves.push(new),
    }
}
