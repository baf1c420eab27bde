//! A `TokenList` holds what the iterator gives, and a `LineIndex` counts as the lexer does.

use std::fmt::Debug;

use crate::oracle::dice::Random;
use crate::oracle::lines::Lines;
use lexgen::{Columns, Cursor, HasKind, Lexer, LineIndex, Location, Span, TokenList};

lexer! {
    #[derive(Clone)]
    #[lexer(kind = Kind, modes(Code, Text), extras = u32, skip = " +", more("~"))]
    enum Token<'s> {
        #[regex(r"[\pL🦀]+")] Word(&'s str),
        #[regex("[0-9]+")] Int(u8),
        #[regex("#[a-z]*")] #[trivia] Comment(&'s str),
        #[regex("[\r\n]", |m| *m.extras += 1)] Break,
        #[token("!", |m| m.emit(Token::Break))] Bang,
        #[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote,
        #[unmatched(merge, mode = Text)] Chars,
        #[eof] End,
    }
}

fn text(random: &mut Random) -> Vec<u8> {
    const PIECES: &str = "a|word|é|中|🦀| | |\n|\r\n|\r|12|999|#|#it|~|!|'|?|\u{FEFF}";
    let mut pieces: Vec<&[u8]> = PIECES.split('|').map(str::as_bytes).collect();
    pieces.extend([&b"\xB0"[..], b"\xE4\xB8"].iter().take(random.below(2) * 2));
    // Some texts are one long line.
    if random.below(3) == 0 {
        pieces.retain(|piece| !piece.iter().any(|byte| b"\r\n".contains(byte)));
    }
    let start = [&b""[..], "\u{FEFF}".as_bytes()][random.below(2)];
    let count = [0, 4, 30, 600][random.below(4)];
    let pieces = (0..count).map(|_| pieces[random.below(pieces.len())]);
    [start].into_iter().chain(pieces).flatten().copied().collect()
}

fn all_about<T: HasKind<Slice = str> + Debug>(p: Cursor<T>) -> String {
    let (trivia, errors): (Vec<_>, _) =
        (p.trivia().collect(), [p.expected("x"), p.missing("x"), p.fail("x")]);
    let place = (p.index(), p.span(), p.location(), p.follows_line_end(), p.is_joint());
    format!("{:?} {:?} {place:?} {trivia:?} {errors:?}", p.token(), p.slice())
}

#[test]
fn a_list_from_a_lexer_s_items_is_that_lexer_s_list() {
    for seed in 0..u64::from(crate::common::cases(100)) {
        let text = text(&mut Random(seed));
        let list = table::Token::lex_bytes(&text).list();
        let from_items = TokenList::from_items(&text, table::Token::lex_bytes(&text).with_spans());
        assert_eq!(from_items, list);
        assert!(from_items.iter().map(all_about).eq(list.iter().map(all_about)));
        assert_eq!(list.text(), std::str::from_utf8(&text).unwrap_or("\u{FFFD}"));
    }
}

#[test]
fn no_span_makes_a_list_panic() {
    for seed in 0..u64::from(crate::common::cases(100)) {
        let random = &mut Random(seed);
        let text = text(random);
        let mut offset =
            || if random.below(9) == 0 { usize::MAX } else { random.below(text.len() + 3) };
        let items = table::Token::lex_bytes(&text).take(99).map(|item| (item, offset()..offset()));
        let list = TokenList::from_items(&text, items);
        for p in &list {
            assert!(all_about(p).contains(&format!("{:?}", p.span())));
            assert!(p.ahead(3).span_from(p).end <= text.len());
        }
        for offset in 0..text.len() + 2 {
            let first = list.iter().position(|p| p.span().end > offset);
            assert_eq!(list.cursor_at(offset).index(), first.unwrap_or(list.len()));
            assert_eq!(list.location(offset).is_some(), offset <= text.len());
        }
    }
}

