//! A compiled lexer, apart from its step table: the NFA and what is known of each rule.

use alloc::{string::String, vec::Vec};

use crate::glance::Glance;
use crate::groups::Groups;
use crate::input::{Input, NeedMore};
use crate::look::{Behind, Look};
use crate::lookahead::Evaluator;
use crate::nfa::{
    Condition, LookaheadId, ModeId, Nfa, RuleId, RuleSet, Situation, State, StateId, Tag,
    TokenClass,
};
use crate::raw::OnceBox;
use crate::step::{Place, Stepper, Threads};

#[derive(Debug, Default)]
pub struct Program {
    pub nfa: Nfa,
    /// In the order of writing, and then the copies of those that have another rank in some modes.
    pub rules: Vec<Rule>,
    pub modes: Vec<Mode>,
    pub lookaheads: Vec<Lookahead>,
    /// The ranges of `\w`, if some rule has a Unicode word boundary.
    pub word: Vec<(u32, u32)>,
    /// For each contest of the step table: the rules to try, best first.
    pub contenders: Vec<Vec<RuleId>>,
    /// The assertions that a rule may meet before its first byte.
    pub opening_looks: Vec<Look>,
    /// The ranges of first bytes on which they can make a difference.
    pub opening_bytes: Vec<(u8, u8)>,
    /// For each row of the table that a Unicode word boundary leaves open, in order: the rows that
    /// it stands for, by [`WordSides::index`](crate::look::WordSides::index).
    pub boundary_rows: Vec<(u16, Vec<u16>)>,
    /// By rule, the class of its token, unless that is trivia. Empty if no rule depends on it.
    pub classes: Vec<Option<TokenClass>>,
    /// That of an error.
    pub error_class: TokenClass,
    /// How many `when` conditions there are.
    pub switches: u8,
    /// Some rule stands aside in some situation.
    pub has_gates: bool,
    pub(crate) ascii_sets: OnceBox<Vec<u128>>,
    pub(crate) evaluator: Evaluator,
}

#[derive(Debug)]
pub struct Rule {
    pub name: String,
    pub tag: Tag,
    /// The last of the rule's states.
    pub accept: StateId,
    /// All of these must hold where a match ends.
    pub guards: Vec<LookaheadId>,
    /// For each situation, whether the rule applies. Empty if it always does.
    pub situations: Vec<bool>,
    pub effect: Effect,
    pub action: Action,
    pub silent: bool,
    /// The message of an `invalid` rule.
    pub words: String,
    pub is_incomplete: bool,
    pub groups: Option<Groups>,
}

/// What becomes of a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effect {
    #[default]
    Token,
    Skip,
    More,
    /// An error.
    Invalid,
}

/// What a match does to the mode stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Action {
    #[default]
    Stay,
    Push(ModeId),
    Pop,
    Switch(ModeId),
}

#[derive(Debug)]
pub struct Mode {
    pub name: String,
    /// The split under which all the mode's rules hang.
    pub start: StateId,
    first: OnceBox<Option<Vec<Vec<StateId>>>>,
}

/// A pattern that must match, or must not, at the end of a token. It starts at state 0.
#[derive(Debug)]
pub struct Lookahead {
    pub nfa: Nfa,
    pub negated: bool,
    pub glance: OnceBox<Glance>,
}

impl Rule {
    pub fn applies_in(&self, situation: Situation) -> bool {
        self.situations.get(usize::from(situation.0)) != Some(&false)
    }

    pub fn stands_aside_in(&self) -> impl Iterator<Item = Situation> {
        (0..self.situations.len() as u16).map(Situation).filter(|&it| !self.applies_in(it))
    }
}

impl Program {
    /// Whether the rule of a state applies in a situation.
    #[inline]
    pub fn applies(&self, state: StateId, situation: Situation) -> bool {
        !self.has_gates || self.rule_of(state).is_none_or(|rule| rule.applies_in(situation))
    }

