//! Writes each grammar of `grammars/` in the notation of every lexer generator that is measured,
//! so that all of them get the same rules.

#[path = "../src/dice.rs"]
#[allow(unreachable_pub, reason = "the library exports it")]
mod dice;
mod lists;
mod parsers;
mod peers;
mod variations;

use std::path::PathBuf;
use std::{env, fs};

use regex_syntax::hir::Hir;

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
    let mut lists = lists::sql();
    for grammar in ["c", "json", "python", "rust"] {
        let table = fs::read_to_string(format!("grammars/{grammar}.tsv")).unwrap();
        let rules: Vec<_> =
            (table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()))
                .map(|row| Rule { kind: row[0], name: row[1], pattern: row[2] })
                .collect();
        for (side, text) in parsers::enums(grammar, &rules) {
            fs::write(out.join(format!("{grammar}_{side}.rs")), text).unwrap();
        }
        lists += &lists::modules(grammar, &rules);
        if grammar == "c" {
            fs::write(out.join("c_variations.rs"), variations::enums(&rules)).unwrap();
        }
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
            ("peer.rs", peers::peer(&rules)),
            ("flex.l", peers::flex(&rules)),
        ] {
            fs::write(out.join(format!("{grammar}_{suffix}")), text).unwrap();
        }
    }
    fs::write(out.join("lists.rs"), lists).unwrap();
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
