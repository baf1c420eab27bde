//! Works out a class's members where regex-syntax cannot: with a `(?&name)` inside it, or with
//! case ignored for ASCII alone.

use std::ops::Range;

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

use super::flags::{Case, Flags};
use super::syntax::{Mistake, range, reference, translate};

/// The members of a class. Without Unicode, a byte stands as the character of its number.
pub(super) type Members = ClassUnicode;

/// Why a class has no members to give.
pub(super) enum Refusal {
    Mistake(Mistake),
    /// A problem has been reported already.
    Reported,
}

/// The class of a `define` that is referred to at this span, or `None` if none has that name.
type Resolve<'a> = dyn FnMut(&str, Range<usize>) -> Option<Result<Members, Refusal>> + 'a;

pub(super) struct Evaluator<'a> {
    pub(super) text: &'a str,
    pub(super) flags: Flags,
    pub(super) resolve: &'a mut Resolve<'a>,
}

impl Evaluator<'_> {
    /// `None` unless `ast` is a class whose members case or a reference can change.
    pub(super) fn class(&mut self, ast: &Ast) -> Option<Result<Members, Refusal>> {
        match ast {
            Ast::ClassBracketed(class) => Some(self.bracketed(class)),
            Ast::ClassUnicode(class) => Some(self.item(&ClassSetItem::Unicode((**class).clone()))),
            _ => None,
        }
    }

    fn bracketed(&mut self, class: &ast::ClassBracketed) -> Result<Members, Refusal> {
        let members = self.set(&class.kind)?;
        Ok(if class.negated { self.complement(&members) } else { members })
    }

    fn set(&mut self, set: &ClassSet) -> Result<Members, Refusal> {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item),
            ClassSet::BinaryOp(operation) => operation,
        };
        let (mut members, other) = (self.set(&operation.lhs)?, self.set(&operation.rhs)?);
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => members.intersect(&other),
            ClassSetBinaryOpKind::Difference => members.difference(&other),
            ClassSetBinaryOpKind::SymmetricDifference => members.symmetric_difference(&other),
        }
        Ok(members)
    }

    fn item(&mut self, item: &ClassSetItem) -> Result<Members, Refusal> {
        let is_negated = match item {
            ClassSetItem::Bracketed(class) => return self.bracketed(class),
            ClassSetItem::Union(union) => return self.union(&union.items),
            ClassSetItem::Ascii(class) => class.negated,
            ClassSetItem::Unicode(class) => class.is_negated(),
            _ => false,
        };
        let members = self.translated(item)?;
        if self.flags.case != Case::IgnoreAscii {
            return Ok(members);
        }
        // Case is folded before a class is negated.
        if is_negated {
            return Ok(self.complement(&fold_ascii(self.complement(&members))));
        }
        Ok(fold_ascii(members))
    }

    /// The parser has read a reference as its single characters.
    fn union(&mut self, items: &[ClassSetItem]) -> Result<Members, Refusal> {
        let (mut members, mut passed) = (Members::empty(), 0);
        for item in items {
            let span = range(item.span());
            let start = match item {
                ClassSetItem::Range(bounds) => bounds.end.span.start.offset,
                _ => span.start,
            };
            if span.start < passed && span.end > passed {
                return Err(in_a_range(span));
            }
            if span.start < passed {
                continue;
            }
            let name = reference(&self.text[start..]).unwrap_or("");
            let written = start..start + "(?&)".len() + name.len();
            match (self.resolve)(name, written.clone()) {
                Some(_) if start != span.start => return Err(in_a_range(span)),
                Some(defined) => {
                    members.union(&defined?);
                    passed = written.end;
                }
                None => members.union(&self.item(item)?),
            }
        }
        Ok(members)
    }

    fn translated(&self, item: &ClassSetItem) -> Result<Members, Refusal> {
        let (span, kind) = (*item.span(), ClassSet::Item(item.clone()));
        let alone = Ast::class_bracketed(ast::ClassBracketed { span, negated: false, kind });
        // Whether the class matches only UTF-8 is for the whole to show.
        let hir = translate(self.text, &alone, self.flags, true).map_err(Refusal::Mistake)?;
        let chars = |text: &[u8]| match core::str::from_utf8(text) {
            Ok(text) if self.flags.unicode => text.chars().collect(),
            _ => text.iter().map(|&byte| char::from(byte)).collect::<Vec<_>>(),
        };
        Ok(match hir.into_kind() {
            HirKind::Class(hir::Class::Unicode(class)) => class,
            HirKind::Class(hir::Class::Bytes(class)) => {
                of_ranges(class.iter().map(|it| (it.start().into(), it.end().into())))
            }
            HirKind::Literal(literal) => {
                of_ranges(chars(&literal.0).into_iter().map(|it| (it, it)))
            }
            _ => Members::empty(),
        })
    }

    fn complement(&self, members: &Members) -> Members {
        let last = if self.flags.unicode { char::MAX } else { u8::MAX.into() };
        let mut all = of_ranges([('\0', last)]);
        all.difference(members);
        all
    }
}

fn in_a_range(span: Range<usize>) -> Refusal {
    let what = "a reference to a `define` cannot be an end of a range".into();
    Refusal::Mistake(Mistake { what, span, help: Some(r"for the character `-`, write `\-`") })
}

pub(super) fn of_ranges(ranges: impl IntoIterator<Item = (char, char)>) -> Members {
    Members::new(ranges.into_iter().map(|(low, high)| ClassUnicodeRange::new(low, high)))
}

pub(super) fn fold_ascii(mut members: Members) -> Members {
    let has = |letter| members.iter().any(|it| (it.start()..=it.end()).contains(&letter));
    let mut letters = vec![];
    for (lower, upper) in ('a'..='z').zip('A'..='Z') {
        if has(lower) || has(upper) {
            letters.extend([(lower, lower), (upper, upper)]);
        }
    }
    members.union(&of_ranges(letters));
    members
}
