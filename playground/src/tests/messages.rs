//! Each slip gets a message at its place, and what is offered mends it.

use super::samples;
use crate::message::{Message, line_of};
use crate::reading::Reading;

fn first(source: &str) -> Message {
    Reading::of(source)
        .messages
        .into_iter()
        .next()
        .unwrap_or_else(|| panic!("no message:\n{source}"))
}

/// The source as each offer of its first message would leave it.
fn offers(source: &str) -> Vec<String> {
    let mend = |offer: &crate::message::Offer| {
        [&source[..offer.span.start], &offer.text, &source[offer.span.end..]].concat()
    };
    first(source).offers.iter().map(mend).collect()
}

#[track_caller]
fn assert_quiet(source: &str) {
    let Reading { grammar, messages } = Reading::of(source);
    assert!(grammar.is_some() && messages.is_empty(), "{source}\n{messages:?}");
}

#[test]
fn a_missing_bracket_or_quote_is_blamed_on_its_line() {
    let mut count = 0;
    for sample in samples() {
        assert_quiet(&sample);
        for (at, sign) in sample.match_indices(['#', '[', ']', '(', ')', '{', '"']) {
            let (before, after) = (&sample[..at], &sample[at + 1..]);
            // One that is inside a string may leave good Rust, with another pattern.
            let source = [before, after].concat();
            let line = line_of(&sample, at);
            if syn::parse_str::<syn::DeriveInput>(&source).is_ok() {
                continue;
            }
            let message = first(&source);
            assert!(message.is_error, "{source}");
            assert_eq!(line_of(&source, message.span.start), line, "{sign} {message:?}\n{source}");
            count += 1;
        }
    }
    assert!(count > 150, "{count}");
}

#[test]
fn no_attribute_is_dropped_without_a_word() {
    let body = r#"enum T { #[token("a")] A }"#;
    for (source, place) in [
        (format!("#[lexer(skip = \" \")];\n{body}"), ";"),
        (format!("#[lexer(skip = \" \")]\npbu {body}"), "pbu"),
        (format!("fn main() {{\n#[lexer(skip = \" \")\n#[derive(Lexer)]\n{body} }}"), "["),
        (format!("#[lexr(skip = \" \")]\n{body}"), "lexr"),
        (format!("{body}\n#[token(\"b\")] B }}"), "token"),
        (body.replace("token", "Token"), "Token"),
        (body.replace('}', ""), "{"),
    ] {
        assert_eq!(&source[first(&source).span], place, "{source}");
    }
    assert_quiet(&format!(
        "#[derive(Debug)] struct S;\nlet all = [lexer.next()];\n#[repr(u8)] #[doc = \"\"] {body}"
    ));
}

#[test]
fn of_two_enums_the_one_that_is_taken_is_named() {
    let source = "enum Expr { A }\n#[derive(Lexer)]\nenum Token { #[token(\"a\")] A }";
    let message = first(source);
    assert_eq!((message.is_error, &source[message.span]), (false, "Token"));
    assert!(message.words.starts_with("of the 2 enums here, the page takes `Token`"));
}

#[test]
fn a_curly_quote_is_blamed_on_its_line() {
    let mut count = 0;
    for sample in samples() {
        for (line, index) in sample.lines().zip(1..).filter(|it| it.0.contains('"')) {
            let curly = line.replacen('"', "“", 1).replace('"', "”");
            let source = sample.replace(line, &curly);
            let message = first(&source);
            assert_eq!((line_of(&source, message.span.start), &source[message.span]), (index, "“"));
            assert_eq!(offers(&source), [&*sample]);
            count += 1;
        }
    }
    assert!(count > 15, "{count}");
}

