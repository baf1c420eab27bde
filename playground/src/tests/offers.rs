//! Each button is pressed, and the rules that it leaves then lex a text.

use serde_json::{Value, json};

use super::ask;

/// The rules that each button of the first message leaves, and the samples beside that button.
fn press(rules: &str) -> Vec<(String, Vec<String>)> {
    let answer = ask(json!({ "rules": rules }));
    let units = Vec::from_iter(rules.encode_utf16());
    let press = |offer: &Value| {
        let [start, end] = ["start", "end"].map(|key| offer[key].as_u64().unwrap() as usize);
        let [before, after] = [&units[..start], &units[end..]].map(String::from_utf16_lossy);
        let samples = serde_json::from_value(offer["samples"].clone()).unwrap_or_default();
        (before + offer["text"].as_str().unwrap() + &after, samples)
    };
    let offers = answer["messages"][0]["offers"].as_array();
    offers.unwrap_or_else(|| panic!("no message for {rules}")).iter().map(press).collect()
}

/// Whether the whole text is one token, or is skipped.
fn matches(rules: &str, text: &str) -> bool {
    let answer = ask(json!({ "rules": rules, "text": text }));
    let tokens = answer["tokens"].as_array().unwrap_or_else(|| panic!("{rules}\n{answer}"));
    match &tokens[..] {
        [only] => only[1].is_null() && only[2] == 0 && only[3] == text.len(),
        others => others.is_empty(),
    }
}

/// There is a button for each of `readings`: the texts that its rules match, and one that they do not.
#[track_caller]
fn check(rules: &str, readings: &[(&[&str], &str)]) {
    let pressed = press(rules);
    assert_eq!(pressed.len(), readings.len(), "{rules} gives {pressed:?}");
    for ((mended, samples), (good, bad)) in pressed.iter().zip(readings) {
        assert_eq!(
            ask(json!({ "rules": mended }))["messages"],
            json!([]),
            "{rules} gives {mended}"
        );
        for text in *good {
            assert!(matches(mended, text), "{mended} does not match {text:?}");
        }
        assert!(!matches(mended, bad), "{mended} matches {bad:?}");
        assert!(!samples.is_empty() || readings.len() == 1, "{mended} has no sample");
        for sample in samples.iter().filter(|sample| !sample.contains('⟨')) {
            assert!(matches(mended, &sample.replace('␣', " ")), "{mended} has the sample {sample}");
        }
    }
}

fn with_attribute(attribute: &str) -> String {
    format!("enum T {{ #[{attribute}] A }}")
}

#[test]
fn signs_are_escaped_and_the_structure_around_them_is_kept() {
    check("Op = (+|-|*|/)", &[(&["+", "-", "*", "/"], "(+")]);
    check("Op = ==|!=|&&|||", &[(&["==", "!=", "&&", "||"], "|")]);
    check("Op = |||&&", &[(&["&&", "||"], "|")]);
    check("Op = (&&||||!)", &[(&["&&", "||", "!"], "|")]);
    check("Op = ++|--|mod", &[(&["++", "--", "mod"], "+")]);
    check("Op = +|-|^", &[(&["+", "-", "^"], "a")]);
    check("Op = +|.", &[(&["+", "."], "a"), (&["+", "a"], "++")]);
    check("Op = *|<=?", &[(&["*", "<=?"], "<"), (&["*", "<", "<="], "<=?")]);
    check("Op = [+-]|*", &[(&["+", "-", "*"], "[+-]")]);
    check("Op = (+|-)|*", &[(&["+", "-", "*"], "(+")]);
    check("Op = ?.", &[(&["?."], "?a")]);
    check("Op = |>", &[(&["|>"], ">")]);
    check("Op = ||=", &[(&["||="], "="), (&["|", "="], "||=")]);
    check("Paren = (|)", &[(&["(", ")"], "|")]);
    check("Bracket = (|)|[|]|{|}", &[(&["(", ")", "[", "]", "{", "}"], "|")]);
    check("Int = (+|-)?[0-9]+", &[(&["+1", "-1", "12"], "+")]);
    check("Int = +?[0-9]+", &[(&["+1", "12"], "+?1")]);
}

#[test]
fn nothing_is_offered_where_nothing_tells_what_was_meant() {
    for rules in ["Up = ++[a-z]", "Op = +=|-=||=", "Name = [a-z", "Op = [+-*/]"] {
        assert_eq!(press(rules), [], "{rules}");
    }
}

#[test]
fn a_space_that_a_line_drops_is_offered_too() {
    for rules in ["skip =  +", "skip = +", "Gap =  +"] {
        check(rules, &[(&[" ", "   "], "+"), (&["+"], " ")]);
    }
    check(r"skip =  |\n", &[(&[" ", "\n"], "|")]);
    check("Plus = +", &[(&["+"], " ")]);
    check("Or   =   ||", &[(&["||"], " ")]);
}

