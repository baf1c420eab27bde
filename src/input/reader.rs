//! Input that the lexer pulls from an `io::Read`.

use core::fmt;
use core::marker::PhantomData;
use std::io::{self, Read};

use lexgen_core::program::Action;
use lexgen_core::raw::lend_or_keep;

use super::stream::{Item, Stream};
use crate::cause::Cause;
use crate::lexer::{Build, Grammar, Lend, Mode};
use crate::{Error, ErrorKind};

/// Reads start small, for small inputs, and double while the reader fills them.
const FIRST_READ: usize = 8 << 10;
const LARGEST_READ: usize = 64 << 10;

/// A lexer over a reader, from [`lex_reader`](crate::Lexer::lex_reader).
///
/// It reads only when it has no certain token to give. It is an [`Iterator`] if tokens do not
/// borrow; tokens that do come from [`next_token`](Reader::next_token).
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer)]
/// #[lexer(skip = r"\s+")]
/// enum Token<'s> {
///     #[regex(r"\w+")]
///     Word(&'s str),
/// }
///
/// let mut lexer = Token::lex_reader("from any reader".as_bytes());
/// let mut longest = 0;
/// while let Some(token) = lexer.next_token() {
///     let Token::Word(word) = token?;
///     longest = longest.max(word.len());
/// }
/// assert_eq!(longest, 6);
/// # Ok::<(), lexgen::Error>(())
/// ```
pub struct Reader<T: Grammar, R> {
    /// The state that callbacks share.
    pub extras: T::Extras,
    stream: Stream<T::Owned>,
    reader: R,
    read_size: usize,
    tokens: PhantomData<fn() -> T>,
}

impl<T: Grammar, R> Reader<T, R> {
    pub(crate) fn new(automaton: T::__Handle, reader: R, extras: T::Extras) -> Self {
        Reader {
            extras,
            stream: Stream::new(automaton),
            reader,
            read_size: FIRST_READ,
            tokens: PhantomData,
        }
    }

    /// The reader.
    #[must_use]
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The reader. What you read from it yourself, the lexer never sees.
    #[must_use]
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// The bytes that were read and are in no item yet, and the reader with the rest.
    #[must_use]
    pub fn into_parts(self) -> (alloc::vec::Vec<u8>, R) {
        (self.text().input.from(self.stream.driver.engine.item_start()).into(), self.reader)
    }

    stream_methods!();
}

impl<T: Lend, R: Read> Reader<T, R> {
    /// The next item, or `None` at the end. A token borrows the buffer until the next call.
    ///
    /// An `Interrupted` read is tried again. `WouldBlock` and `TimedOut` give a
    /// [`NotReady`](ErrorKind::NotReady) error, and the next call carries on. Any other failure
    /// gives one [`Io`](ErrorKind::Io) error, over the bytes of the unfinished token, and ends the
    /// stream.
    #[inline(always)]
    pub fn next_token(&mut self) -> Option<Result<T::Token<'_>, Error>> {
        match lend_or_keep::<Item<T>, _>(self, |this| this.stream.next_plain().map(Ok)) {
            Ok(item) => Some(item),
            Err(this) => this.scan(),
        }
    }

    #[inline(never)]
    fn scan(&mut self) -> Option<Result<T::Token<'_>, Error>> {
        let mut this = self;
        loop {
            this = match lend_or_keep::<Item<T>, _>(this, |this| this.stream.next(&mut this.extras))
            {
                Ok(item) => return Some(item),
                Err(this) => this,
            };
            if this.is_done() {
                return None;
            }
            if let Some(error) = this.stream.check_overflow().or_else(|| this.fill().err()) {
                return Some(Err(error));
            }
        }
    }

    fn fill(&mut self) -> Result<(), Error> {
        self.stream.make_room(self.read_size);
        let failure = loop {
            match self.reader.read(self.stream.buffer.spare(self.read_size)) {
                Ok(length) if length > self.read_size => {
                    break io::Error::other("the reader claims more bytes than it had room for");
                }
                Ok(length) => {
                    self.stream.buffer.accept(length);
                    self.stream.buffer.finished = length == 0;
                    self.read_size = self.read_size.max((2 * length).min(LARGEST_READ));
                    return Ok(());
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => break error,
            }
        };
        let error = match failure.kind() {
            io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut => {
                let input = self.text().input;
                let cx = self.driver().context(&input);
                self.driver().engine.error(
                    &cx,
                    ErrorKind::NotReady,
                    "the input is not ready".into(),
                )
            }
            _ => self.stream.fatal(ErrorKind::Io, "cannot read the input".into()),
        };
        Err(error.caused_by(Some(Cause::new(failure))))
    }
}

impl<T, R: Read> Iterator for Reader<T, R>
where
    T: for<'a> Build<'a> + for<'a> Lend<Token<'a> = T>,
{
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Result<T, Error>> {
        self.next_token()
    }
}

impl<T: Grammar, R> fmt::Debug for Reader<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Reader").field("span", &self.span()).finish_non_exhaustive()
    }
}
