//! Drives a lexer by a random order of calls, beside a plain model that only steps and is copied.

use std::fmt::Debug;
use std::io::{self, Read};

use lexgen::__private::Build;
use lexgen::{Checkpoint, Chunks, Error, ErrorKind, Grammar, Lend, Location, Reader, Span, Tokens};

pub(crate) use super::dice::Random;
use super::lexer::{Action, Expected, Place};

pub(crate) trait Plain: Clone {
    fn next(&mut self) -> Option<Expected>;
    fn place(&mut self) -> &mut Place;
}

type Value = Option<Result<String, ErrorKind>>;
type Show<'a, T> = &'a dyn Fn(&T) -> String;

fn value<T>(item: Option<&Result<T, Error>>, show: Show<T>) -> Value {
    item.map(|item| match item {
        Ok(token) => Ok(show(token)),
        Err(error) if error.kind() == ErrorKind::UnfinishedToken => {
            Err(ErrorKind::UnexpectedCharacter)
        }
        Err(error) => Err(error.kind()),
    })
}

/// An input of tokens that borrow nothing.
pub(crate) trait Driven<T: Grammar<Extras: Clone>>: Sized {
    fn take(&mut self, show: Show<T>) -> Value;
    /// By `next_own`, where the input has that.
    fn take_own(&mut self, show: Show<T>) -> Option<Result<String, ()>> {
        self.take(show).map(|item| item.map_err(drop))
    }

    fn look(&mut self, show: Show<T>) -> Value;
    fn fork(&self) -> Option<Self>;
    fn go_on_from(self, checkpoint: Checkpoint<T::Owned, T::Extras>) -> Self;
    fn save(&self) -> Checkpoint<T::Owned, T::Extras>;
    fn act(&mut self, action: Action, modes: &[T::Mode]) -> bool;
    fn modes(&self) -> (T::Mode, usize);
    fn extent(&self) -> Span;
    fn locations(&self) -> [Location; 2];
    fn work(&self) -> u64;
}

macro_rules! shared_methods {
    ($this:ident => $lexer:expr) => {
        fn save(&$this) -> Checkpoint<T::Owned, T::Extras> {
            $lexer.checkpoint()
        }

        fn act(&mut $this, action: Action, modes: &[T::Mode]) -> bool {
            match action {
                Action::Stay => {}
                Action::Push(mode) => return $lexer.push_mode(modes[mode]).is_ok(),
                Action::Pop => return $lexer.pop_mode().is_ok(),
                Action::Switch(mode) => $lexer.switch_mode(modes[mode]),
            }
            true
        }

        fn modes(&$this) -> (T::Mode, usize) {
            ($lexer.mode(), $lexer.mode_depth())
        }

        fn extent(&$this) -> Span {
            $lexer.span()
        }

        fn locations(&$this) -> [Location; 2] {
            [$lexer.location(), $lexer.end_location()]
        }

        fn work(&$this) -> u64 {
            $lexer.__all_steps()
        }
    };
}

impl<'s, T: Build<'s, Extras: Clone, OwnError = ()>> Driven<T> for Tokens<'s, T, [u8]> {
    fn take_own(&mut self, show: Show<T>) -> Option<Result<String, ()>> {
        self.next_own().map(|item| item.map(|token| show(&token)))
    }

    fn take(&mut self, show: Show<T>) -> Value {
        value(self.next().as_ref(), show)
    }

    fn look(&mut self, show: Show<T>) -> Value {
        value(self.peek(), show)
    }

    fn fork(&self) -> Option<Self> {
        Some(self.clone())
    }

    fn go_on_from(self, checkpoint: Checkpoint<T::Owned, T::Extras>) -> Self {
        self.resume(checkpoint)
    }

    shared_methods!(self => self);
}

/// A text that is given so many bytes at a time.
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

impl<T> Driven<T> for Reader<T, Trickle<'_>>
where
    T: for<'a> Lend<Token<'a> = T> + for<'a> Build<'a> + Grammar<Extras: Clone>,
{
    fn take(&mut self, show: Show<T>) -> Value {
        value(self.next_token().as_ref(), show)
    }

    fn look(&mut self, show: Show<T>) -> Value {
        value(self.peek(), show)
    }

    fn fork(&self) -> Option<Self> {
        None
    }

    fn go_on_from(mut self, checkpoint: Checkpoint<T::Owned, T::Extras>) -> Self {
        self.get_mut().at = checkpoint.offset();
        self.resume(checkpoint)
    }

    shared_methods!(self => self);
}

pub(crate) struct Fed<'a, T: Grammar> {
    lexer: Chunks<T>,
    rest: Trickle<'a>,
}

impl<'a, T> Fed<'a, T>
where
    T: for<'b> Lend<Token<'b> = T> + for<'b> Build<'b>,
{
    pub(crate) fn new(lexer: Chunks<T>, text: &'a [u8], size: usize) -> Self {
        Fed { lexer, rest: Trickle::new(text, size) }
    }

    fn ask(&mut self, mut ask: impl FnMut(&mut Chunks<T>) -> Value) -> Value {
        loop {
            if let Some(value) = ask(&mut self.lexer) {
                return Some(value);
            }
            match self.rest.piece(usize::MAX) {
                [] => break,
                piece => self.lexer.feed(piece),
            }
        }
        self.lexer.finish();
        ask(&mut self.lexer)
    }
}

