//! Shows the automaton and its work.
//!
//! Each function is `#[inline]` or generic, so that it is compiled only into a program that calls it.
//! A linker would drop its code from other programs, but not its unwinding tables.

mod dfa;
mod dot;
mod graph;
mod html;
mod layout;
mod slow;
mod svg;
mod trace;

use core::fmt;

use lexgen_core::automaton::Automaton;
use lexgen_core::image;
use lexgen_core::program::Notes;

pub use dfa::{Dfa, DfaError, Difference};
pub use graph::Nfa;
pub use slow::SlowRule;
#[cfg(feature = "dynamic")]
pub(crate) use trace::Outset;
pub use trace::Trace;

/// A lexer, with what is known of it only for show.
pub(crate) struct Subject<'a> {
    automaton: &'a Automaton,
    notes: Notes,
}

impl<'a> Subject<'a> {
    #[inline]
    pub(crate) fn new(automaton: &'a Automaton, notes: &[u8]) -> Self {
        Subject { automaton, notes: image::decode(notes) }
    }
}

/// Displays by calling a function.
struct Show<F: Fn(&mut fmt::Formatter) -> fmt::Result>(F);

impl<F: Fn(&mut fmt::Formatter) -> fmt::Result> fmt::Display for Show<F> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0(f)
    }
}

/// The items with `, ` between them.
fn list<T: fmt::Display>(items: &[T]) -> impl fmt::Display {
    Show(move |f| {
        let mut separator = "";
        items
            .iter()
            .try_for_each(|item| write!(f, "{}{item}", core::mem::replace(&mut separator, ", ")))
    })
}
