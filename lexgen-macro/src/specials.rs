//! Gives each mode its `#[eof]` and `#[unmatched]` variants.

use lexgen_compile::Spec;
use lexgen_core::nfa::ModeId;

use crate::ast::Lexer;
use crate::attr::Trigger;
use crate::errors::Errors;

/// The entries that stand for the end of the input and for unmatched text.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Specials {
    pub(crate) eof: Option<usize>,
    pub(crate) unmatched: Option<usize>,
}

/// `modes` has those that each entry names. A mode's own variant comes before an inherited one,
/// and that before one for all modes.
pub(crate) fn by_mode(
    lexer: &Lexer,
    spec: &Spec,
    modes: &[&[ModeId]],
    errors: &mut Errors,
) -> Vec<Specials> {
    let (mut own, mut everywhere) =
        (vec![Specials::default(); spec.modes.len().max(1)], Specials::default());
    for (index, (entry, &modes)) in lexer.entries.iter().zip(modes).enumerate() {
        let is_eof = match entry.rule.trigger {
            Trigger::Pattern(_) => continue,
            Trigger::Eof => true,
            Trigger::Unmatched => false,
        };
        let mut claim = |specials: &mut Specials| {
            let (slot, name) = match is_eof {
                true => (&mut specials.eof, "eof"),
                false => (&mut specials.unmatched, "unmatched"),
            };
            if let Some(other) = slot.replace(index).filter(|&other| other != index) {
                let other = lexer.entries[other].name();
                errors.at(
                    entry.rule.span,
                    format!("`{other}` is the `#[{name}]` variant here already"),
                );
            }
        };
        if entry.rule.in_all_modes || modes.is_empty() && !is_eof {
            claim(&mut everywhere);
            continue;
        }
        for mode in if modes.is_empty() { &[ModeId(0)] } else { modes } {
            // A rule in doubt names a mode that does not exist.
            own.get_mut(usize::from(mode.0)).into_iter().for_each(&mut claim);
        }
    }
    let resolve = |mode: usize| {
        let lineage = spec.lineage(ModeId(mode as u16));
        let candidates = || lineage.iter().map(|mode| own[usize::from(mode.0)]).chain([everywhere]);
        Specials {
            eof: candidates().find_map(|it| it.eof),
            unmatched: candidates().find_map(|it| it.unmatched),
        }
    };
    (0..own.len()).map(resolve).collect()
}
