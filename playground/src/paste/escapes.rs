//! An escape of a regex, such as `\d`, in a string that is not raw.

use super::Paste;
use crate::message::{Message, Offer};
use crate::sample::samples;

/// A backslash in a string, and the character after it.
struct Escape {
    offset: usize,
    char: char,
    is_rusts: bool,
}

impl Paste<'_> {
    pub(super) fn bad_escape(&self, index: usize) -> Option<Message> {
        let (string, span) = (self.text(index), self.span(index));
        let escapes = escapes(string);
        let &Escape { offset, char, .. } = escapes.iter().find(|escape| !escape.is_rusts)?;
        let start = span.start + offset;
        let error = |advice: &str, offers| {
            let words = format!("`\\{char}` is no escape in a Rust string. {advice}");
            Message::error(start..start + 1 + char.len_utf8(), words).offering_all(offers)
        };
        let patterns = pattern_readings(string, &escapes);
        let Some(name) = index.checked_sub(2).filter(|&name| self.text(name) == "token") else {
            let offer =
                |it: String| Offer { span: span.clone(), samples: samples(&value(&it)), text: it };
            let advice = match patterns.len() {
                1 => "Write the pattern as a raw string, or double the `\\`",
                _ => {
                    "Here `\\\\` may stand for one backslash, as in Rust, or for two, as in a raw string"
                }
            };
            return Some(error(advice, Vec::from_iter(patterns.into_iter().map(offer))));
        };

        // With the attribute's name goes its `)`, so that the button shows something whole.
        let (end, close) = match self.text(index + 1) {
            ")" => (self.span(index + 1).end, ")"),
            _ => (span.end, ""),
        };
        let offer = |attribute: &str, string: String, samples| {
            let text = format!("{attribute}({string}{close}");
            Offer { span: self.span(name).start..end, text, samples }
        };
        let token = |string: String| offer("token", string.clone(), vec![value(&string)]);
        let with_backslashes = token(match escapes.iter().any(|escape| escape.is_rusts) {
            true => with_bad_escapes(string, &escapes, r"\\"),
            false => as_raw(string),
        });
        if escapes.iter().all(|escape| escape.is_rusts || escape.char.is_ascii_punctuation()) {
            let plain = token(with_bad_escapes(string, &escapes, ""));
            let advice = "A `#[token]` is the text itself, so a sign in it needs no `\\`";
            return Some(error(advice, vec![plain, with_backslashes]));
        }
        let regex = |it: String| offer("regex", it.clone(), samples(&value(&it)));
        let offers = patterns.into_iter().map(regex).chain([with_backslashes]).collect();
        Some(error("A `#[token]` is the text itself, and a pattern needs `#[regex]`", offers))
    }
}

fn escapes(string: &str) -> Vec<Escape> {
    let (mut chars, mut escapes) = (string.char_indices(), Vec::new());
    while let Some((offset, _)) = chars.find(|it| it.1 == '\\') {
        let Some((_, char)) = chars.next() else { break };
        let is_rusts = match char {
            'u' => string[offset..].starts_with(r"\u{"),
            'x' => !string[offset..].starts_with(r"\x{"),
            _ => "nrt0\\'\"\r\n".contains(char),
        };
        escapes.push(Escape { offset, char, is_rusts });
    }
    escapes
}

/// The strings for the patterns that this one may mean. The likeliest comes first.
fn pattern_readings(string: &str, escapes: &[Escape]) -> Vec<String> {
    let has = |chars: &[char]| escapes.iter().any(|escape| chars.contains(&escape.char));
    let doubled = with_bad_escapes(string, escapes, r"\\");
    // Rust's other escapes mean in a regex what they mean in a string.
    if has(&['0', '\r', '\n']) {
        return vec![doubled];
    }
    if !has(&['\\']) {
        return vec![as_raw(string)];
    }
    let mut readings = vec![doubled, as_raw(string)];
    let is_good = |string: &String| regex_syntax::parse(&value(string)).is_ok();
    if readings.iter().any(is_good) {
        readings.retain(is_good);
    }
    readings
}

/// The string with `backslash` in place of the backslash of each bad escape.
fn with_bad_escapes(string: &str, escapes: &[Escape], backslash: &str) -> String {
    let (mut new, mut end) = (String::new(), 0);
    for escape in escapes.iter().filter(|escape| !escape.is_rusts) {
        new.extend([&string[end..escape.offset], backslash]);
        end = escape.offset + 1;
    }
    new + &string[end..]
}

fn as_raw(string: &str) -> String {
    let (prefix, rest) = string.split_once('"').unwrap_or_default();
    let inner = rest.strip_suffix('"').unwrap_or(rest).replace("\\\"", "\"");
    let fence_after = |text: &str| 1 + text.len() - text.trim_start_matches('#').len();
    let fence = "#".repeat(inner.split('"').skip(1).map(fence_after).max().unwrap_or(0));
    format!("{prefix}r{fence}\"{inner}\"{fence}")
}

/// The text that a string stands for, or none if Rust cannot read it.
pub(super) fn value(string: &str) -> String {
    let string = string.strip_prefix('b').unwrap_or(string);
    syn::parse_str::<syn::LitStr>(string).map(|literal| literal.value()).unwrap_or_default()
}
