//! Input as a page shows it to a student.

use core::fmt::{self, Write};

/// Displays bytes so that no two texts look the same.
///
/// A space is `␣`, and what cannot be seen is named in angle brackets, as in `⟨line feed⟩`. An escape
/// such as `\n` would not do, because the text may have a backslash of its own.
pub struct Visible<'a>(pub &'a [u8]);

impl fmt::Display for Visible<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            let mut follows_letter = false;
            for char in chunk.valid().chars() {
                match char {
                    ' ' => f.write_char('␣')?,
                    '\n' => f.write_str("⟨line feed⟩")?,
                    '\r' => f.write_str("⟨carriage return⟩")?,
                    '\t' => f.write_str("⟨tab⟩")?,
                    _ if stands_for_itself(char, follows_letter) => f.write_char(char)?,
                    _ => write!(f, "⟨U+{:04X}⟩", u32::from(char))?,
                }
                follows_letter = char.is_alphabetic();
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, "⟨byte {byte:02X}⟩"))?;
        }
        Ok(())
    }
}

fn stands_for_itself(char: char, follows_letter: bool) -> bool {
    if matches!(char, '␣' | '⟨' | '⟩') {
        return false;
    }
    if char.is_ascii_graphic() || char.escape_debug().len() == 1 {
        return true;
    }
    // A combining mark shows on the letter before it. `str::escape_debug` keeps such a mark unless it
    // comes first, and escapes whatever else does not print.
    follows_letter && alloc::format!("a{char}").escape_debug().count() == 2
}