    /// The first state of each rule that applies.
    pub fn first_states(&self, rules: RuleSet) -> impl Iterator<Item = StateId> {
        let ways = match self.nfa.state(self.mode(rules.mode).start) {
            State::Split(ways) => &ways[..],
            _ => &[],
        };
        ways.iter().copied().filter(move |&first| self.applies(first, rules.situation))
    }

    /// Follows the start split, to the rules that apply.
    #[inline]
    pub(crate) fn open(
        &self,
        rules: RuleSet,
        stepper: &mut Stepper,
        threads: &mut Threads,
        place: &mut impl Place,
    ) -> Result<(), NeedMore> {
        stepper.seen.clear();
        place.visit(self.mode(rules.mode).start, true);
        for first in self.first_states(rules) {
            stepper.close(&self.nfa, first, threads, place)?;
        }
        Ok(())
    }

    /// Whether a rule's token counts as the last, for some rule that depends on that.
    pub fn has_class(&self, rule: RuleId) -> bool {
        self.classes.get(usize::from(rule.0)).is_some_and(Option::is_some)
    }

    /// The class of the last token, once this rule has given one. `last` is the class before.
    #[inline]
    pub fn class_after(&self, rule: RuleId, last: TokenClass) -> TokenClass {
        self.classes.get(usize::from(rule.0)).copied().flatten().unwrap_or(last)
    }

    #[inline]
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[usize::from(id.0)]
    }

    /// `None` for an id past the rules that have a pattern, as that of an `#[eof]` is.
    #[inline]
    pub fn written_rule(&self, id: RuleId) -> Option<&Rule> {
        self.rules.get(usize::from(id.0)).filter(|rule| rule.tag.rule == id)
    }

    #[inline]
    pub fn mode(&self, id: ModeId) -> &Mode {
        &self.modes[usize::from(id.0)]
    }

    /// For each state, the ASCII bytes that it reads. They all lead to one state: its class's end.
    #[inline]
    pub(crate) fn ascii_sets(&self) -> &[u128] {
        let set = |state| {
            let ascii = self
                .nfa
                .edges(StateId(state))
                .iter()
                .flat_map(|edge| edge.low..=edge.high.min(0x7F));
            ascii.fold(0, |set, byte| set | 1 << byte)
        };
        self.ascii_sets
            .get_or_init(|| (0..self.nfa.states.len() as u32).map(set).collect())
            .as_slice()
    }

    pub(crate) fn behind(&self, input: &Input, at: usize) -> Behind {
        let bit = |look: &Look| look.behind(input, at, &self.word);
        let is_opening = |byte| self.opening_bytes.iter().any(|it| (it.0..=it.1).contains(&byte));
        Behind {
            bits: self.opening_looks.iter().map(bit).fold(0, |bits, bit| bits | bit),
            matters: input.byte(at).map_or(true, |next| next.is_some_and(is_opening)),
        }
    }

    /// Whether some rule has an assertion or a lookahead.
    pub fn has_conditions(&self) -> bool {
        let is_assertion = |state: &State| matches!(state, State::Assert(..));
        !self.lookaheads.is_empty() || self.nfa.states.iter().any(is_assertion)
    }

    /// The rule that a state belongs to. Start splits belong to none.
    pub fn rule_of(&self, state: StateId) -> Option<&Rule> {
        self.rules.get(self.rules.partition_point(|rule| rule.accept < state))
    }

    /// The rule to name when these threads never reach an accept: the one of best rank.
    pub fn likeliest(&self, threads: &[StateId]) -> Option<RuleId> {
        let tags = threads.iter().filter_map(|&thread| Some(self.rule_of(thread)?.tag));
        tags.min().map(|tag| tag.rule)
    }
}

