//! Rules that stand aside: `after`, `not_after`, `#[trivia]` and `when`.

use crate::common::{agree, all, engines, show};
use lexgen::dynamic::{Builder, Rule, Ties};
use lexgen::{Lexer, Skip};

mod the_last_token {
    use super::*;

    lexer! {
        #[derive(Clone)]
        #[lexer(skip = " +", skip(r"\.", after = Dot), more("~"))]
        enum Token {
            #[regex("[a-z]+")] Name,
            #[token("if", not_after = Dot)] If,
            #[token(".", not_after = [Dot])] Dot,
            #[token("/")] Slash,
            #[regex("/[a-z ]+/", not_after = [Name, Regex])] Regex,
            #[regex("#[^\n]*\n")] #[trivia] Comment,
            #[token("@", |_| Token::Name)] #[token("!", |m| m.emit(Token::Name))] Other,
            #[token("_", |_| Skip)] Never,
            #[token(";")] #[eof(after = [Name])] Semi,
        }
    }

    #[test]
    fn the_next_best_rule_wins_though_it_is_shorter() {
        assert_eq!(lex("/b/"), "Regex@0..3");
        assert_eq!(lex("a /b/"), "Name@0..1 Slash@2..3 Name@3..4 Slash@4..5");
        assert_eq!(lex("if.. if;"), "If@0..2 Dot@2..3 Name@5..7 Semi@7..8");
    }

    #[test]
    fn it_is_the_token_really_given() {
        for before in ["@", "!", "a#x\n", "a_", "a~"] {
            assert!(!lex(format!("{before}/b/")).contains("Regex"), "{before}");
        }
        assert_eq!(lex("a?/b/"), "Name@0..1 !UnexpectedCharacter@1..2 Regex@2..5");
    }

    #[test]
    fn the_end_may_depend_on_it() {
        assert_eq!(
            [lex("a"), lex("a;"), lex("")],
            ["Name@0..1 Semi@1..1", "Name@0..1 Semi@1..2", ""]
        );
    }

    #[test]
    fn it_is_part_of_the_state() {
        on_both!(Token => {
            let after = |text| {
                let mut lexer = Token::lex(text);
                lexer.next();
                lexer
            };
            assert!(after(";").checkpoint().same_state(&after("/").checkpoint()));
            assert!(!after("a").checkpoint().same_state(&after(";").checkpoint()));
            assert_eq!(after("/a//b/").starting_at(3).next(), Some(Ok(Token::Slash)));
            assert_eq!(after("/a//b/").starting_at(0).next(), Some(Ok(Token::Regex)));
        });
    }

    #[test]
    fn a_trace_says_which_rule_stood_aside_and_why() {
        let trace = table::Token::trace("a/b/").to_string();
        let words = "Regex would match 3 bytes, but stood aside: it does not apply after Name or Regex, \
            and the last token is Name";
        assert!(trace.contains(words), "{trace}");
    }
}

mod the_extras {
    use super::*;

    #[derive(Clone, Default)]
    struct State {
        edition: u32,
        angles: u32,
    }

    fn is_new(state: &State) -> bool {
        state.edition >= 2018
    }

    lexer! {
        #[lexer(extras = State, skip = " +")]
        enum Token {
            #[regex("[a-z]+")] Name,
            #[token("async", when = is_new)] Async,
            #[token("!", |m| m.extras.edition = 2018)] Upgrade,
            #[token("<", |m| m.extras.angles += 1)] Less,
            #[token(">", |m| m.extras.angles = m.extras.angles.saturating_sub(1))] Greater,
            #[token(">>", when = |state| state.angles == 0)] Shift,
        }
    }

    #[test]
    fn a_rule_applies_only_while_its_condition_holds() {
        assert_eq!(lex("async!async"), "Name@0..5 Upgrade@5..6 Async@6..11");
        assert_eq!(lex("<<>>>>"), "Less@0..1 Less@1..2 Greater@2..3 Greater@3..4 Shift@4..6");
        let trace = table::Token::trace("async").to_string();
        assert!(
            trace.contains("Async would match 5 bytes, but stood aside: its `when` is false"),
            "{trace}"
        );
    }

    #[test]
    fn a_flag_that_the_parser_sets_after_a_peek_is_heeded() {
        macro_rules! check {
            ($token:ident, $lexer:expr) => {{
                let mut lexer = $lexer;
                assert_eq!(lexer.peek(), Some(&Ok($token::Name)));
                lexer.extras.edition = 2021;
                assert_eq!(lexer.next(), Some(Ok($token::Async)));
                lexer.peek();
                lexer.extras.edition = 2015;
                assert_eq!((lexer.next(), lexer.extras.angles), (Some(Ok($token::Less)), 1));
            }};
        }
        on_both!(Token => {
            check!(Token, Token::lex("async <"));
            check!(Token, Token::lex_reader(&b"async <"[..]));
        });
    }

    #[test]
    fn a_rule_that_is_off_costs_no_scan() {
        #[derive(Lexer)]
        #[lexer(extras = bool)]
        enum Token {
            #[token("a")]
            One,
            #[regex("a+", when = |&merges| merges, priority = 1)]
            Many,
        }
        let text = "a".repeat(5000);
        let mut lexer = Token::lex(&text);
        assert_eq!((lexer.by_ref().count(), lexer.__steps()), (5000, 5000));
    }
}

#[test]
fn the_builder_has_them_too() {
    let rules = Builder::new()
        .rule(Rule::regex("Name", "[a-z]+"))
        .rule(Rule::token("Space", " ").trivia())
        .rule(Rule::token("Minus", "-").after(["Name"]))
        .rule(Rule::token("Negate", "-").not_after(["Name", "Negate"]));
    let items = show(&agree(&all(&engines(&rules)), b"a ---"));
    assert_eq!(items, "Name@0..1 Space@1..2 Minus@2..3 Negate@3..4 !UnexpectedCharacter@4..5");
    let refusal = |rule| rules.clone().rule(rule).build().unwrap_err().to_string();
    assert!(refusal(Rule::token("A", "!").after(["Nane"])).contains("did you mean `Name`?"));
    assert!(refusal(Rule::token("A", "!").after(["Space"])).contains("trivia"));
    assert!(
        refusal(Rule::token("A", "!").after(["Name"]).not_after(["Name"])).contains("never wins")
    );
    assert!(refusal(Rule::token("A", "-").after(["Name"])).contains("never wins"));
}

#[test]
fn rules_tie_only_where_both_apply_and_no_better_one_does() {
    let rules = |first: Rule, second: Rule, better: Rule| {
        let rules = Builder::new().ties(Ties::Refuse).allow_shadowed().rule(Rule::token("X", "x"));
        rules.rule(first).rule(second).rule(better.priority(1)).build().is_ok()
    };
    let rule = |name| Rule::regex(name, "a+");
    let other = || Rule::token("C", "c");
    assert!(rules(rule("A").after(["X"]), rule("B").not_after(["X"]), other()));
    assert!(!rules(rule("A").after(["X"]), rule("B"), other()));
    assert!(!rules(rule("A"), rule("B"), rule("C").after(["X"])));
    assert!(rules(rule("A").after(["X"]), rule("B"), rule("C").after(["X"])));
}

#[test]
fn a_function_may_have_the_name_of_one_of_these_options() {
    fn after(_: &mut lexgen::Match<Token>) -> u8 {
        7
    }
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[token("a", after)]
        A(u8),
    }
    assert_eq!(Token::lex("a").next(), Some(Ok(Token::A(7))));
}
