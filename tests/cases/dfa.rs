//! The textbook's DFA, its minimal form, and the difference of two.

use std::io::Write;
use std::process::{Command, Stdio};

use lexgen::dynamic::{Builder, Rule};
use lexgen::{Dfa, Lexer};

/// From rules such as `Name=pattern`.
fn builder(rules: &[&str]) -> Builder {
    let rules = rules.iter().map(|rule| rule.split_once('=').unwrap());
    rules.map(|(name, pattern)| Rule::regex(name, pattern)).fold(Builder::new(), Builder::rule)
}

fn dfa(rules: &[&str]) -> Dfa {
    builder(rules).table_budget(0).build().unwrap().nfa().to_dfa().unwrap()
}

fn binary(rules: &[&str]) -> Dfa {
    builder(rules).build_bytes().unwrap().nfa().to_dfa().unwrap()
}

/// The labels of the edges that leave the start.
fn first_labels(dfa: &Dfa) -> Vec<String> {
    let dump = dfa.dump();
    let edges = dump.lines().skip(1).map_while(|line| line.strip_prefix("    "));
    edges.map(|edge| edge.rsplit_once(" -> ").unwrap().0.into()).collect()
}

#[test]
fn the_textbooks_example() {
    let dfa = dfa(&["R=(a|b)*abb"]);
    let expected = "\
A = {0, 1, 2, 3, 4, 5}  start
    a -> B
    b -> C
B = {1, 2, 3, 4, 5, 6}
    a -> B
    b -> D
C = {1, 2, 3, 4, 5}
    a -> B
    b -> C
D = {1, 2, 3, 4, 5, 7}
    a -> B
    b -> E
E = {1, 2, 3, 4, 5, 8}  accept R
    a -> B
    b -> C
";
    assert_eq!(dfa.dump(), expected);
    let minimal = dfa.minimized();
    assert!(minimal.dump().starts_with("A = {A, C}  start\n    a -> B\n    b -> A\nB = {B}\n"));
    assert_eq!((minimal.state_count(), minimal.minimized().state_count()), (4, 4));
    assert_eq!(dfa.difference(&minimal), None);
}

#[test]
fn states_merge_only_if_they_accept_one_name() {
    assert_eq!(dfa(&["A=a", "B=b"]).minimized().state_count(), 3);
    assert_eq!(dfa(&["A=a", "A=b"]).minimized().state_count(), 2);
    assert_eq!(dfa(&["If=if", "Name=[a-z]+"]).minimized().state_count(), 4);
    assert_eq!(dfa(&["A=[é🦀]+"]).minimized().state_count(), 2);
    assert_eq!(binary(&["A=é"]).state_count(), 3);
    assert_eq!(dfa(&["A=a{9000}"]).minimized().state_count(), 9001);
}