#[test]
fn rules_that_can_give_nothing_get_a_note() {
    let source = "#[derive(Lexer)]\nenum Token { Name, Number }";
    let message = first(source);
    assert!(
        &source[message.span] == "Token" && message.words.starts_with("this enum has no rules")
    );

    let forms = |it| [format!("A = {it}"), format!(r#"enum T {{ #[regex(r"{it}")] A }}"#)];
    for pattern in ["$[a-z]+", "a^b", "(?m)a$b", r"a\bb", r"-\b-", r"a\z\n", r"(?-u:a\B-)"] {
        for source in forms(pattern) {
            let message = first(&source);
            assert!(message.words.starts_with("`A` matches no text"), "{message:?}");
            assert!(source[message.span].contains(pattern));
        }
    }
    for pattern in ["[a-z]+$", "^a", r"(?m)a$\n^b", r"a\b-", r"é\b-", r"é\Bé", "a|$b", r"(?mR)a$\r"]
    {
        forms(pattern).iter().for_each(|source| assert_quiet(source));
    }
}

#[test]
fn a_stray_sign_gets_the_advice_to_escape_it() {
    for pattern in ["+", "*[a-z]+", "a|+b", "[+-*/]", r"[\w-+]"] {
        for source in
            [format!("A = {pattern}"), format!(r#"enum T {{ #[regex(r"{pattern}")] A }}"#)]
        {
            assert!(first(&source).words.contains(r"put a `\` before"), "{source}");
        }
    }
}

#[test]
fn a_line_gets_no_advice_for_an_enum() {
    for (source, advice) in [
        ("Name = [a-z]+\nIf = if", "move this line up, or remove it"),
        ("Plus = +", r"put a `\` before it"),
        ("A = a(?=b)", "write the rules as an enum, which has `followed_by` and `not_followed_by`"),
        ("A = a(?!b)", "write the rules as an enum, which has `followed_by` and `not_followed_by`"),
        ("A = (?<=b)a", "write the rules as an enum, which has `after`"),
        (r"A = (a)\1", "with `|` between them"),
        (r"A = (?-u:\xFF)", "write the rules as an enum with `#[lexer(bytes)]`"),
        ("A = (?&digit)+", "only an enum can `define` one"),
        ("A = a{1000}{1000}{1000}", "try `+` or `*`"),
    ] {
        let message = first(source);
        assert!(message.is_error && message.words.ends_with(advice), "{message:?}");
    }
}

#[test]
fn a_line_that_looks_meant_as_another_gets_that_offered() {
    for (line, meant) in [
        ("Plus = +", r"Plus = \+"),
        ("Op = +|-|*", r"Op = \+|-|\*"),
        ("Open = [", r"Open = \["),
        ("Or = |", r"Or = \|"),
        ("Or = ||", r"Or = \|\|"),
        ("Caret = ^", r"Caret = \^"),
        ("Num = [0-9]*", "Num = [0-9]+"),
        ("num=[0-9]+", "num = [0-9]+"),
        (r"Left-Paren = \(", r"LeftParen = \("),
        (r"left paren = \(", r"leftparen = \("),
        ("<num> ::= [0-9]+", "num = [0-9]+"),
        ("Num: [0-9]+", "Num = [0-9]+"),
        ("Num -> [0-9]+", "Num = [0-9]+"),
        ("\u{FEFF}Num = 1", "Num = 1"),
        ("Skip = [ ]", "skip = [ ]"),
        (r#"If = "if""#, "If = if"),
        ("If = “if”", "If = if"),
        ("Plus = '+'", r"Plus = \+"),
        (r#"skip = " ""#, "skip = [ ]"),
        (r#"Word = "if" | "else""#, "Word = if|else"),
        (r#"Num = r"\d+""#, r"Num = \d+"),
        ("Word = if | else", "Word = if|else"),
        ("If = if // keyword", "If = if"),
        ("If = if\t# keyword", "If = if"),
        ("// keywords", ""),
    ] {
        let source = |line| format!("É = é\n  {line} \r\n");
        assert_eq!(offers(&source(line)), [source(meant)]);
        assert_quiet(&source(meant));
    }
    assert!(
        first("Num =").words.contains("the pattern of a rule `Match`, since no pattern follows")
    );
    assert!(first("invalid = a").words.starts_with("`invalid` is a token like any other"));
}

#[test]
fn what_is_meant_as_it_stands_gets_no_note() {
    for line in [
        r#"Str = "[^"]*""#,
        r"Char = \'.\'",
        "Word = λέξεις|[α-ε]",
        r#"enum T { #[token("–")] Dash, #[regex("“[^”]*”")] Str }"#,
        "Comment = //.*",
        "Comment = #[a-z ]*",
        r"Comment = /\*.*?\*/",
        "Sign = [ #a | b]",
        "Eq = ==",
        "Arrow = ->",
        "[a-z]+=[0-9]+",
        "Num = (?x) [0-9] | x # a digit",
        "(a|b)*abb",
    ] {
        assert_quiet(line);
    }
    assert!(Reading::of(" \n").messages.is_empty());
}
