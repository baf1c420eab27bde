//! The loop that fills a list.
//!
//! Each token takes the first of three ways that can give it: a block, the emitted code alone, or the
//! driver. The first two make only *plain* tokens, whose rules have no code to run. They bypass the
//! driver, which is told how far they have come only when it is needed again.

use alloc::vec::Vec;

use lexgen_core::blocks::PAY_OFF;
use lexgen_core::fast::{Found, What};

use super::blocks::{Blocks, Cutters};
use super::pace::Pace;
use super::writer::{Overflow, Writer};
use super::{HasKind, TokenList};
use crate::Tokens;
use crate::driver::{Driver, Lexing};
use crate::error::Located;
use crate::text::{Slice, Text};
use crate::token::Build;

/// Adds all the rest of the lexer's items to an empty list.
pub(super) fn fill<'s, T, S, X>(
    list: &mut TokenList<'s, T>,
    lexer: &mut Tokens<'s, T, S, X>,
) -> Result<(), Overflow>
where
    T: Build<'s, X> + HasKind,
    S: Slice + ?Sized,
{
    // `text` is given no origin, so that its offsets are indices into its bytes.
    let (base, text) = (list.text.input.base, lexer.source().__text(0));
    let rest = list.contents.start.offset.wrapping_sub(base)..text.input.end();
    list.contents.entries = Vec::with_capacity(first_room(rest.len()));
    if T::__HAS_SPACES_AS_TRIVIA {
        list.contents.trivia = Vec::with_capacity(first_room(rest.len()));
    }
    let cutters = &mut Cutters::default();
    let mut filler = Filler {
        text,
        writer: Writer::new(list),
        blocks: Blocks::new(text.input.bytes, cutters, Pace::new(rest)),
    };

    let (peeked, lexing, extras) = lexer.take_over();
    if let Some(item) = peeked {
        lexing.driver().note_returned(&item);
        filler.writer.add_checked(item, lexing.driver().engine().indices())?;
    }
    let mut keeper = None;
    loop {
        let has_kept_text = T::__HAS_MORE && keeper.is_some();
        let found = filler.add_plain_tokens(lexing.driver(), extras, has_kept_text);
        let mut item = None;
        if lexing.step::<T, Located>(found, extras, &mut keeper, &mut item) {
            let Some(item) = item else { return Ok(()) };
            let driver = lexing.driver();
            driver.note_returned(&item);
            filler.writer.add_checked(item, driver.engine().indices())?;
        }
    }
}

/// The number of items that a list has room for before it first grows. Source code has an item in about
/// eight bytes and nearly as many spaces, and a single line is denser. The limit is for a long text that
/// has few tokens.
fn first_room(text_length: usize) -> usize {
    (text_length / 8).clamp(text_length.min(16), 1 << 16)
}

struct Filler<'a, 's, T> {
    text: Text<'s>,
    writer: Writer<'a, T>,
    blocks: Blocks<'a, 's>,
}

impl<'s, T: HasKind> Filler<'_, 's, T> {
    /// Adds tokens until it finds something that the driver must take, and returns that. If a rule has
    /// kept text, the driver must take even a plain token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_plain_tokens<X>(
        &mut self,
        driver: &mut Driver<T::Owned, X>,
        extras: &mut X,
        has_kept_text: bool,
    ) -> Found
    where
        T: Build<'s, X>,
    {
        let Filler { text, writer, blocks } = self;
        let mut at = driver.engine().indices().end;
        let Some(window) = driver.engine().window_for_code::<T::__Reach>(text) else {
            return Found::unknown(at, at);
        };
        let may_bypass = !has_kept_text && writer.fits_until(text.input.end());
        let found = loop {
            if const { T::__HAS_BLOCKS && PAY_OFF } && blocks.are_worth_trying(at) && may_bypass {
                let items = writer.item_count();
                let with_code = blocks.take(driver, &mut at, writer);
                writer.count_from_blocks(writer.item_count() - items);
                if writer.item_count() > items {
                    driver.note_token(writer.last_token());
                }
                if let Some(found) = with_code {
                    break found;
                }
            }
            let rules = driver.engine().rules(driver.situation::<T>(extras));
            let found = T::__scan(driver.handle(), window, at, rules);
            // With no test before this `match`, the compiler can lead each accept straight to its token.
            let token = match found.what {
                What::Token(rule) => {
                    T::__plain_token(driver.handle(), rule, || text.cut(found.start..found.end))
                }
                What::Word(rule) => T::__word(rule),
                What::Skip if may_bypass => {
                    at = found.end;
                    continue;
                }
                What::Skip | What::Stray | What::End | What::Starved | What::Unknown => None,
            };
            let Some(token) = token else { break found };
            if !may_bypass {
                // The driver makes this token again. A plain token owns nothing, but its enum may
                // implement `Drop`.
                core::mem::forget(token);
                break found;
            }
            driver.note_token(Some(&token));
            writer.add(token, found.start..found.end);
            at = found.end;
        };
        if may_bypass {
            driver.go_to(at);
        }
        found
    }
}
