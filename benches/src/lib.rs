//! The lexers and the texts that the benchmarks share.

#![allow(missing_docs, reason = "the token types are generated, and nothing here is published")]

pub mod dice;
pub mod grammars;
pub mod parsers;
pub mod texts;

use lexgen::Span;

/// What the benchmarks do with each token: read its kind and its span.
pub struct Sink {
    pub sum: Sum,
    /// Only where the tokens are compared, before anything is timed.
    pub listing: Option<Listing>,
}

/// The cheapest use that the compiler cannot leave out.
#[derive(Debug, PartialEq)]
pub struct Sum(pub usize);

/// An error has no kind.
pub type Listing = Vec<(Option<u8>, Span)>;

impl Sink {
    pub fn new(lists: bool) -> Self {
        Sink { sum: Sum(0), listing: lists.then(Vec::new) }
    }

    #[inline(always)]
    pub fn token(&mut self, kind: Option<u8>, span: Span) {
        let value = usize::from(kind.unwrap_or(u8::MAX)) + span.start + span.end;
        self.sum.0 = self.sum.0.wrapping_add(value);
        if let Some(listing) = &mut self.listing {
            listing.push((kind, span));
        }
    }
}

/// One way to lex a text. Both functions are made of the same code.
#[derive(Clone, Copy)]
pub struct Runner {
    pub sum: fn(&str) -> Sum,
    pub list: fn(&str) -> Listing,
}

/// Makes a [`Runner`] of a block that feeds `$text`'s tokens to `$sink`.
#[macro_export]
macro_rules! runner {
    (|$text:ident, $sink:ident| $body:block) => {{
        #[inline(never)]
        fn run($text: &str, lists: bool) -> $crate::Sink {
            let mut $sink = $crate::Sink::new(lists);
            // The body stands twice so that `next` has two callers. A sole one gets it inlined, as
            // no parser does.
            if lists {
                $body
            } else {
                std::hint::black_box(());
                $body
            }
            $sink
        }
        $crate::Runner {
            sum: |text| run(text, false).sum,
            list: |text| run(text, true).listing.unwrap_or_default(),
        }
    }};
}

/// The [`Runner`] of the ordinary iterator, for lexgen and logos alike.
#[macro_export]
macro_rules! iterate {
    ($lex:expr) => {
        $crate::runner!(|text, sink| {
            let mut lexer = $lex(text);
            while let Some(item) = lexer.next() {
                sink.token(item.ok().map(|token| token as u8), lexer.span());
            }
        })
    };
}
