//! Finds the enum in whatever was pasted: a file, an example with loose statements, or a page of
//! the manual. None of those need be Rust as a whole, so only brackets and a few words are read.

mod escapes;
mod slips;

use std::ops::Range;

use lexgen::Lexer;

use crate::message::Message;

#[derive(Lexer, Clone, Copy, PartialEq)]
#[lexer(skip = r"\s+|//.*|(?s)/\*.*?\*/", keep_bom)]
enum Piece {
    #[token("enum")]
    Enum,
    #[token("macro_rules")]
    MacroRules,
    #[regex(r"\w+")]
    Word,
    #[token("#")]
    Hash,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    /// It ends within its line, so that a lone quote in prose swallows nothing.
    #[regex(r#"b?"([^"\\\n]|\\(?s:.))*""#)]
    Str,
    #[regex(r#"b?r"[^"]*""#)]
    #[regex(r##"(?s)b?r#".*?"#"##)]
    #[regex(r###"(?s)b?r##".*?"##"###)]
    #[regex(r####"(?s)b?r###".*?"###"####)]
    #[regex(r"'([^'\\\n]|\\.)'")]
    #[unmatched]
    Other,
}

const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

/// The pieces of a text.
pub(crate) struct Paste<'s> {
    source: &'s str,
    pieces: Vec<(Piece, Range<usize>)>,
    /// For each bracket that has a partner, the index of that.
    partners: Vec<Option<usize>>,
}

/// An item and its attributes, as indices of pieces.
pub(crate) type Item = Range<usize>;

impl<'s> Paste<'s> {
    pub(crate) fn new(source: &'s str) -> Self {
        let pieces = Piece::lex(source).spanned().filter_map(Result::ok);
        // In an example, a `#` and a space begin a line that the manual hides.
        let hides = |at: &Range<usize>| source[at.end..].starts_with([' ', '\n']);
        let pieces: Vec<_> =
            pieces.filter(|(piece, at)| *piece != Piece::Hash || !hides(at)).collect();
        let partners = partners(source, &pieces);
        Paste { source, pieces, partners }
    }

    /// Whether it is meant as Rust, and not as patterns.
    pub(crate) fn is_rust(&self) -> bool {
        let attributes = ["#[derive(", "#[token(", "#[regex(", "#[lexer("];
        attributes.iter().any(|it| self.source.contains(it)) || self.enums().next().is_some()
    }

    /// The first enum that derives `Lexer`, or else the first with rules, or else the first.
    pub(crate) fn the_enum(&self) -> Option<Item> {
        let lacks = |item: &Item, word| !item.clone().any(|index| self.text(index) == word);
        self.enums().min_by_key(|it| (lacks(it, "Lexer"), lacks(it, "token") && lacks(it, "regex")))
    }

    /// Says that this enum is the one, if there are others.
    pub(crate) fn which_enum(&self, item: &Item) -> Option<Message> {
        let count = Some(self.enums().count()).filter(|&count| count > 1)?;
        let name = item.clone().find(|&index| self.is(index, Piece::Enum))? + 1;
        let words = format!(
            "of the {count} enums here, the page takes `{}`; for another, delete this one",
            self.text(name)
        );
        Some(Message::note(self.span(name), words))
    }

    /// An enum, with all else turned to spaces, so that each byte keeps its offset.
    pub(crate) fn alone(&self, item: &Item) -> Result<String, Message> {
        let mut alone = String::new();
        let mut last_end = 0;
        for index in self.added_by_macro(item).into_iter().chain([item.clone()]).flatten() {
            let (piece, span) = self.pieces[index].clone();
            if let Some(error) = self.bad_escape(index).filter(|_| piece == Piece::Str) {
                return Err(error);
            }
            // Within the enum a gap stays as it is, since it may be inside a long string.
            match index > item.start {
                true => alone += &self.source[last_end..span.start].replace("\n# ", "\n  "),
                false => alone += &" ".repeat(span.start - last_end),
            }
            alone += self.text(index);
            last_end = span.end;
        }
        Ok(alone)
    }

