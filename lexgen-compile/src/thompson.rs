//! Thompson's construction: each part of a pattern becomes a fragment with one way in and some
//! loose ends, and fragments are joined by pointing the ends of one at the start of the next.
//!
//! The NFA that resolves a rule's groups has the same shape, with marks added. For the lexer's
//! own NFA, `Marks::None` makes every line about marks do nothing.

use std::ops::Range;
use std::rc::Rc;

use lexgen_core::nfa::{Condition, Edge, Mark, Nfa, State, StateId};

use super::class::{Class, LOOSE};
use super::pattern::{Kind, Pattern, Repeat};
use super::steps::Step;

pub(super) struct TooBig;

pub(super) struct Fragment {
    pub(super) start: StateId,
    /// The states that have a [`LOOSE`] target.
    ends: Vec<StateId>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Marks {
    #[default]
    None,
    /// Marks that note where the groups are.
    Groups,
    /// Those, and the marks by which POSIX prefers one thread to another.
    Posix,
}

#[derive(Default)]
pub(super) struct Builder {
    pub(super) nfa: Nfa,
    /// How many more states and edges may be added.
    pub(super) room: usize,
    /// The first state of each class.
    pub(super) classes: Vec<(StateId, Rc<Class>)>,
    pub(super) marks: Marks,
    /// Registers are handed out in the order in which they decide.
    pub(super) registers: u32,
    pub(super) ordinals: Vec<u32>,
    /// A record of the fragments, if someone wants to watch.
    pub(super) steps: Option<Vec<Step>>,
}

type Built = Result<Fragment, TooBig>;

impl Builder {
    /// `pattern` must be possible. Its impossible parts are left out, so every state leads to the
    /// end, and text that keeps a thread alive could have begun a token.
    pub(super) fn fragment(&mut self, pattern: &Pattern) -> Built {
        let fragment = match &pattern.kind {
            Kind::Class(class) => self.class(class),
            Kind::Look(look) => self.state(State::Assert(Condition::Look(*look), LOOSE)),
            Kind::Concat(parts) => self.concat(parts),
            Kind::Alternate(branches) => self.alternate(pattern, branches),
            Kind::Repeat(_, body) if !body.possible => self.empty(),
            Kind::Repeat(repeat, body) => self.repeat(*repeat, body),
            Kind::Group(index, body) => {
                let bound =
                    |side| (self.marks != Marks::None).then_some(Mark::Offset(2 * index + side));
                let (open, close) = (bound(0), bound(1));
                self.marked(open, |this| this.fragment(body), close)
            }
        }?;
        let states = fragment.start..self.next_id();
        if let Some(steps) = &mut self.steps {
            steps.extend(Step::new(pattern, states));
        }
        Ok(fragment)
    }

    fn class(&mut self, class: &Rc<Class>) -> Built {
        let start = self.next_id();
        let mut ends = Vec::new();
        for edges in &class.states {
            let mut edges: Box<[Edge]> = edges.as_slice().into();
            let mut loose = false;
            for edge in &mut edges {
                match edge.next {
                    LOOSE => loose = true,
                    StateId(next) => edge.next = StateId(start.0 + next),
                }
            }
            let state = self.add(State::Match(edges))?;
            ends.extend(loose.then_some(state));
        }
        self.classes.push((start, Rc::clone(class)));
        Ok(Fragment { start, ends })
    }

    fn concat(&mut self, parts: &[Pattern]) -> Built {
        // Where a part ends matters up to the last group. The last part ends with the whole.
        let last_group = parts.iter().rposition(|part| !part.groups.is_empty());
        let deciding = last_group.map_or(0, |last| (last + 1).min(parts.len() - 1));
        let mut whole = None;
        for (index, part) in parts.iter().enumerate() {
            let end = self.register(index < deciding && part.width.is_none());
            let part = self.marked(None, |this| this.fragment(part), end.map(Mark::Offset))?;
            whole = Some(self.append(whole, part));
        }
        whole.map_or_else(|| self.empty(), Ok)
    }

    fn alternate(&mut self, whole: &Pattern, branches: &[Pattern]) -> Built {
        let choice = self.register(!whole.groups.is_empty());
        let start = self.add(State::Split(Box::new([])))?;
        let (mut ways, mut ends) = (Vec::new(), Vec::new());
        for (index, branch) in branches.iter().enumerate().filter(|it| it.1.possible) {
            let value = (branches.len() - index) as u32;
            let chosen = choice.map(|register| Mark::Set { register, value });
            let branch = self.marked(chosen, |this| this.fragment(branch), None)?;
            ways.push(branch.start);
            ends.extend(branch.ends);
        }
        self.set_ways(start, ways);
        Ok(Fragment { start, ends })
    }

    /// `x{2,4}` is `xx(x(x)?)?` and `x{2,}` is `xx+`.
    fn repeat(&mut self, Repeat { min, max, greedy }: Repeat, body: &Pattern) -> Built {
        let plain = self.marks == Marks::None || body.groups.is_empty();
        if (min, max) == (0, None) && plain && !body.nullable {
            return self.star(body, greedy);
        }
        // Otherwise `x*` is `(x+)?`, which lets an empty `x` take part once, as in other engines.
        let rounds = max.unwrap_or(min.max(1));
        let (mut whole, mut exits) = (None, Vec::new());
        for round in 0..rounds {
            let mut taken = None;
            if round >= min {
                // Of equal matches POSIX takes the one with a first round, but no more empty ones.
                let choice = self.register(!plain).map(|register| Mark::Set { register, value: 1 });
                let fork = self.fork(greedy, choice.filter(|_| round > 0), &mut exits)?;
                whole = Some(self.append(whole, fork));
                taken = choice.filter(|_| round == 0);
            }
            let last = round + 1 == rounds;
            let end = self.register(!plain && !last && body.width.is_none());
            let build = |this: &mut Self| match max {
                None if last => this.plus(body, greedy),
                _ => this.fragment(body),
            };
            let first_mark = if round == 0 { taken } else { self.clear_groups(body) };
            let round = self.marked(first_mark, build, end.map(Mark::Offset))?;
            whole = Some(self.append(whole, round));
        }
        let mut whole = whole.map_or_else(|| self.empty(), Ok)?;
        whole.ends.extend(exits);
        Ok(whole)
    }

