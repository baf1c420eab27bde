//! What a token is if it ends in some row, and how that is packed into a word.

use crate::nfa::RuleId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    /// This rule's match.
    Rule(RuleId),
    /// This rule's match, of which nobody needs to hear: the rule only drops its text.
    Skip(RuleId),
    /// The next byte decides.
    ByNext(DecisionId),
    /// Lookahead decides.
    Contest(ContestId),
    /// No rule matches.
    Nothing,
    /// Only the simulation can tell.
    Unknown,
}

/// The index of a list that has an ending for each kind of next byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DecisionId(pub u16);

/// The index of one of the program's lists of contenders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ContestId(pub u16);

/// An [`Ending`] as it is stored: each kind has a range of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PackedEnding(pub u16);

const BY_NEXT: u16 = 0x4800;
const CONTEST: u16 = 0x7000;
const NOTHING: u16 = 0x7FFE;
const UNKNOWN: u16 = 0x7FFF;
const SKIP: u16 = 0x8000;

/// The most rules that have a pattern.
pub const MAX_RULES: usize = 0x3FF0;
pub const MAX_DECISIONS: usize = (CONTEST - BY_NEXT) as usize;
pub const MAX_CONTESTS: usize = (NOTHING - CONTEST) as usize;

impl Ending {
    pub const fn pack(self) -> PackedEnding {
        PackedEnding(match self {
            Ending::Rule(rule) => rule.0,
            Ending::Skip(rule) => SKIP + rule.0,
            Ending::ByNext(decision) => BY_NEXT + decision.0,
            Ending::Contest(contest) => CONTEST + contest.0,
            Ending::Nothing => NOTHING,
            Ending::Unknown => UNKNOWN,
        })
    }
}

impl PackedEnding {
    pub const NOTHING: Self = Ending::Nothing.pack();

    #[inline]
    pub fn unpack(self) -> Ending {
        match self.0 {
            ..BY_NEXT => Ending::Rule(RuleId(self.0)),
            BY_NEXT..CONTEST => Ending::ByNext(DecisionId(self.0 - BY_NEXT)),
            CONTEST..NOTHING => Ending::Contest(ContestId(self.0 - CONTEST)),
            NOTHING => Ending::Nothing,
            UNKNOWN => Ending::Unknown,
            SKIP.. => Ending::Skip(RuleId(self.0 - SKIP)),
        }
    }

    /// The decision, if the next byte decides.
    #[inline]
    pub fn decision(self) -> Option<DecisionId> {
        matches!(self.0, BY_NEXT..CONTEST).then(|| DecisionId(self.0 - BY_NEXT))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_of_each_kind_survives_packing() {
        for ending in [
            Ending::Rule(RuleId(MAX_RULES as u16 - 1)),
            Ending::Skip(RuleId(MAX_RULES as u16 - 1)),
            Ending::ByNext(DecisionId(MAX_DECISIONS as u16 - 1)),
            Ending::Contest(ContestId(MAX_CONTESTS as u16 - 1)),
            Ending::Nothing,
            Ending::Unknown,
        ] {
            assert_eq!(ending.pack().unpack(), ending);
        }
    }
}
