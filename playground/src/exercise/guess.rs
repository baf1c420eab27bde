//! A lexer that never backs up: it guesses where each scan ends, and drops the wrong guesses.
//!
//! To end a match is to claim that no longer one follows. The state in which it ended is then
//! *doomed*: it reads on, and if it ever accepts, the guess was wrong. To claim that nothing matches
//! dooms the start. Exactly one series of guesses survives any text, and gives the lexer's items.

use lexgen_core::dfa::{Column, DfaStateId, Symbol};
use lexgen_core::program::Action;

use crate::machine::{Frame, Machine, Output};

/// A symbol, with its column in the machine that reads it.
pub(super) type Input = (Symbol, Option<Column>);

/// A lexer between two symbols.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Guess {
    phase: Phase,
    /// Sorted.
    doomed: Vec<DfaStateId>,
    pub(super) stack: Vec<Frame>,
    /// A `more` rule has kept text for the next item.
    has_kept: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    TextStart,
    AfterBom,
    /// A scan is to begin. At a run of unmatched text, it is already guessed whether it will match.
    Between {
        matches: Option<bool>,
    },
    /// In a scan that will end in a match.
    Matching(DfaStateId),
    /// In a scan that will not. `None` once its item can grow no more.
    Failing(Option<DfaStateId>),
}

const FREE: Phase = Phase::Between { matches: None };

impl Guess {
    pub(super) fn new() -> Self {
        Guess {
            phase: Phase::TextStart,
            doomed: vec![],
            stack: vec![Frame::FIRST],
            has_kept: false,
        }
    }

    pub(super) fn without_doomed(&self) -> Self {
        Guess { doomed: Vec::new(), stack: self.stack.clone(), ..*self }
    }

    pub(super) fn dooms_all_of(&self, other: &Guess) -> bool {
        other.doomed.iter().all(|state| self.doomed.binary_search(state).is_ok())
    }

    fn top(&self) -> Frame {
        self.stack[self.stack.len() - 1]
    }

    /// Whether a pop here would need a frame that is no longer on `stack`.
    pub(super) fn may_pop_all(&self, machine: &Machine) -> bool {
        let Phase::Matching(state) = self.phase else { return false };
        let pops = machine.accept(state).is_some_and(|accept| accept.action == Action::Pop);
        pops && self.stack.len() == 1 && self.top().below.is_some()
    }

    /// The ways to go on before `next`, each with the output of a scan that ends here.
    pub(super) fn choices<'m>(
        &self,
        machine: &'m Machine,
        next: Option<Input>,
    ) -> Vec<(Guess, Option<&'m Output>)> {
        let mode = &machine.modes[self.top().mode];
        let go_on = |phase| (Guess { phase, ..self.clone() }, None);
        let end = |phase, output| (Guess { phase, has_kept: false, ..self.clone() }, Some(output));
        match self.phase {
            Phase::TextStart | Phase::Between { .. } => vec![go_on(self.phase)],
            Phase::AfterBom => vec![end(FREE, &Output::Skip)],
            Phase::Matching(state) => {
                let ended = machine.accept(state).map(|accept| {
                    let mut ended = Guess { phase: FREE, ..self.clone() };
                    let output = machine.act(accept, &mut ended.stack);
                    ended.doomed.push(state);
                    ended.has_kept = *output == Output::More;
                    (ended, Some(output))
                });
                ended.into_iter().chain(next.map(|_| go_on(self.phase))).collect()
            }
            Phase::Failing(_) if mode.merges => {
                let longer = next.map(|_| go_on(Phase::Between { matches: Some(false) }));
                let ended = end(Phase::Between { matches: Some(true) }, &mode.unmatched);
                longer.into_iter().chain([ended]).collect()
            }
            Phase::Failing(state) => match state.zip(next).and_then(|it| grow(machine, it.0, it.1))
            {
                Some(_) => vec![go_on(self.phase)],
                None => vec![end(FREE, &mode.unmatched)],
            },
        }
    }

    /// What one of those ways can be after a symbol.
    pub(super) fn read(&self, machine: &Machine, input: Input) -> Vec<Guess> {
        let follow = |state| machine.dfa.follow(state, input.1?);
        let step = |phase, newly_doomed: Option<DfaStateId>| {
            let doomed = self.doomed.iter().copied().chain(newly_doomed);
            let mut doomed: Vec<_> = doomed.filter_map(follow).collect();
            doomed.sort_unstable();
            doomed.dedup();
            let is_wrong =
                |&it: &DfaStateId| machine.accept(it).is_some() || phase == Phase::Matching(it);
            (!doomed.iter().any(is_wrong)).then(|| Guess {
                phase,
                doomed,
                stack: self.stack.clone(),
                has_kept: self.has_kept,
            })
        };
        let matching = |state| step(Phase::Matching(follow(state)?), None);
        let failing = |state: Option<DfaStateId>| {
            Phase::Failing(state.and_then(|state| grow(machine, state, input)))
        };
        let begin = |matches: Option<bool>| {
            let start = machine.start(self.top().mode);
            [
                (matches != Some(false)).then(|| matching(start)).flatten(),
                (matches != Some(true)).then(|| step(failing(Some(start)), Some(start))).flatten(),
            ]
        };
        let guesses = match self.phase {
            Phase::TextStart if machine.passes(input.0) => [step(Phase::AfterBom, None), None],
            Phase::TextStart | Phase::AfterBom => begin(None),
            Phase::Between { matches } => begin(matches),
            Phase::Matching(state) => [matching(state), None],
            Phase::Failing(state) => [step(failing(state), None), None],
        };
        guesses.into_iter().flatten().collect()
    }

    /// The items that follow the last scan.
    pub(super) fn ending<'m>(&self, machine: &'m Machine) -> Vec<&'m Output> {
        machine.ending(self.top(), self.has_kept)
    }
}

/// The next state of a scan that fails, if its item can take this symbol in.
fn grow(machine: &Machine, state: DfaStateId, (symbol, column): Input) -> Option<DfaStateId> {
    machine.dfa.follow(state, column?).filter(|_| machine.error_spans(symbol))
}
