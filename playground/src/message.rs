//! What the page says of the rules, and where.

use std::ops::Range;

use lexgen_core::visible::Visible;
use serde_json::{Value, json};

#[derive(Debug)]
pub(crate) struct Message {
    /// If not, it is a note: the rules work, though perhaps not as they were meant to.
    pub(crate) is_error: bool,
    /// In bytes.
    pub(crate) span: Range<usize>,
    pub(crate) words: String,
    pub(crate) offers: Vec<Offer>,
}

/// What may have been meant: this text, in place of that of the span.
#[derive(Debug)]
pub(crate) struct Offer {
    pub(crate) span: Range<usize>,
    pub(crate) text: String,
    /// Short texts that the rule would then match.
    pub(crate) samples: Vec<String>,
}

impl Message {
    pub(crate) fn error(span: Range<usize>, words: impl ToString) -> Self {
        Message { is_error: true, span, words: words.to_string(), offers: Vec::new() }
    }

    pub(crate) fn note(span: Range<usize>, words: impl ToString) -> Self {
        Message { is_error: false, ..Message::error(span, words) }
    }

    pub(crate) fn offering(self, span: Range<usize>, text: String) -> Self {
        self.offering_all([Offer { span, text, samples: Vec::new() }])
    }

    /// Two readings may come to the same text, which is then offered once.
    pub(crate) fn offering_all(mut self, offers: impl IntoIterator<Item = Offer>) -> Self {
        for offer in offers {
            if self.offers.iter().all(|known| known.text != offer.text) {
                self.offers.push(offer);
            }
        }
        self
    }

    /// With offsets in UTF-16, as the page counts.
    pub(crate) fn to_json(&self, source: &str) -> Value {
        let units = |offset| source.get(..offset).unwrap_or(source).encode_utf16().count();
        let offer = |Offer { span, text, samples }: &Offer| {
            let samples =
                Vec::from_iter(samples.iter().map(|it| Visible(it.as_bytes()).to_string()));
            json!({ "start": units(span.start), "end": units(span.end), "text": text, "samples": samples })
        };
        json!({
            "isError": self.is_error,
            "start": units(self.span.start),
            "end": units(self.span.end),
            "line": line_of(source, self.span.start),
            "words": self.words,
            "offers": Vec::from_iter(self.offers.iter().map(offer)),
        })
    }
}

/// Counted from 1.
pub(crate) fn line_of(source: &str, offset: usize) -> usize {
    source.get(..offset).unwrap_or(source).matches('\n').count() + 1
}
