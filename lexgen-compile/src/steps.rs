//! Thompson's construction as a list of steps, for the playground to show.

use std::ops::Range;

use lexgen_core::nfa::StateId;

use super::pattern::{Kind, Pattern, Repeat};
use super::syntax::visible;

/// The most characters that are shown of a part.
const LONGEST_PART: usize = 60;

/// A part of a pattern has become a fragment. Its own parts have done so before.
#[derive(Debug)]
pub struct Step {
    pub operator: Operator,
    pub part: String,
    pub states: Range<StateId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Empty,
    Class,
    Assertion,
    Sequence,
    Choice,
    Option,
    Star,
    Plus,
    Count,
}

impl Step {
    /// `None` for a part that only wraps another.
    pub(super) fn new(pattern: &Pattern, states: Range<StateId>) -> Option<Step> {
        let operator = match &pattern.kind {
            Kind::Class(_) => Operator::Class,
            Kind::Look(_) => Operator::Assertion,
            Kind::Concat(parts) if parts.is_empty() => Operator::Empty,
            Kind::Concat(parts) if parts.len() > 1 => Operator::Sequence,
            Kind::Concat(_) | Kind::Group(..) => return None,
            Kind::Alternate(_) => Operator::Choice,
            Kind::Repeat(Repeat { min: 0, max: Some(1), .. }, _) => Operator::Option,
            Kind::Repeat(Repeat { min: 0, max: None, .. }, _) => Operator::Star,
            Kind::Repeat(Repeat { min: 1, max: None, .. }, _) => Operator::Plus,
            Kind::Repeat(..) => Operator::Count,
        };
        let mut part = String::new();
        write(pattern, Binding::Choice, &mut part);
        Some(Step { operator, part: visible(&part, LONGEST_PART), states })
    }
}

/// From the operator that binds loosest to what needs no brackets anywhere.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repeat,
    Atom,
}

/// Writes a pattern as a regex, in brackets if it binds looser than is `needed`.
fn write(pattern: &Pattern, needed: Binding, out: &mut String) {
    if out.chars().count() > LONGEST_PART {
        return;
    }
    let binding = match &pattern.kind {
        Kind::Group(_, body) => return write(body, needed, out),
        Kind::Concat(parts) if parts.len() == 1 => return write(&parts[0], needed, out),
        Kind::Alternate(_) => Binding::Choice,
        Kind::Concat(_) => Binding::Sequence,
        Kind::Repeat(..) => Binding::Repeat,
        Kind::Class(_) | Kind::Look(_) => Binding::Atom,
    };
    out.extend((binding < needed).then_some('('));
    match &pattern.kind {
        Kind::Class(class) => match &*class.label {
            "any" | r"not \n" => out.push('.'),
            label if label.len() == 1 && r"\.+*?()|[]{}^$".contains(label) => {
                out.extend([r"\", label])
            }
            label => out.push_str(label),
        },
        Kind::Look(look) => out.push_str(&look.to_string()),
        Kind::Repeat(repeat, body) => {
            write(body, Binding::Atom, out);
            out.push_str(&count(*repeat));
            out.extend((!repeat.greedy).then_some('?'));
        }
        kind => {
            for (index, part) in kind.parts().iter().take(LONGEST_PART + 1).enumerate() {
                out.extend((index > 0 && binding == Binding::Choice).then_some('|'));
                write(part, binding, out);
            }
        }
    }
    out.extend((binding < needed).then_some(')'));
}

fn count(Repeat { min, max, .. }: Repeat) -> String {
    match (min, max) {
        (0, Some(1)) => "?".into(),
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}
