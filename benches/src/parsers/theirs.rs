//! logos's side.

use logos::Logos;

include!(concat!(env!("OUT_DIR"), "/c_theirs.rs"));
include!(concat!(env!("OUT_DIR"), "/json_theirs.rs"));

works!(lexer);

// logos has no list.
use {descend as descend_in_list, look_ahead as look_ahead_in_list};

type Peekable<'s> = std::iter::Peekable<logos::Lexer<'s, Json>>;

fn peekable(text: &str) -> Peekable<'_> {
    Json::lexer(text).peekable()
}

fn modal(text: &str) -> u64 {
    let (mut lexer, mut sum) = (Modal::lexer(text), 0);
    while let Some(item) = lexer.next() {
        sum = mix(sum, item.map_or(255, |token| token as usize) + lexer.span().end);
        if let Ok(Modal::Open) = item {
            let mut inside = lexer.morph::<Inside>();
            while let Some(item) = inside.next() {
                let kind = item.map_or(255, |token| Modal::Open as usize + 1 + token as usize);
                sum = mix(sum, kind + inside.span().end);
                if let Ok(Inside::Close) = item {
                    break;
                }
            }
            lexer = inside.morph();
        }
    }
    sum
}

fn few_own(text: &str) -> u64 {
    let items = FewStrict::lexer(text).spanned();
    items.fold(0, |sum, (item, span)| mix(sum, item.map_or(255, |token| token as usize) + span.end))
}

/// Counts line ends between tokens, and columns in bytes, which is less than lexgen does.
fn locations(text: &str) -> u64 {
    let (mut lexer, mut sum) = (C::lexer(text), 0);
    let (mut line, mut line_start, mut counted) = (1, 0, 0);
    while let Some(item) = lexer.next() {
        let start = lexer.span().start;
        for (at, &byte) in text.as_bytes()[counted..start].iter().enumerate() {
            if byte == b'\n' {
                line += 1;
                line_start = counted + at + 1;
            }
        }
        counted = start;
        sum = mix(sum, item.map_or(255, |token| token as usize) + line + start - line_start + 1);
    }
    sum
}
