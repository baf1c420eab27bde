//! Options for a whole lexer, and its kinds.

use crate::common::{agree, all, engines, show};
use lexgen::Lexer;
use lexgen::dynamic::{Builder, Rule, Ties};

#[track_caller]
fn built(builder: &Builder, text: &str) -> String {
    show(&agree(&all(&engines(builder)), text.as_bytes()))
}

#[track_caller]
fn refusal(builder: &Builder) -> String {
    builder.build().unwrap_err().to_string()
}

mod specific_ties {
    lexer! {
        #[lexer(ties = "specific")]
        enum Token { #[regex("[a-z0-9]+")] Word, #[regex("0x[0-9a-fA-F]+")] Hex }
    }

    #[test]
    fn the_rule_that_says_more_wins() {
        assert_eq!([lex("0xff"), lex("0xfg")], ["Hex@0..4", "Word@0..4"]);
    }
}

#[test]
fn rules_that_tie_are_refused_with_a_text() {
    let rules =
        Builder::new().rule(Rule::regex("Low", "[a-m]+")).rule(Rule::regex("High", "[k-z]+"));
    assert_eq!(built(&rules, "k"), "Low@0..1");
    for ties in [Ties::Refuse, Ties::Specific] {
        let words = refusal(&rules.clone().ties(ties));
        assert!(["`Low`", "`High`", "\"k\""].iter().all(|it| words.contains(it)), "{words}");
    }
    let settled = Builder::new().ties(Ties::Refuse).rule(Rule::regex("Low", "[a-m]+"));
    let settled =
        settled.rule(Rule::regex("High", "[k-z]+").priority(1)).rule(Rule::token("A", "a"));
    assert_eq!([built(&settled, "k"), built(&settled, "a")], ["High@0..1", "A@0..1"]);
}

mod any_case {
    lexer! {
        #[lexer(ignore_case, skip = " ")]
        enum Token { #[token("ok")] Ok, #[regex("é+")] Accents }
    }

    #[test]
    fn every_rule_folds() {
        assert_eq!(lex("OK o\u{212A} Éé"), "Ok@0..2 Ok@3..7 Accents@8..12");
    }
}

mod any_ascii_case {
    lexer! {
        #[lexer(ignore_ascii_case, skip = " ")]
        enum Token { #[token("ok")] Ok, #[regex("[r-sé]+")] Class, #[regex("#[^a]")] Not }
    }

    #[test]
    fn only_ascii_folds() {
        assert_eq!(lex("oK Sré #b"), "Ok@0..2 Class@3..7 Not@8..10");
        for text in ["o\u{212A}", "ſ", "É", "#A"] {
            assert!(items(text)[0].value.is_err(), "{text}");
        }
    }
}

mod binary_case {
    lexer! {
        #[lexer(bytes)]
        enum Token { #[token(b"\xC3\xA9x", ignore_case)] Literal, #[regex("[a-z]", ignore_case)] Letter }
    }

    #[test]
    fn a_binary_literal_folds_ascii_alone() {
        assert_eq!(lex(b"\xC3\xA9X"), "Literal@0..3");
        assert!(items(b"\xC3\x89x")[0].value.is_err());
    }
}

mod flags {
    lexer! {
        #[lexer(flags = "Rx")]
        enum Token { #[regex(r"// .*  # to the line's end")] Comment, #[regex(r"[\r\n]+")] End, #[token(" ")] Space }
    }

    #[test]
    fn every_pattern_starts_with_them_and_no_literal() {
        assert_eq!(lex(" //a\r\n"), "Space@0..1 Comment@1..4 End@4..6");
    }
}

mod binary_with_unicode {
    lexer! {
        #[lexer(bytes, flags = "u")]
        enum Token { #[regex(r"\w+")] Word, #[regex(r"(?-u)\xFF")] Byte }
    }

    #[test]
    fn classes_are_of_characters() {
        assert_eq!(lex(b"a\xC3\xA9\xFF"), "Word@0..3 Byte@3..4");
    }
}

mod inheriting {
    lexer! {
        #[lexer(modes(Main, Inner: Main, Deepest: Inner, Apart), skip(" ", mode = *))]
        enum Token {
            #[regex("[a-z]+")] Word,
            #[regex("[a-c]+", mode = Inner)] Own,
            #[token("{", push = Inner)] Open,
            #[token("[", mode = Inner, push = Deepest)] Deeper,
            #[token("}", mode = [Inner, Apart], pop)] Close,
            #[token("<", push = Apart)] Away,
        }
    }

