//! Runs one case on both engines and all four inputs, and checks that they agree.

#![allow(dead_code, unused_macros, reason = "each test file uses its own part of this")]

use std::fmt::Debug;
use std::io::{self, Read};

use lexgen::dynamic::{Builder, Rules, Token};
use lexgen::{Chunks, Error, ErrorKind, Lend, Lexer, Location, Reader, Slice, Span};

/// All that a lexer tells of one item.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    /// A token as `Debug` shows it.
    pub(crate) value: Result<String, Error>,
    pub(crate) span: Span,
    pub(crate) location: Location,
    pub(crate) utf16_column: usize,
    pub(crate) slice: Vec<u8>,
}

impl Item {
    pub(crate) fn error(&self) -> &Error {
        self.value.as_ref().expect_err("an error")
    }

    pub(crate) fn kind(&self) -> Option<ErrorKind> {
        self.value.as_ref().err().map(Error::kind)
    }
}

/// The items in a line, such as `Int(1)@0..1 !UnexpectedCharacter@1..2`.
pub(crate) fn show(items: &[Item]) -> String {
    let show = |item: &Item| match &item.value {
        Ok(token) => format!("{token}@{:?}", item.span),
        Err(error) => format!("!{:?}@{:?}", error.kind(), item.span),
    };
    items.iter().map(show).collect::<Vec<_>>().join(" ")
}

/// Moves a lexer's items into `$items`, until it gives `None`.
macro_rules! drain {
    ($lexer:ident.$next:ident(), $items:ident, $show:expr) => {
        while let Some(value) = $lexer.$next().map(|item| item.map($show)) {
            $items.push(Item {
                value,
                span: $lexer.span(),
                location: $lexer.location(),
                utf16_column: $lexer.utf16_location().column,
                slice: AsRef::<[u8]>::as_ref($lexer.slice()).to_vec(),
            });
        }
    };
}

/// Gives one chunk for each read.
pub(crate) struct Pieces<'a>(std::collections::VecDeque<&'a [u8]>);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.0.front().is_some_and(|piece| piece.is_empty()) {
            self.0.pop_front();
        }
        self.0.front_mut().map_or(Ok(0), |piece| piece.read(buffer))
    }
}

pub(crate) fn pieces<'a>(chunks: &[&'a [u8]]) -> Pieces<'a> {
    Pieces(chunks.iter().copied().collect())
}

/// A lexer, derived or built, behind one interface.
pub(crate) trait Subject {
    fn text(&self, text: &str) -> Vec<Item>;
    fn bytes(&self, bytes: &[u8]) -> Vec<Item>;
    fn read(&self, chunks: &[&[u8]]) -> Vec<Item>;
    fn fed(&self, chunks: &[&[u8]]) -> Vec<Item>;
}

macro_rules! subject_methods {
    ($this:ident, $show:expr, [$($lex:tt)*], [$($stream:tt)*]) => {
        fn text(&$this, text: &str) -> Vec<Item> {
            let (mut lexer, mut items) = ($($lex)*lex(text), Vec::new());
            drain!(lexer.next(), items, $show);
            assert!(lexer.next().is_none());
            items
        }

        fn bytes(&$this, bytes: &[u8]) -> Vec<Item> {
            let (mut lexer, mut items) = ($($lex)*lex_bytes(bytes), Vec::new());
            drain!(lexer.next(), items, $show);
            items
        }

        fn read(&$this, chunks: &[&[u8]]) -> Vec<Item> {
            let (mut lexer, mut items) = ($($stream)*lex_reader(pieces(chunks)), Vec::new());
            drain!(lexer.next_token(), items, $show);
            assert!(lexer.is_done() && lexer.next_token().is_none());
            items
        }

        fn fed(&$this, chunks: &[&[u8]]) -> Vec<Item> {
            let (mut lexer, mut items) = ($($stream)*lex_chunks(), Vec::new());
            for chunk in chunks {
                lexer.feed(chunk);
                drain!(lexer.next_token(), items, $show);
            }
            lexer.finish();
            drain!(lexer.next_token(), items, $show);
            assert!(lexer.is_done());
            items
        }
    };
}

pub(crate) struct Derived<T>(pub(crate) std::marker::PhantomData<T>);

impl<T: Lend + Lexer<'static, Extras: Default>> Subject for Derived<T>
where
    for<'a> T::Token<'a>: Lexer<'a> + Debug,
{
    subject_methods!(self, |token| format!("{token:?}"), [T::Token::], [T::]);
}

/// Shows a built lexer's token as its rule's name, with the span of each of `groups`.
pub(crate) struct Built<S: ?Sized = str> {
    pub(crate) rules: Rules<S>,
    pub(crate) groups: Vec<String>,
}

impl<S: Slice + ?Sized> Built<S> {
    fn show(&self, token: &Token<S>) -> String {
        let group =
            |name: &String| token.group_span(name).map_or(" -".into(), |span| format!(" {span:?}"));
        self.rules.name(token).to_string() + &self.groups.iter().map(group).collect::<String>()
    }
}

impl<S: Slice + ?Sized> Subject for Built<S> {
    subject_methods!(self, |token| self.show(&token), [self.rules.], [self.rules.]);
}

