//! POSIX groups by their definition: try every way to cut the text, earlier parts longest first.

use std::collections::BTreeSet;
use std::ops::Range;

use super::pattern::Pattern;

pub(crate) type Groups = [Option<Range<usize>>];

/// Sets the groups of `pattern`, which matches exactly `span`.
pub(crate) fn assign(pattern: &Pattern, text: &[u8], span: Range<usize>, groups: &mut Groups) {
    match pattern {
        Pattern::Class(..) | Pattern::Look(..) => {}
        Pattern::Group(index, body) => {
            groups[*index] = Some(span.clone());
            assign(body, text, span, groups);
        }
        Pattern::Alternate(branches) => {
            let first = branches.iter().find(|it| covers(it, text, span.clone())).unwrap();
            assign(first, text, span, groups);
        }
        Pattern::Concat(parts) => {
            let mut at = span.start;
            for (index, part) in parts.iter().enumerate() {
                let end = longest(
                    part,
                    &Pattern::Concat(parts[index + 1..].to_vec()),
                    text,
                    at..span.end,
                );
                assign(part, text, at..end, groups);
                at = end;
            }
        }
        Pattern::Repeat { body, min, max, lazy } => {
            // A round is empty only to make up the minimum, or as the only one.
            let lone_empty_round =
                span.is_empty() && *max != Some(0) && covers(body, text, span.clone());
            let (mut at, mut rounds) = (span.start, 0);
            while at < span.end || rounds < (*min).max(lone_empty_round.into()) {
                rounds += 1;
                let (min, max) = (min.saturating_sub(rounds), max.map(|max| max - rounds));
                let rest = Pattern::Repeat { body: body.clone(), min, max, lazy: *lazy };
                let end = longest(body, &rest, text, at..span.end);
                clear(body, groups);
                assign(body, text, at..end, groups);
                at = end;
            }
        }
    }
}

fn covers(pattern: &Pattern, text: &[u8], span: Range<usize>) -> bool {
    pattern.ends_from(text, span.start).contains(&span.end)
}

/// The latest end of `first` from which `rest` still matches to the end of `span`.
fn longest(first: &Pattern, rest: &Pattern, text: &[u8], span: Range<usize>) -> usize {
    let ends: BTreeSet<_> = first.ends_from(text, span.start);
    ends.into_iter().rfind(|&end| covers(rest, text, end..span.end)).unwrap()
}

fn clear(pattern: &Pattern, groups: &mut Groups) {
    if let Pattern::Group(index, _) = pattern {
        groups[*index] = None;
    }
    pattern.parts().iter().for_each(|part| clear(part, groups));
}