    fn text(&self, index: usize) -> &'s str {
        self.pieces.get(index).map_or("", |(_, span)| &self.source[span.clone()])
    }

    fn span(&self, index: usize) -> Range<usize> {
        self.pieces[index].1.clone()
    }

    fn is(&self, index: usize, piece: Piece) -> bool {
        self.pieces.get(index).is_some_and(|it| it.0 == piece)
    }

    fn enums(&self) -> impl Iterator<Item = Item> {
        let is_enum = |&index: &usize| {
            self.is(index, Piece::Enum)
                && self.is(index + 1, Piece::Word)
                && ["{", "<", "where", "#"].contains(&self.text(index + 2))
        };
        (0..self.pieces.len()).filter(is_enum).map(|keyword| {
            let body = (keyword..self.pieces.len()).find(|&index| self.text(index) == "{");
            let end = body.and_then(|body| self.partners[body]);
            let start = self.start_of(keyword);
            self.stranded_attribute(start).unwrap_or(start)
                ..end.map_or(self.pieces.len(), |end| end + 1)
        })
    }

    /// Goes back from an item's keyword, over its visibility and its attributes.
    fn start_of(&self, mut start: usize) -> usize {
        while let Some(last) = start.checked_sub(1) {
            let opener = self.partners[last].filter(|&opener| 0 < opener && opener < last);
            start = match opener.map_or(last, |opener| opener - 1) {
                before if self.text(before) == "pub" => before,
                before if self.is(before, Piece::Hash) && before < last => before,
                _ => break,
            };
        }
        start
    }

    /// The first attribute before `start` that belongs to no other item. Some slip has cut it off
    /// from this one. It counts as a part of it, so that the slip is found and the attribute not lost.
    fn stranded_attribute(&self, start: usize) -> Option<usize> {
        let from = match (0..start).rfind(|&index| self.is_boundary(index)) {
            Some(index) if self.is(index, Piece::MacroRules) => {
                self.partner(index + 3).filter(|&end| end < start).unwrap_or(index)
            }
            boundary => boundary.unwrap_or(0),
        };
        (from..start).find(|&index| {
            let is_name = |offset| ["lexer", "derive"].contains(&self.text(index + offset));
            match [0, 1, 2].map(|offset| self.text(index + offset)) {
                ["#", "[", _] => is_name(2),
                ["#" | "[", _, "("] => is_name(1),
                _ => false,
            }
        })
    }

    /// Whether the piece begins another item, or is the edge of some code in a page of the manual.
    fn is_boundary(&self, index: usize) -> bool {
        ["enum", "struct", "macro_rules", "`"].contains(&self.text(index))
    }

    fn partner(&self, index: usize) -> Option<usize> {
        *self.partners.get(index)?
    }

    /// If the item is the argument of a macro above it, the `#[lexer(..)]`s in that macro's body.
    fn added_by_macro(&self, item: &Item) -> Vec<Item> {
        let call = item.start.checked_sub(3).filter(|&name| self.text(name + 1) == "!");
        let defines = |&index: &usize| {
            self.is(index, Piece::MacroRules)
                && Some(self.text(index + 2)) == call.map(|it| self.text(it))
        };
        let Some(opener) = (0..item.start).find(defines).map(|index| index + 3) else {
            return vec![];
        };
        let mut body = opener..self.partner(opener).unwrap_or(opener).min(item.start);
        let mut attributes = Vec::new();
        while let Some(hash) =
            body.find(|&it| self.is(it, Piece::Hash) && self.text(it + 2) == "lexer")
        {
            if let Some(end) = self.partners[hash + 1].filter(|end| body.contains(end)) {
                attributes.push(hash..end + 1);
                body.start = end + 1;
            }
        }
        attributes
    }
}

/// For each bracket, the index of its partner. A closer leaves any opener after its partner without
/// one, and only a `}` looks for its partner outside of braces.
fn partners(source: &str, pieces: &[(Piece, Range<usize>)]) -> Vec<Option<usize>> {
    const BRACE: usize = 2;
    let mut partners = vec![None; pieces.len()];
    // For each kind of bracket.
    let mut open: [Vec<usize>; 3] = Default::default();
    for (index, (piece, span)) in pieces.iter().enumerate() {
        let text = &source[span.clone()];
        let Some(kind) = BRACKETS.iter().position(|pair| pair.contains(&text)) else { continue };
        if *piece == Piece::Open {
            open[kind].push(index);
        } else if let Some(&opener) = open[kind].last().filter(|&it| Some(it) >= open[BRACE].last())
        {
            (partners[opener], partners[index]) = (Some(index), Some(opener));
            open.iter_mut().for_each(|open| open.truncate(open.partition_point(|&it| it < opener)));
        }
    }
    partners
}
