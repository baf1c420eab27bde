//! Turns each rule's text into a [`Pattern`]: flags applied, `define`s filled in, classes built.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use lexgen_core::look::{Boundary, Look};
use regex_syntax::ast::{self, Ast, GroupKind, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{self, HirKind};

use super::class::Class;
use super::flags::{Case, Flags};
use super::members::{Evaluator, Members, Refusal, fold_ascii, of_ranges};
use super::pattern::{GroupName, Kind, Pattern, Repeat};
use super::syntax::{BINARY_HELP, Mistake, Syntax, range, too_deep, translate, visible};
use super::{MAX_DEPTH, MAX_PARTS, Problem, RuleSpec, Site, Source, Spec, unknown_name};

#[derive(Debug)]
pub(super) struct ParsedRule {
    pub(super) pattern: Pattern,
    pub(super) groups: Vec<GroupName>,
    pub(super) lookaheads: Vec<Pattern>,
}

/// `None` for a rule with a problem, which is then in `problems`.
pub(super) fn parse_rules(
    spec: &Spec,
    initial: Flags,
    problems: &mut Vec<Problem>,
) -> Vec<Option<ParsedRule>> {
    let mut parser = Parser {
        spec,
        initial,
        problems,
        defines: vec![],
        leaves: HashMap::new(),
        ascii: vec![None; 3 * 128],
        groups: vec![],
        open: vec![],
        parts: 0,
    };
    for (index, define) in spec.defines.iter().enumerate() {
        let syntax = parser.syntax(Site::Define(index), &define.regex);
        parser.defines.push(syntax.map(Rc::new));
    }
    let rules =
        spec.rules.iter().enumerate().map(|(index, rule)| parser.rule(index, rule)).collect();
    // What a class may name depends on the flags where a `define` is used, but its references
    // can be checked even if it is never used.
    for index in 0..spec.defines.len() {
        parser.check_references(index);
    }
    rules
}

/// The regex being read: a rule's, a lookahead's or a `define`'s.
#[derive(Clone, Copy)]
struct Regex<'a> {
    site: Site,
    syntax: &'a Syntax,
    /// The rule or lookahead that it is read for.
    root: Site,
}

/// Methods give `None` once they have reported a problem.
struct Parser<'a> {
    spec: &'a Spec,
    initial: Flags,
    problems: &'a mut Vec<Problem>,
    defines: Vec<Option<Rc<Syntax>>>,
    leaves: HashMap<(String, Flags), Pattern>,
    /// ASCII literals, for each [`Case`].
    ascii: Vec<Option<Pattern>>,
    groups: Vec<GroupName>,
    /// The `define`s being filled in.
    open: Vec<usize>,
    parts: usize,
}