impl<T> Driven<T> for Fed<'_, T>
where
    T: for<'a> Lend<Token<'a> = T> + for<'a> Build<'a> + Grammar<Extras: Clone>,
{
    fn take(&mut self, show: Show<T>) -> Value {
        self.ask(|lexer| value(lexer.next_token().as_ref(), show))
    }

    fn look(&mut self, show: Show<T>) -> Value {
        self.ask(|lexer| value(lexer.peek(), show))
    }

    fn fork(&self) -> Option<Self> {
        None
    }

    fn go_on_from(mut self, checkpoint: Checkpoint<T::Owned, T::Extras>) -> Self {
        self.rest.at = checkpoint.offset();
        Fed { lexer: self.lexer.resume(checkpoint), ..self }
    }

    shared_methods!(self => self.lexer);
}

pub(crate) struct Script<'a, T: Grammar> {
    pub(crate) text: &'a [u8],
    pub(crate) modes: &'a [T::Mode],
    pub(crate) show: Show<'a, T>,
    pub(crate) seed: u64,
    /// How much likelier a plain `next` is than usual.
    pub(crate) calm: usize,
}

impl<T: Grammar<Extras: Clone, Mode: Debug + PartialEq>> Script<'_, T> {
    pub(crate) fn run<D: Driven<T>>(&self, mut model: impl Plain, make: impl Fn() -> D) {
        let (mut lexer, mut random) = (make(), Random(self.seed));
        let (mut clone, mut checkpoint, mut span) = (None, None, None);
        let (lines, mut calls) = (Lines::of(self.text), Vec::new());
        while !model.place().is_over {
            let call = random.below(10 + 8 * self.calm);
            calls.push(call.min(10));
            let (at, last_calls) = (model.place().at, &calls[calls.len().saturating_sub(12)..]);
            let context = (std::any::type_name::<D>(), self.seed, at, last_calls);
            match call {
                0 | 1 => {
                    let expected = model.clone().next().map(|item| item.0);
                    assert_eq!(lexer.look(self.show), expected, "{context:?}");
                }
                2 => clone = lexer.fork().map(|lexer| (lexer, model.clone(), span.clone())),
                3 => match clone.take() {
                    Some(saved) => (lexer, model, span) = saved,
                    None => lexer = lexer.fork().unwrap_or(lexer),
                },
                4 => checkpoint = Some((lexer.save(), model.clone())),
                5 => {
                    if let Some((saved, then)) = checkpoint.take() {
                        let old = if random.below(2) == 0 { make() } else { lexer };
                        (lexer, model, span) = (old.go_on_from(saved), then, None);
                    }
                }
                6 => {
                    let mode = random.below(self.modes.len());
                    let action =
                        [Action::Push(mode), Action::Switch(mode), Action::Pop, Action::Pop];
                    let action = action[random.below(4)];
                    let is_done = lexer.act(action, self.modes);
                    assert_eq!(is_done, model.place().act(action), "{action:?}, {context:?}");
                }
                7 | 8 => {
                    if let Some(Span { start, end }) = span {
                        let expected = [lines.locate(start), lines.locate(end)];
                        let found = lexer.locations().map(|it| (it.line, it.column));
                        let is_plain = |at| lines.is_plain_at(at);
                        assert!(
                            !is_plain(start) || found[0] == expected[0],
                            "{found:?} {context:?}"
                        );
                        assert!(!is_plain(end) || found[1] == expected[1], "{found:?} {context:?}");
                    }
                }
                _ => {
                    let expected = model.next();
                    span = expected.as_ref().map(|item| item.1.clone());
                    let expected = expected.map(|item| item.0);
                    if call % 4 == 1 {
                        let expected = expected.map(|item| item.map_err(drop));
                        assert_eq!(lexer.take_own(self.show), expected, "{context:?}");
                    } else {
                        assert_eq!(lexer.take(self.show), expected, "{context:?}");
                    }
                }
            }
            if let Some(span) = &span {
                assert_eq!(&lexer.extent(), span, "{context:?}");
            }
            let place = model.place();
            if !place.is_over {
                let expected = (self.modes[place.mode], place.pushed.len());
                assert_eq!(lexer.modes(), expected, "{context:?}");
            }
        }
    }
}

/// The line and column of each offset.
struct Lines<'a> {
    text: &'a [u8],
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    fn of(text: &'a [u8]) -> Self {
        let ends_line = |at: &usize| {
            text[*at] == b'\n' || text[*at] == b'\r' && text.get(at + 1) != Some(&b'\n')
        };
        let starts = [0].into_iter().chain((0..text.len()).filter(ends_line).map(|at| at + 1));
        Lines { text, starts: starts.collect() }
    }

    /// Between `\r` and `\n`, the answer depends on the item.
    fn is_plain_at(&self, at: usize) -> bool {
        !(self.text[..at].ends_with(b"\r") && self.text[at..].starts_with(b"\n"))
    }

    fn locate(&self, at: usize) -> (usize, usize) {
        let line = self.starts.partition_point(|&start| start <= at);
        (line, String::from_utf8_lossy(&self.text[self.starts[line - 1]..at]).chars().count() + 1)
    }
}
