//! `start`, `error` and sets in `after`, `set_last_token`, and `incomplete`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lexgen::Lexer;
use lexgen::dynamic::{Builder, Rule};

use crate::common::{agree, all, engines, show};

lexer! {
    #[lexer(skip = " ", set(Value = [Name, Int, error]), set(Begin = [start, Semi]))]
    #[lexer(invalid(r"\{[^}]*\z", "this comment is never closed", incomplete), invalid("!", "no"))]
    enum Token {
        #[regex("[a-z]")] Name,
        #[regex("[0-9]+")] Int(u32),
        #[token("/")] Slash,
        #[regex("/[a-z ]*/", not_after = Value)] Regex,
        #[token("#", after = Begin)] Directive,
        #[token(";")] #[token("\n", after = [Value, Regex])] Semi,
    }
}

#[test]
fn a_bad_literal_is_a_value() {
    assert_eq!(lex("5000000000 / a /"), "!Conversion@0..10 Slash@11..12 Name@13..14 Slash@15..16");
    assert_eq!(lex("5000000000\nb"), "!Conversion@0..10 Semi@10..11 Name@11..12");
    assert_eq!(lex("?\n"), "!UnexpectedCharacter@0..1 Semi@1..2");
}

#[test]
fn the_start_is_not_an_error() {
    assert_eq!(lex(" #;#"), "Directive@1..2 Semi@2..3 Directive@3..4");
    assert_eq!(lex("!#"), "!Invalid@0..1 !UnexpectedCharacter@1..2");
}

#[test]
fn only_a_rule_that_says_so_is_incomplete() {
    let is_incomplete: Vec<_> = items("!{ a").iter().map(|it| it.error().is_incomplete()).collect();
    assert_eq!(is_incomplete, [false, true]);
}

#[test]
fn a_parser_says_what_the_last_token_was() {
    on_both!(Token => {
        for peeks in [false, true] {
            let (mut lexer, mut chunks) = (Token::lex("a /x/#"), Token::lex_chunks());
            chunks.feed(b"a /x/#");
            assert_eq!(lexer.next(), chunks.next_token());
            if peeks {
                assert_eq!([lexer.peek(), chunks.peek()], [Some(&Ok(Token::Slash)); 2]);
            }
            for (last, next) in [(Some(&Token::Semi), Token::Regex), (None, Token::Directive)] {
                lexer.set_last_token(last);
                chunks.set_last_token(last);
                let next = Some(Ok(next));
                assert_eq!([&lexer.next(), &chunks.next_token()], [&next; 2]);
            }
        }
    });
}

#[test]
fn a_variant_wins_over_a_word() {
    #[derive(Lexer, Debug, PartialEq)]
    #[allow(non_camel_case_types)]
    enum Token {
        #[token("s")]
        start,
        #[token("x", after = start)]
        X,
    }

    let is_ok = |text| Token::lex(text).all(|item| item.is_ok());
    assert!(is_ok("sx") && !is_ok("x"));
}

#[test]
fn built_rules_have_the_same() {
    let builder = Builder::new()
        .set("Value", ["Name", "error"])
        .rule(Rule::regex("Name", "[a-z]"))
        .rule(Rule::token("Semi", "\n").after(["Value"]))
        .rule(Rule::token("First", "#").after(["start"]))
        .rule(Rule::token("Open", "{").invalid("never closed").incomplete());
    let items = agree(&all(&engines(&builder)), b"##\na\n{");
    let expected =
        "First@0..1 !UnexpectedCharacter@1..2 Semi@2..3 Name@3..4 Semi@4..5 !Invalid@5..6";
    assert_eq!(show(&items), expected);
    assert!(items[5].error().is_incomplete());
}

#[test]
fn set_last_token_runs_no_callback_twice_without_extras() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);

    #[derive(Lexer)]
    #[lexer(skip = " ", more("~"))]
    enum Token {
        #[token(")")]
        Close,
        #[token("/", after = Close)]
        Slash,
        #[token("a", |_| CALLS.fetch_add(1, Relaxed) == 0)]
        Name,
    }

    let mut lexer = Token::lex(") ~a");
    lexer.next();
    lexer.peek();
    lexer.set_last_token(None);
    assert!(matches!(lexer.next(), Some(Ok(Token::Name))));
    assert_eq!((lexer.span(), CALLS.load(Relaxed)), (2..4, 1));
}

mod counting {
    use lexgen::Lexer;

    lexer! {
        #[lexer(extras = u32)]
        enum Token {
            #[token(")")] Close,
            #[token("/", after = Close)] Slash,
            #[token("a", |m| *m.extras += 1)] Name,
        }
    }

    #[test]
    fn a_peek_that_the_last_token_does_not_change_is_kept_without_modes() {
        assert_eq!(lex(")a"), "Close@0..1 Name@1..2");
        macro_rules! check {
            ($lexer:expr, $next:ident) => {{
                let mut lexer = $lexer;
                lexer.$next();
                lexer.peek();
                lexer.extras += 100;
                lexer.set_last_token(None);
                assert!(lexer.$next().is_some_and(|item| item.is_ok()));
                assert_eq!(lexer.extras, 101);
            }};
        }
        on_both!(Token => {
            let mut chunks = Token::lex_chunks();
            chunks.feed(b")a");
            check!(Token::lex(")a"), next);
            check!(Token::lex_bytes(b")a"), next);
            check!(Token::lex_reader(&b")a"[..]), next_token);
            check!(chunks, next_token);
        });
    }
}
