//! The DFA as people read it. The algorithms are in `lexgen_core::dfa`.

mod difference;
mod error;
mod layers;
mod pictures;
mod plain;
mod sets;
mod spelling;

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt;

use lexgen_core::dfa::{self, Column, DfaStateId, Limits, Minimal, Subsets, SymbolSet};
use lexgen_core::nfa::StateId;

pub use difference::Difference;
pub use error::DfaError;

use super::{Nfa, Show, list};
use spelling::Speller;

const LIMITS: Limits = Limits { states: 10_000, steps: 5_000_000 };

/// The textbook's DFA of some rules, from [`Nfa::to_dfa`]. It displays as its [`dump`](Dfa::dump).
///
/// It has a start for each mode and no dead state. A state accepts the name of the rule that wins
/// there. It knows only patterns and names: no callback, `push` or `#[unmatched]` is part of it.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer)]
/// enum Solution {
///     #[regex("(a|b)*abb")]
///     Word,
/// }
///
/// #[derive(Lexer)]
/// enum Answer {
///     #[regex("[ab]+bb")]
///     Word,
/// }
///
/// let solution = Solution::nfa().to_dfa()?;
/// assert_eq!((solution.state_count(), solution.minimized().state_count()), (5, 4));
///
/// let difference = solution.difference(&Answer::nfa().to_dfa()?).unwrap();
/// assert_eq!(difference.text(), "bbb");
/// assert_eq!((difference.left(), difference.right()), (None, Some("Word")));
/// # Ok::<(), lexgen::DfaError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dfa {
    automaton: dfa::Dfa,
    /// For each state.
    captions: Vec<Caption>,
    /// For each state, its states of the real NFA. Empty once it is minimized.
    sets: Vec<Vec<StateId>>,
    /// What it was made from.
    nfa: Nfa,
}

#[derive(Clone, Debug)]
struct Caption {
    name: String,
    /// Its states of the NFA, or the states that it merges.
    members: String,
}

/// All the moves from one state to another.
struct Edge {
    from: usize,
    to: usize,
    label: String,
}

impl Dfa {
    #[inline]
    pub(super) fn new(nfa: &Nfa) -> Result<Self, DfaError> {
        let Subsets { dfa, sets } =
            plain::nfa(nfa)?.to_dfa(LIMITS).map_err(|too_big| DfaError::too_big(nfa, &too_big))?;
        let caption = |(index, members)| Caption { name: letters(index), members };
        let captions = sets::show(nfa, &sets).into_iter().enumerate().map(caption).collect();
        Ok(Dfa { automaton: dfa, captions, sets, nfa: nfa.clone() })
    }

    /// The DFA with the fewest states that accepts the same texts under the same names. Each state
    /// is named after the first of those that it merges.
    #[must_use]
    #[inline]
    pub fn minimized(&self) -> Dfa {
        let Minimal { dfa, groups, .. } = dfa::minimize(&self.automaton);
        let caption = |group: &Vec<DfaStateId>| {
            let names: Vec<_> = group.iter().map(|state| &self.captions[state.0].name).collect();
            Caption { name: names[0].clone(), members: format!("{{{}}}", list(&names)) }
        };
        Dfa {
            automaton: dfa,
            captions: groups.iter().map(caption).collect(),
            sets: Vec::new(),
            nfa: self.nfa.clone(),
        }
    }

    /// How many states there are.
    #[must_use]
    #[inline]
    pub fn state_count(&self) -> usize {
        self.automaton.states.len()
    }

    /// The shortest text that the two do not match whole under the same name, or `None` if there
    /// is no such text. Of several, it is the first printable one.
    ///
    /// The first modes are compared with each other, and every other mode with its namesake. If
    /// either lexer is binary, length is counted in bytes.
    #[must_use]
    #[inline]
    pub fn difference(&self, other: &Dfa) -> Option<Difference> {
        Difference::between([&self.automaton, &other.automaton])
    }

