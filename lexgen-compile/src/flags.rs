//! The flags in force at a place in a pattern.

use regex_syntax::ast::{self, Flag};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Case {
    #[default]
    Exact,
    /// Only `A` to `Z` are the same as `a` to `z`.
    IgnoreAscii,
    /// Unicode simple case folding, where Unicode is on.
    Ignore,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    pub(super) case: Case,
    pub(super) multi_line: bool,
    pub(super) dot_all: bool,
    pub(super) swap_greed: bool,
    pub(super) unicode: bool,
    pub(super) crlf: bool,
    /// `x`. Only the parser heeds it, and only as a pattern's first state.
    pub(super) verbose: bool,
}

impl Flags {
    /// Those that every pattern starts with: `letters` as in `(?letters)`.
    pub(super) fn initial(binary: bool, letters: &str) -> Result<Self, String> {
        let (mut flags, mut on) = (Flags { unicode: !binary, ..Flags::default() }, true);
        for letter in letters.chars() {
            match letter {
                '-' if on => on = false,
                'i' => flags.case = if on { Case::Ignore } else { Case::Exact },
                'm' => flags.multi_line = on,
                's' => flags.dot_all = on,
                'U' => flags.swap_greed = on,
                'u' => flags.unicode = on,
                'R' => flags.crlf = on,
                'x' => flags.verbose = on,
                _ => {
                    let known =
                        "`i`, `m`, `s`, `U`, `u`, `R` and `x`, and those after one `-` are off";
                    return Err(format!(
                        "unknown flag `{}`; the flags are {known}",
                        letter.escape_debug()
                    ));
                }
            }
        }
        Ok(flags)
    }

    pub(super) fn set(&mut self, flags: &ast::Flags) {
        if let Some(on) = flags.flag_state(Flag::CaseInsensitive) {
            self.case = if on { Case::Ignore } else { Case::Exact };
        }
        for (flag, value) in [
            (Flag::MultiLine, &mut self.multi_line),
            (Flag::DotMatchesNewLine, &mut self.dot_all),
            (Flag::SwapGreed, &mut self.swap_greed),
            (Flag::Unicode, &mut self.unicode),
            (Flag::CRLF, &mut self.crlf),
        ] {
            *value = flags.flag_state(flag).unwrap_or(*value);
        }
    }

    /// What case means for a character: without Unicode, only ASCII has any.
    pub(super) fn folding(self) -> Case {
        if self.case == Case::Ignore && !self.unicode { Case::IgnoreAscii } else { self.case }
    }
}
