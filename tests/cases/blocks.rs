//! When a list takes its tokens from blocks. The random languages in `tests/emitted` test what it takes.

use std::cell::Cell;

use lexgen::Lexer;

use crate::listed::list_agrees;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Kind, extras = Vec<usize>, modes(Code, Other: Code), skip = r"\s+")]
enum Token<'s> {
    #[token("select", ignore_ascii_case)]
    Select,
    #[token("transaction", ignore_ascii_case)]
    Transaction,
    #[regex(r"\b[a-zA-Z_]\w*")]
    Name(&'s str),
    #[regex("[0-9]+")]
    Int,
    #[regex(r"[0-9]+\.[0-9]+")]
    Float,
    #[regex("[-+=,<]|<=|==")]
    Sign,
    #[token(";", |m| m.extras.push(m.span().start))]
    Semi,
    #[token("{", push = Other)]
    Open,
    #[token("}", pop, mode = Other)]
    Close,
    #[token("end", mode = Other)]
    End,
}

/// The share of a text's items that come from blocks, in percent.
fn share(text: &str) -> usize {
    let (items, from_blocks) = list_agrees::<Token>(text.as_bytes());
    100 * from_blocks / items
}

#[test]
fn blocks_take_names_keywords_integers_and_operators() {
    for text in ["SELECT Select selects sel x1 ", "1 20 300,4000 ", "a<=b==c+-d\n\t"] {
        assert!(share(&text.repeat(400)) >= 95, "{text}");
    }
}

#[test]
fn blocks_go_on_after_a_callback_a_long_keyword_and_a_change_of_mode() {
    for stop in [
        ";",
        "Transaction",
        "1.5",
        "größe",
        "{ some names end in the other mode as well, and more of them follow }",
    ] {
        let text = format!("one two three four five six seven eight end {stop} ").repeat(100);
        assert!(share(&text) >= 80, "{stop}");
    }
}

#[test]
fn blocks_pause_where_they_stop_too_often_and_then_go_on() {
    let (floats, names) = ("1.5, ".repeat(4000), "name, ".repeat(20_000));
    assert!(share(&floats) <= 1);
    assert!(share(&(floats + &names)) >= 70);
}

#[test]
fn a_short_text_gets_no_blocks() {
    assert_eq!([share(&"a ".repeat(255)), share(&"a ".repeat(256)) / 80], [0, 1]);
}

#[test]
fn a_token_that_is_written_and_not_kept_is_never_dropped() {
    thread_local!(static DROPS: Cell<usize> = const { Cell::new(0) });

    #[derive(Lexer)]
    #[lexer(kind = Kind, more("~"))]
    enum Counted<'s> {
        #[regex("[a-z]+")]
        Name(#[allow(dead_code)] &'s str),
        #[token(",")]
        Comma,
        #[regex(" +")]
        #[trivia]
        Space,
    }

    impl Drop for Counted<'_> {
        fn drop(&mut self) {
            DROPS.set(DROPS.get() + 1);
        }
    }

    let text = "several,names and,then ~kept,".repeat(100);
    let list = Counted::lex(&text).list();
    assert!(list.__items_from_blocks() > 500 && DROPS.get() == 0);
    drop(list);
    assert_eq!(DROPS.get(), 1000);
}

/// Checks a list of many copies of `phrase`, most of whose items must come from blocks.
macro_rules! check_copies {
    ($token:ty, $phrase:expr) => {
        let text = format!("enough names for the blocks to go on with {} ", $phrase).repeat(40);
        let (items, from_blocks) = list_agrees::<$token>(text.as_bytes());
        assert!(from_blocks > items / 2, "{from_blocks} of {items}");
    };
}

#[test]
fn a_token_from_a_block_or_from_a_peek_is_the_last_token() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(kind = Self, skip = " +")]
    enum Script {
        #[regex("[a-z]+")]
        Name,
        #[token("=")]
        Equals,
        #[token("/")]
        Slash,
        #[regex("/[a-z]+/", not_after = Name)]
        Regex,
    }

    check_copies!(Script, "a = /x/ b /y/ = /z/");
    let mut lexer = Script::lex("a /y/");
    lexer.peek();
    assert_eq!(lexer.list().cursor().ahead(1).kind(), Some(Script::Slash));
}

#[test]
fn blocks_take_a_keyword_except_after_a_token_that_makes_it_a_name() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(kind = Self, skip = " +")]
    enum Script {
        #[regex("[a-z]+")]
        #[regex("[a-z]+", after = Dot, priority = 1)]
        Name,
        #[token("if")]
        If,
        #[token(".")]
        Dot,
        #[token("#")]
        #[trivia]
        Comment,
    }

    // The spaces bring the `.` to the end of a block, and the keyword to the start of the next.
    for spaces in 0..70 {
        check_copies!(Script, format!("if {}a. if a.b if a.# if if", " ".repeat(spaces)));
    }
    let (items, from_blocks) = list_agrees::<Script>("if a.b ".repeat(1000).as_bytes());
    assert!(from_blocks > items / 100 * 98, "{from_blocks} of {items}");
}

#[test]
fn each_mode_cuts_the_text_by_its_own_sets() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(kind = Self, modes(Code, Style), skip(" +", mode = [Code, Style]))]
    enum Page {
        #[regex("[a-z]+")]
        #[regex("[a-z][a-z-]*", mode = Style)]
        Name,
        #[token("-")]
        Minus,
        #[token("{", push = Style)]
        Open,
        #[token("}", pop, mode = Style)]
        Close,
    }

    check_copies!(Page, "left-right { and here are the names of some properties font-size }");
}

#[test]
fn a_word_boundary_sees_a_letter_past_ascii_before_a_block() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(kind = Self, skip = " +")]
    enum Prose {
        #[regex(r"\b[[:word:]]+")]
        Word,
        #[regex("[[:word:]]+")]
        Ending,
        #[token("é")]
        Accent,
    }

    check_copies!(Prose, "détails");
}
