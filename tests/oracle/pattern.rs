//! Random patterns, and a matcher that tries everything.

use std::collections::BTreeSet;
use std::fmt;

use regex_automata::util::look::{Look, LookMatcher};

use super::Dice;

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Class(&'static str, fn(char) -> bool),
    Look(&'static str, Look),
    Concat(Vec<Pattern>),
    Alternate(Vec<Pattern>),
    Repeat {
        body: Box<Pattern>,
        min: usize,
        max: Option<usize>,
        lazy: bool,
    },
    /// Named `g0`, `g1` and so on.
    Group(usize, Box<Pattern>),
}

/// What a pattern may contain.
#[derive(Clone, Copy, Default)]
pub(crate) struct Palette {
    pub(crate) wide: bool,
    pub(crate) looks: bool,
    pub(crate) lazy: bool,
    pub(crate) groups: bool,
}

const CLASSES: [Pattern; 12] = [
    Pattern::Class("a", |c| c == 'a'),
    Pattern::Class("b", |c| c == 'b'),
    Pattern::Class("[ab]", |c| c == 'a' || c == 'b'),
    Pattern::Class("a", |c| c == 'a'),
    Pattern::Class("c", |c| c == 'c'),
    Pattern::Class(" ", |c| c == ' '),
    Pattern::Class("é", |c| c == 'é'),
    Pattern::Class(r"\n", |c| c == '\n'),
    Pattern::Class("[^a]", |c| c != 'a'),
    Pattern::Class(".", |c| c != '\n'),
    Pattern::Class("[^c\\n]", |c| c != 'c' && c != '\n'),
    Pattern::Class("[è🦀]", |c| c == 'è' || c == '🦀'),
];

const LOOKS: [Pattern; 14] = [
    Pattern::Look(r"\b", Look::WordUnicode),
    Pattern::Look(r"\B", Look::WordUnicodeNegate),
    Pattern::Look("^", Look::Start),
    Pattern::Look("$", Look::End),
    Pattern::Look("(?m:^)", Look::StartLF),
    Pattern::Look("(?m:$)", Look::EndLF),
    Pattern::Look("(?mR:^)", Look::StartCRLF),
    Pattern::Look("(?mR:$)", Look::EndCRLF),
    Pattern::Look(r"(?-u:\b)", Look::WordAscii),
    Pattern::Look(r"(?-u:\B)", Look::WordAsciiNegate),
    Pattern::Look(r"\b{start}", Look::WordStartUnicode),
    Pattern::Look(r"\b{end}", Look::WordEndUnicode),
    Pattern::Look(r"\b{start-half}", Look::WordStartHalfUnicode),
    Pattern::Look(r"\b{end-half}", Look::WordEndHalfUnicode),
];

const COUNTS: [(usize, Option<usize>); 10] = [
    (1, None),
    (0, None),
    (0, Some(1)),
    (0, None),
    (1, None),
    (2, Some(2)),
    (0, Some(2)),
    (1, Some(3)),
    (2, None),
    (0, Some(0)),
];

impl Pattern {
    /// `groups` counts the groups drawn.
    pub(crate) fn draw(
        dice: &mut Dice,
        palette: Palette,
        depth: usize,
        groups: &mut usize,
    ) -> Self {
        let choice = dice.roll(if depth == 0 { 2 } else { 10 });
        let index = *groups;
        *groups += usize::from(choice >= 8 && palette.groups);
        let mut part = |dice: &mut Dice| Pattern::draw(dice, palette, depth - 1, groups);
        match choice {
            1 if palette.looks && dice.one_in(2) => dice.pick(&LOOKS),
            1 if dice.one_in(8) => Pattern::Concat(vec![]),
            0 | 1 => dice.pick(&CLASSES[..if palette.wide { CLASSES.len() } else { 3 }]),
            4 | 5 => Pattern::Alternate((0..2 + dice.roll(2)).map(|_| part(dice)).collect()),
            6 | 7 => {
                let ((min, max), lazy) = (dice.pick(&COUNTS), palette.lazy && dice.one_in(2));
                Pattern::Repeat { body: Box::new(part(dice)), min, max, lazy }
            }
            8 | 9 if palette.groups => Pattern::Group(index, Box::new(part(dice))),
            _ => Pattern::Concat((0..2 + dice.roll(2)).map(|_| part(dice)).collect()),
        }
    }

    pub(crate) fn parts(&self) -> &[Pattern] {
        match self {
            Pattern::Class(..) | Pattern::Look(..) => &[],
            Pattern::Concat(parts) | Pattern::Alternate(parts) => parts,
            Pattern::Repeat { body, .. } | Pattern::Group(_, body) => std::slice::from_ref(body),
        }
    }

    pub(crate) fn any(&self, test: fn(&Pattern) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    pub(crate) fn is_lazy(&self) -> bool {
        self.any(|part| matches!(part, Pattern::Repeat { lazy: true, .. }))
    }

    /// The pattern, after a class if it could otherwise match the empty string.
    pub(crate) fn never_empty(self, dice: &mut Dice) -> Self {
        if self.is_nullable() {
            Pattern::Concat(vec![dice.pick(&CLASSES[..3]), self])
        } else {
            self
        }
    }

    fn is_nullable(&self) -> bool {
        match self {
            Pattern::Class(..) => false,
            Pattern::Alternate(parts) => parts.iter().any(Pattern::is_nullable),
            Pattern::Repeat { min: 0, .. } => true,
            _ => self.parts().iter().all(Pattern::is_nullable),
        }
    }

    /// Where matches from any of `starts` can end. `reach` rises to the furthest character read.
    pub(crate) fn ends(
        &self,
        text: &[u8],
        starts: BTreeSet<usize>,
        reach: &mut usize,
    ) -> BTreeSet<usize> {
        match self {
            Pattern::Class(_, has) => {
                let read = |at| Some(at + char_at(text, at).filter(|&it| has(it))?.len_utf8());
                let ends: BTreeSet<_> = starts.into_iter().filter_map(read).collect();
                *reach = ends.last().copied().unwrap_or(0).max(*reach);
                ends
            }
            Pattern::Look(_, look) => starts
                .into_iter()
                .filter(|&at| LookMatcher::new().matches(*look, text, at))
                .collect(),
            Pattern::Alternate(parts) => {
                parts.iter().flat_map(|part| part.ends(text, starts.clone(), reach)).collect()
            }
            Pattern::Repeat { body, min, max, .. } => {
                let mut new = (0..*min).fold(starts, |starts, _| body.ends(text, starts, reach));
                let mut all = new.clone();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    new = body.ends(text, new, reach);
                    new.retain(|&end| all.insert(end));
                    if new.is_empty() {
                        break;
                    }
                }
                all
            }
            _ => self.parts().iter().fold(starts, |starts, part| part.ends(text, starts, reach)),
        }
    }

    pub(crate) fn ends_from(&self, text: &[u8], start: usize) -> BTreeSet<usize> {
        self.ends(text, BTreeSet::from([start]), &mut 0)
    }

    /// Appends some text that is likely to match.
    pub(crate) fn sample(&self, dice: &mut Dice, out: &mut String) {
        match self {
            Pattern::Class(_, has) => {
                let members: Vec<_> = "abc \né🦀".chars().filter(|&it| has(it)).collect();
                out.push(dice.pick(&members));
            }
            Pattern::Alternate(parts) => parts[dice.roll(parts.len())].sample(dice, out),
            Pattern::Repeat { body, min, max, .. } => {
                let rounds = (min + dice.roll(4)).min(max.unwrap_or(usize::MAX));
                (0..rounds).for_each(|_| body.sample(dice, out));
            }
            _ => self.parts().iter().for_each(|part| part.sample(dice, out)),
        }
    }
}

pub(crate) fn char_at(text: &[u8], at: usize) -> Option<char> {
    text[at..text.len().min(at + 4)].utf8_chunks().next()?.valid().chars().next()
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let joined =
            |between| self.parts().iter().map(Pattern::to_string).collect::<Vec<_>>().join(between);
        match self {
            Pattern::Class(text, _) | Pattern::Look(text, _) => f.write_str(text),
            Pattern::Concat(_) => write!(f, "({})", joined("")),
            Pattern::Alternate(_) => write!(f, "(?:{})", joined("|")),
            Pattern::Group(index, body) => write!(f, "(?<g{index}>{body})"),
            Pattern::Repeat { body, min, max, lazy } => {
                let max = max.map(|max| max.to_string()).unwrap_or_default();
                write!(f, "(?:{body}){{{min},{max}}}{}", if *lazy { "?" } else { "" })
            }
        }
    }
}
