//! The listing, the pictures and the trace. `browser/check.js` tries the page itself.

use std::io::Write;
use std::process::{Command, Stdio};

use lexgen::Lexer;
use lexgen::dynamic::{Builder, Rule};

#[derive(Lexer)]
#[lexer(modes(Main, Str), skip = " ")]
enum Token {
    #[regex("a(b|c)*d")]
    Textbook,
    #[regex(r"\b\p{Greek}+", priority = 2, not_followed_by = r"\(")]
    Greek,
    #[regex("[0-9]+")]
    Int,
    #[regex(r"[0-9]+\.[0-9]|(x|xy)y?z")]
    Float,
    #[token(".")]
    Dot,
    #[token("\"", push = Str)]
    Open,
    #[regex(".*?\"", mode = Str, pop)]
    Close,
}

#[test]
fn the_textbooks_picture() {
    let expected = "   0  start Main -> 2

Textbook = a(b|c)*d
   2  match a -> 3
   3  split -> 4, 7
   4  split -> 5, 6
   5  match b -> 3
   6  match c -> 3
   7  match d -> 8
   8  accept Textbook, priority 0
";
    assert_eq!(Token::nfa().rule("Textbook").unwrap().dump(), expected);
    let dot = Token::nfa().rule("Textbook").unwrap().dot();
    let count = |part| dot.matches(part).count();
    assert_eq!(
        [count("diamond"), count("peripheries=2"), count(" -> "), count("dashed")],
        [2, 1, 9, 5]
    );
}

#[test]
fn a_unicode_class_is_one_edge() {
    let dump = Token::nfa().rule("Greek").unwrap().dump();
    let expected = r"Greek = \b\p{Greek}+  ·  not followed by \(
   9  assert \b -> 10
  10  match \p{Greek} -> 11
  11  split -> 10, 12
  12  accept Greek, priority 2
";
    assert!(dump.ends_with(expected), "{dump}");
}

#[test]
fn spaces_at_the_ends_of_a_pattern_show() {
    let rules = Builder::new().rule(Rule::regex("A", " +a b ").followed_by(" ")).build().unwrap();
    let dump = rules.nfa().dump();
    assert!(dump.contains("A = ␣+a b␣  ·  followed by ␣\n"), "{dump}");
}

#[test]
fn one_mode_can_be_shown_alone() {
    let dump = Token::nfa().mode("Str").unwrap().dump();
    assert!(
        dump.contains(r"match not \n") && dump.contains("accept Close") && !dump.contains("Open")
    );
    assert!(Token::nfa_dump().contains("accept Open") && Token::nfa_dot().contains("start\\nStr"));
    assert!(Token::nfa().mode("Nope").is_none() && Token::nfa().rule("Nope").is_none());
}

#[test]
fn the_trace_tells_of_each_step_and_each_verdict() {
    let trace = Token::trace("1.xyz α(\"a\"").to_string();
    for part in [
        "scan from 0, in mode Main",
        "`1`    live {13, 17, 19}  best Int to 1",
        "no thread can read `x`",
        "backed up 1 byte\n  => Int `1` at 0..1",
        "dropped {",
        "=> skipped: skip ` ` at 5..6",
        "Greek matched 2 bytes, but its lookahead failed",
        "scan from 10, in mode Str",
    ] {
        assert!(trace.contains(part), "no {part:?} in\n{trace}");
    }
}

#[test]
fn the_trace_cuts_the_text_as_the_lexer_does() {
    let text = b"\xEF\xBB\xBFabcd 12.5.\xFF\"\xCE\xB1\" \xCE\xB1 ab";
    let trace = Token::trace(text).to_string();
    let results =
        trace.lines().filter(|line| line.starts_with("  =>") && !line.contains("skipped"));
    let traced: Vec<_> = results.map(|line| line.rsplit(' ').next().unwrap()).collect();
    let mut lexer = Token::lex_bytes(text);
    let lexed: Vec<_> =
        std::iter::from_fn(|| lexer.next().map(|_| format!("{:?}", lexer.span()))).collect();
    assert_eq!(traced, lexed);
    assert_eq!(lexed.len(), 8);
}

#[test]
fn users_text_stays_text() {
    let text = "\"]; x -> y [\\N&lt;</text></script>";
    let rules = Builder::new().mode(text).rule(Rule::token(text, text)).build().unwrap();
    let dot = rules.nfa().dot();
    assert!(dot.contains(r#"\"]; x -> y [\\N&amp;lt;"#));
    for line in dot.lines() {
        let bare = line.replace(r"\\", "").replace(r#"\""#, "");
        assert!([0, 2].contains(&bare.matches('"').count()), "{line}");
    }
    let page = rules.trace(text).to_html();
    assert_eq!(page.matches("</script>").count(), 2);
    assert_eq!(page.matches("<text").count(), page.matches("</text>").count());
}

#[test]
fn graphviz_takes_a_pattern_of_any_length() {
    let pattern = format!("[{}]", "ab\"é".repeat(4000));
    let rules = Builder::new().rule(Rule::regex("N".repeat(17_000), pattern)).build().unwrap();
    let graphviz =
        Command::new("dot").arg("-Tsvg").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let Some(mut graphviz) = lexgen_corpus::needed("Graphviz", graphviz.ok()) else { return };
    graphviz.stdin.take().unwrap().write_all(rules.nfa().dot().as_bytes()).unwrap();
    let output = graphviz.wait_with_output().unwrap();
    assert!(output.status.success() && String::from_utf8(output.stdout).unwrap().contains('…'));
}

#[test]
fn a_trace_stops_at_its_limit_and_says_so() {
    let comment = Rule::regex("Comment", r"/\*([^*]|\*[^/])*\*/");
    let rules = Builder::new().rule(comment).rule(Rule::regex("Other", ".")).build().unwrap();
    for text in ["/* ".repeat(2000), "é".repeat(100_000), format!("a/*{}*/", "b".repeat(100_000))]
    {
        let trace = rules.trace(&text);
        let words = format!("The trace stops at offset {}", trace.stopped_at().unwrap());
        let page = trace.to_html();
        assert!(trace.to_string().contains(&words) && page.contains(&words));
        assert!(page.len() < 10 << 20, "{}", page.len());
    }
    let whole = rules.trace("/* ".repeat(20));
    assert!(whole.stopped_at().is_none() && !whole.to_html().contains("The trace stops"));
}

#[test]
fn a_trace_takes_unmatched_text_as_the_lexer_does() {
    #[derive(Lexer, Debug)]
    #[lexer(modes(Runs, Whole))]
    enum Token {
        #[regex("<[a-z]*>", mode = *)]
        Tag,
        #[regex("[a-z]", after = Run)]
        Letter,
        #[token("!", switch = Whole)]
        Bang,
        #[unmatched(merge, mode = Runs)]
        Run,
        #[unmatched(mode = Whole)]
        Rest,
    }

    let text = "<a!<a";
    let lexed = Token::lex(text).spanned().map(Result::unwrap);
    let lexed: Vec<_> = lexed
        .map(|(token, span)| format!("{token:?} `{}` at {span:?}", &text[span.clone()]))
        .collect();
    assert_eq!(lexed, ["Run `<a` at 0..2", "Bang `!` at 2..3", "Rest `<a` at 3..5"]);
    let trace = Token::trace(text).to_string();
    let traced: Vec<_> = trace.lines().filter_map(|line| line.strip_prefix("  => ")).collect();
    assert_eq!(traced, ["Run `<` at 0..1", "Run `a` at 1..2", &lexed[1], &lexed[2]]);
}
