//! What each attribute means, and the shapes of enum that the derive takes.

use lexgen::{ErrorKind, Lexer};

mod ties {
    lexer! {
        #[lexer(skip = r"\s+", skip = "[a-z]+|#", allow_shadowed)]
        enum Token {
            #[regex("[a-z]+")] Name,
            #[regex("[a-c]+")] Later,
            #[token("if")] If,
            #[token("do", priority = -1)] Do,
            #[regex("x[a-z]", priority = 1)] Pair,
            #[token("xy")] Xy,
            #[token("=")] Assign,
            #[token("==")] #[token("≡")] Equal,
        }
    }

    #[test]
    fn length_comes_first() {
        assert_eq!(
            lex("iffy ===≡ xyz"),
            "Name@0..4 Equal@5..7 Assign@7..8 Equal@8..11 Name@12..15"
        );
    }

    #[test]
    fn then_priority_then_literals_then_order() {
        assert_eq!(lex("xy do if abc#"), "Pair@0..2 Name@3..5 If@6..8 Name@9..12");
    }
}

mod case_and_defines {
    lexer! {
        #[lexer(skip = " ", define(digit = "[0-9]", pair = "(?&digit)(?&digit)|x"))]
        enum Token {
            #[token("straße.k", ignore_case)] Street,
            #[regex("σ+", ignore_case)] Sigmas,
            #[regex("<(?&pair)+>")] Pairs,
            #[regex(r"[\p{Han}&&\p{Lo}]+")] Han,
        }
    }

    #[test]
    fn case_folds_simply_and_a_literal_stays_literal() {
        assert_eq!(lex("STRAẞE.\u{212A} Σςσ"), "Street@0..12 Sigmas@13..19");
        assert_eq!(items("STRASSE.k")[0].span, 0..4);
        assert!(items("straßexk")[0].value.is_err());
    }

    #[test]
    fn a_define_is_one_group() {
        assert_eq!(lex("<12x34> 漢字"), "Pairs@0..7 Han@8..14");
        assert_eq!(items("<123>")[0].span, 0..4);
    }
}

mod binary {
    lexer! {
        #[lexer(bytes, skip = r"\x00+")]
        enum Token<'s> {
            #[token(b"\xFF\xFE")] Mark,
            #[regex(r"\x01[\x80-\xFF]+")] High(&'s [u8]),
            #[regex(r"\x02(?<number>[^\x00]+)")] Number { number: u8 },
            #[regex(r"\x03(?s:.)")] Any(Vec<u8>),
        }
    }

    #[test]
    fn patterns_match_bytes_and_no_mark_is_special() {
        assert_eq!(
            lex(b"\xFF\xFE\0\x01\xC3\xA9\xFF\x03\xC3\x0242"),
            "Mark@0..2 High([1, 195, 169, 255])@3..7 Any([3, 195])@7..9 Number { number: 42 }@9..12"
        );
    }

    #[test]
    fn errors_and_columns_count_bytes() {
        let items = items("é\x02a");
        assert_eq!(items[1].error().to_string(), r"unexpected byte `\xA9` at line 1, column 2");
        assert_eq!(items[2].kind(), Some(super::ErrorKind::Conversion));
        assert_eq!(lex(b"\x02\xFF"), "!Conversion@0..2");
    }

    #[test]
    fn a_printable_byte_is_a_byte_too() {
        assert_eq!(items("?\0")[0].error().message(), "unexpected byte `?`");
    }
}

mod unmatched {
    lexer! {
        enum Token<'s> {
            #[token("abc")] Abc,
            #[unmatched] Other(&'s str),
        }
    }

    #[test]
    fn the_variant_stands_in_for_no_match_but_not_for_bad_utf8() {
        assert_eq!(lex("abéabca"), r#"Other("ab")@0..2 Other("é")@2..4 Abc@4..7 Other("a")@7..8"#);
        assert_eq!(lex(b"\xC3abc"), "!InvalidUtf8@0..1 Abc@1..4");
    }
}

fn all<'s, T: Lexer<'s, Extras: Default>>(text: &'s str) -> Vec<T> {
    T::lex(text).map(Result::unwrap).collect()
}

