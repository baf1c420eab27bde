//! lexgen's side.

use lexgen::Lexer;

include!(concat!(env!("OUT_DIR"), "/c_ours.rs"));
include!(concat!(env!("OUT_DIR"), "/json_ours.rs"));

works!(lex);

type Peekable<'s> = lexgen::Tokens<'s, Json>;

fn peekable(text: &str) -> Peekable<'_> {
    Json::lex(text)
}

fn descend_in_list(text: &str) -> u64 {
    value_in_list(&mut Json::lex(text).list().cursor(), 0).expect("the file is JSON")
}

fn value_in_list(p: &mut lexgen::Cursor<Json>, sum: u64) -> Option<u64> {
    let mut sum = match p.bump().kind()? {
        Json::LBrace | Json::LBracket => mix(sum, 1),
        scalar => return Some(mix(sum, scalar as usize)),
    };
    while !p.at([Json::RBrace, Json::RBracket]) {
        sum = value_in_list(p, sum)?;
        if p.eat(Json::Colon) {
            sum = value_in_list(p, sum)?;
        }
        p.eat(Json::Comma);
    }
    Some(mix(sum, p.bump().kind()? as usize))
}

fn look_ahead_in_list(text: &str) -> u64 {
    let list = C::lex(text).list();
    let (mut p, mut sum) = (list.cursor(), 0);
    while !p.is_at_end() {
        sum = mix(sum, usize::from(p.at(C::Ident) && p.ahead(1).at(C::LParen)));
        p.bump();
    }
    sum
}

fn modal(text: &str) -> u64 {
    let (mut lexer, mut sum) = (Modal::lex(text), 0);
    while let Some(item) = lexer.next() {
        sum = mix(sum, item.map_or(255, |token| token as usize) + lexer.span().end);
    }
    sum
}

#[used]
static OTHER_CALLER_OF_NEXT_OWN: fn(&str) -> bool =
    |text| std::hint::black_box(FewStrict::lex(text).next_own()).is_some();

fn few_own(text: &str) -> u64 {
    let items = FewStrict::lex(text).with_own_errors();
    items.fold(0, |sum, (item, span)| mix(sum, item.map_or(255, |token| token as usize) + span.end))
}

fn locations(text: &str) -> u64 {
    let (mut lexer, mut sum) = (C::lex(text), 0);
    while let Some(item) = lexer.next() {
        let location = lexer.location();
        sum = mix(sum, item.map_or(255, |token| token as usize) + location.line + location.column);
    }
    sum
}
