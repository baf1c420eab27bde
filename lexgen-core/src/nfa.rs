//! The NFA: an arena of states that name each other by index.

use alloc::{boxed::Box, vec, vec::Vec};

use crate::look::Look;
use crate::sort::sort_by_key;

/// A state's index in its [`Nfa`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

/// A rule's index, in the order of writing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u16);

/// A mode's index. Lexing starts in mode 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModeId(pub u16);

/// The variants that `after` and `not_after` do not tell apart are of one class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TokenClass(pub u8);

impl TokenClass {
    /// That of no token, as at the start.
    pub const NONE: TokenClass = TokenClass(0);
}

/// The class of the last token, and below it a bit for each `when` condition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Situation(pub u16);

impl Situation {
    /// One that no lexer is in, and in which every rule applies.
    pub const ANY: Situation = Situation(u16::MAX);

    /// `holds` says which of so many `switches` are on, the first lowest.
    #[inline(always)]
    pub fn of(last: TokenClass, switches: u8, holds: u16) -> Self {
        Situation(u16::from(last.0) << switches | holds & ((1 << switches) - 1))
    }
}

/// The rules that apply to a scan: those of a mode that do not stand aside in a situation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RuleSet {
    pub mode: ModeId,
    pub situation: Situation,
}

/// A lookahead's index in its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LookaheadId(pub u32);

#[derive(Clone, Debug, Default)]
pub struct Nfa {
    /// A rule's states are contiguous and end with its accept. Rules keep their order.
    pub states: Vec<State>,
}

#[derive(Clone, Debug)]
pub enum State {
    /// Reads one byte. The edges are sorted and do not overlap.
    Match(Box<[Edge]>),
    /// Goes every way at once, reading nothing. Only lazy rules care that earlier ways come first.
    Split(Box<[StateId]>),
    /// Goes on, reading nothing, where the condition holds.
    Assert(Condition, StateId),
    /// Notes something for the groups and goes on. Only the NFAs that resolve groups have these.
    Mark(Mark, StateId),
    /// A rule has matched.
    Accept(Tag),
}

/// The bytes `low..=high` lead to `next`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub low: u8,
    pub high: u8,
    pub next: StateId,
}

/// The priority tag on an accept. Of two matches of one length, the smaller tag wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tag {
    /// The rule's place once rules are sorted by priority, then literals first, then order.
    pub rank: u16,
    pub rule: RuleId,
    /// The rule has a lazy repetition, so this accept ends the threads that it prefers less.
    pub lazy: bool,
    /// The accept counts only where the rule's lookaheads hold.
    pub guarded: bool,
}

/// A fact about one place in the input. It never depends on where the token began.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Look(Look),
    Ahead(LookaheadId),
}

/// A change to the registers that a thread carries while groups are resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Stores the current offset in a register.
    Offset(u32),
    /// Stores a constant in a register.
    Set { register: u32, value: u32 },
    /// Empties the registers `from..to`.
    Clear { from: u32, to: u32 },
    /// Notes in a repetition's ordinal that a new round begins here.
    Loop(u32),
}

impl Nfa {
    #[inline]
    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.0 as usize]
    }

    /// The edges that leave a state: none, unless it is a match.
    #[inline]
    pub fn edges(&self, id: StateId) -> &[Edge] {
        match self.state(id) {
            State::Match(edges) => edges,
            _ => &[],
        }
    }

    /// Where `byte` leads from a state.
    #[inline]
    pub fn follow(&self, id: StateId, byte: u8) -> Option<StateId> {
        let edge = self.edges(id).iter().find(|edge| byte <= edge.high)?;
        (edge.low <= byte).then_some(edge.next)
    }

    /// For each byte, those of `threads` that can read it.
    pub fn by_first_byte(&self, threads: &[StateId]) -> Vec<Vec<StateId>> {
        let mut by_byte = vec![Vec::new(); 256];
        for &thread in threads {
            for byte in self.edges(thread).iter().flat_map(|edge| edge.low..=edge.high) {
                by_byte[usize::from(byte)].push(thread);
            }
        }
        by_byte
    }

    /// Cuts the bytes into ranges within which `threads` all behave alike, and leaves out those
    /// that none of them reads. To step once for each range is to step for every byte.
    pub fn ranges(&self, threads: &[StateId]) -> Vec<(u8, u8)> {
        self.ranges_within(threads, 0, u8::MAX)
    }

    /// The same, for the bytes `first..=last` alone.
    pub fn ranges_within(&self, threads: &[StateId], first: u8, last: u8) -> Vec<(u8, u8)> {
        let mut bounds = Vec::new();
        for &thread in threads {
            for edge in self.edges(thread) {
                if edge.low > last {
                    break;
                }
                if edge.high >= first {
                    bounds.push((u16::from(edge.low.max(first)), 1));
                    bounds.push((u16::from(edge.high.min(last)) + 1, -1));
                }
            }
        }
        sort_by_key(&mut bounds, |bound| bound.0);
        let mut ranges = Vec::new();
        let (mut from, mut open) = (0, 0);
        for (at, change) in bounds {
            if open > 0 && at > from {
                ranges.push((from as u8, (at - 1) as u8));
            }
            from = at;
            open += change;
        }
        ranges
    }
}
