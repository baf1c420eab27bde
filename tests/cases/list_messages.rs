//! What the messages of a lexer and of a cursor call each token.

use lexgen::{ErrorKind, Lexer};

lexer! {
    #[derive(Clone, Copy)]
    #[lexer(kind = Self, skip = "[ \n]")]
    enum Token {
        #[token("&&")] #[token("and")] And,
        #[token("||")] #[token("or")] #[describe("an operator")] Or,
        #[token("!=")] NotEq,
        #[token("<=")] #[describe("a comparison")] AtMost,
        #[regex("[a-z]+")] Name,
        #[token(";")] #[regex("\r?\n", after = Name)] Semi,
        #[token(":", |m| m.emit(Token::Indent))] Colon,
        Indent,
        #[eof] Eof,
    }
}

#[test]
fn a_message_shows_the_text_that_was_found() {
    let cases = [
        ("&&", 0, "`&&`"),
        ("and", 0, "`and`"),
        ("or", 0, "an operator"),
        ("name", 0, "`name`"),
        ("a;", 1, "`;`"),
        ("a\n", 1, "a line end"),
        ("a\r\n", 1, "a line end"),
        (": a", 1, "Indent"),
        ("", 0, "the end of the input"),
    ];
    for (text, index, found) in cases {
        on_both!(Token => {
            let error = Token::lex(text).list().cursor().ahead(index).expected("x");
            assert_eq!(error.message(), format!("expected x, found {found}"));
        });
    }
}

#[test]
fn a_message_shows_how_to_write_what_was_expected() {
    use table::Token;
    let error =
        Token::lex("!=").list().cursor().expect([Token::And, Token::Or, Token::Eof]).unwrap_err();
    assert_eq!(error.message(), "expected `&&`, an operator or the end of the input, found `!=`");
}

#[test]
fn an_unfinished_literal_is_called_by_its_text() {
    let message = |text| items(text)[0].error().message().to_string();
    assert_eq!(message("!"), "the input ends inside `!=`");
    assert_eq!(message("<"), "the input ends inside a comparison");
    assert_eq!(
        message("&;"),
        "unexpected `&`: it begins `&&` but does not complete it, failing at `;`"
    );
}

#[test]
fn a_parser_makes_errors_of_its_own() {
    let list = table::Token::lex(" a ?").list();
    let all = |error: lexgen::Error| {
        (error.kind(), error.span(), error.is_incomplete(), error.message().to_string())
    };
    let own = |span, is_incomplete, message: &str| {
        (ErrorKind::UnexpectedToken, span, is_incomplete, message.into())
    };
    let [first, on_error, at_eof] = [0, 1, 2].map(|index| list.cursor().ahead(index));
    assert_eq!(all(first.missing("x")), own(1..1, false, "expected x"));
    assert_eq!(all(on_error.missing(table::Token::Colon)), own(2..2, false, "expected `:`"));
    assert_eq!(all(on_error.fail("no")), own(3..4, false, "no"));
    assert_eq!(all(at_eof.missing("x")), own(4..4, true, "expected x"));
}
