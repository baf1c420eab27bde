//! Finds the bytes whose runs lie between pieces.

use lexgen_core::nfa::RuleId;

use super::ascii_set::AsciiSet;
use super::mode_dfa::ModeDfa;
use crate::tabulate::plan::PlanId;
use crate::{Spec, index_of};

/// If more bytes than this may lengthen a run, its rule is for something else, such as a margin.
const MAX_HAZARDS: u32 = 32;

/// Every run of `bytes` is skipped whole, or is one match of `rule`, unless a hazard follows it.
#[derive(Clone, Copy, Default)]
pub(super) struct Spaces {
    pub(super) bytes: AsciiSet,
    /// `None` if the runs are skipped.
    pub(super) rule: Option<RuleId>,
    pub(super) hazards: AsciiSet,
}

/// Begins with the space character, and adds each byte that is treated as that one is.
pub(super) fn find(spec: &Spec, dfa: &ModeDfa) -> Spaces {
    let starts = dfa.starts(AsciiSet::ALL);
    let after_space = dfa.step(&starts, b' ');
    let Some(rule) = dfa.accept(&after_space, b'q') else { return Spaces::default() };
    let rule_spec = &spec.rules[usize::from(rule.0)];
    if !rule_spec.is_silent() && !rule_spec.is_bare_token() {
        return Spaces::default();
    }
    let check = |bytes| check(dfa, &starts, bytes, rule, rule_spec.is_silent());
    let Some(mut spaces) = check(AsciiSet::one(b' ')) else { return Spaces::default() };
    let is_alike = |byte| (b'\t'..=b'\r').contains(&byte) || dfa.step(&starts, byte) == after_space;
    for byte in AsciiSet::ALL.filter(is_alike).iter() {
        spaces = check(spaces.bytes | AsciiSet::one(byte)).unwrap_or(spaces);
    }
    spaces
}

/// Follows all runs of `bytes`. A run that is skipped may be several matches, but a token must be one.
fn check(
    dfa: &ModeDfa,
    starts: &[PlanId],
    bytes: AsciiSet,
    rule: RuleId,
    is_skipped: bool,
) -> Option<Spaces> {
    let mut rows = Vec::new();
    for row in bytes.iter().flat_map(|byte| dfa.step(starts, byte)) {
        index_of(&mut rows, row);
    }
    let (mut hazards, mut done) = (AsciiSet::NONE, 0);
    while let Some(&row) = rows.get(done) {
        let live = dfa.live_bytes(&[row]);
        let outcome = dfa.outcome(&[row], !(bytes & live));
        let may_stop_inside = !(bytes & !live).is_empty();
        if outcome.rule != Some(rule) || may_stop_inside && !is_skipped {
            return None;
        }
        hazards |= outcome.hazards;
        for next in dfa.steps(&[row], bytes & live).into_iter().flat_map(|step| step.1) {
            index_of(&mut rows, next);
        }
        done += 1;
    }
    let is_useful = (hazards & bytes).is_empty() && hazards.len() <= MAX_HAZARDS;
    is_useful.then_some(Spaces { bytes, rule: (!is_skipped).then_some(rule), hazards })
}
