//! What a script can drive: the three inputs that take bytes, and a plain model.

use std::fmt::Debug;
use std::io::{self, Read};

use lexgen::__private::Build;
use lexgen::{Checkpoint, Chunks, Error, ErrorKind, Grammar, Lend, Location, Reader, Span, Tokens};

use super::calls::{Driven, Jump, Take, Value};
use super::lexer::{Action, Expected, Place};

/// What a script must know of a token type.
pub(crate) trait Scripted: Grammar<Extras: Clone + Debug, Mode: PartialEq> {
    fn show(&self) -> String;

    /// Tokens for `set_last_token`.
    fn samples() -> Vec<Self> {
        Vec::new()
    }

    /// Flips what a `when` reads.
    fn flip(_: &mut Self::Extras) {}
}

/// The oracle names its rules by their indices.
impl Scripted for lexgen::dynamic::Token {
    fn show(&self) -> String {
        format!("R{}", self.rule())
    }
}

/// A lexer, with what it takes to feed it and to make another.
pub(crate) struct Subject<'a, L, M> {
    lexer: L,
    make: &'a dyn Fn() -> L,
    modes: &'a [M],
    /// Goes to another enum and back, or lexes with one.
    visit: Option<fn(L, Jump) -> L>,
    /// For chunks, what has not been fed.
    rest: Trickle<'a>,
    /// The last item, if it is an error.
    error: Option<Error>,
}

impl<'a, L, M> Subject<'a, L, M> {
    pub(crate) fn new(make: &'a dyn Fn() -> L, modes: &'a [M]) -> Self {
        Subject { lexer: make(), make, modes, visit: None, rest: Trickle::new(&[], 0), error: None }
    }

    pub(crate) fn visiting(self, visit: fn(L, Jump) -> L) -> Self {
        Subject { visit: Some(visit), ..self }
    }

    pub(crate) fn fed(self, text: &'a [u8], size: usize) -> Self {
        Subject { rest: Trickle::new(text, size), ..self }
    }
}

/// The oracle does not tell an `UnfinishedToken` from an `UnexpectedCharacter`.
fn value(item: &Result<impl Scripted, Error>) -> Value {
    item.as_ref().map(Scripted::show).map_err(|error| match error.kind() {
        ErrorKind::UnfinishedToken => Some(ErrorKind::UnexpectedCharacter),
        kind => Some(kind),
    })
}

fn own_value(item: Result<impl Scripted, ()>) -> Value {
    item.map(|token| token.show()).or(Err(None))
}

fn keep(item: Option<Result<impl Scripted, Error>>, error: &mut Option<Error>) -> Option<Value> {
    let value = item.as_ref().map(value);
    *error = item.and_then(Result::err);
    value
}

macro_rules! shared_methods {
    () => {
        type Saved = Checkpoint<T::Owned, T::Extras>;

        fn act(&mut self, action: Action) -> bool {
            match action {
                Action::Stay => {}
                Action::Push(mode) => return self.lexer.push_mode(self.modes[mode]).is_ok(),
                Action::Pop => return self.lexer.pop_mode().is_ok(),
                Action::Switch(mode) => self.lexer.switch_mode(self.modes[mode]),
            }
            true
        }

        fn set_last(&mut self, sample: usize) {
            let samples = T::samples();
            self.lexer.set_last_token(samples.get(sample % (samples.len() + 1)));
        }

        fn skip_through(&mut self, byte: u8) {
            self.lexer.skip_through(byte);
        }

        fn flip(&mut self) {
            T::flip(&mut self.lexer.extras);
        }

        fn save(&self) -> Self::Saved {
            self.lexer.checkpoint()
        }

        fn span(&self) -> Span {
            self.lexer.span()
        }

        fn offset(&self) -> usize {
            self.save().offset()
        }

        fn modes(&self) -> (usize, usize) {
            let mode = self.modes.iter().position(|&mode| mode == self.lexer.mode());
            (mode.unwrap(), self.lexer.mode_depth())
        }

        fn locations(&self) -> Option<[[Location; 2]; 2]> {
            let lexer = &self.lexer;
            let start = [lexer.location(), lexer.utf16_location()];
            Some([start, [lexer.end_location(), lexer.utf16_end_location()]])
        }

        fn details(&self) -> Option<String> {
            let error = match &self.error {
                // A resumed lexer has no last item for the parser's push to point at.
                Some(error) if error.kind() == ErrorKind::UnclosedMode => error.message().into(),
                error => format!("{error:?}"),
            };
            let text = self.lexer.slice_bytes();
            let start = text[..text.len().min(40)].escape_ascii();
            Some(format!("{error} {start} {:?}", self.lexer.extras))
        }

        fn work(&self) -> u64 {
            self.lexer.__all_steps()
        }
    };
}

