//! A `TokenList` holds what the iterator gives, and a `LineIndex` counts as the lexer does.

use crate::oracle::dice::Random;
use crate::oracle::lines::Lines;
use lexgen::{Columns, Lexer, LineIndex, Location, Span};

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
            lexer.by_ref().take(taken).for_each(drop);
            let mut listed = lexer.clone();
            if peeks {
                listed.peek();
            }
            let list = listed.list();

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
                assert_eq!(cursor.is_joint(), last.is_some_and(|last| last.end >= span.start));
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