#[test]
fn type_and_const_parameters() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token<'s, N: std::str::FromStr, const SIZE: usize, W = ()>
    where
        W: Default,
    {
        #[regex("[0-9]+")]
        Number(N),
        #[regex("[a-z]+")]
        Word(&'s str),
        #[token("!", |_| [SIZE; SIZE])]
        Sized([usize; SIZE]),
        #[token("?", |_| W::default())]
        Made(W),
    }

    let expected = [Token::Number(7.0), Token::Word("a"), Token::Sized([2, 2]), Token::Made(())];
    assert_eq!(all::<Token<f32, 2>>("7 a!?"), expected);
    let mut lexer = Token::<u8, 0>::lex_reader("300".as_bytes());
    assert_eq!(lexer.next_token().unwrap().unwrap_err().kind(), ErrorKind::Conversion);
}

#[test]
fn cfg_discriminants_and_variants_without_rules() {
    #[derive(Lexer, Clone, Copy, Debug, PartialEq)]
    #[repr(u16)]
    enum Token {
        #[cfg(not(test))]
        #[token("a")]
        Gone = 1,
        #[token("a")]
        A = 700,
        Node = 3,
        #[cfg_attr(test, token("b"))]
        B,
    }

    assert_eq!(all::<Token>("ab").iter().map(|it| *it as u16).collect::<Vec<_>>(), [700, 4]);
    assert_eq!(Token::Node as u16, 3);
}

#[test]
fn a_lexer_that_a_macro_writes() {
    macro_rules! words {
        ($name:ident, $skip:expr, $number:ty, $callback:expr, $($word:ident $text:literal),*) => {
            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(skip = $skip)]
            enum $name {
                $(#[token($text)] $word,)*
                #[regex("[0-9]+")]
                Number($number),
                #[regex("x+", $callback)]
                Count($number),
                #[regex("-(?<n>[0-9])?")]
                Minus { n: Option<$number> },
            }
        };
    }
    words!(Token, " +", usize, |m| m.slice().len(), Up "up", Down "down");

    use Token::*;
    assert_eq!(all::<Token>("up 3 xx down-"), [Up, Number(3), Count(2), Down, Minus { n: None }]);
}

#[test]
fn extras_may_borrow_the_text() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = Vec<&'s str>, skip("#[a-z]*", |m| m.extras.push(m.slice())))]
    enum Token<'s> {
        #[regex("[0-9]")]
        Digit(&'s str),
    }

    let mut lexer = Token::lex_with("#a1#b", vec!["first"]);
    assert_eq!(lexer.by_ref().collect::<Vec<_>>(), [Ok(Token::Digit("1"))]);
    assert_eq!(lexer.extras, ["first", "#a", "#b"]);
}

#[test]
fn an_enum_without_rules_gives_errors() {
    #[derive(Lexer, Debug)]
    enum Token {}

    let spans: Vec<_> = Token::lex("aé").map(|item| item.unwrap_err().span()).collect();
    assert_eq!(spans, [0..1, 1..3]);
}

#[test]
fn lexers_are_send_where_their_parts_are() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[token("a")]
        A,
    }

    let (mut text, mut chunks) = (Token::lex("a"), Token::lex_chunks());
    let (mut reader, checkpoint) = (Token::lex_reader(&b"a"[..]), text.checkpoint());
    chunks.feed(b"a");
    let thread = std::thread::spawn(move || {
        let resumed = Token::lex("a").resume(checkpoint).next();
        [text.next(), reader.next(), chunks.next_token(), resumed]
    });
    assert_eq!(thread.join().unwrap(), [const { Some(Ok(Token::A)) }; 4]);
}

#[test]
fn a_macros_fragment_keeps_its_grouping() {
    macro_rules! with {
        ($set:expr, $one:expr) => {
            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(extras = u8)]
            enum Token {
                #[token("a", |_| 2 * $one, when = |flags| *flags & $set != 0)]
                On(u8),
                #[regex("a")]
                Off,
            }
        };
    }
    with!(1 | 2, 3 - 2);
    let first = |flags| Token::lex_with("a", flags).next().unwrap().unwrap();
    assert_eq!([0, 1, 2, 4].map(first), [Token::Off, Token::On(2), Token::On(2), Token::Off]);
}
