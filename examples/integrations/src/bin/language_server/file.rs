//! One open file, in the protocol's terms: lines and columns from 0, and columns in UTF-16.

use lexgen::{Columns, Document, EditError, Location};
use lsp_types::{Diagnostic, DiagnosticSeverity, Position, Range};
use serde_json::{Value, json};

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

pub(crate) struct File {
    document: Document<Token>,
    /// The tokens that the client was last sent, and how many times it has been sent any.
    sent: Vec<Encoded>,
    answers: u64,
}

impl File {
    pub(crate) fn new(text: &str) -> Self {
        File { document: Document::new(text), sent: Vec::new(), answers: 0 }
    }

    /// Without a range, the text replaces all.
    pub(crate) fn change(&mut self, range: Option<Range>, text: &str) -> Result<(), EditError> {
        let end = self.document.text_len();
        let offset = |Position { line, character }| {
            let location = Location { line: line as usize + 1, column: character as usize + 1 };
            self.document.offset(location, Columns::Utf16).unwrap_or(end)
        };
        let bytes = range.map_or(0..end, |range| offset(range.start)..offset(range.end));
        self.document.edit(bytes, text).map(drop)
    }

    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        let diagnostic = |error: lexgen::Error| Diagnostic {
            range: Range::new(
                position(error.utf16_location()),
                position(error.utf16_end_location()),
            ),
            severity: Some(DiagnosticSeverity::ERROR),
            message: error.message().into(),
            ..Diagnostic::default()
        };
        self.document.errors().map(diagnostic).collect()
    }

    /// All the tokens, or how they differ from the answer that the client says it has.
    pub(crate) fn tokens(&mut self, previous: Option<&str>) -> Value {
        let has_last = previous == Some(&self.answers.to_string());
        let new = self.encode();
        let old = std::mem::replace(&mut self.sent, new);
        self.answers += 1;
        let (id, new) = (self.answers.to_string(), &self.sent);
        if !has_last {
            return json!({ "resultId": id, "data": new.as_flattened() });
        }
        let front = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let rests = old[front..].iter().rev().zip(new[front..].iter().rev());
        let back = rests.take_while(|(old, new)| old == new).count();
        let (gone, data) = (old.len() - front - back, new[front..new.len() - back].as_flattened());
        json!({ "resultId": id, "edits": [{ "start": 5 * front, "deleteCount": 5 * gone, "data": data }] })
    }

    fn encode(&self) -> Vec<Encoded> {
        let (mut encoded, mut last) = (Vec::new(), Position::default());
        for (token, span) in self.document.items() {
            let Some(colour) = token.ok().and_then(colour) else { continue };
            let (text, mut offset) =
                (self.document.slice(span.clone()).unwrap_or_default(), span.start);
            // A semantic token may not run over a line's end.
            for line in text.split(['\r', '\n']) {
                let location = self.document.location(offset, Columns::Utf16);
                if let Some(at) = location.filter(|_| !line.is_empty()).map(position) {
                    let column =
                        at.character - if at.line == last.line { last.character } else { 0 };
                    encoded.push([
                        at.line - last.line,
                        column,
                        line.encode_utf16().count() as u32,
                        colour,
                        0,
                    ]);
                    last = at;
                }
                offset += line.len() + 1;
            }
        }
        encoded
    }
}

fn position(Location { line, column }: Location) -> Position {
    Position::new(line as u32 - 1, column as u32 - 1)
}
