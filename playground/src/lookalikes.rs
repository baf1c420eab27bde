//! Characters from slides and word processors that only look like the signs of a pattern.

/// Each sign, and the characters that pass for it.
const LOOKALIKES: [(&str, &str); 8] = [
    ("\"", "“”„″"),
    ("'", "‘’′"),
    ("-", "–—−‐‑"),
    ("*", "∗⁎＊"),
    ("|", "∣│｜"),
    ("+", "⁺＋"),
    ("^", "ˆ"),
    (" ", "\u{A0}\u{202F}"),
];

/// How textbooks write the empty text.
const EPSILONS: [char; 2] = ['ε', 'ϵ'];

#[derive(Clone, Copy)]
pub(crate) struct Lookalike {
    /// In bytes.
    pub(crate) offset: usize,
    pub(crate) char: char,
    /// What a pattern has in its place.
    pub(crate) sign: &'static str,
}

/// Those of a text, in order.
pub(crate) fn lookalikes(text: &str) -> Vec<Lookalike> {
    // Beside other letters past ASCII, an epsilon is a letter of a Greek word or class.
    let is_greek = text.chars().any(|it| ('Ά'..='ώ').contains(&it) && !EPSILONS.contains(&it));
    let found = |(offset, char)| {
        let sign = match LOOKALIKES.iter().find(|(_, chars)| chars.contains(char)) {
            Some((sign, _)) => sign,
            None if EPSILONS.contains(&char) && !is_greek => "",
            None => return None,
        };
        Some(Lookalike { offset, char, sign })
    };
    text.char_indices().filter_map(found).collect()
}

impl Lookalike {
    pub(crate) fn end(self) -> usize {
        self.offset + self.char.len_utf8()
    }

    pub(crate) fn is_quote(self) -> bool {
        ["\"", "'"].contains(&self.sign)
    }

    pub(crate) fn words(self) -> String {
        let (char, number) = (self.char, u32::from(self.char));
        match self.sign {
            "" => format!("`{char}` is a Greek letter here, and not the empty text"),
            " " => format!("the character U+{number:04X} only looks like a space"),
            sign => format!("`{char}` (U+{number:04X}) only looks like `{sign}`"),
        }
    }
}

/// The text with each of these lookalikes replaced by its sign.
pub(crate) fn with_signs(text: &str, found: &[Lookalike]) -> String {
    replaced(text, found, |it| it.sign.into())
}

/// The pattern with each of these lookalikes written by its number, which shows that it is meant.
pub(crate) fn with_numbers(pattern: &str, found: &[Lookalike]) -> String {
    replaced(pattern, found, |it| it.char.escape_unicode().to_string())
}

fn replaced(text: &str, found: &[Lookalike], by: impl Fn(Lookalike) -> String) -> String {
    let (mut new, mut end) = (String::new(), 0);
    for &lookalike in found {
        new += &text[end..lookalike.offset];
        new += &by(lookalike);
        end = lookalike.end();
    }
    new + &text[end..]
}
