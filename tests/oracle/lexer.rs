//! A random rule set, and the items that it must give.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use lexgen::dynamic::{Builder, Rule};
use lexgen::{ErrorKind, Span};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use super::Dice;
use super::pattern::{Palette, Pattern, char_at};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Effect {
    Token,
    Skip,
    More,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Stay,
    Push(usize),
    Pop,
    Switch(usize),
}

struct ModelRule {
    pattern: Pattern,
    literal: Option<&'static str>,
    priority: i64,
    /// With whether it is negated.
    lookahead: Option<(Pattern, bool)>,
    /// A lazy rule, with its lookahead after it and itself as group 1.
    lazy: Option<PikeVM>,
    mode: usize,
    effect: Effect,
    action: Action,
    /// The rule that the last token must be of, or must not.
    after: Option<(usize, bool)>,
    is_trivia: bool,
}

pub(crate) struct Model {
    rules: Vec<ModelRule>,
    modes: usize,
}

/// A rule's name or an error's kind, and a span. The oracle does not tell `UnfinishedToken` from
/// `UnexpectedCharacter`.
pub(crate) type Expected = (Result<String, ErrorKind>, Span);

/// Where a lexer stands between two items.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) at: usize,
    pub(crate) mode: usize,
    pub(crate) pushed: Vec<usize>,
    /// The rule of the last token.
    pub(crate) last: Option<usize>,
    pub(crate) is_over: bool,
    /// Where the stream was flushed, or else 0.
    pub(crate) barrier: usize,
}

impl Place {
    /// `byte` must be ASCII.
    pub(crate) fn skip_through(&mut self, text: &[u8], byte: u8) {
        let found = text[self.at..].iter().position(|&other| other == byte);
        self.at = found.map_or(text.len(), |index| self.at + index + 1);
    }

    /// Says whether it could be done.
    pub(crate) fn act(&mut self, action: Action) -> bool {
        match action {
            Action::Stay => {}
            Action::Push(next) => self.pushed.push(std::mem::replace(&mut self.mode, next)),
            Action::Switch(next) => self.mode = next,
            Action::Pop if self.pushed.is_empty() => return false,
            Action::Pop => self.mode = self.pushed.pop().unwrap(),
        }
        true
    }
}

pub(crate) fn pike_vm(regex: &str) -> PikeVM {
    let mut builder = PikeVM::builder();
    builder.syntax(syntax::Config::new().utf8(false)).thompson(thompson::Config::new().utf8(false));
    builder.build(regex).unwrap()
}

impl ModelRule {
    fn draw(dice: &mut Dice, features: bool, modes: usize) -> Self {
        let palette = Palette {
            wide: dice.one_in(2),
            looks: features && dice.one_in(3),
            lazy: features && dice.one_in(3),
            groups: false,
        };
        let literal = dice.one_in(6).then(|| dice.pick(&["a", "ab", "b", "aab"]));
        let pattern = match literal {
            Some(text) => Pattern::Concat(text.chars().map(letter).collect()),
            None => Pattern::draw(dice, palette, 3, &mut 0).never_empty(dice),
        };
        let lookahead = (features && dice.one_in(4)).then(|| {
            let lookahead = Pattern::draw(dice, Palette { lazy: false, ..palette }, 2, &mut 0);
            (lookahead, !pattern.is_lazy() && dice.one_in(2))
        });
        let after = lookahead.as_ref().map(|it| it.0.to_string()).unwrap_or_default();
        let (other, with_modes) = (dice.roll(modes), [Action::Stay, Action::Stay, Action::Pop]);
        ModelRule {
            lazy: pattern.is_lazy().then(|| pike_vm(&format!("({pattern}){after}"))),
            pattern,
            literal,
            priority: dice.pick(&[0, 0, 0, 1, -1]),
            lookahead,
            after: None,
            is_trivia: false,
            mode: dice.roll(modes),
            effect: dice.pick(
                &[Effect::Token, Effect::Token, Effect::Token, Effect::Skip, Effect::More]
                    [..4 + usize::from(features)],
            ),
            action: if modes == 1 {
                Action::Stay
            } else {
                dice.pick(
                    &[&with_modes[..], &[Action::Push(other), Action::Switch(other)]].concat(),
                )
            },
        }
    }

    fn build(&self, name: String) -> Rule {
        let rule = match self.literal {
            Some(text) => Rule::token(name, text),
            None => Rule::regex(name, self.pattern.to_string()),
        };
        let rule = rule.priority(self.priority).mode(format!("M{}", self.mode));
        let rule = match &self.lookahead {
            Some((pattern, false)) => rule.followed_by(pattern.to_string()),
            Some((pattern, true)) => rule.not_followed_by(pattern.to_string()),
            None => rule,
        };
        let rule = match self.after {
            Some((other, false)) => rule.after([format!("R{other}")]),
            Some((other, true)) => rule.not_after([format!("R{other}")]),
            None => rule,
        };
        let rule = match self.effect {
            Effect::Token if self.is_trivia => rule.trivia(),
            Effect::Token => rule,
            Effect::Skip => rule.skip(),
            Effect::More => rule.more(),
        };
        match self.action {
            Action::Stay => rule,
            Action::Push(mode) => rule.push(format!("M{mode}")),
            Action::Pop => rule.pop(),
            Action::Switch(mode) => rule.switch(format!("M{mode}")),
        }
    }