#[test]
fn a_list_holds_what_the_iterator_gives() {
    for seed in 0..u64::from(crate::common::cases(400)) {
        let random = &mut Random(seed);
        let (text, taken, peeks) = (text(random), random.below(3), random.below(2) == 0);
        on_both!(Token => {
            let mut lexer = Token::lex_bytes(&text);
            if seed % 3 == 0 {
                lexer = lexer.with_origin(70, Location { line: 5, column: 3 });
            }
            let (base, mut passed) = (lexer.span().start, Vec::new());
            for _ in 0..taken {
                if lexer.next().is_some() && !lexer.span().is_empty() {
                    passed.push((lexer.span().start, lexer.location()));
                }
            }
            let mut listed = lexer.clone();
            if peeks {
                listed.peek();
            }
            let list = listed.list();
            let owned = list.clone().into_owned();
            assert!(owned.iter().map(all_about).eq(list.iter().map(all_about)));
            // The list does not know where the tokens before it began, which matters inside a `\r\n`.
            passed.retain(|&(offset, _)| text[offset - base] != b'\n');
            for (offset, location) in passed {
                assert_eq!([list.location(offset), owned.location(offset)], [Some(location); 2], "seed {seed}");
            }

            let (mut cursor, mut trivia, mut errors) = (list.cursor(), Vec::new(), Vec::new());
            let mut last: Option<Span> = None;
            while let Some(item) = lexer.next() {
                let span = lexer.span();
                if let Ok(comment @ Token::Comment(_)) = item {
                    trivia.push((comment, span));
                    continue;
                }
                let expected = (item.as_ref().ok(), item.as_ref().err(), span.clone());
                assert_eq!((cursor.token(), cursor.error(), cursor.span()), expected, "seed {seed}");
                assert_eq!((cursor.slice(), cursor.location()), (lexer.slice(), lexer.location()), "seed {seed}");
                assert_eq!(cursor.is_joint(), last.as_ref().is_some_and(|last| last.end >= span.start));
                let gap = last.as_ref().and_then(|last| text.get(last.end - base..span.start - base));
                let has_line_end = gap.is_some_and(|gap| gap.contains(&b'\n') || gap.contains(&b'\r'));
                assert_eq!(cursor.follows_line_end(), has_line_end);
                assert_eq!(cursor.previous().map(|before| before.span()), last);
                if !span.is_empty() {
                    assert_eq!((list.cursor_at(span.end - 1), list.location(span.start)), (cursor, Some(lexer.location())));
                }
                assert!(cursor.trivia().eq(trivia.iter().map(|(token, span)| (token, span.clone()))));
                let before = cursor.bump();
                assert_eq!((before.ahead(1), cursor.span_from(before)), (cursor, span.clone()));
                trivia.clear();
                errors.extend(item.err());
                last = Some(span);
            }
            assert!(cursor.is_at_end() && cursor.ahead(usize::MAX) == cursor && cursor.slice().is_empty());
            assert_eq!((cursor.span(), cursor.location()), (lexer.span(), lexer.location()), "seed {seed}");
            assert_eq!((list.errors(), listed.extras), (&errors[..], lexer.extras));
        });
    }
}

#[test]
fn a_line_index_counts_as_the_lexer_does() {
    for seed in 0..u64::from(crate::common::cases(300)) {
        let text = text(&mut Random(seed));
        let (index, lines) = (LineIndex::new(&text), Lines::of(&text));
        for item in items_of(&text) {
            let (offset, Location { line, column }) = (item.span.start, item.location);
            // Inside a `\r\n`, the lexer's answer depends on the item.
            let Some(plain) = lines.locate(offset) else { continue };
            assert_eq!(plain, [item.location, Location { line, column: item.utf16_column }]);
            let start = index.offset(Location { line, column: 1 }, Columns::Utf8).unwrap();
            let columns = [column, item.utf16_column, offset - start + 1];
            for (kind, column) in
                [Columns::Chars, Columns::Utf16, Columns::Utf8].into_iter().zip(columns)
            {
                let location = Location { line, column };
                assert_eq!(index.location(offset, kind), Some(location), "seed {seed}");
                assert_eq!(index.offset(location, kind), Some(offset), "seed {seed}");
            }
        }
    }
}

fn items_of(text: &[u8]) -> Vec<crate::common::Item> {
    if text.len() < 20 {
        return items(text);
    }
    use crate::common::{Derived, Subject};
    Derived::<table::Token>(std::marker::PhantomData).bytes(text)
}

#[cfg(feature = "document")]
#[test]
fn a_line_index_answers_as_a_document_does() {
    #[derive(Lexer, Clone, PartialEq)]
    enum Any {
        #[regex("(?s).")]
        Character,
    }

    for seed in 0..u64::from(crate::common::cases(100)) {
        let text = String::from_utf8_lossy(&text(&mut Random(seed))).into_owned();
        let (index, document) = (LineIndex::new(&text), lexgen::Document::<Any>::new(&text));
        for columns in [Columns::Chars, Columns::Utf16, Columns::Utf8] {
            for at in 0..text.len() + 2 {
                let expected = document.location(at, columns);
                assert_eq!(index.location(at, columns), expected, "{at} in {text:?}");
                let location = Location { line: at % 5, column: at / 5 };
                let expected = document.offset(location, columns);
                assert_eq!(index.offset(location, columns), expected, "{location} in {text:?}");
            }
        }
    }
}