#[test]
fn edges_are_classes_as_people_write_them() {
    for (rules, labels) in [
        (&["A=[-+*/=]"][..], &["[-+*/=]"][..]),
        (&["A=[-+*/=!]", "B=!!"], &["!", "[-*+/=]"]),
        (&["A=if", "B=[a-z_0-9A-Z]+"], &["[0-9A-Z_a-hj-z]", "i"]),
        (&[r#"A=[^"\\]"#, r"B=\\n"], &[r#"[^"\\]"#, r"\"]),
        (&["A= ", r"B=[\t\r\n]", r"C=[\]^]"], &[r"[\t\r\n]", "' '", r"[\]^]"]),
        (&["A=(?s)."], &["any"]),
        (&["A=."], &[r"[^\n]"]),
        (&["A=(?i)[a-c]"], &["[A-Ca-c]"]),
        (&["A=[α-ω]"], &["[α-ω]"]),
        (&[r"A=\pL+"], &[r"\pL"]),
        (&["A=if", r"B=\pL+", "C=."], &[r"[^\pL\n]", r"[\pL--i]", "i"]),
        (&[r"A=\d+", r"B=\w+"], &[r"\d", r"[\w--\d]"]),
    ] {
        assert_eq!(first_labels(&dfa(rules)), labels, "{rules:?}");
    }
    assert_eq!(first_labels(&binary(&[r"A=[\x80-\x9F]", r"B=\xFF"])), [r"[\x80-\x9F]", r"\xFF"]);
}

#[test]
fn the_difference_is_the_first_printable_of_the_shortest() {
    let differ = |left: &[&str], right: &[&str]| dfa(left).difference(&dfa(right));
    let text = |left, right| differ(&[left], &[right]).unwrap().text().to_string();
    assert_eq!(differ(&["A=(a|b)*abb"], &["A=(a*b*)*ab{2}"]), None);
    assert_eq!(text("A=[a-z]+", "A=[a-z]{1,3}"), "aaaa");
    assert_eq!(text("A=[^a]", "A=[ -/]"), "0");
    assert_eq!(text(r"A=a\x00|bb|c", "A=c"), "bb");
    assert_eq!(text(r"A=\n|bb|c", "A=c"), "\n");
    assert_eq!(text("A=🦀|ab|c", "A=c"), "🦀");
    assert_eq!(text("A=<.*?>", "A=<.*>"), "<>>");

    let difference = differ(&["If=if", "Name=[a-z]+"], &["Name=[a-z]+"]).unwrap();
    assert_eq!((difference.left(), difference.right()), (Some("If"), Some("Name")));
    assert_eq!(format!("{difference:?}"), "`if` is If on the left, and Name on the right");
}

#[test]
fn a_binary_lexer_is_compared_by_bytes() {
    assert_eq!(dfa(&["A=[éa]+"]).minimized().difference(&binary(&[r"A=(\xC3\xA9|a)+"])), None);
    let difference = binary(&["A=."]).difference(&dfa(&["A=."])).unwrap();
    assert_eq!((difference.bytes(), difference.text()), (&b"\x80"[..], "\u{FFFD}"));
}

#[derive(Lexer)]
#[lexer(modes(Main, Str), skip = " +")]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[token("\"", push = Str)]
    #[token("\"", mode = Str, pop)]
    Quote,
    #[regex("[^\"]+", mode = Str)]
    Text,
}

#[test]
fn a_whole_lexer_a_mode_or_a_rule() {
    let whole = Token::nfa().to_dfa().unwrap();
    assert_eq!((whole.state_count(), whole.minimized().state_count()), (7, 6));
    assert!(whole.dump().contains("start Main") && whole.dump().contains("start Str"));
    let inside = Token::nfa().mode("Str").unwrap().to_dfa().unwrap();
    assert_eq!(inside.difference(&dfa(&["Quote=\"", "Text=[^\"]+"])), None);
    let name = Token::nfa().rule("Name").unwrap().to_dfa().unwrap();
    assert_eq!(name.difference(&dfa(&["Name=[a-z]+"])), None);

    let other = builder(&["skip= +", "Name=[a-z]+", "Quote=\""]).mode("Code").mode("Str");
    let other = other.rule(Rule::token("Quote", "\"").mode("Str"));
    let other = other.rule(Rule::regex("Text", "[^\"\n]+").mode("Str")).build().unwrap();
    let difference = whole.difference(&other.nfa().to_dfa().unwrap()).unwrap();
    assert_eq!((difference.text(), difference.mode()), ("\n", Some("Str")));
}

#[test]
fn an_error_names_the_rule_and_the_limit() {
    let bad = || Rule::regex("Bad", "b");
    for (rule, words) in [
        (Rule::regex("Bad", "[ab]*a[ab]{30}"), "limit of 10000 states"),
        (Rule::regex("Bad", "b(c?){4000}"), "limit of 5000000 steps"),
        (Rule::regex("Bad", r"\bb"), r"it asserts \b"),
        (Rule::regex("Bad", "b$"), "followed by"),
        (bad().not_followed_by("c"), "it must be not followed by c"),
        (bad().after(["Good"]), "it depends on the last token"),
    ] {
        let rules = builder(&["Good=[0-9]{1,50}"]).rule(rule).rule(Rule::token("Last", "z"));
        let nfa = rules.table_budget(0).allow_shadowed().build().unwrap().nfa();
        let error = nfa.to_dfa().unwrap_err();
        let message = error.to_string();
        assert!(message.contains("rule `Bad`") && message.contains(words), "{message}");
        assert_eq!(error.rule(), "Bad");
        assert_eq!(nfa.rule("Good").unwrap().to_dfa().unwrap().state_count(), 51);
    }

    #[derive(Lexer)]
    #[lexer(extras = bool)]
    enum Gated {
        #[token("a", when = |on| *on)]
        A,
    }
    assert!(Gated::nfa().to_dfa().unwrap_err().to_string().contains("`when`"));
}

#[test]
fn pictures_have_each_state_and_keep_users_text_as_text() {
    let text = "\"]; x -> y [\\N&lt;</text>";
    let rules = Builder::new().mode(text).rule(Rule::token(text, text)).build().unwrap();
    let small = rules.nfa().to_dfa().unwrap();
    let svg = small.svg();
    assert_eq!(svg.matches("translate").count(), small.state_count());
    assert_eq!(svg.matches("<text").count(), svg.matches("</text>").count());
    let large = dfa(&["A=a{70}"]).svg();
    assert!(!large.contains("translate") && large.contains("BS = {71}  accept A"));

    let graphviz =
        Command::new("dot").arg("-Tplain").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let Some(mut graphviz) = lexgen_corpus::needed("Graphviz", graphviz.ok()) else { return };
    graphviz.stdin.take().unwrap().write_all(small.dot().as_bytes()).unwrap();
    let plain = String::from_utf8(graphviz.wait_with_output().unwrap().stdout).unwrap();
    let count = |kind| plain.lines().filter(|line| line.starts_with(kind)).count();
    assert_eq!([count("node"), count("edge")], [text.len() + 2, text.len() + 1]);
}

/// The memory stands for the time, which no test asserts.
#[test]
fn a_difference_costs_about_as_much_as_the_dfas() {
    use allocation_counter::measure;

    let in_each_mode = |text: &str| {
        let rule = |mode: &String| Rule::token(mode, text).mode(mode);
        let modes: Vec<_> = (0..300).map(|index| format!("M{index}")).collect();
        let builder = modes.iter().fold(Builder::new(), |builder, mode| builder.mode(mode));
        modes.iter().map(rule).fold(builder, Builder::rule).build().unwrap().nfa()
    };
    let wide = Builder::new().rule(Rule::regex("A", r"\w*a\w{8}")).table_budget(0);
    let binary = Builder::new().rule(Rule::regex("A", "a"));
    for (a, b, differs) in [
        (wide.build().unwrap().nfa(), binary.build_bytes().unwrap().nfa(), true),
        (in_each_mode("a"), in_each_mode("a"), false),
    ] {
        let mut dfas = None;
        let making = measure(|| dfas = Some((a.to_dfa().unwrap(), b.to_dfa().unwrap())));
        let (a, b) = dfas.unwrap();
        let comparing = measure(|| assert_eq!(a.difference(&b).is_some(), differs));
        assert!(comparing.bytes_total < 8 * making.bytes_total, "{comparing:?} for {making:?}");
    }
}

#[test]
fn no_two_states_are_shown_with_one_set() {
    let sets = |dfa: Dfa| -> Vec<String> {
        let dump = dfa.dump();
        let sets = dump.lines().filter_map(|line| line.split_once(" = ")?.1.split("  ").next());
        sets.map(String::from).collect()
    };
    assert_eq!(sets(binary(&["R=€"])), ["{0, 1}", "{1.2}", "{1.1}", "{2}"]);
    let lazy = sets(dfa(&[r#"R="(\\.|.)*?""#]));
    assert_eq!([&lazy[3], &lazy[5]], ["[5, 2, 7, 3, 4, 6]", "[2, 7, 3, 4, 6, 5]"]);
}
