//! What a teacher and a student are told.

use serde_json::json;

use super::{ask, samples, solution, verdict};

const INT: &str = "Int = [0-9]+";

/// An enum with these options and an `Int`, and then these variants.
fn with_int(options: &str, variants: &str) -> String {
    format!(r#"#[lexer({options})] enum T {{ #[regex("[0-9]+")] Int, {variants} }}"#)
}

#[track_caller]
fn check(rules: &str, answer: &str, expected: &str) {
    assert_eq!(verdict(&solution(rules), answer), expected, "{answer}");
}

#[test]
fn a_token_is_no_skip_and_no_error() {
    check(INT, "Number = [0-9]+", "Right.");
    check(INT, "skip = [0-9]+", "Not yet. “0” should be Int, but your rules skip it.");
    let invalid = r#"#[lexer(invalid("[0-9]+", "no"))] enum T {}"#;
    check(INT, invalid, "Not yet. “0” should be Int, but your rules make it an error.");
    check(
        INT,
        r#"#[lexer(more("[0-9]+"))] enum T {}"#,
        "Not yet. “0” should be Int, but your rules make it an error.",
    );
    check("skip = a", "A = a", "Not yet. “a” should be skipped, but your rules make it A.");
    check(
        "skip = a",
        r#"enum T { #[token("a")] skip }"#,
        "Not yet. “a” should be skipped, but your rules make it skip.",
    );
    check("Int = [0-9]+\nskip = [ ]", "Number = [0-9]+\nskip = [ ]", "Right.");
}

#[test]
fn unmatched_text_and_the_end_count() {
    let (unmatched, eof) = (with_int("", "#[unmatched] Other"), with_int("", "#[eof] End"));
    check(INT, &unmatched, "Not yet. “␣” should not match, but your rules make it Other.");
    check(&unmatched, INT, "Not yet. “␣” should be Other, but your rules do not match it.");
    check(
        INT,
        &eof,
        "Not yet. The empty text should give nothing, but your rules give End at the end of the input.",
    );
    check(
        &eof,
        INT,
        "Not yet. The empty text should give End at the end of the input, but your rules give nothing.",
    );
    check(&unmatched, "Int = [0-9]+\nOther = (?s).", "Right.");
    let merged = with_int("", "#[unmatched(merge)] Other");
    check(&merged, "Int = [0-9]+\nOther = [^0-9]+", "Right.");
    check(
        &merged,
        &unmatched,
        "Not yet. “␣␣” should be Other, but your rules give Other “␣”, then Other “␣”.",
    );
}

#[test]
fn what_an_error_covers_counts() {
    let strings = |options| with_int(options, r#"#[regex("'[^']*'")] Str"#);
    let expected =
        "Not yet. “'0” should not match, but your rules give an error “'”, then Int “0”.";
    check(&strings(""), &strings(r#"recover = "character""#), expected);
    check(INT, &with_int(r#"recover = "line""#, ""), "Right.");
    check(
        INT,
        &with_int("keep_bom", ""),
        "Not yet. “⟨U+FEFF⟩” should be skipped, but your rules do not match it.",
    );
}

#[test]
fn modes_count_by_what_they_do() {
    let sample = &samples()[2];
    check(sample, &sample.replace("Str", "Inside").replace(r"\s+", r"\s"), "Right.");
    for (old, new) in [
        ("Str, pop", "Str"),
        (r#""}", pop"#, r#""}""#),
        ("push = Code", "push = Str"),
        ("push = Str", "switch = Str"),
        ("Str, pop", "Str, switch = Code"),
        ("merge, ", ""),
        ("#[eof]", "#[eof(mode = *)]"),
    ] {
        let changed = sample.replace(old, new);
        for (rules, answer) in [(sample, &changed), (&changed, sample)] {
            let verdict = verdict(&solution(rules), answer);
            assert!(verdict.starts_with("Not yet. "), "{new}: {verdict}");
        }
    }
    let without_pop = sample.replace("Str, pop", "Str");
    let expected = "Not yet. In “\"\"␣”, the last “␣” should be skipped, but your rules give Text “␣”, then an error for a mode that is still open.";
    check(sample, &without_pop, expected);
    // The stacks never agree, but no text shows it.
    let open = |action| {
        format!(r#"#[lexer(modes(M))] enum T {{ #[token("("{action})] Open, #[eof] End }}"#)
    };
    let verdict = verdict(&solution(&open("")), &open(", push = M"));
    assert!(
        verdict.starts_with("This cannot be checked, since your modes do not seem"),
        "{verdict}"
    );
}

#[test]
fn a_difference_deep_in_the_stack_is_found() {
    let nested = |last: &str| {
        let pushes = (0..6).map(|it| format!(r#"#[token("(", mode = M{it}, push = M{})]"#, it + 1));
        format!(
            r#"#[lexer(modes(M0, M1, M2, M3, M4, M5, M6))] enum T {{ {} Open,
            #[token(")", mode = [M1, M2, M3, M4, M5], pop)] #[token(")", mode = M6, {last})] Close }}"#,
            String::from_iter(pushes)
        )
    };
    let verdict = verdict(&solution(&nested("pop")), &nested("switch = M5"));
    let expected =
        "Not yet. In “(((((())((”, the last “(” should be Open, but your rules do not match it.";
    assert_eq!(verdict, expected);
}

#[test]
fn a_frame_that_is_buried_late_is_returned_to() {
    let rules = |more| {
        format!(
            r#"#[lexer(modes(M, Near, Far, Other, Inner), skip("n", push = Near), skip("fffff", push = Far))]
            #[lexer(skip("x", mode = Far, switch = Other), skip("y", mode = [Near, Other], push = Inner))]
            #[lexer(skip("z", mode = Inner, pop), {more})]
            enum T {{ #[token("a", mode = Far)] A, #[token("a", mode = Other)] B }}"#
        )
    };
    let expected = "Not yet. In “fffffxyza”, the last “a” should be A, but your rules make it B.";
    let verdict = verdict(&solution(&rules(r#"skip("xy", mode = Far, push = Inner)"#)), &rules(""));
    assert_eq!(verdict, expected);
}

#[test]
fn text_that_is_kept_at_the_end_counts() {
    let rules = |kept| {
        format!(
            r#"#[lexer(modes(M, N), skip("x", switch = N), more("{kept}", mode = N))]
            #[lexer(skip("(?s).", mode = N))] enum T {{}}"#
        )
    };
    let expected = "Not yet. “xab” should give nothing for “x”, then an error “ab”, but your rules \
        give nothing for “xa”, then an error “b”.";
    check(&rules("a?b"), &rules("b"), expected);
}

#[test]
fn a_search_that_grows_too_long_says_so() {
    let rules = |skip| format!("A = [ab]\nB = a[ab]{{20}}c\nskip = {skip}");
    assert_eq!(verdict(&solution(&rules("[ ]+")), &rules("[ ][ ]*")), "Right.");
    let verdict = verdict(&solution(&rules("[ ]+")), &rules("[ ]"));
    assert!(
        verdict.starts_with("This cannot be checked, since there are too many cases"),
        "{verdict}"
    );
}

#[test]
fn only_what_shows_in_the_items_counts() {
    check("A = a\nskip = [ ]+", "A = a\nskip = [ ]", "Right.");
    let expected = "Not yet. “␣␣a” should give nothing for “␣␣”, then B “a”, but your rules give nothing for “␣”, then A “␣a”.";
    check("A = [ ]a\nB = a\nskip = [ ]+", "A = [ ]a\nB = a\nskip = [ ]", expected);
    check("(a|b)*", r#"enum T { #[regex("[ab]+")] Word }"#, "Right.");
    check("[ab]+", "(a|b)*", "Right.");
    check(
        "A = a+b",
        r#"#[lexer(more("a"))] enum T { #[token("ab")] A }"#,
        "Not yet. “a␣” should give an error “a”, then an error “␣”, but your rules make it an error.",
    );
}

#[test]
fn a_whole_language_is_decided() {
    let table = include_str!("../../../benches/grammars/c.tsv");
    let rows =
        table.lines().filter_map(|line| <[_; 3]>::try_from(Vec::from_iter(line.split('\t'))).ok());
    let rules = rows.filter(|row| ["token", "regex"].contains(&row[0]));
    let variants =
        rules.map(|[kind, name, pattern]| format!("#[{kind}(r##\"{pattern}\"##)] {name},\n"));
    let variants = String::from_iter(variants);
    assert!(variants.lines().count() > 50);
    for option in ["", r#"recover = "character""#] {
        let skipping =
            |skip| format!("#[lexer(skip = r\"{skip}\", {option})] enum T {{ {variants} }}");
        check(&skipping(r"\s+"), &skipping(r"\s"), "Right.");
    }
}

#[test]
fn what_the_page_cannot_tell_is_said_to_both() {
    for (rules, why) in [
        (with_int("", r#"#[token("a", |_| Skip)] A"#), "rule `A` has a callback"),
        (with_int(r#"skip("a", count)"#, ""), "rule `skip` has a callback"),
        (with_int("", "#[eof(after = Int)] End"), "`End` has a condition"),
        (with_int("modes(A, B), manual_modes(B)", ""), "mode `B` is entered by code"),
        (with_int("", r#"#[token("a", followed_by = "b")] A"#), "rule `A` has no plain DFA"),
    ] {
        let made = ask(json!({ "rules": rules, "want": "exercise" }));
        assert!(made["refusal"].as_str().unwrap().starts_with(why), "{made}");
        assert!(
            verdict(&solution(INT), &rules)
                .starts_with(&format!("This cannot be checked, since {why}"))
        );
    }
    for (field, caveats) in [("u8", 1), ("&'s str", 0), ("Cow<'s, str>", 0), ("String", 0)] {
        let rules = format!(r#"enum T<'s> {{ #[regex("[0-9]+")] Int({field}) }}"#);
        for request in [
            json!({ "rules": rules, "want": "exercise" }),
            json!({ "rules": rules, "solution": solution(INT) }),
        ] {
            assert_eq!(ask(request)["caveats"].as_array().unwrap().len(), caveats, "{field}");
        }
    }
}

#[test]
fn a_link_of_version_1_is_checked_as_far_as_it_goes() {
    let link = |name: &str, starts: &str| {
        format!(r#"[1,false,[[[48,57]]],[{starts}],[[null,[[0,1]]],["{name}",[[0,1]]]]]"#)
    };
    let plain = link("Int", r#"["",0]"#);
    assert_eq!(verdict(&plain, "[0-9]*"), "Right.");
    assert_eq!(
        verdict(&plain, "skip = [0-9]+"),
        "Not yet. “0” should be Int, but your rules skip it."
    );
    assert_eq!(verdict(&link("skip", r#"["",0]"#), "skip = [0-9]"), "Right.");
    assert_eq!(verdict(&link("more", r#"["",0]"#), "more = [0-9]+"), "Right.");
    let unchecked = "This cannot be checked, since the link holds only the solution's patterns.";
    assert!(verdict(&plain, &with_int("", "#[eof] End")).starts_with(unchecked));
    let modes = link("Int", r#"["A",0],["B",0]"#);
    let answer = |pattern| {
        format!(
            r#"#[lexer(modes(A, B))] enum T {{ #[regex("[0-9]+", push = B)] #[regex("{pattern}", mode = B)] Int }}"#
        )
    };
    assert!(verdict(&modes, &answer("[0-9]+")).starts_with(unchecked));
    assert!(
        verdict(&modes, &answer("[0-8]+"))
            .starts_with("Not yet. Look at mode B. “9” should be Int")
    );
    assert_eq!(verdict(&modes, INT), "Not yet. The solution has a mode B, and your rules do not.");
}

#[test]
fn version_2_stays_as_it_is_and_trusts_nothing() {
    let rules = r#"#[lexer(modes(A, B), skip = " ", recover = "line")] enum T {
        #[token("(", push = B)] Open, #[token(")", mode = B, pop)] Close,
        #[unmatched(merge, mode = B)] Text, #[eof] End }"#;
    let packed = concat!(
        r#"[2,false,[[32,1],[40,1],[41,1]],[[0,null,false,"End"],[1,"Text",true,null]],"#,
        r#"[[null,[0,2,0,3]],[null,[2,4]],[["skip","","",0],[]],[["token","Open","push",1],[]],"#,
        r#"[["token","Close","pop",0],[]]],"line",false]"#,
    );
    assert_eq!(solution(rules), packed);
    assert_eq!(verdict(packed, rules), "Right.");
    // Whatever one number becomes, the link is refused or gives a verdict.
    let mut refused = 0;
    for (at, _) in packed.match_indices(|char: char| char.is_ascii_digit()) {
        for number in ["", "0", "1", "7", "65535", "4294967295", "0,0"] {
            let changed = [&packed[..at], number, &packed[at + 1..]].concat();
            let checked = ask(json!({ "rules": rules, "solution": changed }));
            assert!(checked["refusal"].is_string() != checked["verdict"].is_string(), "{changed}");
            refused += usize::from(checked["refusal"].is_string());
        }
    }
    assert!(refused > 50, "{refused}");
}

#[test]
fn a_line_feed_does_not_look_like_a_backslash_and_an_n() {
    let string = solution(r#"Str = "([^"\\\n]|\\.)*""#);
    let told = |rules: &str| {
        let checked = ask(json!({ "rules": rules, "solution": string }));
        (checked["verdict"].as_str().unwrap().to_owned(), checked["text"].clone())
    };
    let (verdict, text) = told(r#"Str = "([^"\\]|\\.)*""#);
    assert!(verdict.starts_with("Not yet. “\"⟨line feed⟩\"” should"), "{verdict}");
    assert_eq!(text, "\"\n\"");
    let (verdict, text) = told(r#"Str = "([^"\\\n]|\\[^n\n])*""#);
    assert!(verdict.starts_with(r#"Not yet. “"\n"” should"#), "{verdict}");
    assert_eq!(text, r#""\n""#);
}

#[test]
fn no_text_is_offered_that_the_text_box_would_change() {
    let checked = ask(json!({ "rules": "A = a", "solution": solution(r"A = a|\r") }));
    assert!(checked["verdict"].as_str().unwrap().contains("“⟨carriage return⟩”"));
    assert_eq!(checked["text"], json!(null));
    assert_eq!(checked["caveats"], json!(["The text box cannot hold this text."]));
}

#[test]
fn no_two_texts_are_shown_alike() {
    let pieces =
        ["\n", r"\", "n", " ", "␣", "⟨", "⟩", "tab", "\t", "\u{301}", "\u{A0}", "U+00A0", ""];
    let mut shown = std::collections::HashMap::new();
    for index in 0..pieces.len().pow(3) {
        let text = [1, pieces.len(), pieces.len().pow(2)]
            .map(|it| pieces[index / it % pieces.len()])
            .concat();
        let look = lexgen_core::visible::Visible(text.as_bytes()).to_string();
        assert!(!look.contains(['\n', '\t', '\u{A0}']) && !look.starts_with('\u{301}'), "{look}");
        assert_eq!(*shown.entry(look).or_insert(text.clone()), text);
    }
}