impl<'s, T> Driven for Subject<'_, Tokens<'s, T, [u8]>, T::Mode>
where
    T: Scripted + Build<'s, OwnError = ()>,
{
    shared_methods!();

    fn next(&mut self, take: Take) -> Option<Value> {
        let own = match take {
            Take::Plain => return keep(self.lexer.next(), &mut self.error),
            Take::Otherwise => self.lexer.next_own(),
            Take::Adapted => {
                let on_a_clone = self.lexer.clone().with_own_errors().next();
                let item = self.lexer.next_own();
                let show = |item: &Result<T, ()>| item.as_ref().map(T::show).ok();
                let expected = item.as_ref().map(|item| (show(item), self.lexer.span()));
                assert_eq!(on_a_clone.map(|(item, span)| (show(&item), span)), expected);
                item
            }
        };
        own.map(own_value)
    }

    fn peek(&mut self) -> Option<(Value, Span)> {
        Some((value(self.lexer.peek()?), self.lexer.peek_span()))
    }

    fn jump(mut self, jump: Jump) -> Self {
        match jump {
            Jump::To(offset) if offset % 2 == 0 => self.lexer.seek(offset),
            Jump::To(offset) => self.lexer = self.lexer.starting_at(offset),
            Jump::Bump(bytes) => self.lexer.bump(bytes),
            Jump::Morph | Jump::Nested(_) => {
                self.lexer = self.visit.expect("a script that jumps has a visit")(self.lexer, jump);
            }
        }
        self
    }

    fn restore(self, saved: Self::Saved, is_fresh: bool) -> Self {
        let lexer = if is_fresh { (self.make)() } else { self.lexer };
        Subject { lexer: lexer.resume(saved), ..self }
    }

    fn fork(&self) -> Option<Self> {
        Some(Subject { lexer: self.lexer.clone(), error: None, ..*self })
    }
}

impl<T> Driven for Subject<'_, Reader<T, Trickle<'_>>, T::Mode>
where
    T: Scripted<OwnError = ()> + for<'t> Lend<Token<'t>: Scripted + Build<'t, T::Extras>>,
{
    shared_methods!();

    fn flush(&mut self) {
        self.lexer.flush();
    }

    fn next(&mut self, take: Take) -> Option<Value> {
        match take {
            Take::Plain => return keep(self.lexer.next_token(), &mut self.error),
            Take::Adapted => return self.lexer.next_own().map(own_value),
            Take::Otherwise => {}
        }
        let (item, span, location) = self.lexer.next_located()?;
        let value = keep(Some(item), &mut self.error);
        assert_eq!((span, location), (self.lexer.span(), self.lexer.location()));
        value
    }

    fn peek(&mut self) -> Option<(Value, Span)> {
        Some((value(self.lexer.peek()?), self.lexer.peek_span()))
    }

    fn restore(self, saved: Self::Saved, is_fresh: bool) -> Self {
        let mut lexer = if is_fresh { (self.make)() } else { self.lexer };
        lexer.get_mut().at = saved.offset();
        Subject { lexer: lexer.resume(saved), ..self }
    }
}

impl<T: Grammar> Subject<'_, Chunks<T>, T::Mode> {
    fn feed(&mut self) {
        match self.rest.piece(usize::MAX) {
            [] => self.lexer.finish(),
            piece => self.lexer.feed(piece),
        }
    }

    /// Feeds the lexer until it has an answer, or is done.
    fn ask<A>(&mut self, mut ask: impl FnMut(&mut Self) -> Option<A>) -> Option<A> {
        loop {
            match ask(self) {
                None if !self.lexer.is_done() => self.feed(),
                answer => return answer,
            }
        }
    }
}

