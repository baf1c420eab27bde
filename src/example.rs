//! The short examples in the docs of methods.

/// Lines of code on one enum, which is not shown.
macro_rules! example {
    ($($line:literal,)*) => {
        concat!(
            r##"```
# use lexgen::{ErrorKind, Lexer, Location, Tokens};
# #[derive(Lexer, Clone, Copy, Debug, PartialEq)]
# #[lexer(kind = Self, skip = r"\s+", modes(Code, Raw), manual_modes(Raw))]
# enum Token {
#     #[regex("[a-z]+")] #[describe("a name")] Name,
#     #[token(",")] Comma,
#     #[token(")")] Close,
#     #[token(">")] Greater,
#     #[regex("//.*")] #[trivia] Comment,
#     #[regex(".+", mode = Raw)] Text,
# }
"##,
            $($line, "\n",)*
            "```",
        )
    };
}
