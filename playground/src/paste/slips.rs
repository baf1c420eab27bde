//! Slips in an enum that Rust would report elsewhere, or that the derive would pass over.

use super::escapes::value;
use super::{BRACKETS, Item, Paste, Piece};
use crate::lookalikes::{lookalikes, with_numbers, with_signs};
use crate::message::{Message, Offer};
use crate::sample::samples;

const ATTRIBUTES: [&str; 6] = ["lexer", "token", "regex", "eof", "unmatched", "trivia"];
/// The words that have a pattern after their `(` or `=`.
const TAKE_PATTERNS: [&str; 6] =
    ["regex", "skip", "more", "invalid", "followed_by", "not_followed_by"];

impl Paste<'_> {
    /// A quote or a bracket without its partner, in an enum that Rust cannot read, or else anywhere.
    pub(crate) fn slip(&self, item: Option<Item>) -> Option<Message> {
        let item = item.unwrap_or(0..self.pieces.len());
        let first = |slip: &dyn Fn(usize) -> Option<Message>| item.clone().find_map(slip);
        first(&|index| self.curly_quote(index))
            .or_else(|| first(&|index| self.open_string(index)))
            .or_else(|| first(&|index| self.no_body(index)))
            .or_else(|| first(&|index| self.lone_bracket(index, &item)))
    }

    /// A curly quote outside any whole string. The offer straightens it and the later ones of its line.
    fn curly_quote(&self, index: usize) -> Option<Message> {
        let (text, start) = (self.text(index), self.span(index).start);
        let quotes = |text| Vec::from_iter(lookalikes(text).into_iter().filter(|it| it.is_quote()));
        let first = *quotes(text).first().filter(|_| !text.ends_with(['"', '\'', '#']))?;
        let start = start + first.offset;
        let rest = self.source[start..].lines().next()?;
        let found = quotes(rest);
        let stretch = &rest[..found.last()?.end()];
        let words = format!("{}, and Rust needs the straight quote", first.words());
        let error = Message::error(start..start + first.char.len_utf8(), words);
        Some(error.offering(start..start + stretch.len(), with_signs(stretch, &found)))
    }

    /// A note for each pattern with a lookalike. A curly quote there is taken to be meant, since the
    /// string's own quotes are straight.
    pub(crate) fn lookalikes_in_patterns(&self, item: &Item) -> Vec<Message> {
        let note = |index: usize| {
            let (string, span) = (self.text(index), self.span(index));
            let found = Vec::from_iter(lookalikes(string).into_iter().filter(|it| !it.is_quote()));
            let words = format!("{}, so it matches only itself", found.first()?.words());
            let offer =
                |text: String| Offer { span: span.clone(), samples: samples(&value(&text)), text };
            let offers = [with_signs(string, &found), with_numbers(string, &found)].map(offer);
            Some(
                Message::note(span.clone(), words)
                    .offering_all(offers.into_iter().filter(|it| !it.samples.is_empty())),
            )
        };
        let before_strings = item.clone().filter(|&name| TAKE_PATTERNS.contains(&self.text(name)));
        let strings = before_strings.map(|name| name + 2).filter(|&it| self.text(it).contains('"'));
        strings.filter_map(note).collect()
    }

    /// A string that takes in the end of its attribute, and of its line.
    fn open_string(&self, index: usize) -> Option<Message> {
        let (text, start) = (self.text(index), self.span(index).start);
        let line = text.lines().next()?;
        let is_closed = self.is(index, Piece::Str) || line == text && !text.starts_with('"');
        let words = "this quote is without its partner on this line";
        let quote = start + line.find('"').filter(|_| !is_closed && line.contains(")]"))?;
        Some(Message::error(quote..quote + 1, words))
    }

    fn no_body(&self, index: usize) -> Option<Message> {
        (self.is(index, Piece::Enum) && self.text(index + 2) == "#")
            .then(|| Message::error(self.span(index + 1), "a `{` must follow the enum's name"))
    }

    fn lone_bracket(&self, index: usize, item: &Item) -> Option<Message> {
        let text = self.text(index);
        let &[open, close] = BRACKETS.iter().find(|pair| pair.contains(&text))?;
        self.partner(index).is_none_or(|partner| !item.contains(&partner)).then(|| {
            let partner = if text == open { close } else { open };
            Message::error(
                self.span(index),
                format!("this `{text}` is without its partner, a `{partner}`"),
            )
        })
    }

    /// Those that are misspelt, and the first that comes after the enum's end.
    pub(crate) fn ignored_attributes(&self, item: &Item) -> Vec<Message> {
        let name_at = |index: usize| {
            (self.is(index, Piece::Hash) && self.text(index + 1) == "[").then_some(index + 2)
        };
        let mut notes = Vec::new();
        for index in item.clone().filter_map(name_at).filter(|&it| self.text(it) != "doc") {
            let name = self.text(index);
            if let Some(meant) = lexgen_compile::nearest(name, &ATTRIBUTES).filter(|&it| it != name)
            {
                let words = format!("`#[{name}]` is no attribute of lexgen's, so it is ignored");
                notes.push(
                    Message::note(self.span(index), words).offering(self.span(index), meant.into()),
                );
            }
        }
        let boundary = (item.end..self.pieces.len()).find(|&index| self.is_boundary(index));
        // The attributes before another item are its own.
        let end = match boundary {
            Some(index) if self.text(index) != "`" => self.start_of(index),
            other => other.unwrap_or(self.pieces.len()),
        };
        let outside =
            (item.end..end).filter_map(name_at).find(|&it| ATTRIBUTES.contains(&self.text(it)));
        let words = "this comes after the `}` that ends the enum, so it is ignored";
        notes.extend(outside.map(|index| Message::note(self.span(index), words)));
        notes
    }
}
