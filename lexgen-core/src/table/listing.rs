//! The table as the subset construction made it, for showing.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::{Ending, RowId, Table};
use crate::nfa::ModeId;

#[derive(Debug)]
pub struct ListedRow {
    pub id: RowId,
    pub starts: Option<ModeId>,
    /// What a token that ends here may be. There are several if the next byte decides.
    pub endings: Vec<Ending>,
    pub moves: Vec<(RangeInclusive<u8>, RowId)>,
}

impl Table {
    /// The rows that a token can reach, nearest first.
    pub fn list(&self) -> Vec<ListedRow> {
        let (first, per_mode) = (RowId::FIRST_START.0, self.shape.situations * self.shape.befores);
        let starts = first..first + self.shape.modes * per_mode;
        let mut is_known = vec![false; self.shape.rows.into()];
        let (mut order, mut rows) = (Vec::from_iter(starts.clone().map(RowId)), Vec::new());
        while let Some(&id) = order.get(rows.len()) {
            let mut moves: Vec<(RangeInclusive<u8>, RowId)> = Vec::new();
            for byte in 0..=u8::MAX {
                let next = self.next(id, byte);
                match moves.last_mut() {
                    _ if next == RowId::DEAD => continue,
                    Some((bytes, last)) if *last == next && *bytes.end() == byte - 1 => {
                        *bytes = *bytes.start()..=byte
                    }
                    _ => moves.push((byte..=byte, next)),
                }
                if !core::mem::replace(&mut is_known[usize::from(next.0)], true) {
                    order.push(next);
                }
            }
            rows.push(ListedRow {
                id,
                starts: starts.contains(&id.0).then(|| ModeId((id.0 - first) / per_mode)),
                endings: self.endings(id),
                moves,
            });
        }
        rows
    }

    fn endings(&self, row: RowId) -> Vec<Ending> {
        let accept = self.accept(row);
        if accept.decision().is_none() {
            return vec![accept.unpack()];
        }
        (0..=u8::MAX)
            .map(Some)
            .chain([None])
            .map(|next| self.decide(accept, next).unpack())
            .collect()
    }
}
