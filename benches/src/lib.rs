//! The lexers and the texts that the benchmarks share.

#![allow(missing_docs, reason = "the token types are generated, and nothing here is published")]

pub mod dice;
pub mod grammars;
pub mod parsers;
pub mod texts;

use lexgen::Span;

/// What the benchmarks do with each token: read its kind and its span.
pub trait Sink: Default {
    fn token(&mut self, kind: Option<u8>, span: Span);
}

/// The cheapest use that the compiler cannot leave out.
#[derive(Debug, Default, PartialEq)]
pub struct Sum(pub usize);

impl Sink for Sum {
    #[inline(always)]
    fn token(&mut self, kind: Option<u8>, span: Span) {
        self.0 = self.0.wrapping_add(usize::from(kind.unwrap_or(u8::MAX)) + span.start + span.end);
    }
}

/// Every token, to compare before anything is timed. An error has no kind.
pub type Listing = Vec<(Option<u8>, Span)>;

impl Sink for Listing {
    fn token(&mut self, kind: Option<u8>, span: Span) {
        self.push((kind, span));
    }
}

/// One way to lex a text, compiled once for each sink.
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
        fn run<S: $crate::Sink>($text: &str) -> S {
            let mut $sink = S::default();
            $body
            $sink
        }
        $crate::Runner { sum: run, list: run }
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
