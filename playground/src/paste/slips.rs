//! Slips in an enum that Rust would report elsewhere, or that the derive would pass over.

use super::{BRACKETS, Item, Paste, Piece};
use crate::message::Message;

const ATTRIBUTES: [&str; 6] = ["lexer", "token", "regex", "eof", "unmatched", "trivia"];

impl Paste<'_> {
    /// A quote or a bracket without its partner, in an enum that Rust cannot read, or else anywhere.
    pub(crate) fn slip(&self, item: Option<Item>) -> Option<Message> {
        let item = item.unwrap_or(0..self.pieces.len());
        let first = |slip: &dyn Fn(usize) -> Option<Message>| item.clone().find_map(slip);
        first(&|index| self.open_string(index))
            .or_else(|| first(&|index| self.no_body(index)))
            .or_else(|| first(&|index| self.lone_bracket(index, &item)))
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