    fn star(&mut self, body: &Pattern, greedy: bool) -> Built {
        let start = self.add(State::Split(Box::new([])))?;
        let body = self.fragment(body)?;
        self.join(&body.ends, start);
        self.set_ways(start, in_order(greedy, body.start, LOOSE));
        Ok(Fragment { start, ends: vec![start] })
    }

    fn plus(&mut self, body: &Pattern, greedy: bool) -> Built {
        let ordinal = self.register(!body.groups.is_empty());
        self.ordinals.extend(ordinal);
        let looped = |this: &mut Self| {
            let first_register = this.registers;
            let round = this.fragment(body)?;
            let split = this.add(State::Split(Box::new([])))?;
            let mut again = round.start;
            if let Some(ordinal) = ordinal {
                let inner = clear(first_register..this.registers);
                for mark in [inner, this.clear_groups(body), Some(Mark::Loop(ordinal))]
                    .into_iter()
                    .flatten()
                {
                    again = this.add(State::Mark(mark, again))?;
                }
            }
            this.join(&round.ends, split);
            this.set_ways(split, in_order(greedy, again, LOOSE));
            Ok(Fragment { start: round.start, ends: vec![split] })
        };
        self.marked(ordinal.map(|register| Mark::Set { register, value: 1 }), looped, None)
    }

    /// A split that goes on to what is appended, or else out by way of `mark` and `exits`.
    fn fork(&mut self, greedy: bool, mark: Option<Mark>, exits: &mut Vec<StateId>) -> Built {
        let split = self.add(State::Split(Box::new([])))?;
        let mut out = LOOSE;
        if let Some(mark) = mark {
            out = self.add(State::Mark(mark, LOOSE))?;
        }
        exits.push(if out == LOOSE { split } else { out });
        // What is appended starts with the next state to be added.
        self.set_ways(split, in_order(greedy, self.next_id(), out));
        Ok(Fragment { start: split, ends: vec![] })
    }

    fn marked(
        &mut self,
        before: Option<Mark>,
        build: impl FnOnce(&mut Self) -> Built,
        after: Option<Mark>,
    ) -> Built {
        let before = before.map(|mark| self.state(State::Mark(mark, LOOSE))).transpose()?;
        let inner = build(self)?;
        let mut whole = self.append(before, inner);
        if let Some(mark) = after {
            let after = self.state(State::Mark(mark, LOOSE))?;
            whole = self.append(Some(whole), after);
        }
        Ok(whole)
    }

    fn clear_groups(&self, body: &Pattern) -> Option<Mark> {
        clear(2 * body.groups.start..2 * body.groups.end).filter(|_| self.marks == Marks::Posix)
    }

    /// A new deciding register, if one is `needed` and this NFA has such.
    fn register(&mut self, needed: bool) -> Option<u32> {
        (needed && self.marks == Marks::Posix).then(|| {
            self.registers += 1;
            self.registers - 1
        })
    }

    fn empty(&mut self) -> Built {
        self.state(State::Split(Box::new([LOOSE])))
    }

    /// Adds `state`, whose target is loose or absent, after a fragment.
    pub(super) fn then(&mut self, fragment: Fragment, state: State) -> Built {
        let state = self.state(state)?;
        Ok(self.append(Some(fragment), state))
    }

    fn state(&mut self, state: State) -> Built {
        let start = self.add(state)?;
        Ok(Fragment { start, ends: vec![start] })
    }

    fn append(&mut self, first: Option<Fragment>, second: Fragment) -> Fragment {
        let Some(first) = first else { return second };
        self.join(&first.ends, second.start);
        Fragment { start: first.start, ends: second.ends }
    }

    fn join(&mut self, ends: &[StateId], to: StateId) {
        let tie = |target: &mut StateId| {
            if *target == LOOSE {
                *target = to;
            }
        };
        for end in ends {
            match &mut self.nfa.states[end.0 as usize] {
                State::Match(edges) => edges.iter_mut().for_each(|edge| tie(&mut edge.next)),
                State::Split(ways) => ways.iter_mut().for_each(tie),
                State::Assert(_, next) | State::Mark(_, next) => tie(next),
                State::Accept(_) => {}
            }
        }
    }

    fn set_ways(&mut self, split: StateId, ways: Vec<StateId>) {
        self.nfa.states[split.0 as usize] = State::Split(ways.into());
    }

    fn add(&mut self, state: State) -> Result<StateId, TooBig> {
        let edges = if let State::Match(edges) = &state { edges.len() } else { 0 };
        self.room = self.room.checked_sub(1 + edges).ok_or(TooBig)?;
        let id = self.next_id();
        self.nfa.states.push(state);
        Ok(id)
    }

    /// A fragment starts at the first of its states.
    pub(super) fn next_id(&self) -> StateId {
        StateId(self.nfa.states.len() as u32)
    }
}

fn in_order(greedy: bool, more: StateId, out: StateId) -> Vec<StateId> {
    if greedy { vec![more, out] } else { vec![out, more] }
}

fn clear(registers: Range<u32>) -> Option<Mark> {
    (!registers.is_empty()).then_some(Mark::Clear { from: registers.start, to: registers.end })
}
