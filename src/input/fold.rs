//! `Iterator::fold` for the lexers of text in memory. `count`, `sum` and `for_each` call it.

/// Passes each of the lexer's items to `combine`, without moving the lexer.
///
/// Adapters such as `Filter` take the lexer by value. An adapter that holds this loop is too large to
/// inline, and so it copies the lexer. A copy of a new lexer has to wait for the stores that have just
/// built it, which takes a tenth of the time on a short text.
///
/// So this function is not `#[inline]`. It is not `#[inline(never)]` either: where a build with LTO does
/// inline it, the compiler sees that a new lexer has no peek, and leaves out several kilobytes.
pub(super) fn fold_in_place<L: Iterator, B>(
    lexer: &mut L,
    mut folded: B,
    mut combine: impl FnMut(B, L::Item) -> B,
) -> B {
    #[expect(clippy::while_let_on_iterator, reason = "`for` adds a call per item in a debug build")]
    while let Some(item) = lexer.next() {
        folded = combine(folded, item);
    }
    folded
}
