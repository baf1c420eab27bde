//! Finds the rules whose assertions hold on no text, such as `$[a-z]+`.

use lexgen_core::input::Input;
use lexgen_core::look::{Before, Look};
use lexgen_core::nfa::{Condition, Edge, State, StateId};
use lexgen_core::program::Program;

use crate::message::Message;

/// The kinds of byte to either side of a place, which is all that an assertion looks at.
type Sides = (Before, Before);

/// The indices of those rules.
///
/// It searches the NFA's states, each paired with the sides of a place. A lookahead is taken to hold.
pub(crate) fn rules(program: &Program) -> Vec<usize> {
    let nfa = &program.nfa;
    if !nfa.states.iter().any(|state| matches!(state, State::Assert(..))) {
        return Vec::new();
    }
    // For each state, a bit for each pair of sides with which the search has reached it.
    let mut seen = vec![0_u64; nfa.states.len()];
    let any_after = |state, before| Before::ALL.map(|after| (state, (before, after)));
    let mut stack: Vec<(StateId, Sides)> = Vec::new();
    for mode in &program.modes {
        stack.extend(Before::ALL.into_iter().flat_map(|before| any_after(mode.start, before)));
    }
    while let Some((id, sides @ (before, after))) = stack.pop() {
        let bit = 1 << (before as usize * Before::ALL.len() + after as usize);
        let known = &mut seen[id.0 as usize];
        if *known & bit != 0 {
            continue;
        }
        *known |= bit;
        match nfa.state(id) {
            State::Match(edges) => {
                let reads = |edge: &&Edge| {
                    (edge.low..=edge.high).any(|byte| Before::of(Some(byte)) == after)
                };
                stack.extend(edges.iter().filter(reads).flat_map(|it| any_after(it.next, after)));
            }
            State::Split(targets) => stack.extend(targets.iter().map(|&next| (next, sides))),
            State::Assert(Condition::Look(look), _) if !may_hold(*look, sides) => {}
            State::Assert(_, next) | State::Mark(_, next) => stack.push((*next, sides)),
            State::Accept(_) => {}
        }
    }
    let is_unreached = |&rule: &usize| seen[program.rules[rule].accept.0 as usize] == 0;
    (0..program.rules.len()).filter(is_unreached).collect()
}

fn may_hold(look: Look, (before, after): Sides) -> bool {
    if matches!(look, Look::UnicodeWord(_)) && (before == Before::Wide || after == Before::Wide) {
        return true;
    }
    let bytes = Vec::from_iter(before.sample().into_iter().chain(after.sample()));
    let letters = [(u32::from('a'), u32::from('z'))];
    look.holds(&Input::whole(&bytes), usize::from(before != Before::Nothing), &letters) == Ok(true)
}

/// The note for such a rule, whose pattern has this span.
pub(crate) fn note(name: &str, span: std::ops::Range<usize>) -> Message {
    let words = format!(
        "`{name}` matches no text, because an assertion in it never holds where it stands. `^` and `$` \
         mean the start and the end of the text; to match such a sign itself, put a `\\` before it"
    );
    Message::note(span, words)
}