    /// A listing: each state with the set that it stands for, and then its edges.
    ///
    /// A lazy rule prefers some of its states to others. Sets that differ only in that order are
    /// listed in it, in square brackets. In a binary lexer, `4.1` is a state inside the character
    /// that state 4 reads.
    #[must_use]
    #[inline]
    pub fn dump(&self) -> String {
        self.to_string()
    }

    /// Text for Graphviz.
    #[must_use]
    #[inline]
    pub fn dot(&self) -> String {
        Show(|f| pictures::dot(self, f)).to_string()
    }

    /// A picture, which needs no Graphviz. Past 60 states or 300 edges, it shows the listing.
    #[must_use]
    #[inline]
    pub fn svg(&self) -> String {
        Show(|f| pictures::svg(self, f)).to_string()
    }

    /// In the order of their sources, and then of their first symbols.
    #[inline]
    fn edges(&self) -> Vec<Edge> {
        let (speller, mut labels) = (Speller::new(&self.nfa), BTreeMap::new());
        let mut edges = Vec::new();
        for (from, state) in self.automaton.states.iter().enumerate() {
            let mut by_target = BTreeMap::<DfaStateId, Vec<Column>>::new();
            state.moves.iter().for_each(|&(it, to)| by_target.entry(to).or_default().push(it));
            let by_columns: BTreeMap<_, _> = by_target.into_iter().map(|it| (it.1, it.0)).collect();
            for (columns, to) in by_columns {
                let label = labels.entry(columns).or_insert_with_key(|columns| {
                    let sets = columns.iter().map(|column| &self.automaton.columns[column.0]);
                    speller.spell(&SymbolSet::union(sets))
                });
                edges.push(Edge { from, to: to.0, label: label.clone() });
            }
        }
        edges
    }
}

/// What the playground needs.
#[doc(hidden)]
impl Dfa {
    #[must_use]
    #[inline]
    pub fn __automaton(&self) -> &dfa::Dfa {
        &self.automaton
    }

    /// A state's name, and the set that it stands for.
    #[must_use]
    #[inline]
    pub fn __caption(&self, state: DfaStateId) -> (&str, &str) {
        (&self.captions[state.0].name, &self.captions[state.0].members)
    }

    /// Each edge's source, label and target.
    #[inline]
    pub fn __edges(&self) -> impl Iterator<Item = (DfaStateId, String, DfaStateId)> {
        self.edges().into_iter().map(|it| (DfaStateId(it.from), it.label, DfaStateId(it.to)))
    }

    #[must_use]
    #[inline]
    pub fn __spell(&self, set: &SymbolSet) -> String {
        Speller::new(&self.nfa).spell(set)
    }

    /// For each state of a DFA that is not minimized, its states of the real NFA.
    #[must_use]
    #[inline]
    pub fn __sets(&self) -> &[Vec<StateId>] {
        &self.sets
    }
}

impl fmt::Display for Dfa {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut edges = self.edges().into_iter().peekable();
        for (index, (state, caption)) in
            self.automaton.states.iter().zip(&self.captions).enumerate()
        {
            write!(f, "{} = {}", caption.name, caption.members)?;
            for (mode, _) in self.automaton.starts.iter().filter(|start| start.1.0 == index) {
                write!(f, "  {}", start_label(mode))?;
            }
            state.accepts.iter().try_for_each(|name| write!(f, "  accept {name}"))?;
            writeln!(f)?;
            while let Some(Edge { to, label, .. }) = edges.next_if(|edge| edge.from == index) {
                writeln!(f, "    {label} -> {}", self.captions[to].name)?;
            }
        }
        Ok(())
    }
}

#[inline]
fn start_label(mode: &str) -> String {
    if mode.is_empty() { "start".into() } else { format!("start {mode}") }
}

/// A to Z, then AA, AB and so on, so that no name is that of a state of the NFA.
#[inline]
fn letters(index: usize) -> String {
    let mut name = (index / 26).checked_sub(1).map(letters).unwrap_or_default();
    name.push(char::from(b'A' + (index % 26) as u8));
    name
}
