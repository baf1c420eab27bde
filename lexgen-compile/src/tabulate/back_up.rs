//! Finds whether a table alone can lex in linear time, with no simulation behind it.

use std::collections::BTreeSet;

use lexgen_core::fast::MAX_BACK_UP;
use lexgen_core::table::Ending;

use super::plan::{Plan, PlanId};

impl Plan {
    /// Whether some token needs more than a walk from row to row.
    pub(crate) fn has_gaps(&self) -> bool {
        self.rows[PlanId::UNKNOWN.0 + 1..].iter().any(|row| {
            !matches!(row.accept, Ending::Rule(_) | Ending::Skip(_) | Ending::Nothing)
                || row.moves().any(|it| it.next == PlanId::UNKNOWN)
        })
    }

    /// Whether a scan may read more than [`MAX_BACK_UP`] bytes that the next reads again.
    /// `rereads_errors` says that an error does not cover all that its scan has read.
    pub(crate) fn backs_up_far(&self, rereads_errors: bool) -> bool {
        let accepts = |id: &PlanId| self.rows[id.0].accept != Ending::Nothing;
        let mut rows: BTreeSet<_> = (0..self.rows.len()).map(PlanId).filter(accepts).collect();
        if rereads_errors {
            rows.extend(self.starts.iter().flatten().flatten());
        }
        // After each round, the rows that lie so many bytes past the last accept.
        for _ in 0..=MAX_BACK_UP {
            let mut is_next = vec![false; self.rows.len()];
            for it in rows.iter().flat_map(|id| self.rows[id.0].moves()) {
                is_next[it.next.0] = true;
            }
            let next = (PlanId::UNKNOWN.0 + 1..self.rows.len()).filter(|&id| is_next[id]);
            rows = next.map(PlanId).filter(|id| !accepts(id)).collect();
        }
        !rows.is_empty()
    }
}
