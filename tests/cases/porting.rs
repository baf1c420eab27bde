//! What crates written for logos need: callbacks that see the text, several enums on one text, and
//! errors in place.

use lexgen::dynamic::{Builder, Rule, Ties};
use lexgen::{Error, ErrorKind, Lexer, Location, Match, Skip, Span};

fn spans<T>(tokens: impl Iterator<Item = (Result<T, Error>, Span)>) -> Vec<(T, Span)> {
    tokens.map(|(token, span)| (token.unwrap(), span)).collect()
}

fn at(line: usize, column: usize) -> Location {
    Location { line, column }
}

/// Defines the enum once for each engine. It has no streams.
macro_rules! in_memory {
    (@engine $module:ident $engine:literal $token:item $($beside:item)*) => {
        mod $module {
            use super::*;

            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(in_memory, engine = $engine)]
            $token
            $($beside)*
        }
    };
    ($($item:item)*) => {
        in_memory!(@engine table "table" $($item)*);
        in_memory!(@engine nfa "nfa" $($item)*);
    };
}

mod seeing_the_text {
    use super::*;

    in_memory! {
        #[lexer(skip = r"\s+", skip(r"/\*", comment))]
        pub(super) enum Token<'s> {
            #[regex("[a-z]+")] Word,
            #[token("'", quoted)] Quoted(&'s str),
            #[token("+", |m| m.bump(1))] Next,
            #[token("*", |m| m.bump(usize::MAX))] Rest,
            #[token("@", |m| (m.source().len(), m.remainder().len()))] Here(usize, usize),
        }

        fn quoted<'s>(m: &mut Match<'_, 's, Token<'s>>) -> Option<&'s str> {
            let rest = m.remainder();
            let end = rest.find('\'')?;
            m.bump(end + 1);
            Some(&rest[..end])
        }

        fn comment(m: &mut Match<Token>) -> Skip {
            m.bump(m.remainder().find("*/").map_or(0, |end| end + 2));
            Skip
        }
    }

    #[test]
    fn a_callback_reads_on_and_bumps() {
        on_both!(Token => {
            let text = "a 'b c' /* ' */ @d";
            let expected = [
                (Token::Word, 0..1),
                (Token::Quoted("b c"), 2..7),
                (Token::Here(18, 1), 16..17),
                (Token::Word, 17..18),
            ];
            assert_eq!(spans(Token::lex(text).with_spans()), expected);
            assert_eq!(spans(Token::lex_bytes(text.as_bytes()).with_spans()), expected);
        });
    }

    #[test]
    fn a_bump_takes_whole_characters_and_stops_at_the_end() {
        on_both!(Token => {
            let expected = [(Token::Next, 0..3), (Token::Word, 3..4), (Token::Rest, 4..8)];
            assert_eq!(spans(Token::lex("+éa*é ").with_spans()), expected);
            assert_eq!(spans(Token::lex("+").with_spans()), [(Token::Next, 0..1)]);
        });
    }

    #[test]
    fn bumps_in_a_long_text_leave_the_other_tokens_as_they_are() {
        for words in [1, 7, 300] {
            let unit = "ab ".repeat(words) + "'x' +' /* ' */\n";
            let text = unit.repeat(200_000 / unit.len());
            on_both!(Token => {
                let once = spans(Token::lex(&unit).with_spans());
                let all = spans(Token::lex(&text).with_spans());
                assert_eq!(all.len(), once.len() * (text.len() / unit.len()));
                for (index, (token, span)) in all.iter().enumerate() {
                    let (expected, own) = &once[index % once.len()];
                    let base = index / once.len() * unit.len();
                    assert_eq!((token, span), (expected, &(base + own.start..base + own.end)));
                }
            });
        }
    }

    #[test]
    fn a_parser_bumps_the_last_item_and_drops_the_peeked() {
        on_both!(Token => {
            let mut lexer = Token::lex("ab é\ncd");
            lexer.next();
            lexer.peek();
            lexer.bump(2);
            assert_eq!((lexer.slice(), lexer.remainder()), ("ab é", "\ncd"));
            assert_eq!((lexer.next(), lexer.location()), (Some(Ok(Token::Word)), at(2, 1)));
            lexer.bump(usize::MAX);
            assert_eq!((lexer.span(), lexer.next()), (6..8, None));
        });
    }
}

mod several_enums {
    use super::*;