impl<T> Driven for Subject<'_, Chunks<T>, T::Mode>
where
    T: Scripted<OwnError = ()> + for<'t> Lend<Token<'t>: Scripted + Build<'t, T::Extras>>,
{
    shared_methods!();

    fn flush(&mut self) {
        self.lexer.flush();
    }

    fn poll(&mut self) -> Option<Value> {
        self.lexer.next_own().map(own_value)
    }

    fn nibble(&mut self) {
        self.feed();
        self.lexer.peek();
    }

    fn next(&mut self, take: Take) -> Option<Value> {
        let value = match take {
            Take::Plain => self.ask(|it| keep(it.lexer.next_token(), &mut it.error)),
            Take::Otherwise => self.ask(|it| {
                let (item, span, location) = it.lexer.next_located()?;
                let value = keep(Some(item), &mut it.error);
                assert_eq!((span, location), (it.lexer.span(), it.lexer.location()));
                value
            }),
            Take::Adapted => {
                while self.lexer.needs_input() {
                    self.feed();
                }
                keep(self.lexer.next_token(), &mut self.error)
            }
        }?;
        let (remainder, fed) = (self.lexer.remainder(), &self.rest.text[..self.rest.at]);
        assert!(remainder.len() >= fed.len() - self.offset() && fed.ends_with(remainder));
        Some(value)
    }

    fn peek(&mut self) -> Option<(Value, Span)> {
        self.ask(|it| Some((value(it.lexer.peek()?), it.lexer.peek_span())))
    }

    fn restore(mut self, saved: Self::Saved, is_fresh: bool) -> Self {
        let lexer = if is_fresh { (self.make)() } else { self.lexer };
        self.rest.at = saved.offset();
        Subject { lexer: lexer.resume(saved), ..self }
    }
}

/// A text that is given so many bytes at a time.
#[derive(Clone, Copy)]
pub(crate) struct Trickle<'a> {
    text: &'a [u8],
    at: usize,
    size: usize,
}

impl<'a> Trickle<'a> {
    pub(crate) fn new(text: &'a [u8], size: usize) -> Self {
        Trickle { text, at: 0, size }
    }

    fn piece(&mut self, most: usize) -> &'a [u8] {
        let start = self.at;
        self.at = self.text.len().min(start + self.size.min(most));
        &self.text[start..self.at]
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.piece(buffer.len()).read(buffer)
    }
}

/// A lexer that only steps and is copied.
pub(crate) trait Plain: Clone {
    fn next(&mut self) -> Option<Expected>;
    fn skip_through(&mut self, byte: u8);
    fn place(&self) -> &Place;
    fn place_mut(&mut self) -> &mut Place;
}

/// A plain lexer, and the span of its last item.
#[derive(Clone)]
pub(crate) struct Stepped<P>(P, Span);

impl<P> Stepped<P> {
    pub(crate) fn new(plain: P) -> Self {
        Stepped(plain, 0..0)
    }
}

impl<P: Plain> Driven for Stepped<P> {
    type Saved = Self;

    fn next(&mut self, _: Take) -> Option<Value> {
        let (value, span) = if self.0.place().is_over { None } else { self.0.next() }?;
        self.1 = span;
        Some(value.map_err(Some))
    }

    fn peek(&mut self) -> Option<(Value, Span)> {
        let mut copy = self.clone();
        Some((copy.next(Take::Plain)?, copy.1))
    }

    fn act(&mut self, action: Action) -> bool {
        self.0.place_mut().act(action)
    }

    fn skip_through(&mut self, byte: u8) {
        self.0.skip_through(byte);
    }

    /// The enums that have a model have no samples.
    fn set_last(&mut self, _: usize) {
        self.0.place_mut().last = None;
    }

    fn save(&self) -> Self {
        self.clone()
    }

    fn restore(self, saved: Self, _: bool) -> Self {
        saved
    }

    fn span(&self) -> Span {
        self.1.clone()
    }

    fn offset(&self) -> usize {
        self.0.place().at
    }

    fn modes(&self) -> (usize, usize) {
        (self.0.place().mode, self.0.place().pushed.len())
    }
}
