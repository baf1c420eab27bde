//! Input that the lexer pulls from an `io::Read`.

use core::fmt;
use std::io::{self, Read};

use lexgen_core::program::Action;

use super::stream::Stream;
use crate::error::cause::Cause;
use crate::error::{Located, Own};
use crate::token::{Build, Grammar, Lend, Mode};
use crate::{Error, ErrorKind, Location, Span};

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
pub struct Reader<T: Grammar, R, X = <T as Grammar>::Extras> {
    /// The state that callbacks share.
    pub extras: X,
    stream: Stream<T, X>,
    source: Source<R>,
    /// The failure for which the last call of `next_own` has given an error.
    failure: Option<Error>,
}

struct Source<R> {
    reader: R,
    read_size: usize,
}

impl<T: Grammar, R, X> Reader<T, R, X> {
    pub(crate) fn new(handle: T::__Handle, reader: R, extras: X) -> Self {
        Reader {
            extras,
            stream: Stream::new(handle),
            source: Source { reader, read_size: FIRST_READ },
            failure: None,
        }
    }

    /// The reader.
    #[must_use]
    pub fn get_ref(&self) -> &R {
        &self.source.reader
    }

    /// The reader. What you read from it yourself, the lexer never sees.
    #[must_use]
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.source.reader
    }

    /// The bytes that were read and are in no item yet, and the reader with the rest. A peeked item
    /// is among the bytes.
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex_reader(&b"head> body"[..]);"#,
        "lexer.nth(1);",
        r#"assert_eq!(lexer.into_parts().0, b" body");"#,
    )]
    #[must_use]
    pub fn into_parts(self) -> (alloc::vec::Vec<u8>, R) {
        (self.stream.unlexed().to_vec(), self.source.reader)
    }

    stream_methods!();
}

impl<T: Lend, R: Read, X> Reader<T, R, X>
where
    for<'a> T::Token<'a>: Build<'a, X>,
{
    /// The next item, or `None` at the end. A token borrows the buffer until the next call.
    ///
    /// An `Interrupted` read is tried again. One that would block, or whose read timeout has
    /// passed, gives a [`NotReady`](ErrorKind::NotReady) error, and the next call carries on. Any
    /// other failure gives one [`Io`](ErrorKind::Io) error, over the bytes of the unfinished token,
    /// and ends the stream. On Unix that includes a `TimedOut` from the system, which means that the
    /// connection is dead.
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex_reader(&b"a"[..]);"#,
        "assert_eq!([lexer.next_token(), lexer.next_token()], [Some(Ok(Token::Name)), None]);",
    )]
    #[inline]
    pub fn next_token(&mut self) -> Option<Result<T::Token<'_>, Error>> {
        self.stream.next::<Located>(&mut self.extras, |stream| self.source.refill(stream))
    }

    /// [`next_token`](Reader::next_token), with the enum's own `error` type in place of [`Error`], or
    /// else `()`. It makes no location, message or allocation for an error in the text.
    ///
    /// A callback's error is given by value, and any other error is the type's default. That includes
    /// a failure of the reader, so ask [`read_failure`](Reader::read_failure) after each error.
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex_reader(&b"?"[..]);"#,
        "assert_eq!(lexer.next_own(), Some(Err(())));",
        "assert!(lexer.read_failure().is_none());",
    )]
    #[inline]
    pub fn next_own(&mut self) -> Option<Result<T::Token<'_>, T::OwnError>>
    where
        T::OwnError: Clone + Default + Send + 'static,
    {
        let is_failure = |error: &&Error| {
            matches!(error.kind(), ErrorKind::Io | ErrorKind::NotReady | ErrorKind::OffsetOverflow)
        };
        self.failure = self.stream.peeked_error().filter(is_failure).cloned();
        self.stream.next::<Own<T::OwnError>>(&mut self.extras, |stream| {
            self.source.refill(stream).inspect_err(|error| self.failure = Some(error.clone()))
        })
    }

    /// Why the input could not be read, if that is why the last call of [`next_own`](Reader::next_own)
    /// gave an error. It is the [`Io`](ErrorKind::Io), [`NotReady`](ErrorKind::NotReady) or
    /// [`OffsetOverflow`](ErrorKind::OffsetOverflow) error that `next_token` would have given.
    #[must_use]
    pub fn read_failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    /// The next item, without taking it. [`span`](Reader::span) and its kin stay as they are. A
    /// `NotReady` error is an item too: take it, and the lexer reads again.
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex_reader(&b" ,"[..]);"#,
        "assert_eq!(lexer.peek(), Some(&Ok(Token::Comma)));",
        "assert_eq!(lexer.peek_span(), 1..2);",
    )]
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T::Token<'_>, Error>> {
        self.stream.peek(&mut self.extras, |stream| self.source.refill(stream))
    }

    /// Peeks, and gives the span of that item. At the end, it is the empty span there.
    #[inline]
    pub fn peek_span(&mut self) -> Span {
        self.peek();
        self.driver().engine().span()
    }

    /// [`next_token`](Reader::next_token), with the item's span and location. A token that borrows
    /// the buffer locks the lexer, so they cannot be asked for afterwards.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)] #[lexer(skip = r"\s+")] enum Token<'s> { #[regex("[a-z]+")] Word(&'s str) }
    /// let mut lexer = Token::lex_reader("\n word".as_bytes());
    /// let (item, span, location) = lexer.next_located().unwrap();
    /// assert_eq!((item, span, location.line), (Ok(Token::Word("word")), 2..6, 2));
    /// ```
    #[inline]
    pub fn next_located(&mut self) -> Option<(Result<T::Token<'_>, Error>, Span, Location)> {
        self.stream.next_located(&mut self.extras, |stream| self.source.refill(stream))
    }
}

