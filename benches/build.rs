//! Writes each grammar of `grammars/` in the notation of every lexer generator that is measured,
//! so that all of them get the same rules.

use std::path::PathBuf;
use std::{env, fs};

use regex_syntax::hir::{Class, Hir, HirKind};

struct Rule<'a> {
    kind: &'a str,
    name: &'a str,
    pattern: &'a str,
}

impl Rule<'_> {
    fn regex(&self) -> String {
        if self.kind == "token" { regex_syntax::escape(self.pattern) } else { self.pattern.into() }
    }

    fn hir(&self) -> Hir {
        regex_syntax::parse(&self.regex()).unwrap()
    }
}

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for grammar in ["c", "json", "python", "rust"] {
        let table = fs::read_to_string(format!("grammars/{grammar}.tsv")).unwrap();
        let rules: Vec<_> =
            (table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()))
                .map(|row| Rule { kind: row[0], name: row[1], pattern: row[2] })
                .collect();
        // Rule 0 is the skip, so a token's number is one less than its rule's for every peer.
        assert!(rules[0].kind == "skip" && rules[1..].iter().all(|rule| rule.kind != "skip"));
        let skip = rules[0].pattern;
        let regexes: Vec<_> = rules.iter().map(Rule::regex).collect();
        for (suffix, text) in [
            ("table.rs", derive(&rules, "lexgen::Lexer", &format!("lexer(skip = {skip:?})"), "")),
            (
                "nfa.rs",
                derive(
                    &rules,
                    "lexgen::Lexer",
                    &format!("lexer(skip = {skip:?}, engine = \"nfa\")"),
                    "",
                ),
            ),
            (
                "logos.rs",
                derive(
                    &rules,
                    "logos::Logos",
                    &format!("logos(skip {skip:?})"),
                    ", allow_greedy = true",
                ),
            ),
            ("fields.rs", with_fields(&rules, skip)),
            ("regexes.rs", format!("&{regexes:?}")),
            ("peer.rs", peer(&rules)),
            ("flex.l", flex(&rules)),
        ] {
            fs::write(out.join(format!("{grammar}_{suffix}")), text).unwrap();
        }
    }
}

fn derive(rules: &[Rule], derive: &str, options: &str, regex_option: &str) -> String {
    let variant = |Rule { kind, name, pattern }: &Rule| {
        format!(
            "    #[{kind}({pattern:?}{})] {name},\n",
            if *kind == "regex" { regex_option } else { "" }
        )
    };
    let variants: String = rules[1..].iter().map(variant).collect();
    format!(
        "#[derive({derive}, Clone, Copy, Debug, PartialEq)]\n#[{options}]\npub enum Token {{\n{variants}}}\n"
    )
}

/// For lexgen and logos, an enum in which the variant of each regex holds its text.
fn with_fields(rules: &[Rule], skip: &str) -> String {
    let variant = |Rule { kind, name, pattern }: &Rule, option| match *kind {
        "regex" => format!("#[regex({pattern:?}{option})] {name}(&'s str),\n"),
        _ => format!("#[token({pattern:?})] {name},\n"),
    };
    let [ours, theirs] = ["", ", allow_greedy = true"]
        .map(|option| rules[1..].iter().map(|rule| variant(rule, option)).collect::<String>());
    format!(
        "#[derive(lexgen::Lexer)] #[lexer(skip = {skip:?})] pub(super) enum Ours<'s> {{ {ours} }}
         #[derive(logos::Logos)] #[logos(skip {skip:?})] pub(super) enum Theirs<'s> {{ {theirs} }}"
    )
}

/// Spells a regex with the usual operators, and `class` for each set of characters.
fn spell(hir: &Hir, between: &str, class: &impl Fn(&[(char, char)]) -> String) -> String {
    let all = |parts: &[Hir], glue| {
        format!(
            "({})",
            parts.iter().map(|it| spell(it, between, class)).collect::<Vec<_>>().join(glue)
        )
    };
    match hir.kind() {
        HirKind::Literal(text) => {
            let chars: Vec<_> =
                String::from_utf8_lossy(&text.0).chars().map(|it| class(&[(it, it)])).collect();
            format!("({})", chars.join(between))
        }
        HirKind::Class(Class::Unicode(set)) => {
            class(&set.iter().map(|it| (it.start(), it.end())).collect::<Vec<_>>())
        }
        HirKind::Capture(group) => spell(&group.sub, between, class),
        HirKind::Concat(parts) => all(parts, between),
        HirKind::Alternation(parts) => all(parts, "|"),
        HirKind::Repetition(repeat) => {
            let body = spell(&repeat.sub, between, class);
            let mut parts = vec![body.clone(); repeat.min as usize];
            match repeat.max {
                None => parts.push(format!("{body}*")),
                Some(max) => parts.extend((repeat.min..max).map(|_| format!("{body}?"))),
            }
            format!("({})", parts.join(between))
        }
        other => panic!("the grammars have no {other:?}"),
    }
}

/// For the crate named `lexgen`.
fn peer(rules: &[Rule]) -> String {
    let class = |ranges: &[(char, char)]| match ranges {
        [(low, high)] if low == high => format!("{low:?}"),
        _ => format!(
            "[{}]",
            ranges.iter().map(|(low, high)| format!("{low:?}-{high:?} ")).collect::<String>()
        ),
    };
    let rule = |(index, rule): (usize, &Rule)| {
        let value = index.checked_sub(1).map(|token| format!(" = {token}")).unwrap_or_default();
        format!("{}{value},\n", spell(&rule.hir(), " ", &class))
    };
    format!(
        "lexgen_peer::lexer! {{ pub Lexer -> u8;\n{}}}",
        rules.iter().enumerate().map(rule).collect::<String>()
    )
}

/// flex reads bytes, so a class that has characters past ASCII takes every byte past it.
fn flex(rules: &[Rule]) -> String {
    let range = |&(low, high): &(char, char)| {
        let high = if high.is_ascii() { u32::from(high) } else { 0xFF };
        format!("\\x{:02x}-\\x{high:02x}", u32::from(low).min(0x80))
    };
    let class =
        |ranges: &[(char, char)]| format!("[{}]", ranges.iter().map(range).collect::<String>());
    let rule = |(index, rule): (usize, &Rule)| {
        let action = if index == 0 { ";".into() } else { format!("return {index};") };
        format!("{} {action}\n", spell(&rule.hir(), "", &class))
    };
    format!(
        "%option noyywrap 8bit\n%%\n{}. return 256;\n%%\n",
        rules.iter().enumerate().map(rule).collect::<String>()
    )
}
