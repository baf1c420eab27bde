//! Named groups in derived lexers. Which text a group gets is left to the POSIX cases and the
//! property tests.

use lexgen::ErrorKind;

lexer! {
    #[lexer(skip = r"\s", define(pair = "(?<key>[a-z]+)=(?<value>[a-zé]*)"))]
    enum Token<'s> {
        #[regex(r"(?<h>\d\d):(?<m>\d+)(:(?<s>\d\d))?")]
        Time { h: u8, m: u8, s: Option<u8> },
        #[regex(r"\[(?&pair)(,(?<rest>.*))?\]")]
        Pair { value: &'s str, key: String },
        #[regex("<(?<x>a|ab)(?<y>c|bcd)(?<z>d*)>")]
        Posix { x: &'s str, y: &'s str, z: &'s str },
        #[regex("/(?<x>a|ab)(?<y>c|bcd)(?<z>d*)/+?")]
        Lazy { x: &'s str, y: &'s str, z: &'s str },
        #[regex(r"\(((?<letter>[a-z])|(?<digit>[0-9]))+\)")]
        Last { letter: Option<char>, digit: Option<u8> },
        #[regex("@(?<n>[a-z]+)?!", |m| (m.group("n"), m.group_span("n"), m.group("other").is_some()))]
        Asked(Option<&'s str>, Option<lexgen::Span>, bool),
        #[regex("#(?<type>[a-z])")]
        #[regex("%[a-z](?<type>[a-z])")]
        Either { r#type: char },
    }
}

fn token(text: &str) -> String {
    let [item] = &items(text)[..] else { panic!("{text} is not one token") };
    item.value.clone().unwrap()
}

#[test]
fn fields_are_filled_by_name() {
    assert_eq!(token(" 09:30"), "Time { h: 9, m: 30, s: None }");
    assert_eq!(token("09:30:05"), "Time { h: 9, m: 30, s: Some(5) }");
    assert_eq!([token("#a"), token("%ab")], ["Either { type: 'a' }", "Either { type: 'b' }"]);
}

#[test]
fn groups_inside_a_define_count() {
    assert_eq!(token("[k=é,x]"), r#"Pair { value: "é", key: "k" }"#);
}

#[test]
fn posix_decides_unless_the_rule_is_lazy() {
    assert_eq!(token("<abcd>"), r#"Posix { x: "ab", y: "c", z: "d" }"#);
    assert_eq!(token("/abcd/"), r#"Lazy { x: "a", y: "bcd", z: "" }"#);
}

#[test]
fn each_round_clears_the_groups_inside() {
    assert_eq!(token("(a1)"), "Last { letter: None, digit: Some(1) }");
    assert_eq!(token("(1ab)"), "Last { letter: Some('b'), digit: None }");
}

#[test]
fn a_callback_asks_for_text_and_span() {
    assert_eq!(token("  @ab!"), r#"Asked(Some("ab"), Some(3..5), false)"#);
    assert_eq!(token("@!"), "Asked(None, None, false)");
}

#[test]
fn a_failed_conversion_names_the_field_and_points_at_the_group() {
    let items = items("\n 09:300:00");
    let error = items[0].error();
    assert_eq!(
        (error.kind(), error.span(), items[0].span.clone()),
        (ErrorKind::Conversion, 5..8, 2..11)
    );
    assert_eq!(
        error.to_string(),
        "cannot convert `300` to field `m` of `Time`: number too large to fit in target type at line 2, column 5"
    );
}
