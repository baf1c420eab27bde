//! Cases written out, each feature in a file. They are one program, which builds faster than many.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;
#[path = "../oracle/listed.rs"]
mod listed;

mod attributes;
mod auto_traits;
mod bad_input;
mod blocks;
mod callbacks;
mod dfa;
mod dry_extension;
mod flush;
mod gates;
mod groups;
mod hard_patterns;
mod inputs;
mod inspect;
mod last_token;
mod linear;
mod list;
mod list_messages;
mod long_tokens;
mod lookahead;
mod modes;
mod nested;
mod options;
mod own_error_type;
mod own_words;
mod peeking;
mod porting;
mod resources;
mod skip_through;
mod state;
mod stream_memory;
mod tokenize;
