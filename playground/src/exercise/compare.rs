//! Whether two lexers give the same items on every text: the same tokens and errors, with the same
//! spans. How they cut up what they skip or keep makes no difference.
//!
//! It runs a [`Guess`] of each side by side on all texts, shortest first. Without modes there are
//! only so many pairs of guesses, so the search decides. A stack has no bound, so the search *buries*
//! the lower frames of both, and at a pop tries all that it has ever buried there. It thus meets all
//! that can happen, and perhaps more: no difference is a proof, and each difference is tried out.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use lexgen_core::dfa::{Letter, Symbol, SymbolSet, difference};

use super::guess::Guess;
use crate::machine::{BOM, Below, Frame, LINE_ENDS, Machine, Output};

/// A step offers one letter to one pair. So many fit in the page's time for a request.
const MOST_STEPS: usize = 500_000;
/// To compare a pair with so many others takes as long as a step.
const COMPARISONS_A_STEP: usize = 64;
/// How many frames stay unburied, in each try. Few make a proof short, and more make it exact.
const UNBURIED: [usize; 2] = [1, 4];
/// A stack gets this high only if the other lexer does not push and pop along with it.
const MOST_FRAMES: usize = 8;

#[derive(Debug, PartialEq)]
pub(super) enum Comparison {
    Same,
    /// On this text.
    Differ(Vec<Symbol>),
    Unknown(Doubt),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Doubt {
    TooLong,
    OtherNesting,
}

/// Both must have one unit.
pub(super) fn compare(machines: [&Machine; 2]) -> Comparison {
    // Most answers are decided by their DFAs, which takes little time at any size.
    let [left, right] = machines;
    match difference([&left.labelled(), &right.labelled()]) {
        None if settings(left) == settings(right) => return Comparison::Same,
        Some(witness) if differ_on(machines, &left.symbols(&witness.text)) => {
            return Comparison::Differ(left.symbols(&witness.text));
        }
        _ => {}
    }
    let alone = LINE_ENDS.into_iter().chain([BOM]).filter(|&it| left.dfa.unit.all().contains(it));
    let other = alone.map(|it| SymbolSet::new([(it, it)])).chain([left.dfa.unit.all()]);
    let letters = &Letter::shared([&left.dfa, &right.dfa], &Vec::from_iter(other));
    let (buried, steps_left) = (BTreeMap::new(), MOST_STEPS);
    let mut search = Search { machines, letters, sees_errors: true, buried, steps_left };
    let found = search.run();
    if !matches!(found, Comparison::Differ(_)) {
        return found;
    }
    // A text with other tokens tells a student more than one with other errors.
    search.sees_errors = false;
    match search.run() {
        better @ Comparison::Differ(_) => better,
        _ => found,
    }
}

fn settings(machine: &Machine) -> impl PartialEq {
    (&machine.modes, machine.recovery, machine.keeps_bom)
}

fn differ_on([left, right]: [&Machine; 2], text: &[Symbol]) -> bool {
    left.items(text) != right.items(text)
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    guesses: [Guess; 2],
    /// Their next items begin at one offset.
    is_aligned: bool,
    /// They have given different items. That counts once the guesses have survived a whole text.
    differs: bool,
}

/// The index of the pair before one, and the symbol that led from there.
type Way = Option<(usize, Symbol)>;

/// The pairs that were found, in order.
#[derive(Default)]
struct Visits {
    list: Vec<(Pair, Way)>,
    /// The indices of those that differ only in their doomed states.
    alike: HashMap<Pair, Vec<usize>>,
}

struct Search<'a> {
    machines: [&'a Machine; 2],
    letters: &'a [Letter],
    /// If not, an error is as good as a skip.
    sees_errors: bool,
    /// By what the frames above them know of them.
    buried: BTreeMap<[Option<Below>; 2], BTreeSet<[Frame; 2]>>,
    steps_left: usize,
}

impl Search<'_> {
    fn run(&mut self) -> Comparison {
        for unburied in UNBURIED {
            self.buried.clear();
            // A pop may have come before some frames were buried, so repeat until none is new.
            let found = loop {
                let before = self.buried.clone();
                let found = self.pass(unburied);
                let may_change =
                    matches!(found, Comparison::Same | Comparison::Unknown(Doubt::OtherNesting));
                if !may_change || self.buried == before {
                    break found;
                }
            };
            if found != Comparison::Unknown(Doubt::OtherNesting) {
                return found;
            }
        }
        Comparison::Unknown(Doubt::OtherNesting)
    }