    fn end(&self, text: &[u8], start: usize, reach: &mut usize) -> Option<usize> {
        let ends = self.pattern.ends(text, BTreeSet::from([start]), reach);
        if let Some(vm) = &self.lazy {
            let mut captures = vm.create_captures();
            vm.search(
                &mut vm.create_cache(),
                &Input::new(text).range(start..).anchored(Anchored::Yes),
                &mut captures,
            );
            return captures.get_group(1).map(|span| span.end);
        }
        let allowed = |&end: &usize| {
            self.lookahead
                .as_ref()
                .is_none_or(|(it, negated)| it.ends_from(text, end).is_empty() == *negated)
        };
        ends.into_iter().rfind(allowed)
    }
}

fn letter(letter: char) -> Pattern {
    if letter == 'a' {
        Pattern::Class("a", |c| c == 'a')
    } else {
        Pattern::Class("b", |c| c == 'b')
    }
}

impl Model {
    /// With `features`: modes, `more`, `after`, lookahead, assertions and lazy rules.
    pub(crate) fn draw(dice: &mut Dice, features: bool) -> Self {
        let modes = if features && dice.one_in(3) { 2 } else { 1 };
        let count = (1 + dice.roll(5)) * modes;
        let mut rules: Vec<_> =
            (0..count).map(|_| ModelRule::draw(dice, features, modes)).collect();
        if features && dice.one_in(3) {
            rules[dice.roll(count)].is_trivia = dice.one_in(2);
            for _ in 0..3 {
                let other = dice.roll(count);
                if rules[other].effect == Effect::Token && !rules[other].is_trivia {
                    rules[dice.roll(count)].after = Some((other, dice.one_in(2)));
                }
            }
        }
        Model { rules, modes }
    }

    pub(crate) fn builder(&self) -> Builder {
        let builder = (0..self.modes).fold(Builder::new(), |it, mode| it.mode(format!("M{mode}")));
        self.rules
            .iter()
            .enumerate()
            .fold(builder, |it, (index, rule)| it.rule(rule.build(format!("R{index}"))))
    }

    /// Text in which most rules get their turn, and some bytes are not UTF-8.
    pub(crate) fn text(&self, dice: &mut Dice, pieces: usize) -> Vec<u8> {
        const STRAYS: [&[u8]; 12] = [
            b"a",
            b"b",
            b"a",
            b" ",
            b"c",
            b"\n",
            b"\r",
            "é".as_bytes(),
            "🦀".as_bytes(),
            b"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
            b"\xC3",
            b"\xF0\x9F\xA6",
        ];
        let (mut text, strays) =
            (Vec::new(), if dice.one_in(4) { STRAYS.len() } else { STRAYS.len() - 2 });
        for _ in 0..pieces {
            let mut sample = String::new();
            match dice.one_in(3) {
                true => text.extend(dice.pick(&STRAYS[..strays])),
                false => self.rules[dice.roll(self.rules.len())].pattern.sample(dice, &mut sample),
            }
            text.extend(sample.bytes());
        }
        text
    }

    pub(crate) fn modes(&self) -> usize {
        self.modes
    }

    pub(crate) fn expected(&self, text: &[u8]) -> Vec<Expected> {
        let mut place = Place::default();
        std::iter::from_fn(|| self.next(text, &mut place)).collect()
    }

    pub(crate) fn next(&self, text: &[u8], place: &mut Place) -> Option<Expected> {
        let (mut start, last) = (place.at, place.last.take());
        while place.at < text.len() {
            let (at, mut reach) = (place.at, place.at);
            let rules = self.rules.iter().enumerate().filter(|(_, rule)| {
                let is_after = |(other, negated)| (last == Some(other)) != negated;
                rule.mode == place.mode && rule.after.is_none_or(is_after)
            });
            let best_in = |text, reach: &mut usize| {
                let matches = rules.clone().filter_map(|(index, rule)| {
                    let end = rule.end(text, at, reach)?;
                    Some((end, rule.priority, rule.literal.is_some(), Reverse(index)))
                });
                matches.max()
            };
            let flushed = (at < place.barrier).then(|| best_in(&text[..place.barrier], &mut 0));
            let best = flushed.flatten().or_else(|| best_in(text, &mut reach));
            let Some((end, _, _, Reverse(index))) = best else {
                let (kind, end) = match char_at(text, at) {
                    Some(first) => {
                        (ErrorKind::UnexpectedCharacter, reach.max(at + first.len_utf8()))
                    }
                    None => (
                        ErrorKind::InvalidUtf8,
                        at + text[at..].utf8_chunks().next().unwrap().invalid().len(),
                    ),
                };
                place.at = end;
                return Some((Err(kind), start..end));
            };
            let rule = &self.rules[index];
            place.at = end;
            if !place.act(rule.action) {
                return Some((Err(ErrorKind::NothingToPop), start..end));
            }
            match rule.effect {
                Effect::Token => {
                    place.last = if rule.is_trivia { last } else { Some(index) };
                    return Some((Ok(format!("R{index}")), start..end));
                }
                Effect::Skip => start = end,
                Effect::More => {}
            }
        }
        let kind = if !place.pushed.is_empty() {
            ErrorKind::UnclosedMode
        } else {
            ErrorKind::UnexpectedCharacter
        };
        let is_an_error = !place.is_over && (start < place.at || !place.pushed.is_empty());
        place.is_over = true;
        is_an_error.then_some((Err(kind), start..place.at))
    }
}