#[test]
fn quotes_are_dropped_and_the_pattern_inside_is_kept() {
    check(r#"Comment = "//.*""#, &[(&["//", "// a"], "/")]);
    check(r##"skip = "#.*""##, &[(&["#", "# a"], "a")]);
    check(r#"skip = " +""#, &[(&[" ", "  "], " +")]);
    check(r#"Label = "a\ ""#, &[(&["a "], "a")]);
    check(r#"Op = "+|-""#, &[(&["+", "-"], "+|-")]);
    check(r#"Op = "||" | "&&""#, &[(&["||", "&&"], "|")]);
    check(r#"Open = "/*""#, &[(&["/*"], "//")]);
    check(r#"Lang = "c++""#, &[(&["ccc"], "c++"), (&["c++"], "c")]);
    check(r#"Int = "\\d+""#, &[(&["12"], r"\d"), (&[r"\dd"], "12"), (&[r#""\d""#], r"\d")]);
}

#[test]
fn a_name_makes_no_difference() {
    for name in ["IntLit", "Str", "Int"] {
        check(&format!(r#"{name} = "[0-9]+""#), &[(&["12"], "\"12\""), (&["\"12\""], "12")]);
    }
    for name in ["Dot", "Other"] {
        check(&format!("{name} = ."), &[(&["."], "a"), (&[".", "a"], "\n")]);
    }
}

#[test]
fn an_escape_gets_the_advice_for_its_attribute() {
    let check = |attribute, readings| check(&with_attribute(attribute), readings);
    check(r#"regex("\+")"#, &[(&["+"], r"\+")]);
    check(r#"regex("\d+\\.\d+")"#, &[(&["1.2"], r"1\a2"), (&[r"1\a2"], "1.2")]);
    check(r#"regex("\"[^\"\\]*\"\d")"#, &[(&["\"a\"1"], "\"\\\"1")]);
    check(r#"regex("\d\0")"#, &[(&["1\0"], "10")]);
    check(r##"regex("\"#\d")"##, &[(&["\"#1"], "1")]);
    check(r#"token("\+\n")"#, &[(&["+\n"], "\\+\n"), (&["\\+\n"], "+\n")]);
    check(r#"token("\d")"#, &[(&["1"], r"\d"), (&[r"\d"], "1")]);
    let lookahead = |string| with_attribute(&format!(r#"token("a", followed_by = {string})"#));
    assert_eq!(press(&lookahead(r#""\+""#))[0].0, lookahead(r#"r"\+""#));
}

#[test]
fn a_lookalike_is_offered_as_its_sign_and_as_itself() {
    check("Str = “[^”]*”", &[(&["\"a\""], "“a”"), (&["“a”"], "\"a\"")]);
    check("Name = [a–z]+", &[(&["abc"], "–"), (&["a–z"], "b")]);
    check("Name = ab∗", &[(&["a", "abb"], "ab∗"), (&["ab∗"], "a")]);
    check("Name = a∣b", &[(&["a", "b"], "a∣b"), (&["a∣b"], "a")]);
    check("Name = a(b|ε)", &[(&["a", "ab"], "aε"), (&["aε"], "a")]);
    check("Times = ∗", &[(&["*"], "∗"), (&["∗"], "*")]);
    check("Name = ε", &[(&["ε"], "a")]);
    check(&with_attribute(r#"regex(r"[a–z]")"#), &[(&["b"], "–"), (&["–"], "b")]);
    for attribute in ["token(“(”)", "token(\"(”)", "token(“(\")", r"regex(r“\(”)", "token(‘(’)"]
    {
        check(&with_attribute(attribute), &[(&["("], "a")]);
    }
}

#[test]
fn an_assertion_that_never_holds_is_offered_as_its_sign() {
    check("Var = $[a-z]+", &[(&["$ab"], "ab")]);
    check("Power = [^a]^[0-9]", &[(&["2^3"], "23")]);
}

#[test]
fn on_random_lines_each_sample_is_matched() {
    let pieces = [
        "a", "1", "+", "*", "?", "|", "|", "(", ")", "[", "]", ".", "^", "$", "-", " ", "\"", "\\",
        r"\d", "“", "”", "–", "∗", "ε",
    ];
    let (mut rng, mut count) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..4000 {
        let pattern =
            String::from_iter((0..rng.usize(1..7)).map(|_| pieces[rng.usize(..pieces.len())]));
        let in_attribute = |name| with_attribute(&format!("{name}(\"{pattern}\")"));
        for rules in [
            format!("A = {pattern}"),
            format!("A = \"{pattern}\""),
            in_attribute("regex"),
            in_attribute("token"),
        ] {
            if ask(json!({ "rules": rules }))["messages"][0].is_null() {
                continue;
            }
            for (mended, samples) in press(&rules) {
                // Another mistake may remain, which then has its own message.
                let answer = ask(json!({ "rules": mended }));
                if answer["tokens"].is_null() {
                    assert_eq!(answer["messages"][0]["isError"], true, "{rules} gives {mended}");
                    continue;
                }
                for sample in samples.iter().filter(|sample| !sample.contains('⟨')) {
                    assert!(
                        matches(&mended, &sample.replace('␣', " ")),
                        "{rules} gives {mended} and {sample}"
                    );
                    count += 1;
                }
            }
        }
    }
    assert!(count > 2000, "{count}");
}
