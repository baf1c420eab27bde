//! A pattern as a tree.
//!
//! It keeps the shape that the user wrote. regex-syntax's HIR would factor and flatten it, which
//! changes both what POSIX prefers and the picture of the NFA.

use std::ops::Range;
use std::rc::Rc;

use lexgen_core::look::Look;

use super::class::Class;

#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub(super) kind: Kind,
    /// Some text matches, if the assertions are taken to hold.
    pub(super) possible: bool,
    /// The empty text matches, if the assertions are taken to hold.
    pub(super) nullable: bool,
    /// The length in bytes, if every match has the same.
    pub(super) width: Option<usize>,
    pub(super) lazy: bool,
    pub(super) asserts: bool,
    /// The indices of the named groups inside.
    pub(super) groups: Range<u32>,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Class(Rc<Class>),
    Look(Look),
    Concat(Vec<Pattern>),
    Alternate(Vec<Pattern>),
    Repeat(Repeat, Box<Pattern>),
    Group(u32, Box<Pattern>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Repeat {
    pub(super) min: u32,
    pub(super) max: Option<u32>,
    pub(super) greedy: bool,
}

#[derive(Clone, Debug)]
pub struct GroupName {
    pub name: String,
    /// A match may leave it out.
    pub optional: bool,
}

impl Kind {
    pub(super) fn parts(&self) -> &[Pattern] {
        match self {
            Kind::Class(_) | Kind::Look(_) => &[],
            Kind::Concat(parts) | Kind::Alternate(parts) => parts,
            Kind::Repeat(_, body) | Kind::Group(_, body) => core::slice::from_ref(body),
        }
    }
}

impl Pattern {
    pub(super) fn new(kind: Kind) -> Self {
        let parts = kind.parts();
        let (possible, nullable, width) = match &kind {
            Kind::Class(class) => (!class.is_empty(), false, class.width),
            Kind::Look(_) => (true, true, Some(0)),
            Kind::Concat(_) | Kind::Group(..) => (
                parts.iter().all(|part| part.possible),
                parts.iter().all(|part| part.nullable),
                parts.iter().try_fold(0usize, |sum, part| sum.checked_add(part.width?)),
            ),
            Kind::Alternate(_) => (
                parts.iter().any(|part| part.possible),
                parts.iter().any(|part| part.nullable),
                parts.iter().map(|part| part.width).reduce(|a, b| a.filter(|_| a == b)).flatten(),
            ),
            Kind::Repeat(Repeat { min, max, .. }, body) => (
                body.possible || *min == 0,
                body.nullable || *min == 0,
                body.width
                    .filter(|_| Some(*min) == *max)
                    .and_then(|it| it.checked_mul(*min as usize)),
            ),
        };
        let own_group = if let Kind::Group(index, _) = kind { index..index + 1 } else { 0..0 };
        let groups = parts.iter().map(|part| part.groups.clone()).filter(|it| !it.is_empty());
        let groups = groups
            .fold(own_group, |all, more| if all.is_empty() { more } else { all.start..more.end });
        let lazy = matches!(kind, Kind::Repeat(Repeat { greedy: false, .. }, _));
        let lazy = lazy || parts.iter().any(|part| part.lazy);
        let asserts = matches!(kind, Kind::Look(_)) || parts.iter().any(|part| part.asserts);
        Pattern { kind, possible, nullable, width, lazy, asserts, groups }
    }

    pub(super) fn concat(parts: &[Pattern]) -> Self {
        Pattern::new(Kind::Concat(parts.to_vec()))
    }

    /// The parts that follow one another at the top level.
    pub(super) fn sequence(&self) -> &[Pattern] {
        match &self.kind {
            Kind::Concat(parts) => parts,
            _ => core::slice::from_ref(self),
        }
    }

    /// The part of [`Pattern::sequence`] between the assertions at its two ends.
    pub(super) fn between_assertions(&self) -> Range<usize> {
        let parts = self.sequence();
        let reads = |part: &Pattern| !matches!(part.kind, Kind::Look(_));
        let end = parts.iter().rposition(reads).map_or(0, |last| last + 1);
        parts.iter().position(reads).unwrap_or(0)..end
    }

    /// Notes the groups that some match leaves out.
    pub(super) fn find_optional(&self, optional: bool, groups: &mut [GroupName]) {
        let optional = match &self.kind {
            Kind::Group(index, _) => {
                groups[*index as usize].optional = optional;
                optional
            }
            Kind::Alternate(parts) => optional || parts.len() > 1,
            Kind::Repeat(repeat, _) => optional || repeat.min == 0,
            _ => optional,
        };
        for part in self.kind.parts().iter().filter(|part| !part.groups.is_empty()) {
            part.find_optional(optional, groups);
        }
    }

    /// The length of the shortest match, as logos counts it: bytes that are spelt out one after
    /// another count as the characters that they encode, if they are UTF-8.
    pub(super) fn fewest_characters(&self) -> usize {
        let parts = self.kind.parts().iter().map(Pattern::fewest_characters);
        match &self.kind {
            Kind::Class(_) => 1,
            Kind::Alternate(_) => parts.min().unwrap_or(0),
            Kind::Repeat(repeat, _) => parts.sum::<usize>().saturating_mul(repeat.min as usize),
            Kind::Look(_) | Kind::Group(..) => parts.sum(),
            Kind::Concat(_) => {
                let runs = self.flattened();
                let runs = runs.chunk_by(|a, b| a.is_literal() && b.is_literal());
                runs.map(Pattern::characters_in).fold(0, usize::saturating_add)
            }
        }
    }

    /// For a run of literals, or else for one other part.
    fn characters_in(run: &[&Pattern]) -> usize {
        if let [part] = run {
            return part.fewest_characters();
        }
        let mut bytes = Vec::new();
        run.iter().for_each(|literal| literal.sample(&mut bytes));
        core::str::from_utf8(&bytes).map_or(bytes.len(), |text| text.chars().count())
    }

    /// The parts that follow one another, at any depth.
    fn flattened(&self) -> Vec<&Pattern> {
        match &self.kind {
            Kind::Concat(parts) => parts.iter().flat_map(Pattern::flattened).collect(),
            _ => vec![self],
        }
    }

    /// Whether it is one given character or byte.
    fn is_literal(&self) -> bool {
        self.as_class().is_some_and(|class| matches!(class.members[..], [(a, b)] if a == b))
    }

    /// The class, if that is all there is to the pattern.
    pub(super) fn as_class(&self) -> Option<&Class> {
        match &self.kind {
            Kind::Class(class) => Some(class),
            Kind::Concat(parts) if parts.len() == 1 => parts[0].as_class(),
            _ => None,
        }
    }

    /// Appends some short match, without regard to assertions.
    pub(super) fn sample(&self, out: &mut Vec<u8>) {
        match &self.kind {
            Kind::Class(class) => class.sample(out),
            Kind::Alternate(parts) => {
                parts.iter().filter(|part| part.possible).take(1).for_each(|part| part.sample(out));
            }
            Kind::Repeat(repeat, body) => (0..repeat.min).for_each(|_| body.sample(out)),
            kind => kind.parts().iter().for_each(|part| part.sample(out)),
        }
    }
}
