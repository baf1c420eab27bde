//! Reads what is typed under "Rules".

use crate::grammar::Grammar;
use crate::message::Message;
use crate::paste::Paste;
use crate::{enums, lines};

pub(crate) struct Reading {
    /// `None` if there is an error, or no rule yet.
    pub(crate) grammar: Option<Grammar>,
    /// The errors come first.
    pub(crate) messages: Vec<Message>,
}

impl Reading {
    pub(crate) fn of(source: &str) -> Self {
        let (paste, mut messages) = (Paste::new(source), Vec::new());
        let grammar = match paste.is_rust() {
            true => enums::read(&paste, &mut messages),
            false => lines::read(source, &mut messages),
        };
        messages.sort_by_key(|message| !message.is_error);
        Reading { grammar, messages }
    }
}
