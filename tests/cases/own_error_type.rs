//! `next_own` and `with_own_errors`: items with the enum's own error type.

use allocation_counter::measure;
use lexgen::{Lexer, Match, WithOwnErrors, until};

#[derive(Clone, Debug, Default, PartialEq)]
enum Problem {
    #[default]
    Other,
    Reserved(usize),
    Misplaced,
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{self:?}")
    }
}

impl From<usize> for Problem {
    fn from(length: usize) -> Self {
        Problem::Reserved(length)
    }
}

/// Its `FromStr` fails with the lexer's own error type, but is no callback.
#[derive(Debug, PartialEq)]
struct Never;

impl std::str::FromStr for Never {
    type Err = Problem;

    fn from_str(_: &str) -> Result<Self, Problem> {
        Err(Problem::Misplaced)
    }
}

mod typed {
    use super::*;

    lexer! {
        #[lexer(error = Problem, skip = " +", modes(Main, Inner: Main), invalid("%%", "twice"))]
        enum Token {
            #[regex("[a-z]+")] Word,
            #[token("goto", |m| Err::<(), _>(m.slice().len()))] Goto,
            #[token("!", |_| false)] Refused,
            #[token("@", |m| m.fail_at(0..1, Problem::Misplaced))] At,
            #[token("@@", |m| { m.fail_at(0..1, "words"); Err::<(), _>(Problem::Misplaced) })] Ats,
            #[token("=", |m| { m.give_back(1); Err::<(), _>(Problem::Misplaced) })] Stuck,
            #[token("#")] Converted(Never),
            #[regex("[0-9]+")] Byte(u8),
            #[regex("'[a-z]*'")] Str,
            #[token("<", extend = |_| until(">"))] Tag,
            #[token("(", push = Inner)] Open,
            #[token(")", pop)] Close,
        }
    }

    const OTHERS: [&str; 13] =
        ["?", "é", "\t", "!", "@@", "=", "#", "300", "'open", "'a?", ")", "%%", "<a"];

    #[test]
    fn a_callbacks_error_comes_by_value_and_any_other_is_the_default() {
        let own = [("goto", Problem::Reserved(4)), ("@", Problem::Misplaced)];
        for (text, error) in own.into_iter().chain(OTHERS.map(|text| (text, Problem::Other))) {
            on_both!(Token => {
                assert_eq!(Token::lex(text).next_own(), Some(Err(error.clone())), "{text}");
                let mut peeked = Token::lex_bytes(text.as_bytes());
                peeked.peek();
                assert_eq!(peeked.clone().next_own(), Some(Err(error.clone())), "{text}");
                assert_eq!(peeked.next_own(), Some(Err(error.clone())), "{text}");
            });
        }
    }

    #[test]
    fn the_items_and_their_spans_are_those_of_next() {
        let text = [OTHERS[..12].join(" a ").as_bytes(), b" goto \xFF 7 (b"].concat();
        let expected: Vec<_> =
            items(&text).into_iter().map(|it| (it.value.ok(), it.span)).collect();
        on_both!(Token => {
            let items = Token::lex_bytes(&text).with_own_errors();
            let found = items.map(|(item, span)| (item.ok().map(|it| format!("{it:?}")), span));
            assert_eq!(found.collect::<Vec<_>>(), expected);
        });
    }

    #[test]
    fn an_error_needs_no_heap_and_counts_no_lines() {
        let text = "goto ? é \t ! @ = # 300 'a? ) %% \n".repeat(100);
        // An `invalid` rule reads the rules' groups, which are unpacked once for all lexers.
        table::Token::lex("%%").next();
        let mut items = table::Token::lex(&text).with_own_errors();
        let used = measure(|| assert_eq!(items.by_ref().filter(|it| it.0.is_err()).count(), 1400));
        assert_eq!((used.count_total, items.__all_steps()), (0, items.__steps()));
    }

    #[test]
    fn the_iterator_clones_and_is_a_lexer() {
        let mut items: WithOwnErrors<table::Token> = table::Token::lex("a\n7").with_own_errors();
        assert_eq!(items.next(), Some((Ok(table::Token::Word), 0..1)));
        assert_eq!(items.clone().next(), Some((Err(Problem::Other), 1..2)));
        items.bump(1);
        assert_eq!((items.remainder(), items.end_location().line), ("7", 2));
    }
}

#[test]
fn without_a_type_every_error_is_the_unit() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("[0-9]+", |m| m.slice().parse())]
        Byte(u8),
    }

    let used = measure(|| {
        let expected = [(Err(()), 0..3), (Err(()), 3..4), (Ok(Token::Byte(7)), 4..5)];
        assert!(Token::lex("300 7").with_own_errors().eq(expected));
    });
    assert_eq!(used.count_total, 0);
}

/// An associated type of a public enum may not name a private type.
#[allow(unreachable_pub, reason = "it stands for a library's")]
pub mod public {
    use super::*;

    /// It has no default either, and needs none unless it is asked for.
    #[derive(Debug)]
    struct Private;

    /// A public enum.
    #[derive(Lexer, Debug)]
    #[lexer(error = Private)]
    pub enum Token {
        /// Always refused.
        #[token("a", refuse)]
        A,
    }

    fn refuse(_: &mut Match<Token>) -> Result<(), Private> {
        Err(Private)
    }

    #[test]
    fn its_error_type_may_be_private() {
        assert!(Token::lex("a").next().unwrap().unwrap_err().downcast::<Private>().is_ok());
    }
}

mod strings_as_errors {
    use lexgen::Lexer;

    lexer! {
        #[lexer(error = &'static str)]
        enum Token {
            #[token("goto", |_| Err::<(), _>("goto"))] Goto,
            #[token("r", |_| Err::<u8, _>("no return here"))] Return(u8),
            #[token("y", |_| Err::<u8, _>("no yield here"))] Yield(u8),
        }
    }

    #[test]
    fn a_peek_keeps_an_error_that_equals_its_text() {
        on_both!(Token => {
            let mut lexer = Token::lex("goto");
            lexer.peek();
            assert_eq!(lexer.next_own(), Some(Err("goto")));
        });
    }

    #[test]
    fn what_a_string_says_changes_no_wording() {
        let messages: Vec<_> =
            items("ry").iter().map(|it| it.error().message().to_string()).collect();
        assert_eq!(messages, ["no return here", "no yield here"]);
    }
}
