//! Text that no rule matches, encodings, and lines as people save them.

use lexgen::{ErrorKind, Lexer};

lexer! {
    #[lexer(skip = r"\s+")]
    enum Token {
        #[regex(r"\w+")] Word,
        #[regex(r#""[^"\n]*""#)] Str,
        #[token("<→>")] Arrow,
        #[token("😀")] Smile,
    }
}

fn message(input: impl AsRef<[u8]>) -> String {
    items(input).iter().find_map(|item| item.value.clone().err()).unwrap().to_string()
}

fn places(input: impl AsRef<[u8]>) -> String {
    items(input).iter().map(|item| item.location.to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn an_error_covers_one_character_at_least() {
    assert_eq!(
        lex("a€?b"),
        "Word@0..1 !UnexpectedCharacter@1..4 !UnexpectedCharacter@4..5 Word@5..6"
    );
    assert_eq!(message("a\n €"), "unexpected character `€` at line 2, column 2");
    assert_eq!(message("\0"), r"unexpected character `\0` at line 1, column 1");
}

#[test]
fn an_error_covers_the_whole_characters_that_could_begin_a_token() {
    assert_eq!(lex("\"a b\nc"), "!UnexpectedCharacter@0..4 Word@5..6");
    // The two arrows share their first two bytes.
    assert_eq!(lex("<←"), "!UnexpectedCharacter@0..1 !UnexpectedCharacter@1..4");
    assert_eq!(
        message("<→a"),
        "unexpected `<→`: it begins `<→>` but does not complete it, failing at `a` at line 1, column 1"
    );
}

#[test]
fn input_that_ends_inside_a_token_names_it() {
    let items = items("a \"b c");
    assert_eq!(crate::common::show(&items), "Word@0..1 !UnfinishedToken@2..6");
    assert_eq!(items[1].error().message(), "the input ends inside `Str`");
    assert!(items[1].error().is_incomplete());
}

#[test]
fn a_long_text_is_cut_short_in_a_message() {
    assert!(message(format!("\"{}\n", "é".repeat(500))).len() < 150);
}

#[test]
fn invalid_utf8_is_an_error_over_those_bytes() {
    assert_eq!(
        lex(b"a\xFFb\xE2\x82 c"),
        "Word@0..1 !InvalidUtf8@1..2 Word@2..3 !InvalidUtf8@3..5 Word@6..7"
    );
    assert_eq!(lex(b"a\xF0\x9F\x98"), "Word@0..1 !InvalidUtf8@1..4");
    assert_eq!(lex(b"\xED\xA0"), "!InvalidUtf8@0..1 !InvalidUtf8@1..2");
    assert_eq!(message(b"caf\xE9 x"), r"invalid UTF-8 `\xE9` at line 1, column 4");
    assert_eq!(places(b"\xE2\x82 a"), "1:1 1:3");
    on_both!(Token => {
        let mut lexer = Token::lex_bytes(b"\xFF");
        lexer.next();
        assert_eq!((lexer.slice(), lexer.slice_bytes()), ("\u{FFFD}", &b"\xFF"[..]));
    });
}

#[test]
fn a_utf8_mark_counts_in_spans_and_not_in_columns() {
    assert_eq!(lex("\u{FEFF}a b"), "Word@3..4 Word@5..6");
    assert_eq!(places("\u{FEFF}a b"), "1:1 1:3");
    assert_eq!(lex("\u{FEFF}"), "");
    assert_eq!(lex("\u{FEFF}\u{FEFF}"), "!UnexpectedCharacter@3..6");
    assert_eq!(lex(b"\xEF\xBB"), "!InvalidUtf8@0..2");
}

#[test]
fn another_encodings_mark_gives_one_error_that_names_it() {
    let cases: [(&[u8], _); 5] = [
        (b"\xFF\xFEa\0b\0", "UTF-16LE"),
        (b"\xFF\xFE", "UTF-16LE"),
        (b"\xFE\xFF\0a", "UTF-16BE"),
        (b"\xFF\xFE\0\0a\0\0\0", "UTF-32LE"),
        (b"\0\0\xFE\xFF\0\0\0a", "UTF-32BE"),
    ];
    for (input, name) in cases {
        let [item] = &items(input)[..] else { panic!("more than one item for {name}") };
        assert_eq!(item.kind(), Some(ErrorKind::Encoding));
        assert!(item.error().message().contains(name));
        assert!(item.error().message().contains("encoding_rs_io"));
    }
}

#[test]
fn each_kind_of_line_end_counts_once() {
    assert_eq!(places("a\nb\r\nc\rd\r\r\n\n\re"), "1:1 2:1 3:1 4:1 8:1");
}

#[test]
fn columns_count_characters_or_utf16_units() {
    let columns: Vec<_> =
        items("é😀\ta\n😀😀").iter().map(|it| (it.location.column, it.utf16_column)).collect();
    assert_eq!(columns, [(1, 1), (2, 2), (4, 5), (1, 1), (2, 3)]);
}

#[test]
fn a_location_is_right_when_it_is_first_asked_for_late() {
    let text = "é b\r\n".repeat(40_000) + "é ?";
    on_both!(Token => {
        let late = [Token::lex(&text).last(), Token::lex_reader(text.as_bytes()).last()];
        assert_eq!(late.map(|it| it.unwrap().unwrap_err().location().to_string()), ["40001:3"; 2]);
    });
}

#[test]
fn empty_input_gives_nothing() {
    assert_eq!(lex(""), "");
}

mod kept_mark {
    lexer! {
        #[lexer(keep_bom)]
        enum Token {
            #[token("\u{FEFF}")] Bom,
            #[regex(r"\r|\n")] End,
        }
    }

    #[test]
    fn it_is_a_character_like_any_other() {
        assert_eq!(lex("\u{FEFF}\u{FEFF}"), "Bom@0..3 Bom@3..6");
        assert_eq!(lex(b"\xFF\xFE\n\0"), "!Encoding@0..2");
    }

    #[test]
    fn a_token_between_the_halves_of_a_line_end_is_still_on_that_line() {
        let lines: Vec<_> = items("\r\n\r\r").iter().map(|item| item.location.line).collect();
        assert_eq!(lines, [1, 1, 2, 3]);
    }
}

/// After an `a`, this rule is in its first state again, and only then has it begun.
#[test]
fn a_stray_character_has_begun_no_rule() {
    let rules = lexgen::dynamic::Builder::new().rule(lexgen::dynamic::Rule::regex("R", "a*b"));
    for built in crate::common::engines(&rules) {
        let error = built.rules.lex("?").next().unwrap().unwrap_err();
        assert_eq!(error.message(), "unexpected character `?`");
    }
}

mod frames {
    use lexgen::Lexer;

    lexer! {
        enum Token {
            #[token("3:", extend = |m| m.next_bytes(3))] Frame,
            #[regex("[a-z]")] Letter,
        }
    }

    #[test]
    fn a_frame_has_its_length_whatever_its_bytes() {
        let items = items(b"3:\xFFxyz");
        assert_eq!(items.iter().map(|it| it.span.clone()).collect::<Vec<_>>(), [0..5, 5..6]);
    }

    #[test]
    fn a_seek_to_a_stray_continuation_byte() {
        on_both!(Token => {
            for offset in 0..2 {
                let mut lexer = Token::lex_bytes(b"\xA9a");
                lexer.seek(offset);
                assert_eq!((lexer.next().unwrap().is_ok(), lexer.span().start), (offset == 1, offset));
            }
        });
    }
}