impl<R: Read> Source<R> {
    /// Reads more, unless the stream is done.
    #[inline(never)]
    fn refill<T: Grammar, X>(&mut self, stream: &mut Stream<T, X>) -> Result<bool, Error> {
        if stream.driver().engine().state().phase().is_over() {
            return Ok(false);
        }
        if let Some(error) = stream.check_overflow() {
            return Err(error);
        }
        let failure = match stream.read(self.read_size, |room| read(&mut self.reader, room)) {
            Ok(length) => {
                if length == 0 {
                    stream.close();
                }
                self.read_size = self.read_size.max((2 * length).min(LARGEST_READ));
                return Ok(true);
            }
            Err(failure) => failure,
        };
        let error = if may_be_retried(&failure) {
            let (driver, message) = (stream.driver(), "the input is not ready");
            driver.engine().error(
                &driver.context(stream.text().input),
                ErrorKind::NotReady,
                message,
            )
        } else {
            stream.fatal(ErrorKind::Io, "cannot read the input".into())
        };
        Err(error.caused_by(Some(Cause::new(failure))))
    }
}

fn read(reader: &mut impl Read, room: &mut [u8]) -> io::Result<usize> {
    loop {
        return match reader.read(room) {
            Ok(length) if length > room.len() => {
                Err(io::Error::other("the reader claims more bytes than it had room for"))
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            outcome => outcome,
        };
    }
}

/// A read timeout is `WouldBlock` on Unix and `TimedOut` on Windows. So from Unix itself, `TimedOut`
/// means that the connection has died, and the next read would pass for a clean end.
fn may_be_retried(failure: &io::Error) -> bool {
    match failure.kind() {
        io::ErrorKind::WouldBlock => true,
        io::ErrorKind::TimedOut => cfg!(windows) || !is_from_the_system(failure),
        _ => false,
    }
}

/// A reader that wraps a socket may wrap its errors too.
fn is_from_the_system(failure: &io::Error) -> bool {
    let inner = failure.get_ref().map(|inner| inner as &dyn core::error::Error);
    let mut wrapped = core::iter::successors(inner, |error| error.source());
    failure.raw_os_error().is_some()
        || wrapped.any(|error| error.downcast_ref().is_some_and(is_from_the_system))
}

impl<T, R: Read, X> Iterator for Reader<T, R, X>
where
    T: for<'a> Build<'a, X> + for<'a> Lend<Token<'a> = T>,
{
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Result<T, Error>> {
        self.next_token()
    }
}

impl<T: Grammar, R, X> fmt::Debug for Reader<T, R, X> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Reader").field("span", &self.span()).finish_non_exhaustive()
    }
}
