//! An escape of a regex, such as `\d`, in a string that is not raw.

use super::Paste;
use crate::message::Message;

impl Paste<'_> {
    pub(super) fn bad_escape(&self, index: usize) -> Option<Message> {
        let (string, span) = (self.text(index), self.span(index));
        let escapes = bad_escapes(string);
        let &(at, char) = escapes.first()?;
        let place = span.start + at..span.start + at + 1 + char.len_utf8();
        let error = |advice: String| {
            Message::error(place, format!("`\\{char}` is no escape in a Rust string. {advice}"))
        };
        let raw = as_raw(string);
        let attribute = index.checked_sub(2).filter(|&name| self.text(name) == "token");
        Some(match attribute {
            None => error(format!("Write the pattern as a raw string: {raw}")).offering(span, raw),
            Some(_) if escapes.iter().all(|escape| escape.1.is_ascii_punctuation()) => {
                let is_needless = |at: &usize| escapes.binary_search_by_key(at, |it| it.0).is_ok();
                let plain: String =
                    string.char_indices().filter(|it| !is_needless(&it.0)).map(|it| it.1).collect();
                let advice =
                    format!("A `#[token]` is the text itself, so it needs no `\\`: {plain}");
                error(advice).offering(span, plain)
            }
            Some(name) => {
                let advice = format!(
                    "A `#[token]` is the text itself. For a pattern write `#[regex({raw})]`, and \
                     for text with a `\\` in it, `#[token({raw})]`"
                );
                let is_last = self.text(index + 1) == ")";
                let (end, close) =
                    if is_last { (self.span(index + 1).end, ")") } else { (span.end, "") };
                let whole = self.span(name).start..end;
                let [regex, token] = ["regex", "token"].map(|name| format!("{name}({raw}{close}"));
                error(advice).offering(whole.clone(), regex).offering(whole, token)
            }
        })
    }
}

/// The offset of each such backslash, and the character after it.
fn bad_escapes(string: &str) -> Vec<(usize, char)> {
    let (mut chars, mut escapes) = (string.char_indices(), Vec::new());
    while let Some((at, _)) = chars.find(|it| it.1 == '\\') {
        let Some((_, char)) = chars.next() else { break };
        let is_rusts = match char {
            'u' => string[at..].starts_with(r"\u{"),
            'x' => !string[at..].starts_with(r"\x{"),
            _ => "nrt0\\'\"\r\n".contains(char),
        };
        escapes.extend((!is_rusts).then_some((at, char)));
    }
    escapes
}

fn as_raw(string: &str) -> String {
    let (prefix, rest) = string.split_once('"').unwrap_or_default();
    let inner = rest.strip_suffix('"').unwrap_or(rest).replace("\\\"", "\"");
    let fence = if inner.contains('"') { "#" } else { "" };
    format!("{prefix}r{fence}\"{inner}\"{fence}")
}