impl Lookahead {
    /// Whether it holds at `at`, if the next few bytes or the characters beside it decide that.
    #[inline]
    pub(crate) fn at_a_glance(&self, program: &Program, input: &Input, at: usize) -> Option<bool> {
        let matches = match self.nfa.states[..] {
            [State::Assert(Condition::Look(look), _), State::Accept(_)] => {
                look.holds(input, at, &program.word).ok()?
            }
            _ => self.glance.get_or_init(|| Glance::new(&self.nfa)).verdict(input.from(at))?,
        };
        Some(matches != self.negated)
    }
}

impl Mode {
    pub fn new(name: String, start: StateId) -> Self {
        Mode { name, start, first: OnceBox::new() }
    }

    /// Those of the start's threads that can read `byte`, so that a token need not try every rule.
    /// `None` where a rule begins with an assertion: the threads then differ from place to place.
    #[inline]
    pub fn first(&self, nfa: &Nfa, byte: u8) -> Option<&[StateId]> {
        let by_byte = self.first.get_or_init(|| self.sort_by_first_byte(nfa)).as_ref()?;
        Some(&by_byte[usize::from(byte)])
    }

    fn sort_by_first_byte(&self, nfa: &Nfa) -> Option<Vec<Vec<StateId>>> {
        let mut threads = Threads::default();
        Stepper::new(nfa).close(nfa, self.start, &mut threads, &mut |_| Err(NeedMore)).ok()?;
        Some(nfa.by_first_byte(&threads.live))
    }
}

/// What only the pictures and traces need. It is stored apart, so that a program which shows
/// none of them does not carry it.
#[derive(Debug, Default)]
pub struct Notes {
    pub rules: Vec<RuleNote>,
    /// Sorted by `head`.
    pub classes: Vec<ClassNote>,
    pub labels: Vec<Label>,
    /// Each lookahead's pattern.
    pub lookaheads: Vec<String>,
    pub slow_rules: Vec<(RuleId, Slowness)>,
    /// By mode, for rules that come from an enum.
    pub unmatched: Vec<Option<UnmatchedNote>>,
}

/// An `#[unmatched]` variant.
#[derive(Debug)]
pub struct UnmatchedNote {
    pub rule: RuleId,
    pub name: String,
    pub merges: bool,
}

/// Why some of a rule's tokens leave the step table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slowness {
    TooManyStates,
    UnicodeBoundary,
    LongLookahead,
    LazyLookahead,
}

impl Slowness {
    pub fn reason(self) -> &'static str {
        match self {
            Slowness::TooManyStates => {
                "it has more states than the table holds, so its longest or rarest tokens are simulated"
            }
            Slowness::UnicodeBoundary => {
                "its Unicode word boundary is looked up beside a character past ASCII"
            }
            Slowness::LongLookahead => {
                "its lookahead is tried off the table where the next byte does not decide it"
            }
            Slowness::LazyLookahead => {
                "it is lazy, so it is simulated where the next byte does not decide its lookahead"
            }
        }
    }

    pub fn remedy(self) -> &'static str {
        match self {
            Slowness::TooManyStates => {
                "use ASCII classes or a smaller count, and check the rest in a callback; \
                 `+` in place of a count is fast too, but a stream then holds the whole match"
            }
            Slowness::UnicodeBoundary => {
                r"write `(?-u:\b)`, or drop it: the longest match already ends where a word does"
            }
            Slowness::LongLookahead => {
                "look ahead by one ASCII character, or let the parser decide"
            }
            Slowness::LazyLookahead => "match the closer too, and `give_back` its length",
        }
    }
}

#[derive(Debug)]
pub struct RuleNote {
    pub pattern: String,
    pub literal: bool,
    pub priority: i64,
    /// The number of its `when` condition.
    pub when: Option<u8>,
    /// What its `after` and `not_after` say, in words.
    pub after: String,
}

/// A class as it was written, and the ranges of its characters or bytes.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    pub members: Vec<(u32, u32)>,
}

/// The `states` states from `head` on read one character of the class that `label` indexes.
#[derive(Debug)]
pub struct ClassNote {
    pub head: StateId,
    pub states: u32,
    pub label: u32,
}