    lexer! {
        #[lexer(skip = r"\s+", extras = u8)]
        enum Token {
            #[regex("[a-z]+", |m| *m.extras += 1)] Word,
            #[token("'")] Quote,
            #[token("\u{FEFF}")] Mark,
        }
    }

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = u32)]
    enum Inside<'s> {
        #[regex("[^']+")]
        Text(&'s str),
        #[token("'")]
        Quote,
    }

    #[test]
    fn morph_carries_spans_locations_and_extras() {
        on_both!(Token => {
            let mut outer = Token::lex("\u{FEFF}a\n b'\u{FEFF}x\n'");
            outer.nth(2);
            outer.peek();
            let mut inner = outer.morph::<Inside>();
            assert_eq!((inner.span(), inner.slice(), inner.extras), (7..8, "'", 2));
            assert_eq!(inner.next(), Some(Ok(Inside::Text("\u{FEFF}x\n"))));
            assert_eq!((inner.span(), inner.location()), (8..13, at(2, 4)));
            assert_eq!((inner.next(), inner.location()), (Some(Ok(Inside::Quote)), at(3, 1)));
        });
    }

    #[test]
    fn a_morph_before_the_first_token_still_passes_over_the_mark() {
        let mut inner = table::Token::lex("\u{FEFF}a").morph::<Inside>();
        assert_eq!((inner.next(), inner.location()), (Some(Ok(Inside::Text("a"))), at(1, 1)));
    }

    #[test]
    fn a_morph_after_the_end_gives_the_new_enums_eof() {
        #[derive(Lexer, Debug, PartialEq)]
        #[lexer(extras = u8)]
        enum Ending {
            #[token("a")]
            A,
            #[eof]
            End,
        }

        on_both!(Token => {
            let mut lexer = Token::lex("a ");
            assert_eq!(lexer.nth(1), None);
            let mut ending = lexer.morph::<Ending>();
            assert_eq!((ending.next(), ending.span()), (Some(Ok(Ending::End)), 2..2));
        });
    }

    #[test]
    fn a_morph_to_bytes_keeps_the_columns_of_the_text_before() {
        #[derive(Lexer)]
        #[lexer(bytes, extras = u8)]
        enum Bytes {
            #[regex("[a-z]")]
            Letter,
        }

        on_both!(Token => {
            let mut lexer = Token::lex("\u{2003}'a");
            assert_eq!(lexer.next(), Some(Ok(Token::Quote)));
            let mut bytes = lexer.morph::<Bytes>();
            bytes.next();
            assert_eq!((bytes.span(), bytes.location()), (4..5, at(1, 3)));
        });
    }

    #[test]
    fn starting_at_keeps_the_whole_text_in_view() {
        on_both!(Token => {
            let mut lexer = Token::lex("é\n \u{FEFF}b").starting_at(4);
            assert_eq!((lexer.next(), lexer.location()), (Some(Ok(Token::Mark)), at(2, 2)));
            assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Word)), 7..8));
            let mut lexer = lexer.starting_at(1);
            assert_eq!((lexer.next(), lexer.location()), (Some(Ok(Token::Mark)), at(2, 2)));
            assert_eq!(lexer.starting_at(usize::MAX).next(), None);
        });
    }

    #[test]
    fn with_origin_gives_the_larger_files_places_on_all_inputs() {
        const PIECE: &str = "\u{FEFF}a\n b ?";
        macro_rules! check {
            ($lexer:expr, $next:ident $(, $prepare:expr)?) => {
                let mut lexer = $lexer.with_origin(100, at(7, 5));
                $($prepare(&mut lexer);)?
                let mut places = Vec::new();
                while let Some(item) = lexer.$next() {
                    let error = item.err().map(|error| (error.span(), error.location()));
                    assert!(error.is_none_or(|it| it == (lexer.span(), lexer.location())));
                    places.push((lexer.slice().to_string(), lexer.span(), lexer.location()));
                }
                let expected = [
                    ("\u{FEFF}".to_string(), 100..103, at(7, 5)),
                    ("a".into(), 103..104, at(7, 6)),
                    ("b".into(), 106..107, at(8, 2)),
                    ("?".into(), 108..109, at(8, 4)),
                ];
                assert_eq!(places, expected);
            };
        }
        on_both!(Token => {
            check!(Token::lex(PIECE), next);
            check!(Token::lex_bytes(PIECE.as_bytes()), next);
            check!(Token::lex_reader(PIECE.as_bytes()), next_token);
            check!(Token::lex_chunks(), next_token, |lexer: &mut lexgen::Chunks<Token>| {
                PIECE.bytes().for_each(|byte| lexer.feed(&[byte]));
                lexer.finish();
            });
        });
        assert_eq!(lex(PIECE), "Word@3..4 Word@6..7 !UnexpectedCharacter@8..9");
    }
}

