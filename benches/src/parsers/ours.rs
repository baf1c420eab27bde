//! lexgen's side.

use lexgen::Lexer;

include!(concat!(env!("OUT_DIR"), "/c_ours.rs"));
include!(concat!(env!("OUT_DIR"), "/json_ours.rs"));

works!(lex);

type Peekable<'s> = lexgen::Tokens<'s, Json>;

fn peekable(text: &str) -> Peekable<'_> {
    Json::lex(text)
}

fn modal(text: &str) -> u64 {
    let (mut lexer, mut sum) = (Modal::lex(text), 0);
    while let Some(item) = lexer.next() {
        sum = mix(sum, item.map_or(255, |token| token as usize) + lexer.span().end);
    }
    sum
}

fn few_own(text: &str) -> u64 {
    let items = FewStrict::lex(text).with_own_errors();
    items.fold(0, |sum, (item, span)| mix(sum, item.map_or(255, |token| token as usize) + span.end))
}

fn locations(text: &str) -> u64 {
    let (mut lexer, mut sum) = (Located::lex(text), 0);
    while let Some(item) = lexer.next() {
        let location = lexer.location();
        sum = mix(sum, item.map_or(255, |token| token as usize) + location.line + location.column);
    }
    sum
}