/// The rules on the full table, on one that is too small, and on the simulation alone.
pub(crate) fn engines(builder: &Builder) -> [Built; 3] {
    [8192, 3, 0].map(|budget| {
        let rules =
            builder.clone().table_budget(budget).build().unwrap_or_else(|error| panic!("{error}"));
        Built { rules, groups: Vec::new() }
    })
}

/// The items of `input`, which each subject must give from each input, cut in each of these ways.
#[track_caller]
pub(crate) fn agree_on(subjects: &[&dyn Subject], input: &[u8], cuts: &[Vec<&[u8]>]) -> Vec<Item> {
    let expected = subjects[0].bytes(input);
    for (engine, subject) in subjects.iter().enumerate() {
        let same = |items: Vec<Item>, how: &dyn Debug| {
            let at =
                (0..).find(|&at| items.get(at) != expected.get(at) || at >= items.len()).unwrap();
            assert_eq!(items.get(at), expected.get(at), "item {at} on engine {engine}, {how:?}");
        };
        same(subject.bytes(input), &"from bytes");
        if let Ok(text) = std::str::from_utf8(input) {
            same(subject.text(text), &"from text");
        }
        for chunks in cuts {
            let lengths: Vec<_> = chunks.iter().take(9).map(|chunk| chunk.len()).collect();
            same(subject.read(chunks), &("read", &lengths));
            same(subject.fed(chunks), &("fed", &lengths));
        }
    }
    expected
}

/// The same, cut at every position, and into single bytes. A long input is cut less often.
#[track_caller]
pub(crate) fn agree(subjects: &[&dyn Subject], input: &[u8]) -> Vec<Item> {
    let halves = (0..=input.len())
        .step_by(input.len() * input.len() / 40_000 + 1)
        .map(|at| input.split_at(at));
    let mut cuts: Vec<_> = halves.map(|(first, second)| vec![first, second]).collect();
    cuts.extend(
        [1, 700]
            .into_iter()
            .filter(|size| input.len() / size < 5000)
            .map(|size| input.chunks(size).collect()),
    );
    agree_on(subjects, input, &cuts)
}

pub(crate) fn all<S: Subject>(subjects: &[S]) -> Vec<&dyn Subject> {
    subjects.iter().map(|subject| subject as &dyn Subject).collect()
}

/// Defines `table::$name` and `nfa::$name`, and `items` and `lex`, which run a case on both.
/// The items after the enum are repeated beside each.
macro_rules! lexer {
    ($(#[$($attribute:tt)*])* enum $name:ident $(<$life:lifetime>)? { $($body:tt)* } $($beside:item)*) => {
        lexer!(@engine table "table" $(#[$($attribute)*])* enum $name $(<$life>)? { $($body)* } $($beside)*);
        lexer!(@engine nfa "nfa" $(#[$($attribute)*])* enum $name $(<$life>)? { $($body)* } $($beside)*);

        #[track_caller]
        fn items(input: impl AsRef<[u8]>) -> Vec<$crate::common::Item> {
            use std::marker::PhantomData;
            use $crate::common::{Derived, agree};
            agree(&[&Derived::<table::$name>(PhantomData), &Derived::<nfa::$name>(PhantomData)], input.as_ref())
        }

        #[allow(dead_code)]
        #[track_caller]
        fn lex(input: impl AsRef<[u8]>) -> String {
            $crate::common::show(&items(input))
        }
    };
    (@engine $module:ident $engine:literal $(#[$($attribute:tt)*])* enum $name:ident $(<$life:lifetime>)? { $($body:tt)* } $($beside:item)*) => {
        #[allow(dead_code, reason = "fields are read through `Debug`")]
        mod $module {
            #[allow(unused_imports)]
            use super::*;

            #[derive(lexgen::Lexer, Debug, PartialEq)]
            #[lexer(engine = $engine)]
            $(#[$($attribute)*])*
            pub(super) enum $name $(<$life>)? { $($body)* }

            $($beside)*
        }
    };
}

/// Runs a block once for each engine, with `$name` as its token type.
macro_rules! on_both {
    ($name:ident => $body:block) => {{
        {
            use table::$name;
            $body
        }
        {
            use nfa::$name;
            $body
        }
    }};
}

/// What a stream gives before it asks for more.
pub(crate) fn ready<T: for<'a> Lend<Token<'a>: Debug>>(
    lexer: &mut Chunks<T>,
    chunk: impl AsRef<[u8]>,
) -> String {
    let mut items = Vec::new();
    lexer.feed(chunk.as_ref());
    drain!(lexer.next_token(), items, |token| format!("{token:?}"));
    show(&items)
}

pub(crate) fn read_all<T: for<'a> Lend<Token<'a>: Debug>>(
    mut lexer: Reader<T, impl Read>,
) -> Vec<Item> {
    let mut items = Vec::new();
    drain!(lexer.next_token(), items, |token| format!("{token:?}"));
    items
}

/// So many cases of a seeded test, times `LEXGEN_CASES`.
pub(crate) fn cases(usual: u32) -> u32 {
    let factor: f64 = std::env::var("LEXGEN_CASES").map_or(1.0, |it| it.parse().unwrap());
    (f64::from(usual) * factor).ceil() as u32
}
