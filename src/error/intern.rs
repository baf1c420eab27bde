//! Keeps one copy of each of a few words for as long as the program runs.

use alloc::string::String;

use lexgen_core::raw::OnceBox;

/// More than a program has literal error messages.
const MAX_WORDS: usize = 1024;

struct Entry {
    words: String,
    reference: OnceBox<&'static str>,
    next: OnceBox<Entry>,
}

/// `None` once there are too many.
pub(crate) fn intern(words: &str) -> Option<&'static &'static str> {
    static FIRST: OnceBox<Entry> = OnceBox::new();
    let new = || Entry { words: words.into(), reference: OnceBox::new(), next: OnceBox::new() };
    let mut slot = &FIRST;
    for _ in 0..MAX_WORDS {
        let entry = slot.get_or_init(new);
        if entry.words == words {
            return Some(entry.reference.get_or_init(|| &entry.words));
        }
        slot = &entry.next;
    }
    None
}
