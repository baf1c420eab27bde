//! Lookahead, assertions and lazy repetition.

use crate::common::ready;
use lexgen::Lexer;

mod ahead {
    use super::*;

    lexer! {
        #[lexer(skip = " +")]
        enum Token {
            #[regex("[0-9]+")] Int,
            #[regex(r"[0-9]+\.[0-9]*", not_followed_by = r"\.")] Float,
            #[token("..")] Range,
            #[regex("[a-z]+", followed_by = r" *\(")] Call,
            #[regex("[a-z]+", followed_by = "[^;]*=", not_followed_by = " *==")] Target,
            #[regex("[a-z]+")] Name,
            #[regex("[(=;]")] Mark,
            #[token("!", followed_by = "!")] Short,
            #[regex("!!?")] Long,
        }
    }

    #[test]
    fn floats_beside_ranges() {
        assert_eq!(lex("1..2"), "Int@0..1 Range@1..3 Int@3..4");
        assert_eq!(lex("1. 2."), "Float@0..2 Float@3..5");
    }

    #[test]
    fn any_regex_may_follow_and_is_not_consumed() {
        assert_eq!(lex("f  (x"), "Call@0..1 Mark@3..4 Name@4..5");
        assert_eq!(
            lex("a b=c;d=="),
            "Target@0..1 Target@2..3 Mark@3..4 Name@4..5 Mark@5..6 Name@6..7 Mark@7..8 Mark@8..9"
        );
    }

    #[test]
    fn it_does_not_count_toward_length() {
        assert_eq!(lex("!!!"), "Long@0..2 Long@2..3");
    }

    #[test]
    fn a_stream_waits_for_it_and_no_longer() {
        on_both!(Token => {
            let lexer = &mut Token::lex_chunks();
            assert_eq!(ready(lexer, "f  "), "");
            assert_eq!(ready(lexer, "("), "Call@0..1 Mark@3..4");
        });
    }
}

mod assertions {
    lexer! {
        #[lexer(skip = r"\s")]
        enum Token {
            #[regex(r"\A#")] First,
            #[regex("(?m)^#")] LineStart,
            #[regex("#$")] Last,
            #[regex("(?mR)#$")] LineEnd,
            #[regex(r"\bx\b")] Alone,
            #[regex(r"\Bx")] Inside,
            #[regex(r"(?-u:\b)y")] Ascii,
            #[regex(r"\S")] Other,
        }
    }

    #[test]
    fn anchors_see_the_text_around_the_token() {
        assert_eq!(
            lex("##a\n##\r\na#"),
            "First@0..1 Other@1..2 Other@2..3 LineStart@4..5 LineEnd@5..6 Other@8..9 Last@9..10"
        );
        assert_eq!(lex("\u{FEFF}#a"), "First@3..4 Other@4..5");
    }

    #[test]
    fn word_boundaries_know_unicode() {
        assert_eq!(
            lex("x éx xé €x"),
            "Alone@0..1 Other@2..4 Inside@4..5 Other@6..7 Other@7..9 Other@10..13 Alone@13..14"
        );
        assert_eq!(lex("éyay"), "Other@0..2 Ascii@2..3 Other@3..4 Other@4..5");
    }

    #[test]
    fn they_see_text_that_a_stream_has_passed() {
        let items = items("𝒜x ".repeat(800));
        assert!(items.chunks(2).all(|pair| pair[1].value.as_deref() == Ok("Inside")));
        assert_eq!(items.len(), 1600);
    }
}

mod lazy {
    use super::*;

    lexer! {
        enum Token {
            #[regex(r"\{#(?s:.)*?#\}")] Comment,
            #[regex("<.+?>")] Tag,
            #[regex("<a>[a-z]+>")] Longer,
            #[regex("'.*?'", not_followed_by = "'")] Quoted,
            #[regex("[a-z]")] Letter,
        }
    }

    #[test]
    fn a_lazy_rule_ends_where_the_regex_crate_would() {
        assert_eq!(lex("{#a#}b{#c#}"), "Comment@0..5 Letter@5..6 Comment@6..11");
        on_both!(Token => { assert_eq!(ready(&mut Token::lex_chunks(), "{#a#}"), "Comment@0..5") });
    }

    #[test]
    fn it_then_competes_by_length() {
        assert_eq!(lex("<a>b><b>"), "Longer@0..5 Tag@5..8");
    }

    #[test]
    fn it_goes_on_until_its_lookahead_holds() {
        assert_eq!(lex("'a''b"), "Quoted@0..4 Letter@4..5");
    }
}
