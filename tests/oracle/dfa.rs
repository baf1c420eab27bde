//! Holds the textbook's DFA to the simulation. It is read back from its listing, so that its labels
//! are tested too.

use std::collections::{BTreeMap, BTreeSet};

use lexgen::Dfa;
use lexgen::dynamic::{Builder, Rule, Rules};

use super::Dice;
use super::lexer::pike_vm;
use super::pattern::{Palette, Pattern};

/// The first printable one of each kind that the patterns tell apart, in order, and the line feed.
const LETTERS: [char; 9] = [' ', '!', 'a', 'b', 'c', 'è', 'é', '🦀', '\n'];
const LONGEST_TEXT: usize = 4;

type Named = (&'static str, Pattern);

fn draw_rule(dice: &mut Dice) -> Named {
    let palette = Palette { wide: dice.one_in(2), lazy: dice.one_in(4), ..Palette::default() };
    (dice.pick(&["A", "B", "C"]), Pattern::draw(dice, palette, 3, &mut 0).never_empty(dice))
}

fn build(rules: &[Named]) -> Rules {
    let rules = rules.iter().map(|(name, pattern)| Rule::regex(*name, pattern.to_string()));
    rules.fold(Builder::new(), Builder::rule).allow_shadowed().table_budget(0).build().unwrap()
}

/// The name under which the simulation matches all of a text.
fn simulate<'r>(rules: &'r Rules, text: &str) -> Option<&'r str> {
    let (token, span) = rules.lex(text).spanned().next()?.ok()?;
    (span.end == text.len()).then(|| rules.name(&token))
}

/// The shortest first, then the printable first, then in order.
fn all_texts() -> Vec<String> {
    let (mut all, mut last) = (Vec::new(), vec![String::new()]);
    for _ in 0..LONGEST_TEXT {
        last = last.iter().flat_map(|text| LETTERS.map(|it| format!("{text}{it}"))).collect();
        all.extend(last.iter().filter(|text| !text.contains('\n')).cloned());
        all.extend(last.iter().filter(|text| text.contains('\n')).cloned());
    }
    all
}

/// State 0 is the dead one, and 1 the start.
struct Listing {
    accepts: Vec<Option<String>>,
    moves: Vec<[usize; LETTERS.len()]>,
}

impl Listing {
    fn read(dfa: &Dfa) -> Self {
        let dump = dfa.dump();
        let names = dump.lines().filter(|it| !it.starts_with(' ')).map(|it| it.split(' ').next());
        let numbers: BTreeMap<_, _> = names.flatten().zip(1..).collect();
        let mut listing = Listing { accepts: vec![None], moves: vec![[0; LETTERS.len()]] };
        let (mut classes, mut sets) = (BTreeMap::new(), BTreeSet::new());
        for line in dump.lines() {
            let Some((label, to)) = line.trim_start().rsplit_once(" -> ") else {
                let set = line.split_once(" = ").unwrap().1.split("  ").next();
                assert!(sets.insert(set), "two states show one set:\n{dump}");
                listing.accepts.push(line.split_once("accept ").map(|it| it.1.into()));
                listing.moves.push([0; LETTERS.len()]);
                continue;
            };
            let row = listing.moves.last_mut().unwrap();
            for &letter in classes.entry(label).or_insert_with(|| letters_in(label)).iter() {
                assert_eq!(std::mem::replace(&mut row[letter], numbers[to]), 0, "{dump}");
            }
        }
        listing
    }

    fn run(&self, text: &str) -> Option<&str> {
        let letters = text.chars().map(|char| LETTERS.iter().position(|&it| it == char).unwrap());
        self.accepts[letters.fold(1, |state, letter| self.moves[state][letter])].as_deref()
    }

    /// How many kinds of live state there are, by filling in a table of the pairs that differ.
    fn distinct_states(&self) -> usize {
        let states = 0..self.accepts.len();
        let pairs = states.clone().flat_map(|a| states.clone().map(move |b| (a, b)));
        let mut alike: BTreeSet<_> =
            pairs.filter(|&(a, b)| self.accepts[a] == self.accepts[b]).collect();
        loop {
            let before = alike.clone();
            alike.retain(|&(a, b)| {
                self.moves[a].into_iter().zip(self.moves[b]).all(|pair| before.contains(&pair))
            });
            if alike.len() == before.len() {
                return (1..states.end)
                    .filter(|&a| (0..a).all(|b| !alike.contains(&(a, b))))
                    .count();
            }
        }
    }
}

fn letters_in(label: &str) -> Vec<usize> {
    let vm = pike_vm(match label {
        "any" => "(?s).",
        "' '" => " ",
        class => class,
    });
    let mut cache = vm.create_cache();
    (0..LETTERS.len()).filter(|&it| vm.is_match(&mut cache, &LETTERS[it].to_string())).collect()
}

/// Draws two sets of rules that are much alike. Says whether they differ, unless they are too big.
pub(crate) fn dfas_agree_with_the_simulation(bytes: &[u8]) -> Option<bool> {
    let dice = &mut Dice(bytes.iter());
    let first: Vec<_> = (0..1 + dice.roll(3)).map(|_| draw_rule(dice)).collect();
    let mut second = first.clone();
    let (name, pattern) = draw_rule(dice);
    let changed = &mut second[dice.roll(first.len())].1;
    match dice.roll(4) {
        0 => *changed = Pattern::Alternate(vec![changed.clone(), changed.clone()]),
        1 => *changed = Pattern::Alternate(vec![changed.clone(), pattern]),
        2 => second.push((name, pattern)),
        _ => second.reverse(),
    }
    let rules = [build(&first), build(&second)];
    let shown = format!("{}\n{}", rules[0].nfa(), rules[1].nfa());
    let [dfa, other] = rules.each_ref().map(|it| it.nfa().to_dfa().ok());
    let (dfa, other) = (dfa.filter(|it| it.state_count() < 100)?, other?);

    let minimal = dfa.minimized();
    let listings = [&dfa, &minimal].map(Listing::read);
    assert_eq!(minimal.state_count(), listings[0].distinct_states(), "{shown}");
    let mut expected = None;
    for text in all_texts() {
        let answer = simulate(&rules[0], &text);
        assert_eq!(listings.each_ref().map(|it| it.run(&text)), [answer; 2], "{text:?}\n{shown}");
        if expected.is_none() && answer != simulate(&rules[1], &text) {
            expected = Some(text);
        }
    }

    let difference = dfa.difference(&other);
    assert_eq!(minimal.difference(&other.minimized()), difference, "{shown}");
    let Some(difference) = difference else {
        assert_eq!(
            (expected, minimal.state_count()),
            (None, other.minimized().state_count()),
            "{shown}"
        );
        return Some(false);
    };
    let text = difference.text();
    let answers = rules.each_ref().map(|rules| simulate(rules, text));
    assert!(
        answers == [difference.left(), difference.right()] && answers[0] != answers[1],
        "{shown}"
    );
    match expected {
        // Of those that are not printable, any will do.
        Some(expected) if expected.contains('\n') => {
            assert_eq!(text.chars().count(), expected.chars().count(), "{shown}");
        }
        Some(expected) => assert_eq!(text, expected, "{shown}"),
        None => assert!(text.chars().count() > LONGEST_TEXT, "{shown}"),
    }
    Some(true)
}