#[test]
fn the_users_own_error_type_is_one_line_away() {
    #[derive(Debug, Default, PartialEq)]
    enum Problem {
        #[default]
        Stray,
        Reserved(String),
    }

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = Problem)]
    enum Token {
        #[token("a")]
        A,
        #[token("goto", |m| Err::<(), _>(Problem::Reserved(m.slice().into())))]
        Goto,
    }

    let own = |(item, span): (Result<Token, Error>, Span)| {
        (item.map_err(|error| error.downcast().unwrap_or_default()), span)
    };
    let expected = [
        (Ok(Token::A), 0..1),
        (Err(Problem::Reserved("goto".into())), 1..5),
        (Err(Problem::Stray), 5..6),
    ];
    assert_eq!(Token::lex("agoto?").with_spans().map(own).collect::<Vec<_>>(), expected);

    let error = Token::lex("goto").next().unwrap().unwrap_err();
    assert_eq!(error.downcast::<u8>().unwrap_err().kind(), ErrorKind::Callback);
}

mod peeking_at_a_stream {
    use super::*;

    lexer! {
        #[lexer(skip = " +")]
        enum Token<'s> { #[regex("[a-z]+")] Word(&'s str), #[regex("[0-9]+")] Owned(String) }
    }

    #[test]
    fn the_peeked_token_outlives_later_feeds() {
        on_both!(Token => {
            let mut lexer = Token::lex_chunks();
            lexer.feed(b"ab c");
            assert_eq!(lexer.next_token(), Some(Ok(Token::Word("ab"))));
            assert_eq!(lexer.peek(), None);
            lexer.feed(b"d 1");
            assert_eq!(lexer.peek(), Some(&Ok(Token::Word("cd"))));
            lexer.feed(&b"2".repeat(300_000));
            assert_eq!((lexer.slice(), lexer.span()), ("ab", 0..2));
            assert_eq!(lexer.next_token(), Some(Ok(Token::Word("cd"))));
            lexer.finish();
            assert!(matches!(lexer.peek(), Some(Ok(Token::Owned(text))) if text.len() == 300_001));
            assert!(!lexer.is_done() && lexer.next_token().is_some() && lexer.peek().is_none());
        });
        assert_eq!(lex("a 1"), r#"Word("a")@0..1 Owned("1")@2..3"#);
    }

    #[test]
    fn a_reader_keeps_the_last_slice_while_it_reads_on() {
        let text = format!("ab{}cd", " ".repeat(500_000));
        on_both!(Token => {
            let mut lexer = Token::lex_reader(text.as_bytes());
            lexer.next_token();
            assert_eq!(lexer.peek(), Some(&Ok(Token::Word("cd"))));
            assert_eq!((lexer.slice(), lexer.location()), ("ab", at(1, 1)));
            assert_eq!(lexer.next_token(), Some(Ok(Token::Word("cd"))));
        });
    }
}

#[test]
fn one_enum_gives_borrowed_or_owned_text() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<S> {
        #[regex("[a-z]+")]
        Word(S),
    }

    let text = String::from("ab");
    assert_eq!(Token::<&str>::lex(&text).next(), Some(Ok(Token::Word("ab"))));
    assert_eq!(Token::<String>::lex(&text).next(), Some(Ok(Token::Word(text.clone()))));
    let mut reader = Token::<String>::lex_reader(text.as_bytes());
    assert_eq!(reader.next(), Some(Ok(Token::Word(text.clone()))));
}

#[test]
fn the_extras_may_have_a_lifetime_of_their_own() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = &'a mut Vec<String>)]
    enum Token {
        #[regex("[a-z]", |m| m.extras.push(m.slice().into()))]
        Letter,
        #[regex("[0-9]", note)]
        Digit,
    }

    fn note(m: &mut Match<Token>) {
        m.extras.push("digit".into());
    }

    let mut seen = Vec::new();
    assert_eq!(Token::lex_with("a1", &mut seen).count(), 2);
    assert_eq!(Token::lex_reader_with(&b"b"[..], &mut seen).count(), 1);
    assert_eq!(seen, ["a", "digit", "b"]);
}

