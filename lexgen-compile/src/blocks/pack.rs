//! Makes the tables that the run time reads: a flag for each set of hazards, and a slot for each key.

use lexgen_core::blocks::{Sets, Slot, Tables, Verdict, key_masks};
use lexgen_core::nfa::{RuleId, TokenClass};

use super::ascii_set::AsciiSet;
use super::entries::Entries;
use super::joints::Joints;
use super::last_token::{ByLastToken, Classes};
use super::mode_dfa::PieceOutcome;
use super::spaces::Spaces;
use crate::code::perfect_hash::PerfectHash;
use crate::index_of;

/// The owned form of [`Tables`]. The verdicts lack the flags `CODE` and `TEXT`, which the derive adds,
/// since only the derive knows how each token is made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockTables {
    /// The bytes of `name`, `digit`, `space`, `left` and `right`.
    pub sets: [Vec<u8>; 5],
    pub space_rule: Option<RuleId>,
    pub looks_behind: bool,
    pub unusual_classes: Vec<TokenClass>,
    pub ignores_case: bool,
    pub multiplier: u64,
    pub displacements: Vec<u16>,
    pub slots: Vec<Slot>,
    /// These two are for the ASCII bytes only.
    pub by_first_byte: Vec<Verdict>,
    pub by_next_byte: Vec<u64>,
}

/// All that has been found out about one mode.
pub(super) struct Findings {
    pub(super) spaces: Spaces,
    pub(super) joints: Joints,
    pub(super) entries: Entries,
    pub(super) by_last_token: ByLastToken,
}

/// `None` if no perfect hash is found.
pub(super) fn pack(
    findings: &Findings,
    classes: &Classes,
    looks_behind: bool,
) -> Option<BlockTables> {
    let Findings { spaces, joints, entries, by_last_token } = findings;
    let (unusual, mut hazards) = (&by_last_token.unusual, Vec::new());
    let mut verdict = |outcome: &PieceOutcome, flags: u64| {
        let bits = outcome.rule.and_then(|rule| {
            let is_unusual = !unusual.is_empty()
                && classes.after(rule).is_none_or(|class| unusual.contains(&class));
            let of_hazards = Verdict::flag_of_set(index_of(&mut hazards, outcome.hazards))?;
            Some(
                u64::from(rule.0)
                    | flags
                    | of_hazards
                    | if is_unusual { Verdict::UNUSUAL } else { 0 },
            )
        });
        Verdict(bits.unwrap_or(Verdict::HARD))
    };
    let by_first_byte = entries.by_first_byte.iter().map(|it| verdict(it, 0)).collect();
    let mut keys = Vec::new();
    for (&key, exception) in &entries.by_key {
        keys.push(match by_last_token.by_key.get(&key) {
            Some(outcome) => Slot(key, verdict(outcome, Verdict::NEEDS_USUAL)),
            None => Slot(key, verdict(&exception.outcome, 0)),
        });
    }
    let words: Vec<_> = keys.iter().map(|slot| [slot.0, 0]).collect();
    let PerfectHash { multiplier, displacements, slots } =
        PerfectHash::sparse(&words).or_else(|| PerfectHash::dense(&words))?;
    let sets = [joints.name, joints.digit, spaces.bytes, joints.left, joints.right];
    Some(BlockTables {
        sets: sets.map(|it| it.iter().collect()),
        space_rule: spaces.rule,
        looks_behind,
        unusual_classes: unusual.clone(),
        ignores_case: entries.ignores_case,
        multiplier,
        displacements,
        slots: slots.iter().map(|slot| slot.map_or(Slot::EMPTY, |index| keys[index])).collect(),
        by_first_byte,
        by_next_byte: AsciiSet::ALL
            .iter()
            .map(|byte| overturned_by(byte, &hazards, spaces))
            .collect(),
    })
}

/// The flags of the verdicts that do not hold where this byte follows.
fn overturned_by(byte: u8, hazards: &[AsciiSet], spaces: &Spaces) -> u64 {
    let of_spaces = if spaces.hazards.contains(byte) { Verdict::SPACES } else { 0 };
    let sets = (0..hazards.len()).filter(|&set| hazards[set].contains(byte));
    sets.filter_map(Verdict::flag_of_set)
        .fold(Verdict::HARD | Verdict::CODE | of_spaces, |all, it| all | it)
}

impl BlockTables {
    /// The form that the derive writes as a constant.
    pub fn borrow(&self) -> Tables<'_> {
        Tables {
            sets: Sets::new(self.sets.each_ref().map(Vec::as_slice)),
            space_rule: self.space_rule,
            looks_behind: self.looks_behind,
            unusual_classes: &self.unusual_classes,
            key_masks: key_masks(self.ignores_case),
            multiplier: self.multiplier,
            displacements: &self.displacements,
            slots: &self.slots,
            by_first_byte: Tables::by_first_byte(&self.by_first_byte),
            by_next_byte: Tables::by_next_byte(&self.by_next_byte),
        }
    }
}
