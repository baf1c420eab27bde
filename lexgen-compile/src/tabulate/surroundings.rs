//! What the byte before a place and the byte after it tell about a condition.
//!
//! That is all that a table can know, and it decides nearly every assertion and many lookaheads.

use lexgen_core::input::{Input, NeedMore};
use lexgen_core::look::{Before, Look};
use lexgen_core::nfa::{Condition, LookaheadId, State, StateId};
use lexgen_core::program::{Lookahead, Program};
use lexgen_core::step::{Stepper, Threads};

/// Further lookaheads are always left to run time, which bounds the time that a build takes.
const MAX_LOOKAHEADS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Next {
    Byte(u8),
    End,
    /// It has not been read yet.
    Unknown,
}

/// For each byte, then for `End` and `Unknown`: whether a condition holds, if that can be told.
type Verdicts = [Option<bool>; 258];

pub(super) struct Surroundings {
    /// Each condition's verdicts after each kind of byte.
    known: Vec<(Condition, Vec<Verdicts>)>,
    /// Bytes that no condition tells apart are of one *next-kind*.
    pub(super) kind_of: [u16; 256],
    /// A byte of each next-kind.
    pub(super) samples: Vec<u8>,
}

impl Next {
    fn from_index(index: usize) -> Self {
        match u8::try_from(index) {
            Ok(byte) => Next::Byte(byte),
            Err(_) if index == 256 => Next::End,
            Err(_) => Next::Unknown,
        }
    }

    fn index(self) -> usize {
        match self {
            Next::Byte(byte) => byte.into(),
            Next::End => 256,
            Next::Unknown => 257,
        }
    }
}

impl Surroundings {
    pub(super) fn new(program: &Program) -> Self {
        let mut known: Vec<(Condition, Vec<Verdicts>)> = Vec::new();
        for state in &program.nfa.states {
            if let &State::Assert(condition @ Condition::Look(look), _) = state {
                if known.iter().all(|other| other.0 != condition) {
                    let holds = |before, next| look_holds(program, look, before, next);
                    known.push((condition, all_verdicts(holds)));
                }
            }
        }
        for (lookahead, id) in program.lookaheads.iter().take(MAX_LOOKAHEADS).zip(0..) {
            let mut stepper = Stepper::new(&lookahead.nfa);
            let holds = |before, next| {
                let matches = lookahead_matches(program, lookahead, &mut stepper, before, next)?;
                Some(matches != lookahead.negated)
            };
            known.push((Condition::Ahead(LookaheadId(id)), all_verdicts(holds)));
        }

        let (mut kind_of, mut samples) = ([0; 256], Vec::<u8>::new());
        for byte in 0..=u8::MAX {
            let alike = |&sample: &u8| {
                let mut verdicts = known.iter().flat_map(|it| &it.1);
                verdicts.all(|it| it[usize::from(byte)] == it[usize::from(sample)])
            };
            let kind = samples.iter().position(alike).unwrap_or(samples.len());
            if kind == samples.len() {
                samples.push(byte);
            }
            kind_of[usize::from(byte)] = kind as u16;
        }
        Surroundings { known, kind_of, samples }
    }

    pub(super) fn holds(&self, condition: Condition, before: Before, next: Next) -> Option<bool> {
        self.known.iter().find(|it| it.0 == condition)?.1[before as usize][next.index()]
    }

    /// One for each next-kind, and then the end: the order of a decision's endings.
    pub(super) fn all_nexts(&self) -> Vec<Next> {
        self.samples.iter().map(|&byte| Next::Byte(byte)).chain([Next::End]).collect()
    }

    /// Cuts ranges so that the bytes of each are alike both before a place and after one.
    pub(super) fn refine(&self, ranges: Vec<(u8, u8)>) -> Vec<(u8, u8)> {
        if self.known.is_empty() {
            return ranges;
        }
        let kinds = |byte: u8| (Before::of(Some(byte)), self.kind_of[usize::from(byte)]);
        let mut refined = vec![];
        for (first, high) in ranges {
            let mut low = first;
            for byte in first..high {
                if kinds(byte) != kinds(byte + 1) {
                    refined.push((low, byte));
                    low = byte + 1;
                }
            }
            refined.push((low, high));
        }
        refined
    }
}

fn all_verdicts(mut holds: impl FnMut(Before, Next) -> Option<bool>) -> Vec<Verdicts> {
    let after = |before| core::array::from_fn(|index| holds(before, Next::from_index(index)));
    Before::ALL.into_iter().map(after).collect()
}

fn look_holds(program: &Program, look: Look, before: Before, mut next: Next) -> Option<bool> {
    if let Look::UnicodeWord(_) = look {
        // One byte does not tell whether a character past ASCII is a word's.
        if before == Before::Wide {
            return None;
        }
        if matches!(next, Next::Byte(0x80..)) {
            next = Next::Unknown;
        }
    }
    let mut bytes = Vec::from_iter(before.sample());
    let at = bytes.len();
    if let Next::Byte(byte) = next {
        bytes.push(byte);
    }
    let input = Input { finished: next == Next::End, ..Input::whole(&bytes) };
    look.holds(&input, at, &program.word).ok()
}

fn lookahead_matches(
    program: &Program,
    lookahead: &Lookahead,
    stepper: &mut Stepper,
    before: Before,
    next: Next,
) -> Option<bool> {
    let place = |before, next| {
        move |condition| match condition {
            Condition::Look(look) => look_holds(program, look, before, next).ok_or(NeedMore),
            Condition::Ahead(_) => Err(NeedMore),
        }
    };
    let (nfa, mut first, mut second) = (&lookahead.nfa, Threads::default(), Threads::default());
    stepper.seen.clear();
    let closed = stepper.close(nfa, StateId(0), &mut first, &mut place(before, next));
    if !first.accepts.is_empty() {
        return Some(true);
    }
    closed.ok()?;
    let byte = match next {
        Next::Byte(byte) => byte,
        Next::Unknown if !first.live.is_empty() => return None,
        Next::End | Next::Unknown => return Some(false),
    };
    stepper.seen.clear();
    let after = &mut place(Before::of(Some(byte)), Next::Unknown);
    let stepped = stepper.step(nfa, &first.live, byte, &mut second, after);
    if !second.accepts.is_empty() {
        return Some(true);
    }
    (stepped.is_ok() && second.live.is_empty()).then_some(false)
}