impl Parser<'_> {
    fn rule(&mut self, index: usize, rule: &RuleSpec) -> Option<ParsedRule> {
        let site = Site::Rule(index);
        let case = if rule.case == Case::Exact { self.spec.case } else { rule.case };
        let flags = Flags {
            case: if case == Case::Exact { self.initial.case } else { case },
            ..self.initial
        };
        let pattern = match &rule.source {
            Source::Regex(regex) => self.regex(site, regex, flags),
            Source::Literal(bytes) => self.literal(site, bytes, Flags { case, ..flags }),
        };
        let mut groups = core::mem::take(&mut self.groups);
        let lookaheads: Vec<_> = (rule.lookaheads.iter().enumerate())
            .map(|(at, it)| {
                self.regex(Site::Lookahead { rule: index, index: at }, &it.regex, flags)
            })
            .collect();
        self.groups.clear();
        let pattern = pattern?;
        if pattern.nullable && !self.spec.allow_empty {
            let help = match &rule.source {
                Source::Regex(regex) if regex.contains('*') => {
                    "; did you mean `+` in place of `*`?"
                }
                Source::Regex(regex) if !regex.is_empty() => "; make some part of it required",
                _ => "; for the end of the input, use `#[eof]`",
            };
            let owner = self.owner(site);
            return self.report(site, format!("{owner} can match the empty string{help}"));
        }
        pattern.find_optional(false, &mut groups);
        Some(ParsedRule {
            pattern,
            groups,
            lookaheads: lookaheads.into_iter().collect::<Option<_>>()?,
        })
    }

    fn regex(&mut self, site: Site, regex: &str, mut flags: Flags) -> Option<Pattern> {
        let syntax = self.syntax(site, regex)?;
        self.parts = 0;
        self.open.clear();
        self.convert(Regex { site, syntax: &syntax, root: site }, &syntax.ast, &mut flags, 0)
    }

    fn literal(&mut self, site: Site, bytes: &[u8], flags: Flags) -> Option<Pattern> {
        let mut parts = Vec::new();
        for chunk in bytes.utf8_chunks() {
            parts.extend(chunk.valid().chars().map(|char| self.char(char, flags)));
            if !chunk.invalid().is_empty() && !self.spec.binary {
                let owner = self.owner(site);
                return self.report(site, format!("{owner} is not UTF-8; {BINARY_HELP}"));
            }
            parts.extend(chunk.invalid().iter().map(|&byte| byte_pattern(byte)));
        }
        Some(Pattern::new(Kind::Concat(parts)))
    }

    fn char(&mut self, char: char, flags: Flags) -> Pattern {
        let case = flags.folding();
        let slot =
            self.ascii.get_mut(char as usize + 128 * case as usize).filter(|_| char.is_ascii());
        let make = || {
            let mut class = of_ranges([(char, char)]);
            match case {
                Case::Exact => {}
                Case::IgnoreAscii => class = fold_ascii(class),
                Case::Ignore => class.case_fold_simple(),
            }
            let members: String =
                class.iter().flat_map(|range| range.start()..=range.end()).collect();
            let label = visible(&members, usize::MAX);
            let label = if members.chars().count() > 1 { format!("[{label}]") } else { label };
            class_pattern(Class::of_chars(members.chars().map(|it| (it, it)), label))
        };
        match slot {
            Some(slot) => slot.get_or_insert_with(make).clone(),
            None => make(),
        }
    }

    fn convert(
        &mut self,
        text: Regex,
        ast: &Ast,
        flags: &mut Flags,
        depth: u32,
    ) -> Option<Pattern> {
        self.parts += 1;
        if depth > MAX_DEPTH || self.parts > MAX_PARTS {
            let too_long = format!("it has more than the limit of {MAX_PARTS} parts");
            let what = if depth > MAX_DEPTH { too_deep() } else { too_long };
            return self.report(text.root, format!("{} is too big: {what}", self.owner(text.root)));
        }
        let mut convert_all = |asts: &[Ast]| -> Option<Vec<Pattern>> {
            asts.iter().map(|ast| self.convert(text, ast, flags, depth + 1)).collect()
        };
        let kind = match ast {
            Ast::Concat(concat) => {
                // Setting a flag takes no place among the parts.
                let parts = convert_all(&concat.asts)?.into_iter().zip(&concat.asts);
                let parts = parts.filter(|(_, ast)| !matches!(ast, Ast::Flags(_)));
                Kind::Concat(parts.map(|(part, _)| part).collect())
            }
            Ast::Alternation(alternation) => Kind::Alternate(convert_all(&alternation.asts)?),
            Ast::Empty(_) => Kind::Concat(vec![]),
            Ast::Flags(set) => {
                flags.set(&set.flags);
                Kind::Concat(vec![])
            }
            Ast::Repetition(repetition) => {
                let (min, max) = match repetition.op.kind {
                    RepetitionKind::ZeroOrOne => (0, Some(1)),
                    RepetitionKind::ZeroOrMore => (0, None),
                    RepetitionKind::OneOrMore => (1, None),
                    RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
                };
                let repeat = Repeat { min, max, greedy: repetition.greedy != flags.swap_greed };
                Kind::Repeat(
                    repeat,
                    Box::new(self.convert(text, &repetition.ast, flags, depth + 1)?),
                )
            }
            Ast::Group(group) => return self.group(text, group, *flags, depth + 1),
            Ast::Literal(literal) if flags.unicode || literal.c.is_ascii() => {
                return Some(self.char(literal.c, *flags));
            }
            _ => return self.leaf(text, ast, *flags, depth),
        };
        Some(Pattern::new(kind))
    }

    fn group(
        &mut self,
        text: Regex,
        group: &ast::Group,
        mut flags: Flags,
        depth: u32,
    ) -> Option<Pattern> {
        if let Some(name) = text.syntax.references.get(&group.span.start.offset) {
            let index = self.find_define(text.site, text.syntax, name, range(&group.span))?;
            return self.define(text, index, range(&group.span), flags, depth);
        }
        let index = self.groups.len() as u32;
        match &group.kind {
            GroupKind::CaptureName { name, .. } => {
                self.groups.push(GroupName { name: name.name.clone(), optional: true });
                let body = self.convert(text, &group.ast, &mut flags, depth)?;
                return Some(Pattern::new(Kind::Group(index, Box::new(body))));
            }
            GroupKind::NonCapturing(set) => flags.set(set),
            GroupKind::CaptureIndex(_) => {}
        }
        self.convert(text, &group.ast, &mut flags, depth)
    }

    /// The pattern of the `define` that `text` refers to at `span`.
    fn define(
        &mut self,
        text: Regex,
        index: usize,
        span: Range<usize>,
        mut flags: Flags,
        depth: u32,
    ) -> Option<Pattern> {
        if self.open.contains(&index) {
            let name = &self.spec.defines[index].name;
            let what = format!("`{name}` refers to itself, and a `define` cannot be recursive");
            let help = Some("for nesting, use a mode with `push` and `pop`");
            return self.mistake(text.site, &text.syntax.text, Mistake { what, span, help });
        }
        let syntax = self.defines[index].clone()?;
        let text = Regex { site: Site::Define(index), syntax: &syntax, root: text.root };
        self.open.push(index);
        let pattern = self.convert(text, &syntax.ast, &mut flags, depth);
        self.open.pop();
        pattern
    }

    /// A class whose members regex-syntax cannot work out alone. The outer `None` is for any other.
    fn own_class(
        &mut self,
        text: Regex,
        ast: &Ast,
        flags: Flags,
        depth: u32,
    ) -> Option<Option<Pattern>> {
        let written = &text.syntax.text[range(ast.span())];
        if flags.case != Case::IgnoreAscii && !written.contains("(?&") {
            return None;
        }
        let resolve = &mut |name: &str, span| {
            let index = self.spec.defines.iter().position(|define| define.name == name)?;
            Some(self.members_of_define(text, index, span, flags, depth))
        };
        let members = Evaluator { text: &text.syntax.text, flags, resolve }.class(ast)?;
        let label = visible(written, usize::MAX);
        let members = match members {
            Ok(members) => members,
            Err(Refusal::Reported) => return Some(None),
            Err(Refusal::Mistake(mistake)) => {
                return Some(self.mistake(text.site, &text.syntax.text, mistake));
            }
        };
        let ranges = members.iter().map(|it| (it.start(), it.end()));
        if flags.unicode {
            return Some(Some(class_pattern(Class::of_chars(ranges, label))));
        }
        if !self.spec.binary && !members.is_ascii() {
            let (what, span) = ("pattern can match invalid UTF-8".into(), range(ast.span()));
            let mistake = Mistake { what, span, help: Some(BINARY_HELP) };
            return Some(self.mistake(text.site, &text.syntax.text, mistake));
        }
        Some(Some(class_pattern(Class::of_bytes(ranges.map(|it| (it.0 as u8, it.1 as u8)), label))))
    }

    fn members_of_define(
        &mut self,
        text: Regex,
        index: usize,
        span: Range<usize>,
        flags: Flags,
        depth: u32,
    ) -> Result<Members, Refusal> {
        let pattern =
            self.define(text, index, span.clone(), flags, depth + 1).ok_or(Refusal::Reported)?;
        let name = &self.spec.defines[index].name;
        let (what, help) = match pattern
            .as_class()
            .map(|it| (of_ranges(it.members.clone()), it.is_of_bytes))
        {
            Some((members, is_of_bytes)) if is_of_bytes != flags.unicode || members.is_ascii() => {
                return Ok(members);
            }
            Some(_) => (format!("`{name}` and this class differ in whether Unicode is on"), None),
            None => (
                format!("`{name}` is not one class, so it cannot be part of a class"),
                Some("write `(?:[...]|(?&name))`, or escape the `(` to mean these characters"),
            ),
        };
        Err(Refusal::Mistake(Mistake { what, span, help }))
    }

    /// A class, dot, assertion or raw byte. regex-syntax says what it means under these flags.
    fn leaf(&mut self, text: Regex, ast: &Ast, flags: Flags, depth: u32) -> Option<Pattern> {
        let written = &text.syntax.text[range(ast.span())];
        let key = (String::from(written), flags);
        // Under `(?x)` a class with spaces means something else, and only the tree shows that.
        let plain = !written.contains(|c: char| c.is_whitespace() || c == '#');
        if let Some(known) = self.leaves.get(&key).filter(|_| plain) {
            return Some(known.clone());
        }
        if let Some(pattern) = self.own_class(text, ast, flags, depth) {
            self.leaves.insert(key, pattern.clone()?);
            return pattern;
        }
        let hir = match translate(&text.syntax.text, ast, flags, self.spec.binary) {
            Ok(hir) => hir,
            Err(mistake) => return self.mistake(text.site, &text.syntax.text, mistake),
        };
        // As a label, `.` is the character itself.
        let label = match ast {
            Ast::Dot(_) if flags.dot_all => "any".into(),
            Ast::Dot(_) => r"not \n".into(),
            _ => visible(written, usize::MAX),
        };
        let pattern = match hir.kind() {
            HirKind::Look(look) => Pattern::new(Kind::Look(convert_look(*look))),
            HirKind::Class(hir::Class::Unicode(class)) => {
                class_pattern(Class::of_chars(class.iter().map(|it| (it.start(), it.end())), label))
            }
            HirKind::Class(hir::Class::Bytes(class)) => {
                class_pattern(Class::of_bytes(class.iter().map(|it| (it.start(), it.end())), label))
            }
            HirKind::Literal(literal) => self.literal(text.site, &literal.0, Flags::default())?,
            _ => Pattern::new(Kind::Concat(vec![])),
        };
        self.leaves.insert(key, pattern.clone());
        Some(pattern)
    }

    fn check_references(&mut self, define: usize) {
        let Some(syntax) = self.defines[define].clone() else { return };
        for (&start, name) in &syntax.references {
            self.find_define(Site::Define(define), &syntax, name, start..start + name.len() + 4);
        }
    }

    fn find_define(
        &mut self,
        site: Site,
        syntax: &Syntax,
        name: &str,
        span: Range<usize>,
    ) -> Option<usize> {
        let names = || self.spec.defines.iter().map(|define| &*define.name);
        names().position(|known| known == name).or_else(|| {
            let what = unknown_name("`define`", name, names());
            self.mistake(site, &syntax.text, Mistake { what, span, help: None })
        })
    }

    fn syntax(&mut self, site: Site, regex: &str) -> Option<Syntax> {
        Syntax::parse(regex, self.initial.verbose)
            .map_or_else(|mistake| self.mistake(site, regex, mistake), Some)
    }

    fn owner(&self, site: Site) -> String {
        match site {
            Site::Rule(rule) => format!("rule `{}`", self.spec.rules[rule].name),
            Site::Lookahead { rule, .. } => {
                format!("the lookahead of {}", self.owner(Site::Rule(rule)))
            }
            Site::Define(index) => format!("`define({})`", self.spec.defines[index].name),
            Site::Lexer | Site::Flags | Site::Mode(_) => "this lexer".into(),
        }
    }

    fn mistake<T>(&mut self, site: Site, regex: &str, mistake: Mistake) -> Option<T> {
        self.report(site, mistake.show(&self.owner(site), regex))
    }

    /// A bad `define` is reported once, however often it is used.
    fn report<T>(&mut self, site: Site, message: String) -> Option<T> {
        let problem = Problem { site, message };
        if !self.problems.contains(&problem) {
            self.problems.push(problem);
        }
        None
    }
}

