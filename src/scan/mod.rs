//! The engine that all four inputs share. It does no I/O and knows no token type. Given the bytes
//! at hand, it says which rule matches next, what is wrong, or that it needs more input.
//!
//! Nearly all matches come from the emitted code, through the [`fast_path`]. [`Engine::scan`] finds
//! the rest.

mod end;
mod extension;
mod fallback;
mod fast_path;
mod flush;
mod heap;
mod item;
mod jump;
mod locate;
mod peek;
mod reach;
mod record;
mod replay;
mod report;
mod skip;
mod snapshot;
mod unmatched;

use core::mem::ManuallyDrop;
use core::ops::Range;

use lexgen_core::automaton::Automaton;
use lexgen_core::input::Input;
use lexgen_core::nfa::{RuleId, RuleSet, Situation};
use lexgen_core::scanner::{Barrier, Scanner};

pub use extension::Extent;
pub(crate) use extension::{ExtendBy, Extender};
pub use fallback::Specials;
pub(crate) use fallback::{Event, SpecialsOf};
pub use reach::{Reach, ReachFlags};
pub(crate) use record::Fate;
pub use replay::SkipEffect;
pub(crate) use replay::{Change, Replayed, RuleFacts};
pub(crate) use snapshot::Snapshot;
pub(crate) use unmatched::{Fault, Unmatched, unmatched};

use crate::Span;
use crate::state::{Limits, Lines, Phase, State};
use crate::text::{Context, bom};
use fast_path::FastPath;
use heap::Heap;
use peek::{GuardedState, Peek, Shown};

/// A lexer without its input and its token type.
pub(crate) struct Engine {
    state: GuardedState,
    lines: ManuallyDrop<Lines>,
    heap: ManuallyDrop<Heap>,
    /// A UTF-8 byte-order mark has been passed at the start of the text.
    has_bom: bool,
    fast_path: FastPath,
    peek: Peek,
    shown: Shown,
}

/// Most engines own no allocation, so one test covers all three fields. That matters to a parser that
/// clones its lexer at every token.
impl Drop for Engine {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn free(engine: &mut Engine) {
            engine.reset_state(State::new(0..0, Phase::Done));
            (*engine.lines, *engine.heap) = (Lines::new(), Heap::none());
        }

        if !self.state.is_plain() | self.lines.has_index() | self.heap.get().is_some() {
            free(self);
        }
    }
}

/// A rule has matched from `start` to `end`. These are indices into the bytes at hand.
#[derive(Clone, Copy)]
pub(crate) struct Matched {
    pub(crate) rule: RuleId,
    /// Where the item begins. That is before `start` if `more` rules have kept text for the item.
    pub(crate) item_start: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The rule's `extend` callback has already found the token's end.
    pub(crate) is_extended: bool,
}

impl Matched {
    /// The indices of the whole item.
    #[inline(always)]
    pub(crate) fn item(&self) -> Range<usize> {
        self.item_start..self.end
    }
}

impl Engine {
    /// An engine for a text in memory. The caller must call [`Engine::expect_bom`] if the text may begin
    /// with a byte-order mark.
    #[inline]
    pub(crate) fn started() -> Self {
        // Every field is zero. In a `const` block, the compiler fills the engine with a few wide stores.
        // Without the block it writes the small fields one by one, which slows the lexing of short texts.
        const {
            let mut engine =
                Engine::of(State::new(0..0, Phase::Running), Lines::new(), Heap::none());
            engine.fast_path = FastPath::Open;
            engine
        }
    }

    /// Makes the first scan look for a byte-order mark.
    #[inline]
    pub(crate) fn expect_bom(&mut self) {
        self.state.set_phase(Phase::Start);
        self.close_fast_path();
    }

    /// For a stream.
    pub(crate) fn unstarted() -> Self {
        Engine::of(State::new(0..0, Phase::Start), Lines::new(), Heap::none())
    }

    #[inline]
    const fn of(state: State, lines: Lines, heap: Heap) -> Self {
        Engine {
            state: GuardedState::new(state),
            lines: ManuallyDrop::new(lines),
            heap: ManuallyDrop::new(heap),
            has_bom: false,
            fast_path: FastPath::Closed,
            peek: Peek::None,
            shown: Shown::UNUSED,
        }
    }

    /// During a peek, this is the state ahead. See [`Engine::state_shown`] for the other.
    #[inline(always)]
    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    #[inline(always)]
    pub(crate) fn span(&self) -> Span {
        self.state.span()
    }

    /// The span, as indices into the bytes at hand.
    #[inline(always)]
    pub(crate) fn indices(&self) -> Range<usize> {
        self.state.indices()
    }

    /// The offset of the first byte at hand.
    #[inline(always)]
    pub(crate) fn base(&self) -> usize {
        self.state.base()
    }

    #[inline(always)]
    pub(crate) fn rules(&self, situation: Situation) -> RuleSet {
        RuleSet { mode: self.state.mode(), situation }
    }

    #[inline(always)]
    pub(crate) fn context<'a>(&self, automaton: &'a Automaton, input: Input<'a>) -> Context<'a> {
        let origin = input.origin + self.bom_length();
        Context { automaton, input: Input { origin, ..input } }
    }

    #[inline(always)]
    fn bom_length(&self) -> usize {
        if self.has_bom { bom::UTF8.len() } else { 0 }
    }

    #[inline]
    pub(crate) fn limits(&self) -> Limits {
        self.heap.limits()
    }

    pub(crate) fn set_limits(&mut self, limits: Limits) {
        self.close_fast_path();
        self.heap.parts_mut().limits = limits;
    }

    /// The least offset that the engine may read again. Assertions also read the character before
    /// it.
    pub(crate) fn oldest_needed(&self) -> usize {
        let floor = self.floor();
        if !self.is_peeking() && matches!(self.state.phase(), Phase::Done | Phase::Failed) {
            return floor;
        }
        let by_scanner = self.scanner().and_then(Scanner::oldest_needed);
        let by_barrier = self.barrier_after(floor).and_then(Barrier::oldest_needed);
        by_scanner.into_iter().chain(by_barrier).fold(floor, usize::min)
    }

    #[inline]
    fn scanner(&self) -> Option<&Scanner> {
        self.heap.get().map(|parts| &parts.caches.scanner)
    }

    /// The work of scanning so far, in bytes walked and threads stepped. A token that a fast scan
    /// has found counts by its length, since such a scan never backs up far.
    pub(crate) fn steps(&self) -> u64 {
        let by_barrier = self.barrier_after(0).map_or(0, Barrier::steps);
        self.span_shown().end as u64 + self.scanner().map_or(0, Scanner::steps) + by_barrier
    }

    /// The work besides scanning: bytes counted for lines or copied, and modes searched.
    pub(crate) fn side_steps(&self) -> u64 {
        self.lines.steps() + self.heap.get().map_or(0, |parts| parts.caches.steps())
    }
}
