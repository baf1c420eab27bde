//! What is wrong with the rules, and where.

use std::ops::Range;

use serde_json::{Value, json};

pub(crate) struct Mistake {
    /// In bytes.
    pub(crate) span: Range<usize>,
    pub(crate) words: String,
}

impl Mistake {
    pub(crate) fn new(span: Range<usize>, words: impl ToString) -> Self {
        Mistake { span, words: words.to_string() }
    }

    /// With offsets in UTF-16, as the page counts.
    pub(crate) fn to_json(&self, source: &str) -> Value {
        let before = |offset| source.get(..offset).unwrap_or(source);
        let [start, end] =
            [self.span.start, self.span.end].map(|it| before(it).encode_utf16().count());
        let line = before(self.span.start).matches('\n').count() + 1;
        json!({ "start": start, "end": end, "line": line, "words": self.words })
    }
}
