//! Short texts that a pattern matches, by which a student can tell two readings of a line apart.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Class, Hir, HirKind};

const MOST_SAMPLES: usize = 4;
/// In bytes.
const LONGEST: usize = 60;

/// A text for each of the pattern's first alternatives. There are none if the pattern is bad.
pub(crate) fn samples(pattern: &str) -> Vec<String> {
    let Ok(ast) = ast::parse::Parser::new().parse(pattern) else { return Vec::new() };
    let mut top = &ast;
    while let Ast::Group(group) = top {
        if group.flags().is_some_and(|flags| !flags.items.is_empty()) {
            break;
        }
        top = &group.ast;
    }
    let alternatives = match top {
        // A flag in one alternative also holds in those after it.
        Ast::Alternation(all) if !pattern.contains("(?") => &all.asts[..],
        _ => std::slice::from_ref(&ast),
    };
    let sample = |alternative: &Ast| {
        let span = alternative.span();
        let hir = regex_syntax::parse(&pattern[span.start.offset..span.end.offset]).ok()?;
        let mut text = String::new();
        write(&hir, &mut text)?;
        (!text.is_empty()).then_some(text)
    };
    alternatives.iter().take(MOST_SAMPLES).filter_map(sample).collect()
}

/// Adds a text that `hir` matches. It gives up on an assertion, which that text might not meet.
fn write(hir: &Hir, text: &mut String) -> Option<()> {
    match hir.kind() {
        HirKind::Empty => {}
        HirKind::Look(_) => return None,
        HirKind::Literal(literal) => text.push_str(std::str::from_utf8(&literal.0).ok()?),
        HirKind::Class(class) => text.push(plainest(class)?),
        HirKind::Repetition(repetition) => {
            // An optional part is taken once, so that the text shows it. A lazy rule would stop before it.
            let count = repetition
                .min
                .max(repetition.greedy.into())
                .min(repetition.max.unwrap_or(u32::MAX));
            if count as usize > LONGEST {
                return None;
            }
            let mut once = String::new();
            write(&repetition.sub, &mut once)?;
            text.push_str(&once.repeat(count as usize));
        }
        HirKind::Capture(capture) => write(&capture.sub, text)?,
        HirKind::Concat(parts) => parts.iter().try_for_each(|part| write(part, text))?,
        HirKind::Alternation(parts) => write(parts.first()?, text)?,
    }
    (text.len() <= LONGEST).then_some(())
}

fn plainest(class: &Class) -> Option<char> {
    let class = match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => class.to_unicode_class()?,
    };
    let has = |char: &char| class.iter().any(|range| (range.start()..=range.end()).contains(char));
    let liked = ('a'..='z').chain('1'..='9').chain(' '..='~').find(has);
    liked.or_else(|| class.ranges().first().map(|range| range.start()))
}