    /// One breadth-first search.
    fn pass(&mut self, unburied: usize) -> Comparison {
        let guesses = [Guess::new(), Guess::new()];
        let mut visits = Visits::default();
        visits.add(Pair { guesses, is_aligned: true, differs: false }, None);
        let (mut index, mut is_proof) = (0, true);
        while let Some((pair, _)) = visits.list.get(index) {
            for pair in self.unbury(pair) {
                if self.may_end_differently(&pair) {
                    let text = visits.text(index);
                    if differ_on(self.machines, &text) {
                        return Comparison::Differ(text);
                    }
                    is_proof = false;
                }
                let Some(left) = self.steps_left.checked_sub(self.letters.len()) else {
                    return Comparison::Unknown(Doubt::TooLong);
                };
                self.steps_left = left;
                for letter in self.letters {
                    for mut next in self.read(&pair, letter) {
                        self.bury(&mut next, unburied);
                        if next.guesses.iter().any(|guess| guess.stack.len() > MOST_FRAMES) {
                            is_proof = false;
                        } else {
                            let compared = visits.add(next, Some((index, letter.symbol)));
                            self.steps_left =
                                self.steps_left.saturating_sub(compared / COMPARISONS_A_STEP);
                        }
                    }
                }
            }
            index += 1;
        }
        if is_proof { Comparison::Same } else { Comparison::Unknown(Doubt::OtherNesting) }
    }

    /// Each way in which the two can end their scans, or go on, before `next`.
    fn choices(&self, pair: &Pair, next: Option<&Letter>) -> Vec<Pair> {
        let [lefts, rights] = [0, 1].map(|side| {
            let next = next.map(|letter| (letter.symbol, letter.columns[side]));
            pair.guesses[side].choices(self.machines[side], next)
        });
        let mut pairs = Vec::new();
        for (left, left_output) in &lefts {
            for (right, right_output) in &rights {
                let outputs = [*left_output, *right_output];
                let items = outputs.map(|output| output.filter(|it| self.sees(it)));
                let differs = items[0] != items[1] || items[0].is_some() && !pair.is_aligned;
                let is_aligned = match outputs.map(|it| it.is_some_and(|it| *it != Output::More)) {
                    [false, false] => pair.is_aligned,
                    [left_ends, right_ends] => left_ends && right_ends,
                };
                let guesses = [left.clone(), right.clone()];
                pairs.push(Pair { guesses, is_aligned, differs: pair.differs || differs });
            }
        }
        pairs
    }

    fn sees(&self, output: &Output) -> bool {
        output.is_item() && (self.sees_errors || *output != Output::Error)
    }

    fn read(&self, pair: &Pair, letter: &Letter) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for Pair { guesses, is_aligned, differs } in self.choices(pair, Some(letter)) {
            let [lefts, rights] = [0, 1].map(|side| {
                guesses[side].read(self.machines[side], (letter.symbol, letter.columns[side]))
            });
            for left in &lefts {
                let pair = |right: &Guess| Pair {
                    guesses: [left.clone(), right.clone()],
                    is_aligned,
                    differs,
                };
                pairs.extend(rights.iter().map(pair));
            }
        }
        pairs
    }

    fn may_end_differently(&self, pair: &Pair) -> bool {
        self.choices(pair, None).into_iter().any(|Pair { guesses, is_aligned, differs }| {
            let [left, right] = [0, 1].map(|side| {
                let mut ending = guesses[side].ending(self.machines[side]);
                ending.retain(|output| self.sees(output));
                ending
            });
            differs || left != right || !is_aligned && !left.is_empty()
        })
    }

    fn bury(&mut self, pair: &mut Pair, unburied: usize) {
        while pair.guesses.iter().all(|guess| guess.stack.len() > unburied) {
            let frames = pair.guesses.each_mut().map(|guess| guess.stack.remove(0));
            self.buried.entry(pair.below()).or_default().insert(frames);
        }
    }

    /// The pair, or if it may pop its last frame, each that it may stand for.
    fn unbury(&self, pair: &Pair) -> Vec<Pair> {
        if !pair.guesses.iter().zip(self.machines).any(|(guess, it)| guess.may_pop_all(it)) {
            return vec![pair.clone()];
        }
        let restore = |frames: &[Frame; 2]| {
            let mut pair = pair.clone();
            pair.guesses.iter_mut().zip(frames).for_each(|(guess, it)| guess.stack.insert(0, *it));
            pair
        };
        self.buried[&pair.below()].iter().map(restore).collect()
    }
}

impl Pair {
    fn below(&self) -> [Option<Below>; 2] {
        self.guesses.each_ref().map(|guess| guess.stack[0].below)
    }
}

impl Visits {
    /// Doomed states only forbid texts. So a pair can do nothing new if one with fewer was found.
    /// Gives the number of pairs that it was compared with.
    fn add(&mut self, pair: Pair, way: Way) -> usize {
        let guesses = pair.guesses.each_ref().map(Guess::without_doomed);
        let alike = self.alike.entry(Pair { guesses, ..pair }).or_default();
        let covers = |&index: &usize| {
            let mut sides = self.list[index].0.guesses.iter().zip(&pair.guesses);
            sides.all(|(known, new)| new.dooms_all_of(known))
        };
        alike.iter().position(covers).unwrap_or_else(|| {
            alike.push(self.list.len());
            self.list.push((pair, way));
            alike.len()
        })
    }

    /// The text that leads to a pair.
    fn text(&self, index: usize) -> Vec<Symbol> {
        let ways = std::iter::successors(self.list[index].1, |way| self.list[way.0].1);
        let mut text: Vec<_> = ways.map(|way| way.1).collect();
        text.reverse();
        text
    }
}
