//! What `docs/from-flex.md` warns of, against the real flex.

use std::fs;
use std::path::Path;
use std::process::Command;

use lexgen::dynamic::{Builder, Rule};

/// What a scanner prints for a text. It passes over all that its rules leave.
fn by_flex(name: &str, options: &str, rules: &str, text: &str) -> Option<String> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("flex").join(name);
    let source = format!("%option main yylineno\n{options}\n%%\n{rules}\n<*>.|\\n ;\n");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("scanner.l"), source).unwrap();
    fs::write(folder.join("text"), text).unwrap();
    let flex = Command::new("flex").arg("scanner.l").current_dir(&folder).status();
    assert!(lexgen_corpus::needed("flex", flex.ok())?.success());
    let script = "cc -o scanner lex.yy.c && ./scanner <text";
    let output = Command::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
    assert!(output.status.success());
    Some(String::from_utf8(output.stdout).unwrap())
}

/// The first byte and the length of each match, or `None` if the pattern is refused.
fn by_lexgen(pattern: &str, text: &str) -> Option<String> {
    let other = Rule::regex("Other", "(?s:.)").skip();
    let builder = Builder::new().allow_shadowed().rule(Rule::regex("A", pattern)).rule(other);
    let rules = builder.build().ok()?;
    let spans = rules.lex(text).with_spans().map(|item| item.1);
    Some(spans.map(|span| format!("{}+{} ", text.as_bytes()[span.start], span.len())).collect())
}

#[test]
fn patterns_that_mean_other_things() {
    let guide = include_str!("../../docs/from-flex.md");
    let rows = [
        (r"\<", "<", "a<b"),
        (r"\>", ">", "a>b"),
        (r"\b", r"\x08", "a\x08b"),
        (r"\0", r"\x00", "a\0b"),
        ("[+--]", r"[+-\-]", "+,-."),
        ("[a~~b]", "[a~b]", "a~b"),
        ("^a|b", "(?m)^(a|b)", "ab\nba"),
    ];
    for (index, (theirs, ours, text)) in rows.into_iter().enumerate() {
        let row = format!("| `{}` | `{}` |", theirs.replace('|', r"\|"), ours.replace('|', r"\|"));
        assert!(guide.contains(&row), "{row}");
        let rule = format!(r#"{theirs} printf("%d+%d ", yytext[0], (int) yyleng);"#);
        let Some(expected) = by_flex(&index.to_string(), "", &rule, text) else { return };
        assert!(!expected.is_empty());
        assert_eq!(by_lexgen(ours, text).as_ref(), Some(&expected), "{ours}");
        assert_ne!(by_lexgen(theirs, text), Some(expected), "{theirs}");
    }
}

#[test]
fn an_inclusive_state_has_only_the_rules_that_name_none() {
    #[derive(lexgen::Lexer, Debug)]
    #[lexer(modes(Initial: Shared, Str: Shared, Shared), manual_modes(Shared))]
    #[lexer(skip("'", switch = Str), skip(".", mode = Shared))]
    enum Token {
        #[token("a")]
        OnlyInitial,
        #[token("b", mode = Shared)]
        Unmarked,
    }

    let rules =
        "<INITIAL>' BEGIN(STR);\n<INITIAL>a printf(\"OnlyInitial\");\nb printf(\"Unmarked\");";
    let Some(expected) = by_flex("inclusive", "%s STR", rules, "ab'ab") else { return };
    let tokens =
        <Token as lexgen::Lexer>::lex("ab'ab").map(|token| format!("{:?}", token.unwrap()));
    assert_eq!(tokens.collect::<String>(), expected);
    assert_eq!(expected, "OnlyInitialUnmarkedUnmarked");
}

#[test]
fn yylineno_is_a_tokens_last_line() {
    let Some(expected) = by_flex("line", "", r#"a\nb printf("%d", yylineno);"#, "a\nb") else {
        return;
    };
    let rules = Builder::new().rule(Rule::token("A", "a\nb")).build().unwrap();
    let mut lexer = rules.lex("a\nb");
    lexer.next();
    assert_eq!((lexer.location().line, lexer.end_location().line.to_string()), (1, expected));
}