#[test]
fn the_enums_lifetime_may_be_an_arenas() {
    struct Arena(Vec<String>);

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = none, extras = &'arena Arena)]
    enum Token<'arena> {
        #[regex("[a-z]+", |m| m.extras.0.iter().find(|it| *it == m.slice()).map(|it| &**it))]
        Known(&'arena str),
    }

    let arena = Arena(vec!["ab".into()]);
    let token = {
        let text = String::from("ab");
        Token::lex_with(&text, &arena).next()
    };
    assert_eq!(token, Some(Ok(Token::Known("ab"))));
    assert_eq!(Token::lex_reader_with(&b"ab"[..], &arena).next_token(), token);
}

#[test]
fn a_type_parameter_may_sit_behind_the_texts_lifetime() {
    #[derive(Debug, PartialEq)]
    struct Symbol<'a, V>(&'a V);

    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'s, V> {
        #[regex("[a-z]+")]
        Word(&'s str),
        Node(Symbol<'s, V>),
    }

    assert_eq!(Token::<u8>::lex("a").next(), Some(Ok(Token::Word("a"))));
    assert_ne!(Token::lex("a").next(), Some(Ok(Token::Node(Symbol(&1)))));
}

mod a_blanket_trait {
    use lexgen::Lexer;

    trait Everywhere {
        fn duplicate(&self) -> u8 {
            7
        }
    }

    impl<T> Everywhere for T {}

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = u8)]
    enum Token {
        #[regex("[a-z]+", |m| m.slice().to_string())]
        Word(String),
    }

    #[test]
    fn its_methods_do_not_meet_the_derives() {
        let mut lexer = Token::lex("a");
        lexer.peek();
        assert_eq!(lexer.clone().next().map(|token| token.duplicate()), Some(7));
    }
}

#[test]
fn a_byte_pattern_under_unicode_flags_must_turn_them_off() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(bytes, flags = "u")]
    enum Token {
        #[regex(b"(?-u)<[^>]*>")]
        AnyBytes,
        #[regex(b"\\[[^]]*]")]
        Characters,
    }

    assert_eq!(Token::lex_bytes(b"<\xFF>").next(), Some(Ok(Token::AnyBytes)));
    assert_eq!(Token::lex_bytes("[é]".as_bytes()).next(), Some(Ok(Token::Characters)));
    assert!(matches!(Token::lex_bytes(b"[\xFF]").next(), Some(Err(_))));
}

#[test]
fn generic_code_names_the_slice_and_a_generic_field_its_conversion() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<S: From<&'static str>> {
        #[token("a", |_| S::from("b"))]
        Word(S),
    }

    fn first<'a, T: Lexer<'a, Slice = str, Extras = ()>>(text: &'a str) -> (Option<T>, &'a str) {
        let mut lexer = T::lex(text);
        (lexer.next().and_then(Result::ok), lexer.slice())
    }

    assert_eq!(first("aa"), (Some(Token::Word(String::from("b"))), "a"));
}

#[test]
fn refused_ties_say_when_the_search_has_run_out() {
    let rules = |priority| {
        let rules = Builder::new().ties(Ties::Refuse).table_budget(0);
        let rules = rules.rule(Rule::regex("A", "[ab]*a[ab]{30}"));
        rules.rule(Rule::regex("B", "[ab]*b[ab]{30}").priority(priority)).build()
    };
    let words = rules(0).unwrap_err().to_string();
    assert!(words.contains("cannot tell whether rules `A` and `B` tie"), "{words}");
    assert!(rules(1).is_ok());
}

#[test]
fn bytes_that_spell_a_character_are_as_specific_as_one() {
    for (pattern, priority) in [(r"\xC3\xA9", 2), (r"a(?:\xC3)\xA9", 4), (r"\xC3\xA9\xFF", 6)] {
        let rules = Builder::new().ties(Ties::Specific).rule(Rule::regex("A", pattern));
        let rules = rules.rule(Rule::regex("B", "(?s:.)+").priority(priority));
        let words = rules.build_bytes().unwrap_err().to_string();
        assert!(words.contains(&format!("at priority {priority}")), "{words}");
    }
}
