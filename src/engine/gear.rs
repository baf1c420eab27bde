//! How the engine gets its next match.

/// The engine follows the lanes' list, may walk some tokens, or must take care.
///
/// It is one word, in which a slot is its own number and all else is past the end of any list. So
/// the bounds check on the list is the only test that a listed token needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Gear(u32);

const PAUSED: u32 = 1 << 28;
const WALKING: u32 = 1 << 29;
const CARE: u32 = 2 * WALKING;

const WALKS_PER_CARE: u32 = 8;
const MOST_WALKS: usize = 1024;

/// A text this short is likely to be lexed to its end, and little is lost if it is not.
const SMALL_FILE: usize = 2048;
const SMALL_FILE_WALKS: usize = 4;
const FEWEST_WALKS: usize = 16;
const BYTES_PER_WALK: usize = 512;

impl Gear {
    pub(super) const CARE: Gear = Gear(CARE);

    /// For a text that the lanes will not take.
    pub(super) const WALKING_ON: Gear = Gear(WALKING);

    /// For a clone or a resumed lexer. A parser that backtracks drops most of them before long, and
    /// with them any block, which has cost as much as some hundred tokens.
    pub(super) const ON_TRIAL: Gear = Gear::walking(MOST_WALKS as u32);

    /// A morph is likelier to last.
    pub(super) const MORPHED: Gear = Gear::walking(256);

    /// For a new lexer with this much text before it. Many want only a few tokens of a long text,
    /// and one that takes it all walks about one token in a hundred.
    #[inline(always)]
    pub(super) fn setting_off(length: usize) -> Gear {
        let walks = match length {
            ..SMALL_FILE => SMALL_FILE_WALKS,
            _ => (length / BYTES_PER_WALK).clamp(FEWEST_WALKS, MOST_WALKS),
        };
        Gear::walking(walks as u32)
    }

    /// After so many tokens, the engine takes care once, and looks to the lanes.
    pub(super) const fn walking(tokens: u32) -> Gear {
        Gear(CARE - tokens)
    }

    pub(super) fn following(slot: u32) -> Gear {
        debug_assert!(slot < PAUSED);
        Gear(slot)
    }

    /// No list has a token there, unless the engine is following it and has not paused.
    #[inline(always)]
    pub(super) fn slot(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub(super) fn is_following(self) -> bool {
        self.0 < WALKING
    }

    #[inline(always)]
    pub(super) fn is_walking(self) -> bool {
        self.0 & WALKING != 0
    }

    /// While a peeked item waits, no listed token is the next. The slot is kept.
    #[inline(always)]
    pub(super) fn paused(self) -> Gear {
        if self.is_following() { Gear(self.0 | PAUSED) } else { self }
    }

    #[inline(always)]
    pub(super) fn resumed(self) -> Gear {
        if self.is_following() { Gear(self.0 & !PAUSED) } else { self }
    }

    /// After a careful scan, which costs as much as several walks and so brings the lanes nearer.
    #[inline]
    pub(super) fn after_care(self) -> Gear {
        debug_assert!(self.is_walking());
        Gear((self.0 + WALKS_PER_CARE).min(CARE))
    }

    /// After a token that was listed or walked. Past `CARE`, all is as `CARE` is.
    #[inline(always)]
    pub(super) fn next(self) -> Gear {
        Gear(self.0 + 1)
    }
}
