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

impl Gear {
    pub(super) const CARE: Gear = Gear(CARE);

    /// For a text that the lanes will not take.
    pub(super) const WALKING_ON: Gear = Gear(WALKING);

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

    /// After a token that was listed or walked. Past `CARE`, all is as `CARE` is.
    #[inline(always)]
    pub(super) fn next(self) -> Gear {
        Gear(self.0 + 1)
    }
}
