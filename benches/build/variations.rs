//! The C grammar with one ordinary change each, to measure what that change costs.

use crate::Rule;
use crate::dice::dice;

const NAME: &str = "[A-Za-z_][A-Za-z0-9_]*";

/// The enums, and `VARIATIONS`: what each is called, and its runner.
pub(crate) fn enums(rules: &[Rule]) -> String {
    let same = |rule: &Rule| format!("#[{}({:?})]", rule.kind, rule.pattern);
    let where_ = |applies: fn(&Rule) -> bool, change: fn(&Rule) -> String| {
        let attribute = |rule: &Rule| if applies(rule) { change(rule) } else { same(rule) };
        rules[1..]
            .iter()
            .map(|rule| format!("{} {},\n", attribute(rule), rule.name))
            .collect::<String>()
    };
    let plain = where_(|_| false, |_| String::new());
    let with = |attribute: &str| format!("{attribute} Extra,\n{plain}");
    let regex = |regex: &str| with(&format!("#[regex({regex:?})]"));
    let lookahead = |regex: &str| with(&format!("#[regex({NAME:?}, followed_by = {regex:?})]"));
    let is_keyword = |rule: &Rule| rule.name.starts_with("Kw");
    let bounded = |rule: &Rule| format!("#[regex(r\"\\b{}\\b\", priority = 1)]", rule.pattern);
    let variations = [
        (r"Keywords written `\bif\b`", where_(is_keyword, bounded)),
        (
            r"Names written `\b[a-zA-Z_]\w*\b`",
            where_(|rule| rule.name == "Ident", |_| r#"#[regex(r"\b[a-zA-Z_]\w*\b")]"#.into()),
        ),
        (r"One more rule: `(?m)^\w+:`", regex(r"(?m)^\w+:")),
        (r"One more rule: `(?m)^[ \t]*#[a-z]+`", regex(r"(?m)^[ \t]*#[a-z]+")),
        (r"One more rule: `\b[0-9]+\b`", regex(r"\b[0-9]+\b")),
        (r"One more rule: `[a-z]+\b *=>`", regex(r"[a-z]+\b *=>")),
        (r"One more rule: `[a-z]+\b *\b[0-9]+`", regex(r"[a-z]+\b *\b[0-9]+")),
        (r"One more rule: `\w{1,64}@\w{1,64}`", regex(r"\w{1,64}@\w{1,64}")),
        ("2,000 keywords with `ignore_case`", plain.clone() + &keywords()),
        (r"Names with `followed_by = '\('`", lookahead(r"\(")),
        (r"Names with `followed_by = '\s*\('`", lookahead(r"\s*\(")),
    ];
    let (mut enums, mut list) = (String::new(), String::new());
    for (index, (name, variants)) in variations.iter().enumerate() {
        let skip = rules[0].pattern;
        enums += &format!(
            "#[derive(lexgen::Lexer)] #[lexer(skip = {skip:?})] enum V{index} {{ {variants} }}\n"
        );
        list += &format!("({:?}, iterate!(V{index}::lex)),\n", name.replace('\'', "\""));
    }
    format!("{enums}const VARIATIONS: [(&str, Runner); {}] = [{list}];", variations.len())
}

/// Distinct words of 3 to 12 letters, from a seeded source.
fn keywords() -> String {
    let (mut roll, mut words) = (dice(7), std::collections::BTreeSet::new());
    while words.len() < 2000 {
        words.insert(
            (0..3 + roll(10)).map(|_| char::from(b'a' + roll(26) as u8)).collect::<String>(),
        );
    }
    words.iter().map(|word| format!("#[token({word:?}, ignore_case)] Word{word},\n")).collect()
}
