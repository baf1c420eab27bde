//! The fast path for the tokens that no emitted code takes.

use super::{Ending, RowId, Table, Walk};
use crate::automaton::Automaton;
use crate::fast::{Found, MAX_BACK_UP, Window};
use crate::input::Input;
use crate::look::WordSides;
use crate::nfa::{RuleId, RuleSet};
use crate::table::ContestId;

impl Automaton {
    /// Passes skipped text and finds the next token by the table, or gives up.
    #[inline(never)]
    pub fn find(&self, window: Window, mut start: usize, rules: RuleSet) -> Found {
        let table = self.table();
        if table.is_blank() {
            return Found::unknown(start, start);
        }
        let (bytes, finished) = (window.bytes, window.is_last);
        let input = Input { finished, ..Input::whole(bytes) };
        let refine = |row, at| self.refine.map_or(row, |refine| refine(self, row, &input, at));
        while start < bytes.len() {
            let mut walk = Walk::new(table, &input, rules, start);
            walk.advance::<false>(table, &bytes[start..], self.refine.map(|_| &refine as _));
            let next = window.byte(walk.at);
            walk.note_accept(table, refine(walk.row, walk.at), next, walk.at);
            let is_certain = (next.is_some() || finished) && walk.at - walk.end <= MAX_BACK_UP;
            let winner = match walk.accept.unpack() {
                _ if !is_certain => None,
                Ending::Skip(_) => {
                    start = walk.end;
                    continue;
                }
                Ending::Rule(rule) => Some(rule),
                Ending::Contest(contest) => self.winner_at_a_glance(contest, &input, walk.end),
                Ending::ByNext(_) | Ending::Nothing | Ending::Unknown => None,
            };
            return match winner {
                Some(rule) => Found::token(rule, start, walk.end),
                None => Found::unknown(start, walk.at),
            };
        }
        window.end(start)
    }

    /// One byte does not tell whether a character past ASCII is a word's. Where that matters to a
    /// row, this looks at the characters to both sides, and gives the row that knows.
    pub(crate) fn refined(&self, row: RowId, input: &Input, at: usize) -> RowId {
        if !self.table().is_unknown_before(row, input.from(at).first().copied()) {
            return row;
        }
        let program = self.program();
        let Ok(index) = program.boundary_rows.binary_search_by_key(&row.0, |it| it.0) else {
            return row;
        };
        let sides = WordSides::at(input, at, &program.word);
        sides.map_or(row, |sides| RowId(program.boundary_rows[index].1[sides.index()]))
    }

    /// The best contender whose lookaheads hold at `end`, if a few bytes decide that.
    fn winner_at_a_glance(&self, contest: ContestId, input: &Input, end: usize) -> Option<RuleId> {
        let program = self.program();
        'contenders: for &rule in &program.contenders[usize::from(contest.0)] {
            for &guard in &program.rule(rule).guards {
                if !program.evaluator.glance(program, guard, input, end)? {
                    continue 'contenders;
                }
            }
            return Some(rule);
        }
        None
    }
}

impl Table {
    /// Whether the row lacks its accept or its move, where this byte follows or else the input ends.
    #[inline]
    fn is_unknown_before(&self, row: RowId, next: Option<u8>) -> bool {
        next.is_some_and(|byte| self.next(row, byte) == RowId::UNKNOWN)
            || self.decide(self.accept(row), next) == Ending::Unknown.pack()
    }
}
