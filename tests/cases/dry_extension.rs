//! A stream that runs dry inside a token with `extend`.

use std::cell::Cell;

use lexgen::{Extent, Grammar, Lexer};

use crate::common::ready;

thread_local! {
    /// How many characters the extenders have been fed.
    static FED: Cell<usize> = const { Cell::new(0) };
    /// How many times the main callback of `Tag` has run.
    static MADE: Cell<usize> = const { Cell::new(0) };
}

fn until_closer(next: Option<char>) -> Extent {
    FED.set(FED.get() + 1);
    if next == Some('>') { Extent::Include } else { Extent::Continue }
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Extras {
    has_no_tags: bool,
    tags: Vec<usize>,
}

lexer! {
    #[lexer(modes(Tags, Alike: Tags, Signs), manual_modes(Alike, Signs), extras = Extras, undo_peek = false)]
    enum Token {
        #[token(
            "<",
            |m| { MADE.set(MADE.get() + 1); m.extras.tags.push(m.slice().len()) },
            extend = |_| until_closer,
            when = |extras| !extras.has_no_tags,
            not_after = Name,
        )]
        Tag,
        #[regex("[<>]", mode = [Tags, Signs])] Sign,
        #[regex("[a-z]+", mode = [Tags, Signs])] Name,
    }
}

#[test]
fn an_extension_goes_on_where_it_stopped() {
    assert_eq!(lex("<ab>c"), "Tag@0..4 Name@4..5");
    let text = format!("<{}>", "a".repeat(2000));
    on_both!(Token => {
        FED.set(0);
        let mut lexer = Token::lex_chunks();
        let items: String = text.as_bytes().chunks(10).map(|it| ready(&mut lexer, it)).collect();
        assert_eq!((&*items, FED.get()), ("Tag@0..2002", 2001));

        FED.set(0);
        let chunks: Vec<_> = text.as_bytes().chunks(10).collect();
        assert_eq!(Token::lex_reader(crate::common::pieces(&chunks)).count(), 1);
        assert_eq!(FED.get(), 2001);
    });
}

#[test]
fn an_extension_is_dropped_if_the_parser_changes_which_rules_apply() {
    on_both!(Token => {
        type Mode = <Token as Grammar>::Mode;
        let changes: [fn(&mut lexgen::Chunks<Token>); 3] = [
            |lexer| lexer.switch_mode(Mode::Signs),
            |lexer| lexer.extras.has_no_tags = true,
            |lexer| lexer.set_last_token(Some(&Token::Name)),
        ];
        for (change, peeks) in changes.into_iter().flat_map(|it| [(it, false), (it, true)]) {
            let mut lexer = Token::lex_chunks();
            assert_eq!(ready(&mut lexer, "<a"), "");
            assert!(!peeks || lexer.peek().is_none());
            change(&mut lexer);
            assert_eq!(ready(&mut lexer, "b>"), "Sign@0..1 Name@1..3 Sign@3..4");
        }
    });
}

#[test]
fn a_peek_that_finishes_an_extension_runs_its_callback_once() {
    on_both!(Token => {
        type Mode = <Token as Grammar>::Mode;
        let peeked = || {
            MADE.set(0);
            let mut lexer = Token::lex_chunks();
            assert_eq!(ready(&mut lexer, "<a"), "");
            lexer.feed(b"b>");
            assert_eq!(lexer.peek(), Some(&Ok(Token::Tag)));
            lexer
        };
        let mut switched = peeked();
        switched.switch_mode(Mode::Alike);
        assert_eq!(ready(&mut switched, ""), "Tag@0..4");
        assert_eq!((MADE.get(), switched.extras.tags), (1, vec![4]));

        let checkpoint = peeked().checkpoint();
        let mut resumed = Token::lex("<ab>").resume(checkpoint);
        assert_eq!((resumed.next(), resumed.span()), (Some(Ok(Token::Tag)), 0..4));
        assert_eq!((MADE.get(), resumed.extras.tags), (1, vec![4]));
    });
}
