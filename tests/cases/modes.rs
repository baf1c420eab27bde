//! Modes, `more` and `#[eof]`.

use crate::common::ready;
use lexgen::{ErrorKind, Lexer};

mod stack {
    use super::*;

    lexer! {
        #[lexer(modes(Main, Str, Comment, Raw), manual_modes(Raw), skip(r"\s+", mode = [Main, Comment]))]
        #[lexer(more("\"", push = Str), more(r#"[^"\\]+|\\."#, mode = Str))]
        enum Token<'s> {
            #[regex("[a-z]+", mode = [Main, Comment])] Word,
            #[token("\"", mode = Str, pop)] Str(&'s str),
            #[token("(", mode = [Main, Comment], push = Comment)] Open,
            #[token(")", mode = [Main, Comment], pop)] Close,
            #[token("!", |m| m.push_mode(TokenMode::Raw))] Bang,
            #[regex(".+", |m| m.pop_mode(), mode = Raw)] Line,
        }
    }

    #[test]
    fn more_keeps_text_for_the_next_token() {
        assert_eq!(lex(r#"a "b\"c" """#), r#"Word@0..1 Str("\"b\\\"c\"")@2..8 Str("\"\"")@9..11"#);
    }

    #[test]
    fn modes_nest_and_callbacks_change_them() {
        assert_eq!(
            lex("((a))!b c\nd"),
            "Open@0..1 Open@1..2 Word@2..3 Close@3..4 Close@4..5 Bang@5..6 Line@6..9 Word@10..11"
        );
    }

    #[test]
    fn the_end_inside_a_pushed_mode_points_at_the_opener() {
        let items = items(format!("a\n ( () {}", "b ".repeat(4000)));
        let error = items.last().unwrap().error();
        assert_eq!((error.kind(), error.span()), (ErrorKind::UnclosedMode, 3..4));
        assert_eq!(
            error.to_string(),
            "the input ends inside mode `Comment`, which was opened at line 2, column 2"
        );
        assert!(error.is_incomplete());
    }

    #[test]
    fn kept_text_is_not_lost_at_an_error() {
        assert_eq!(lex("\"ab"), "!UnclosedMode@0..3");
        assert_eq!(lex("\"a\\\nb\""), r#"!UnexpectedCharacter@0..3 Str("\nb\"")@3..6"#);
    }

    #[test]
    fn a_pop_with_nothing_pushed_is_an_error() {
        assert_eq!(lex(")a"), "!NothingToPop@0..1 Word@1..2");
        on_both!(Token => { assert_eq!(Token::lex("").pop_mode().unwrap_err().kind(), ErrorKind::NothingToPop) });
    }

    #[test]
    fn the_stack_has_a_limit() {
        on_both!(Token => {
            let lexer = &mut Token::lex_chunks().with_max_mode_depth(2);
            assert_eq!(ready(lexer, "(((a "), "Open@0..1 Open@1..2 !ModeTooDeep@2..3");
            assert!(lexer.is_done());

            let text = "(".repeat(70_000);
            let error = Token::lex(&text).last().unwrap().unwrap_err();
            assert_eq!((error.message(), error.span().start), ("modes nest deeper than the limit of 65536", 65_536));
        });
    }

    macro_rules! parser_changes_the_mode {
        ($($engine:ident),*) => {$({
            use $engine::{Token, TokenMode};
            // Long enough for the emitted code to run in each mode.
            let text = "a (b c\n".repeat(2000);
            let (mut memory, mut reader) = (Token::lex(&text), Token::lex_reader(text.as_bytes()));
            for line in 0..2000 {
                assert_eq!([memory.next(), reader.next_token()], [const { Some(Ok(Token::Word)) }; 2]);
                if line % 2 == 0 {
                    assert_eq!(memory.peek(), Some(&Ok(Token::Open)));
                }
                memory.push_mode(TokenMode::Raw).unwrap();
                reader.push_mode(TokenMode::Raw).unwrap();
                assert_eq!([memory.mode(), reader.mode()], [TokenMode::Raw; 2]);
                assert_eq!([memory.next(), reader.next_token()], [const { Some(Ok(Token::Line)) }; 2]);
                assert_eq!([memory.slice(), reader.slice()], [" (b c"; 2]);
            }
            assert_eq!([memory.next(), reader.next_token()], [None, None]);
        })*};
    }

    #[test]
    fn the_parser_changes_the_mode_between_tokens_even_after_a_peek() {
        parser_changes_the_mode!(table, nfa);
    }
}

mod ends {
    use super::*;

    lexer! {
        #[lexer(modes(Main, Line, Open, Other), more("-"))]
        enum Token<'s> {
            #[token("a")] A,
            #[token("#", push = Line)] Hash,
            #[token("(", push = Open)] Open,
            #[token(">", switch = Other)] Switch,
            #[token("b", mode = [Line, Open, Other])] B,
            #[eof] End,
            #[eof(mode = Line)] LineEnd(&'s str),
        }
    }

    #[test]
    fn eof_comes_once_and_only_after_the_finish() {
        assert_eq!(lex(""), "End@0..0");
        assert_eq!(lex("a"), "A@0..1 End@1..1");
        on_both!(Token => { assert_eq!(ready(&mut Token::lex_chunks(), "a"), "A@0..1") });
    }

    #[test]
    fn a_modes_own_eof_takes_the_place_of_the_error() {
        assert_eq!(lex("#b"), r#"Hash@0..1 B@1..2 LineEnd("")@2..2"#);
        assert_eq!(lex("(b"), "Open@0..1 B@1..2 !UnclosedMode@2..2 End@2..2");
    }

    #[test]
    fn a_switch_needs_no_closing() {
        assert_eq!(lex(">b"), "Switch@0..1 B@1..2");
    }

    #[test]
    fn kept_text_at_the_end_is_an_unfinished_token() {
        assert_eq!(lex("-a--"), "A@0..2 !UnfinishedToken@2..4 End@4..4");
    }
}

mod inherited {
    use lexgen::Lexer;

    lexer! {
        #[lexer(modes(Main, Inner: Main, Deep: Inner))]
        enum Token {
            #[token("if")] If,
            #[regex("[a-z]+", mode = [Main, Inner])] Name,
            #[token("1", switch = Inner)] ToInner,
            #[token("2", switch = Deep)] ToDeep,
        }
    }

    #[test]
    fn a_rule_is_a_modes_own_though_it_is_its_parents_too() {
        assert_eq!(lex("if1if2if"), "If@0..2 ToInner@2..3 Name@3..5 ToDeep@5..6 Name@6..8");
        assert_eq!(table::Token::lex("if").next(), Some(Ok(table::Token::If)));
    }
}

mod the_end {
    use crate::common::{read_all, show};

    use lexgen::Lexer;

    lexer! {
        #[lexer(modes(Main, Str, Hole: Main), skip = r"\s")]
        enum Token {
            #[regex("[a-z]+")] Word,
            #[token("\"", push = Str)] #[token("\"", mode = Str, pop)] Quote,
            #[regex(r#"[^"$]+"#, mode = Str)] Text,
            #[token("${", mode = [Main, Str], push = Hole)] Open,
            #[eof] End,
        }
    }

    #[test]
    fn each_open_mode_needs_an_eof() {
        let items = items("\"${b");
        assert_eq!(show(&items), "Quote@0..1 Open@1..3 Word@3..4 !UnclosedMode@4..4 End@4..4");
        let error = items[3].error();
        assert_eq!((error.message(), error.span()), ("the input ends inside mode `Str`", 0..1));
        assert_eq!(lex("${b"), "Open@0..2 Word@2..3 End@3..3");
    }

    #[test]
    fn a_checkpoint_after_the_last_item_goes_on_with_new_text_in_the_open_modes() {
        let cases =
            [("a\n", "Word@2..3 End@4..4"), ("\"\n", "Text@2..4 !UnclosedMode@4..4 End@4..4")];
        for (first, expected) in cases {
            on_both!(Token => {
                let mut lexer = Token::lex(first);
                lexer.by_ref().for_each(drop);
                let end = lexer.checkpoint();
                assert!(end.same_state(&end));
                assert_eq!(show(&read_all(Token::lex_reader(&b"b\n"[..]).resume(end.clone()))), expected);
                let whole = format!("{first}b\n");
                assert_eq!(Token::lex(&whole).resume(end.clone()).count(), expected.split(' ').count());
                assert_eq!(Token::lex(first).resume(end.clone()).next(), None);
                assert_eq!(read_all(Token::lex_reader(&b""[..]).resume(end)), []);
            });
        }
    }
}