    #[test]
    fn a_mode_has_its_parents_rules_and_its_own_win_ties() {
        let expected = "Word@0..1 Open@1..2 Own@2..3 Word@4..6 Deeper@6..7 Own@7..8 Close@8..9 \
            Close@9..10 Away@10..11 !UnexpectedCharacter@12..13 Close@13..14";
        assert_eq!(lex("a{a az[b}}< a}"), expected);
    }
}

#[test]
fn the_builder_has_the_same_options() {
    let rules = Builder::new().mode("Main").mode_inheriting("Inner", "Main").ignore_ascii_case();
    let rules = rules
        .flags("s")
        .rule(Rule::regex("Any", "k."))
        .rule(Rule::regex("Own", "k.").mode("Inner"))
        .rule(Rule::token("Go", ">").switch("Inner"))
        .rule(Rule::token("Space", " ").all_modes().skip());
    assert_eq!(built(&rules, "K\n> k."), "Any@0..2 Go@2..3 Own@4..6");
}

mod pieces {
    lexer! {
        #[lexer(define(digit = "[0-9]", even = concat!("[02", "468]")), skip = concat!(" ", '+'))]
        enum Token {
            #[regex("[a-f(?&digit)]+")] Hex,
            #[regex(concat!("#", "[(?&digit)--(?&even)]", "{", 2, "}"))] Odd,
            #[regex("![^(?&digit)]")] Other,
            #[regex("=[(?&x)]+")] AsWritten,
            #[token(concat!("<", ">"))] Both,
        }
    }

    #[test]
    fn a_pattern_may_be_joined_and_a_class_may_hold_a_defined_one() {
        assert_eq!(
            lex("a1 #13 !d =(?&x) <>"),
            "Hex@0..2 Odd@3..6 Other@7..9 AsWritten@10..16 Both@17..19"
        );
        for text in ["(", "#12", "!1"] {
            assert!(items(text)[0].value.is_err(), "{text}");
        }
    }
}

#[test]
fn only_a_class_joins_a_class() {
    let rules = Builder::new().define("pair", "ab").rule(Rule::regex("A", "[x(?&pair)]"));
    assert!(refusal(&rules).contains("pair"), "{}", refusal(&rules));
}

#[test]
fn kinds_name_the_variants() {
    #[derive(Lexer)]
    #[lexer(kind = Kind)]
    enum Token<'s> {
        #[token(";")]
        Semi,
        #[token("and")]
        #[token("&&")]
        And,
        #[regex("[a-z]+")]
        #[describe("a name")]
        Name(&'s str),
        #[regex("(?<whole>[0-9]+)")]
        Int { whole: u8 },
    }

    let tokens: Vec<_> = Token::lex(";&&x1").map(Result::unwrap).collect();
    assert!(matches!(tokens[2..], [Token::Name("x"), Token::Int { whole: 1 }]));
    assert_eq!(tokens.iter().map(Token::kind).collect::<Vec<_>>(), Kind::ALL);
    assert!(Kind::ALL.is_sorted());
    let words: Vec<_> = Kind::ALL.iter().map(|kind| (kind.to_string(), kind.literal())).collect();
    let expected = [("`;`", Some(";")), ("And", None), ("a name", None), ("Int", None)];
    assert_eq!(words, expected.map(|(words, literal)| (words.to_string(), literal)));
}

#[test]
fn rules_that_leave_the_table_are_listed_and_can_be_refused() {
    let plain = [r"(?-u:\bif\b)", r"[a-z_]\w*$", r"(?m)^[ \t]*#[a-z]+", r"(?-u:[0-9]\B[0-9])"];
    let plain = plain.map(|pattern| Rule::regex(pattern, pattern));
    let plain = plain.into_iter().fold(Builder::new().allow_shadowed(), Builder::rule);
    assert!(plain.clone().deny_slow_rules().build().unwrap().slow_rules().is_empty());

    let slow = plain.clone().rule(Rule::regex("Bounded", r"\bx")).build().unwrap().slow_rules();
    assert!(slow.len() == 1 && slow[0].remedy().contains(r"(?-u:\b)"), "{slow:?}");

    let hard = plain.rule(Rule::regex("Hard", "[ab]*a[ab]{20}!"));
    let slow = hard.build().unwrap().slow_rules();
    assert_eq!(slow.iter().map(|rule| rule.name()).collect::<Vec<_>>(), ["Hard"]);
    let words = refusal(&hard.deny_slow_rules());
    assert!(words.contains(slow[0].reason()) && words.contains(slow[0].remedy()), "{words}");
}

mod unicode_in_bytes {
    lexer! {
        #[lexer(bytes, flags = "u")]
        enum Token {
            #[token("ask", ignore_case)] Ask,
            #[token("key", ignore_case)] Key,
            #[regex("[a-zA-Z]+")] Name,
        }
    }

    #[test]
    fn a_keyword_may_go_on_past_ascii() {
        assert_eq!(lex("as\u{212A}"), "Ask@0..5");
        assert_eq!(lex("aſk"), "Ask@0..4");
        assert_eq!(lex("\u{212A}ey"), "Key@0..5");
    }
}

mod merged_text {
    lexer! {
        enum Token {
            #[token("]]>")] End,
            #[regex(r"<[^>]*>")] Tag,
            #[token("&")] And,
            #[unmatched(merge)] Text,
        }
    }

    #[test]
    fn it_never_covers_a_place_where_a_rule_matches() {
        assert_eq!(lex("a[0]]]>b"), "Text@0..4 End@4..7 Text@7..8");
        assert_eq!(lex("é<a&b"), "Text@0..4 And@4..5 Text@5..6");
        assert_eq!(lex(b"<a\xFF&"), "Text@0..2 !InvalidUtf8@2..3 And@3..4");
    }
}
