//! Finds the enum in whatever was pasted: a file, an example with loose statements, or a page of
//! the manual. None of those need be Rust as a whole, so only brackets and a few words are read.

use std::ops::Range;

use lexgen::Lexer;

use crate::mistake::Mistake;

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

/// The pieces of a text.
pub(crate) struct Paste<'s> {
    source: &'s str,
    pieces: Vec<(Piece, Range<usize>)>,
    /// For each bracket that has a partner, the index of that.
    partners: Vec<Option<usize>>,
}

/// An item and its attributes, as indices of pieces.
type Item = Range<usize>;

impl<'s> Paste<'s> {
    pub(crate) fn new(source: &'s str) -> Self {
        let pieces = Piece::lex(source).spanned().filter_map(Result::ok);
        // In an example, a `#` and a space begin a line that the manual hides.
        let hides = |at: &Range<usize>| source[at.end..].starts_with([' ', '\n']);
        let pieces: Vec<_> =
            pieces.filter(|(piece, at)| *piece != Piece::Hash || !hides(at)).collect();
        let (mut partners, mut open) = (vec![None; pieces.len()], Vec::new());
        for (index, (piece, _)) in pieces.iter().enumerate() {
            match (piece, open.last()) {
                (Piece::Open, _) => open.push(index),
                (Piece::Close, Some(&opener)) => {
                    (partners[opener], partners[index]) = (Some(index), Some(opener));
                    open.pop();
                }
                _ => {}
            }
        }
        Paste { source, pieces, partners }
    }

    /// Whether it is meant as Rust, and not as patterns.
    pub(crate) fn is_rust(&self) -> bool {
        let attributes = ["#[derive(", "#[token(", "#[regex(", "#[lexer("];
        attributes.iter().any(|it| self.source.contains(it)) || self.enums().next().is_some()
    }

    /// The first enum that derives `Lexer`, or else the first with rules, or else the first.
    /// All else becomes spaces, so that each byte keeps its offset.
    pub(crate) fn enum_alone(&self) -> Result<String, Mistake> {
        let lacks = |item: &Item, word| !item.clone().any(|index| self.text(index) == word);
        let item = self
            .enums()
            .min_by_key(|it| (lacks(it, "Lexer"), lacks(it, "token") && lacks(it, "regex")));
        let item = item.ok_or(Mistake::new(0..0, "put the rules on the variants of an enum"))?;
        let mut alone = String::new();
        let mut last_end = 0;
        for index in self.added_by_macro(&item).into_iter().chain([item.clone()]).flatten() {
            let (piece, span) = self.pieces[index].clone();
            if let Some(mistake) = self.bad_escape(index).filter(|_| piece == Piece::Str) {
                return Err(mistake);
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

    fn is(&self, index: usize, piece: Piece) -> bool {
        self.pieces.get(index).is_some_and(|it| it.0 == piece)
    }

    fn enums(&self) -> impl Iterator<Item = Item> {
        let is_enum = |&index: &usize| {
            self.is(index, Piece::Enum)
                && self.is(index + 1, Piece::Word)
                && ["{", "<", "where"].contains(&self.text(index + 2))
        };
        (0..self.pieces.len()).filter(is_enum).map(|keyword| {
            let body = (keyword..self.pieces.len()).find(|&index| self.text(index) == "{");
            let end = body.and_then(|body| self.partners[body]);
            self.start_of(keyword)..end.map_or(self.pieces.len(), |end| end + 1)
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
        let mut body = opener..self.partners[opener].unwrap_or(opener).min(item.start);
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

    /// An escape of a regex, such as `\d`, in a string that is not raw.
    fn bad_escape(&self, index: usize) -> Option<Mistake> {
        let (text, start) = (self.text(index), self.pieces[index].1.start);
        let mut chars = text.char_indices();
        while let Some((at, _)) = chars.find(|it| it.1 == '\\') {
            let (_, char) = chars.next()?;
            let is_rusts = match char {
                'u' => text[at..].starts_with(r"\u{"),
                'x' => !text[at..].starts_with(r"\x{"),
                _ => "nrt0\\'\"\r\n".contains(char),
            };
            if !is_rusts {
                let words = format!(
                    "`\\{char}` is no escape in a Rust string. Write the pattern as a raw string: {}",
                    as_raw(text)
                );
                return Some(Mistake::new(start + at..start + at + 1 + char.len_utf8(), words));
            }
        }
        None
    }
}

fn as_raw(string: &str) -> String {
    let (prefix, rest) = string.split_once('"').unwrap_or_default();
    let inner = rest.strip_suffix('"').unwrap_or(rest).replace("\\\"", "\"");
    let fence = if inner.contains('"') { "#" } else { "" };
    format!("{prefix}r{fence}\"{inner}\"{fence}")
}
