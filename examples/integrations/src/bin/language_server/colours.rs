//! A file's semantic tokens. An edit encodes only the items that it has changed.

use lexgen::{Change, Error, Span};
use lsp_types::Position;
use serde_json::{Value, json};

use crate::file::Text;
use crate::token::Token;

pub(crate) const LEGEND: [&str; 5] = ["keyword", "variable", "number", "operator", "string"];

/// An index into the legend.
fn colour(token: Token) -> Option<u32> {
    match token {
        Token::Let | Token::If | Token::Else | Token::While | Token::Print => Some(0),
        Token::Name => Some(1),
        Token::Int(_) => Some(2),
        Token::Operator | Token::Assign => Some(3),
        Token::Quote | Token::Text | Token::Escape => Some(4),
        _ => None,
    }
}

/// A semantic token: its line and column from those of the one before, length, type and modifiers.
type Encoded = [u32; 5];

#[derive(Default)]
pub(crate) struct Colours {
    encoded: Vec<Encoded>,
    /// For each of the document's items, how many semantic tokens it has.
    counts: Vec<u32>,
    sent: Sent,
}

/// The last answer.
#[derive(Default)]
struct Sent {
    id: u64,
    length: usize,
    /// How many of its first tokens, and of its last, no edit has touched since.
    front: usize,
    back: usize,
}

impl Colours {
    pub(crate) fn new(text: &Text) -> Self {
        let mut colours = Colours::default();
        colours.replace(0..0, 0..text.0.item_count(), text);
        colours
    }

    /// `text` is as the change has left it.
    pub(crate) fn update(&mut self, Change { removed, inserted, .. }: &Change, text: &Text) {
        // The next token has only moved, but it says how far it is from the one before.
        let after = &self.counts[removed.end..];
        let next = after.iter().position(|&count| count > 0).map_or(0, |index| index + 1);
        self.replace(removed.start..removed.end + next, inserted.start..inserted.end + next, text);
    }

    /// Both ranges are of items.
    fn replace(&mut self, removed: Span, inserted: Span, text: &Text) {
        let before = self.counts[..removed.start].iter().rposition(|&count| count > 0);
        let before = before.and_then(|index| lines_of(text.0.item(index)?, text).pop());
        let mut last = before.map_or(Position::default(), |line| line.start);
        let (mut encoded, mut counts) = (Vec::new(), Vec::new());
        for lines in text.0.items_by_index(inserted).map(|item| lines_of(item, text)) {
            counts.push(lines.len() as u32);
            for Line { start, length, colour } in lines {
                let column =
                    start.character - if start.line == last.line { last.character } else { 0 };
                encoded.push([start.line - last.line, column, length, colour, 0]);
                last = start;
            }
        }
        let total = |counts: &[u32]| counts.iter().sum::<u32>() as usize;
        let start = total(&self.counts[..removed.start]);
        let end = start + total(&self.counts[removed.clone()]);
        self.sent.front = self.sent.front.min(start);
        self.sent.back = self.sent.back.min(self.encoded.len() - end);
        self.encoded.splice(start..end, encoded);
        self.counts.splice(removed, counts);
    }

    /// All the tokens, or how they differ from the answer with the id `previous`.
    pub(crate) fn answer(&mut self, previous: Option<&str>) -> Value {
        let (id, length) = (self.sent.id + 1, self.encoded.len());
        let sent =
            std::mem::replace(&mut self.sent, Sent { id, length, front: length, back: length });
        if previous != Some(&sent.id.to_string()) {
            return json!({ "resultId": id.to_string(), "data": self.encoded.as_flattened() });
        }
        let back = sent.back.min(sent.length.min(length) - sent.front);
        let data = self.encoded[sent.front..length - back].as_flattened();
        let gone = sent.length - sent.front - back;
        let edit = json!({ "start": 5 * sent.front, "deleteCount": 5 * gone, "data": data });
        json!({ "resultId": id.to_string(), "edits": [edit] })
    }
}

/// The part of an item that is on one line, since a semantic token may not run over a line's end.
struct Line {
    start: Position,
    length: u32,
    colour: u32,
}

fn lines_of((token, span): (Result<Token, Error>, Span), text: &Text) -> Vec<Line> {
    let Some(colour) = token.ok().and_then(colour) else { return Vec::new() };
    let (mut offset, mut lines) = (span.start, Vec::new());
    for line in text.0.slice(span).unwrap_or_default().split(['\r', '\n']) {
        if !line.is_empty() {
            let length = line.encode_utf16().count() as u32;
            lines.push(Line { start: text.position(offset), length, colour });
        }
        offset += line.len() + 1;
    }
    lines
}
