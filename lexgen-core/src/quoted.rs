//! Input as a message shows it.

use core::fmt::{self, Write};

/// Some input, quoted for a message: cut short, and with what would not print escaped.
pub struct Quoted<'a>(pub &'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const SHOWN: usize = 40;
        let mut end = self.0.len().min(SHOWN);
        while end < self.0.len().min(SHOWN + 3) && self.0[end] & 0xC0 == 0x80 {
            end += 1;
        }
        write!(f, "`{}{}`", Escaped(&self.0[..end]), if end < self.0.len() { "..." } else { "" })
    }
}

/// Bytes as text, with what would not print escaped.
pub struct Escaped<'a>(pub &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for char in chunk.valid().chars() {
                match char {
                    '"' | '\'' | '\\' => f.write_char(char)?,
                    _ => char.escape_debug().fmt(f)?,
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?;
        }
        Ok(())
    }
}
