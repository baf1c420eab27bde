//! Merges the states that no text tells apart, by Moore's partition refinement.
//!
//! Rows often differ in what does not matter, such as the kind of the last byte. Merged, the inside
//! of a string is one state, and so one run.

use std::collections::HashMap;
use std::hash::Hash;

use super::{Bytes, CodeState, CodeStateId, Jump, group};

/// Makes each jump lead to the first of its target's equals. The states have no runs yet, and those
/// of different `modes` stay apart.
pub(super) fn minimize(states: &mut [CodeState], modes: impl Iterator<Item = usize>) {
    let mut firsts = first_equals(modes.zip(states.iter().map(|state| &state.at_end)));
    loop {
        let arms: Vec<_> = states.iter().map(|state| redirected(&state.arms, &firsts)).collect();
        let refined = first_equals(firsts.iter().zip(&arms));
        if refined == firsts {
            states.iter_mut().zip(arms).for_each(|(state, arms)| state.arms = arms);
            return;
        }
        firsts = refined;
    }
}

/// For each state's key, the first state that has it.
fn first_equals(keys: impl Iterator<Item = impl Eq + Hash>) -> Vec<CodeStateId> {
    let mut firsts = HashMap::new();
    keys.enumerate().map(|(index, key)| *firsts.entry(key).or_insert(CodeStateId(index))).collect()
}

/// Arms that become equal are joined. They stay in the order of their first bytes.
fn redirected(arms: &[(Bytes, Jump)], firsts: &[CodeStateId]) -> Vec<(Bytes, Jump)> {
    let join = |(parts, jump): (Vec<&[u8]>, Jump)| {
        let mut bytes = parts.concat();
        bytes.sort();
        (bytes, jump)
    };
    let arms = arms.iter().map(|(bytes, jump)| (&bytes[..], redirect(jump, firsts)));
    group(arms).into_iter().map(join).collect()
}

fn redirect(jump: &Jump, firsts: &[CodeStateId]) -> Jump {
    let then = |next| Box::new(redirect(next, firsts));
    match jump {
        Jump::Byte(next) => Jump::Byte(then(next)),
        Jump::Char(next) => Jump::Char(then(next)),
        Jump::NoteEnd(next) => Jump::NoteEnd(then(next)),
        Jump::Behind(arms) => Jump::by_before(arms.iter().flat_map(|(kinds, next)| {
            kinds.iter().map(move |&kind| (kind, redirect(next, firsts)))
        })),
        Jump::BySituation(arms) => {
            Jump::by_situation(arms.iter().flat_map(|(situations, next)| {
                situations.iter().map(move |&situation| (situation, redirect(next, firsts)))
            }))
        }
        Jump::State(state) => Jump::State(firsts[state.0]),
        // No other jump leads to a state.
        _ => jump.clone(),
    }
}

#[test]
fn states_merge_unless_some_text_tells_them_apart() {
    let to = |state| Jump::Byte(Box::new(Jump::State(CodeStateId(state))));
    let state = |on_a, on_b, at_end| CodeState {
        run: Vec::new(),
        loops_past_ascii: false,
        arms: [(b"a".to_vec(), to(on_a)), (b"b".to_vec(), to(on_b))].into(),
        at_end,
        joins: Vec::new(),
    };
    // 0 and 1 are equal. 2 and 3 differ from them only two bytes and one byte later, and 5 by mode.
    let mut states = [
        state(0, 1, Jump::Skip),
        state(1, 0, Jump::Skip),
        state(1, 3, Jump::Skip),
        state(1, 4, Jump::Skip),
        state(2, 0, Jump::GiveUp),
        state(5, 5, Jump::Skip),
    ];
    minimize(&mut states, [0, 0, 0, 0, 0, 1].into_iter());
    assert_eq!(states[0].arms, [(b"ab".to_vec(), to(0))]);
    assert_eq!(states[2].arms, state(0, 3, Jump::Skip).arms);
    assert_eq!(states[4].arms, state(2, 0, Jump::Skip).arms);
    assert_eq!(states[5].arms, [(b"ab".to_vec(), to(5))]);
}
