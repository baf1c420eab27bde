//! Reads a regex with regex-syntax, adding `(?&name)`, and words what is wrong with it.

use std::collections::BTreeMap;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, ErrorKind};
use regex_syntax::hir::{self, Hir, translate::TranslatorBuilder};

use super::MAX_DEPTH;
use super::flags::{Case, Flags};

#[derive(Debug)]
pub(super) struct Syntax {
    pub(super) text: String,
    pub(super) ast: Ast,
    /// The groups that stand for a `(?&name)`, by their offset.
    pub(super) references: BTreeMap<usize, String>,
}

/// What is wrong, where in the regex, and what to do about it.
#[derive(Debug)]
pub(super) struct Mistake {
    pub(super) what: String,
    pub(super) span: Range<usize>,
    pub(super) help: Option<&'static str>,
}

pub(super) fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

pub(super) fn too_deep() -> String {
    format!("it nests deeper than the limit of {MAX_DEPTH} levels")
}

/// The name in the `(?&name)` with which `text` begins.
pub(super) fn reference(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("(?&")?;
    let name = rest.split(|c: char| c != '_' && !c.is_alphanumeric()).next()?;
    (!name.is_empty() && rest[name.len()..].starts_with(')')).then_some(name)
}

pub(super) const BINARY_HELP: &str = "to match raw bytes, make this a binary lexer with `bytes`";

/// What a class, dot, assertion or raw byte of `text` means under these flags.
pub(super) fn translate(text: &str, ast: &Ast, flags: Flags, binary: bool) -> Result<Hir, Mistake> {
    let mut translator = TranslatorBuilder::new();
    translator.utf8(!binary).unicode(flags.unicode).crlf(flags.crlf);
    translator.case_insensitive(flags.case == Case::Ignore).multi_line(flags.multi_line);
    translator.dot_matches_new_line(flags.dot_all).build().translate(text, ast).map_err(|error| {
        let help = match error.kind() {
            hir::ErrorKind::InvalidUtf8 => Some(BINARY_HELP),
            hir::ErrorKind::UnicodeNotAllowed => Some("turn Unicode on with `(?u:...)`"),
            _ => None,
        };
        Mistake { what: error.kind().to_string(), span: range(error.span()), help }
    })
}

impl Syntax {
    pub(super) fn parse(text: &str, verbose: bool) -> Result<Syntax, Mistake> {
        let (mut masked, mut references) = (String::from(text), BTreeMap::new());
        // A `(?&name)` becomes the group `(__name)`, which keeps every offset. Only the parser
        // knows which of them are escaped or inside a class, so it points them out by failing.
        loop {
            let error = match ast::parse::ParserBuilder::new()
                .nest_limit(MAX_DEPTH)
                .ignore_whitespace(verbose)
                .build()
                .parse(&masked)
            {
                Ok(ast) => return Ok(Syntax { text: text.into(), ast, references }),
                Err(error) => error,
            };
            let span = range(error.span());
            let open = span.start.saturating_sub(2);
            let rest = text.get(open..).filter(|rest| rest.starts_with("(?&"));
            let Some(rest) = rest.filter(|_| *error.kind() == ErrorKind::FlagUnrecognized) else {
                return Err(Mistake::of(error.kind(), text, span));
            };
            let Some(name) = reference(rest) else {
                let what = "a reference to a `define` is written `(?&name)`".into();
                return Err(Mistake { what, span: open..span.end, help: None });
            };
            masked.replace_range(open + 1..open + 3, "__");
            references.insert(open, name.into());
        }
    }
}

impl Mistake {
    fn of(kind: &ErrorKind, text: &str, span: Range<usize>) -> Self {
        const BACK_REFERENCE: &str = "no finite automaton can match text against earlier text; \
            match the opener, and find its end with `extend = ...`";
        let (before, here) = text.split_at_checked(span.start).unwrap_or_default();
        let open = before.matches('(').count().saturating_sub(before.matches(')').count());
        let named_reference =
            here.starts_with("\\k") || before.ends_with("(?") && here.starts_with("P=");
        let (what, help) = match kind {
            ErrorKind::NestLimitExceeded(_) => (too_deep(), None),
            ErrorKind::GroupUnclosed if open >= MAX_DEPTH as usize => (too_deep(), None),
            ErrorKind::UnsupportedLookAround => {
                let help = if here.starts_with("(?=") {
                    "put it after the pattern, as `followed_by = \"...\"`"
                } else if here.starts_with("(?!") {
                    "put it after the pattern, as `not_followed_by = \"...\"`"
                } else {
                    "to depend on the text before a token, use `after = [...]`, `^`, `\\b` or a mode"
                };
                ("look-around is not supported inside a pattern".into(), Some(help))
            }
            _ if named_reference || *kind == ErrorKind::UnsupportedBackreference => {
                ("back-references are not supported".into(), Some(BACK_REFERENCE))
            }
            _ if text.bytes().all(|byte| byte.is_ascii_punctuation()) && text.len() <= 3 => (
                kind.to_string(),
                Some(
                    r"to match this text itself, write `#[token]` in place of `#[regex]`, or put a `\` before each sign",
                ),
            ),
            ErrorKind::RepetitionMissing => {
                (kind.to_string(), Some(r"to match this sign itself, put a `\` before it"))
            }
            ErrorKind::ClassRangeInvalid if is_between_letters_or_digits(here) => {
                (kind.to_string(), Some("write the lower end of the range first"))
            }
            ErrorKind::ClassRangeInvalid | ErrorKind::ClassRangeLiteral => {
                (kind.to_string(), Some(r"to match a `-` itself, put a `\` before it"))
            }
            _ => (kind.to_string(), None),
        };
        Mistake { what, span, help }
    }

    /// The message, with the stretch of `text` around the mistake and carets under it.
    pub(super) fn show(&self, owner: &str, text: &str) -> String {
        const CONTEXT: usize = 40;
        let (before, rest) = text.split_at_checked(self.span.start).unwrap_or(("", text));
        let (marked, after) = rest.split_at_checked(self.span.len()).unwrap_or((rest, ""));
        let cut = before.char_indices().rev().nth(CONTEXT).map_or(0, |(at, _)| at);
        let before =
            format!("{}{}", if cut > 0 { "..." } else { "" }, visible(&before[cut..], usize::MAX));
        let (marked, after) = (visible(marked, CONTEXT), visible(after, CONTEXT));
        let (indent, carets) = (before.chars().count(), "^".repeat(marked.chars().count().max(1)));
        let help = self.help.map(|help| format!("\n{help}")).unwrap_or_default();
        let what = &self.what;
        format!(
            "bad pattern in {owner}: {what}\n  {before}{marked}{after}\n  {:indent$}{carets}{help}",
            ""
        )
    }
}

/// Whether `text` begins with a range such as `z-a`, whose `-` is surely meant as a range's.
fn is_between_letters_or_digits(text: &str) -> bool {
    text.chars().step_by(2).take(2).all(char::is_alphanumeric)
}

/// At most `limit` characters of `text`, with control characters escaped.
pub(super) fn visible(text: &str, limit: usize) -> String {
    let mut shown = String::new();
    for (index, char) in text.chars().enumerate() {
        match char {
            _ if index == limit => return shown + "...",
            _ if char.is_control() => shown.extend(char.escape_debug()),
            _ => shown.push(char),
        }
    }
    shown
}
