//! The scanners of the other rules that have lexed this text, and may again.

use alloc::vec::Vec;

use lexgen_core::automaton::Automaton;
use lexgen_core::scanner::Scanner;

/// Each by the address of its automaton. Only those that remember a failed scan are kept.
#[derive(Debug, Default)]
pub(super) struct Dormant(Vec<(usize, Scanner)>);

fn key(automaton: &Automaton) -> usize {
    core::ptr::from_ref(automaton).addr()
}

impl Dormant {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds a scanner that stands at `cursor`, and drops those that know nothing from there on.
    pub(super) fn put(&mut self, automaton: &Automaton, scanner: &Scanner, cursor: usize) {
        self.0.retain(|other| other.0 != key(automaton) && other.1.remembers(cursor));
        if scanner.remembers(cursor) {
            self.0.push((key(automaton), scanner.fork()));
        }
    }

    /// A new one, if these rules have none.
    pub(super) fn take(&mut self, automaton: &Automaton) -> Scanner {
        let index = self.0.iter().position(|other| other.0 == key(automaton));
        index.map(|index| self.0.swap_remove(index).1).unwrap_or_default()
    }
}

impl Clone for Dormant {
    fn clone(&self) -> Self {
        Dormant(self.0.iter().map(|(key, scanner)| (*key, scanner.fork())).collect())
    }
}
