//! One open file, in the protocol's terms: lines and columns from 0, and columns in UTF-16.

use lexgen::{Columns, Document, EditError, Location, Span};
use lsp_types::{Diagnostic, DiagnosticSeverity, Position, Range, TextDocumentContentChangeEvent};
use serde_json::Value;

use crate::colours::Colours;
use crate::token::Token;

pub(crate) struct File {
    text: Text,
    colours: Colours,
}

impl File {
    pub(crate) fn new(text: &str) -> Self {
        let text = Text(Document::new(text));
        File { colours: Colours::new(&text), text }
    }

    /// Makes all the changes, or else none.
    pub(crate) fn change(
        &mut self,
        changes: &[TextDocumentContentChangeEvent],
    ) -> Result<(), EditError> {
        // A clone of a document takes constant time.
        let (mut text, mut edited) = (self.text.clone(), Vec::new());
        for change in changes {
            // An edit that ends inside a surrogate pair makes two lone halves of it.
            for edge in change.range.iter().flat_map(|range| [range.start, range.end]) {
                if let Some(pair) = text.pair_around(edge) {
                    edited.push((text.0.edit(pair, "\u{FFFD}\u{FFFD}")?, text.clone()));
                }
            }
            let whole = 0..text.0.text_len();
            let bytes = change.range.map_or(whole, |it| text.offset(it.start)..text.offset(it.end));
            edited.push((text.0.edit(bytes, &change.text)?, text.clone()));
        }
        edited.iter().for_each(|(change, text)| self.colours.update(change, text));
        self.text = text;
        Ok(())
    }

    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        let diagnostic = |error: lexgen::Error| Diagnostic {
            range: Range::new(
                self.text.position(error.span().start),
                self.text.position(error.span().end),
            ),
            severity: Some(DiagnosticSeverity::ERROR),
            message: error.message().into(),
            ..Diagnostic::default()
        };
        self.text.0.errors().map(diagnostic).collect()
    }

    /// All the tokens, or how they differ from the answer that the client says it has.
    pub(crate) fn tokens(&mut self, previous: Option<&str>) -> Value {
        self.colours.answer(previous)
    }
}

#[derive(Clone)]
pub(crate) struct Text(pub(crate) Document<Token>);

impl Text {
    /// A document gives a leading U+FEFF no column, but the protocol gives it one.
    fn hidden_columns(&self, line: u32) -> u32 {
        u32::from(line == 0 && self.0.slice(0..3).is_some_and(|start| start == "\u{FEFF}"))
    }

    fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(column) = character.checked_sub(self.hidden_columns(line)) else { return 0 };
        let location = Location { line: line as usize + 1, column: column as usize + 1 };
        self.0.offset(location, Columns::Utf16).unwrap_or(self.0.text_len())
    }

    /// The bytes of the character whose two UTF-16 units lie on either side of a position.
    fn pair_around(&self, position: Position) -> Option<Span> {
        let before = Position { character: position.character.checked_sub(1)?, ..position };
        let after = Position { character: position.character.checked_add(1)?, ..position };
        let [before, here, after] = [before, position, after].map(|it| self.offset(it));
        (before == here && after == here + 4).then_some(here..after)
    }

    /// For an offset at which an item begins or ends.
    pub(crate) fn position(&self, offset: usize) -> Position {
        match self.0.location(offset, Columns::Utf16).filter(|_| offset > 0) {
            Some(Location { line, column }) => {
                let line = line as u32 - 1;
                Position::new(line, column as u32 - 1 + self.hidden_columns(line))
            }
            None => Position::default(),
        }
    }
}