fn class_pattern(class: Class) -> Pattern {
    Pattern::new(Kind::Class(Rc::new(class)))
}

fn byte_pattern(byte: u8) -> Pattern {
    class_pattern(Class::of_bytes([(byte, byte)].into_iter(), format!("\\x{byte:02X}")))
}

fn convert_look(look: hir::Look) -> Look {
    match look {
        hir::Look::Start => Look::TextStart,
        hir::Look::End => Look::TextEnd,
        hir::Look::StartLF => Look::LineStart,
        hir::Look::EndLF => Look::LineEnd,
        hir::Look::StartCRLF => Look::CrlfLineStart,
        hir::Look::EndCRLF => Look::CrlfLineEnd,
        hir::Look::WordAscii => Look::AsciiWord(Boundary::Either),
        hir::Look::WordAsciiNegate => Look::AsciiWord(Boundary::Neither),
        hir::Look::WordStartAscii => Look::AsciiWord(Boundary::Start),
        hir::Look::WordEndAscii => Look::AsciiWord(Boundary::End),
        hir::Look::WordStartHalfAscii => Look::AsciiWord(Boundary::StartHalf),
        hir::Look::WordEndHalfAscii => Look::AsciiWord(Boundary::EndHalf),
        hir::Look::WordUnicode => Look::UnicodeWord(Boundary::Either),
        hir::Look::WordUnicodeNegate => Look::UnicodeWord(Boundary::Neither),
        hir::Look::WordStartUnicode => Look::UnicodeWord(Boundary::Start),
        hir::Look::WordEndUnicode => Look::UnicodeWord(Boundary::End),
        hir::Look::WordStartHalfUnicode => Look::UnicodeWord(Boundary::StartHalf),
        hir::Look::WordEndHalfUnicode => Look::UnicodeWord(Boundary::EndHalf),
    }
}

/// The ranges of `\w`.
pub(super) fn word_ranges() -> Vec<(u32, u32)> {
    match regex_syntax::parse(r"\w").map(hir::Hir::into_kind) {
        Ok(HirKind::Class(hir::Class::Unicode(class))) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        _ => vec![],
    }
}
