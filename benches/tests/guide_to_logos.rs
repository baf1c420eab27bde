//! What `docs/from-logos.md` warns of, against the real logos.

use std::num::ParseIntError;

use lexgen::Lexer;
use logos::Logos;

#[test]
fn a_parse_callback_must_stay_for_its_error() {
    #[derive(Clone, Debug, Default, PartialEq)]
    enum Problem {
        #[default]
        Other,
        TooLarge,
    }

    impl From<ParseIntError> for Problem {
        fn from(_: ParseIntError) -> Self {
            Problem::TooLarge
        }
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(error = Problem)]
    enum Theirs {
        #[regex("[0-9]+", |lex| lex.slice().parse())]
        Byte(u8),
    }

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = Problem)]
    enum Ours {
        #[regex("[0-9]+", |lex| lex.slice().parse())]
        Kept(u8),
        #[regex(r"\+[0-9]+")]
        Dropped(u8),
    }

    assert_eq!(Theirs::lexer("300").next(), Some(Err(Problem::TooLarge)));
    assert_eq!(<Ours as Lexer>::lex("300").next_own(), Some(Err(Problem::TooLarge)));
    assert_eq!(<Ours as Lexer>::lex("+300").next_own(), Some(Err(Problem::Other)));
}

#[test]
fn other_flags_reach_into_a_subpattern() {
    #[derive(Logos)]
    #[logos(subpattern spaced = "1 2", subpattern word = r"\w")]
    enum Theirs {
        #[regex("(?x)=(?&spaced)")]
        #[regex("(?-u)-(?&word)")]
        Any,
    }

    #[derive(Lexer)]
    #[lexer(define(spaced = "1 2", word = r"\w"))]
    enum Renamed {
        #[regex("(?x)=(?&spaced)")]
        #[regex("(?-u)-(?&word)")]
        Any,
    }

    #[derive(Lexer)]
    #[lexer(define(spaced = "(?x)1 2", word = r"(?u)\w"))]
    enum Ported {
        #[regex("(?x)=(?&spaced)")]
        #[regex("(?-u)-(?&word)")]
        Any,
    }

    for text in ["=12", "=1 2", "-é"] {
        let expected = Theirs::lexer(text).all(|item| item.is_ok());
        assert_eq!(<Ported as Lexer>::lex(text).all(|item| item.is_ok()), expected, "{text}");
        assert_ne!(<Renamed as Lexer>::lex(text).all(|item| item.is_ok()), expected, "{text}");
    }
}

#[test]
fn its_error_type_may_borrow_and_stay_on_its_thread() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Problem<'s>(&'s str, std::rc::Rc<()>);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(error = Problem<'s>)]
    enum Theirs<'s> {
        #[token("a", |lex| Err(Problem(lex.slice(), Default::default())))]
        Word(&'s str),
    }

    /// The guide's way round it.
    #[derive(Lexer, Debug, PartialEq)]
    enum Ours<'s> {
        #[token("a", |lex| Problem(lex.slice(), Default::default()))]
        Bad(Problem<'s>),
    }

    let problem = Theirs::lexer("a").next().unwrap().unwrap_err();
    assert_eq!(<Ours as Lexer>::lex("a").next(), Some(Ok(Ours::Bad(problem))));
}

/// The numbers of a text's tokens, by some version of logos.
macro_rules! lexed_by {
    ($logos:ident, $text:expr, { $($variants:tt)* }) => {{
        #[derive($logos::Logos)]
        #[logos(crate = $logos)]
        #[allow(dead_code, reason = "a rule may never win")]
        enum Token { $($variants)* }
        let items = <Token as $logos::Logos>::lexer($text);
        items.map(|item| item.ok().map(|token| token as u8)).collect::<Vec<_>>()
    }};
}

#[test]
fn older_versions_miss_the_longest_match() {
    macro_rules! by {
        ($logos:ident) => {
            lexed_by!($logos, "aaa", {
                #[regex("a+b")] Long,
                #[token("a")] Short,
            })
        };
    }
    assert_eq!(by!(logos), [Some(1); 3]);
    assert_ne!(by!(logos_15), by!(logos));
    assert_ne!(by!(logos_14), by!(logos));
}

#[test]
fn a_class_has_had_priority_two_since_version_14() {
    let tokens = lexed_by!(logos_14, "ab", {
        #[regex("[a-z]")] Class,
        #[token("a", priority = 1)] Lower,
        #[token("b", priority = 3)] Higher,
    });
    assert_eq!(tokens, [Some(0), Some(2)]);
}

#[test]
fn a_counted_lazy_repeat_and_the_flag_for_laziness_change_tokens() {
    #[derive(Logos)]
    enum Theirs {
        #[regex("a{1,3}?")]
        #[regex("(?U)b+")]
        Run,
    }

    #[derive(Lexer)]
    enum Ours {
        #[regex("a{1,3}?")]
        #[regex("(?U)b+")]
        Run,
    }

    for text in ["aaa", "bbb"] {
        assert_eq!((Theirs::lexer(text).count(), <Ours as Lexer>::lex(text).count()), (1, 3));
    }
}
