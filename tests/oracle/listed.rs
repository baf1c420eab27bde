//! Holds a list to the iterator of the same lexer, which never uses blocks.

use std::fmt::Debug;

use lexgen::{HasKind, Lexer};

/// Returns how many items there are, and how many of those came from blocks.
pub(crate) fn list_agrees<'s, T>(text: &'s [u8]) -> (usize, usize)
where
    T: Lexer<'s, Extras: Default + Debug + PartialEq> + HasKind + Debug + PartialEq,
{
    let (mut iterated, mut listed) = (T::lex_bytes(text), T::lex_bytes(text));
    let list = listed.list();
    let (mut cursor, mut count) = (list.cursor(), 0);
    let mut trivia = cursor.trivia();
    while let Some(item) = iterated.next() {
        let span = iterated.span();
        if item.as_ref().is_ok_and(T::__is_trivia) {
            assert_eq!(trivia.next(), item.as_ref().ok().map(|token| (token, span)));
            continue;
        }
        let here = cursor.bump();
        assert_eq!((here.token(), here.span()), (item.as_ref().ok(), span));
        assert!(item.err().is_none_or(|error| here.error() == Some(&error)) && trivia.len() == 0);
        (trivia, count) = (cursor.trivia(), count + 1);
    }
    assert!(cursor.is_at_end() && trivia.len() == 0);
    assert_eq!(listed.extras, iterated.extras);
    (count, list.__items_from_blocks())
}
