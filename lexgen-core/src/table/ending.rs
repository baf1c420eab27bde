//! What a token is if it ends in some row, and how that is packed into a word.

use crate::nfa::RuleId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// This rule's match.
    Rule(RuleId),
    /// This rule's match, of which nobody needs to hear: the rule only drops its text.
    Skip(RuleId),
    /// The next byte decides.
    ByNext(DecisionId),
    /// Lookahead decides.
    Contest(ContestId),
    /// One ASCII byte that begins no token, in a mode where that is an error.
    Stray,
    /// No rule matches.
    Nothing,
    /// Only the simulation can tell.
    Unknown,
}

/// The index of a list that has an ending for each kind of next byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DecisionId(pub u16);

/// The index of one of the program's lists of contenders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ContestId(pub u16);

/// An [`Ending`] as it is stored. A rule is its own number, so that it can index an array of
/// tokens with no decoding, and skips come last, so that one comparison finds them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PackedEnding(pub u16);

const BY_NEXT: u16 = 0x4800;
const CONTEST: u16 = 0x7000;
const STRAY: u16 = 0x7FFD;
const NOTHING: u16 = 0x7FFE;
const UNKNOWN: u16 = 0x7FFF;
const SKIP: u16 = 0x8000;

/// The most rules that have a pattern.
pub const MAX_RULES: usize = 0x3FF0;
/// The most rules of any kind that an ending can name.
pub const MAX_ENDING_RULES: usize = BY_NEXT as usize;
pub const MAX_DECISIONS: usize = (CONTEST - BY_NEXT) as usize;
pub const MAX_CONTESTS: usize = (STRAY - CONTEST) as usize;

impl Ending {
    pub const fn pack(self) -> PackedEnding {
        PackedEnding(match self {
            Ending::Rule(rule) => rule.0,
            Ending::Skip(rule) => SKIP + rule.0,
            Ending::ByNext(decision) => BY_NEXT + decision.0,
            Ending::Contest(contest) => CONTEST + contest.0,
            Ending::Stray => STRAY,
            Ending::Nothing => NOTHING,
            Ending::Unknown => UNKNOWN,
        })
    }
}

impl PackedEnding {
    pub const STRAY: Self = Ending::Stray.pack();
    pub const NOTHING: Self = Ending::Nothing.pack();
    pub const UNKNOWN: Self = Ending::Unknown.pack();

    #[inline]
    pub fn unpack(self) -> Ending {
        match self.0 {
            ..BY_NEXT => Ending::Rule(RuleId(self.0)),
            BY_NEXT..CONTEST => Ending::ByNext(DecisionId(self.0 - BY_NEXT)),
            CONTEST..STRAY => Ending::Contest(ContestId(self.0 - CONTEST)),
            STRAY => Ending::Stray,
            NOTHING => Ending::Nothing,
            UNKNOWN => Ending::Unknown,
            SKIP.. => Ending::Skip(RuleId(self.0 - SKIP)),
        }
    }

    #[inline(always)]
    pub const fn is_rule(self) -> bool {
        self.0 < BY_NEXT
    }

    #[inline(always)]
    pub const fn is_skip(self) -> bool {
        self.0 >= SKIP
    }

    #[inline(always)]
    pub fn is_by_next(self) -> bool {
        self.0 >= BY_NEXT && self.0 < CONTEST
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_of_each_kind_survives_packing() {
        for ending in [
            Ending::Rule(RuleId(MAX_ENDING_RULES as u16 - 1)),
            Ending::Skip(RuleId(MAX_RULES as u16 - 1)),
            Ending::ByNext(DecisionId(MAX_DECISIONS as u16 - 1)),
            Ending::Contest(ContestId(MAX_CONTESTS as u16 - 1)),
            Ending::Stray,
            Ending::Nothing,
            Ending::Unknown,
        ] {
            assert_eq!(ending.pack().unpack(), ending);
        }
    }
}
