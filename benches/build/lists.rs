//! The token types of the report on lists: a module for each, with `Ours` and logos's `Theirs`.

use crate::Rule;

const SQL_KEYWORDS: &str = "add all alter and as asc between by case cast check column constraint \
    create cross default delete desc distinct drop else end exists foreign from group having in index \
    inner insert into is join key left like limit not null on or order outer primary references select \
    set table then transaction union unique update values view when where with";

/// How a work changes its grammar.
#[derive(Default)]
struct Changes {
    /// Literals match in any case.
    ignores_case: bool,
    /// The variant that holds its text.
    borrows: &'static str,
    trivia: &'static [&'static str],
}

/// The modules that are made of one grammar.
pub(crate) fn modules(grammar: &str, rules: &[Rule]) -> String {
    let plain = module(grammar, rules, &Changes::default());
    let trivia = &["Space", "LineComment", "BlockComment"];
    match grammar {
        "c" => {
            plain + &module("borrowed", rules, &Changes { borrows: "Ident", ..Changes::default() })
        }
        "rust" => plain + &module("lossless", rules, &Changes { trivia, ..Changes::default() }),
        _ => plain,
    }
}

pub(crate) fn sql() -> String {
    let names: Vec<_> = SQL_KEYWORDS.split(' ').map(|word| (format!("Kw{word}"), word)).collect();
    let mut rules = vec![Rule { kind: "skip", name: "Space", pattern: r"[ \n]+" }];
    rules.extend(names.iter().map(|(name, pattern)| Rule { kind: "token", name, pattern }));
    rules.push(Rule { kind: "regex", name: "Name", pattern: "[A-Za-z_][A-Za-z0-9_]*" });
    rules.push(Rule { kind: "regex", name: "Sign", pattern: "[(),=]" });
    let module = module("sql", &rules, &Changes { ignores_case: true, ..Changes::default() });
    format!("const SQL_KEYWORDS: &str = {SQL_KEYWORDS:?};\n{module}")
}

/// The module calls the report's macro `fill`, with the variants that are trivia.
fn module(name: &str, rules: &[Rule], changes: &Changes) -> String {
    let [ours, theirs] = [true, false].map(|is_ours| token_type(rules, changes, is_ours));
    format!("mod {name} {{ use super::*; {ours} {theirs} fill!({}); }}\n", changes.trivia.join(" "))
}

fn token_type(rules: &[Rule], changes: &Changes, is_ours: bool) -> String {
    let pick = |ours: &'static str, theirs: &'static str| if is_ours { ours } else { theirs };
    let (mut skips, mut variants) = (String::new(), String::new());
    for Rule { kind, name, pattern } in rules {
        let is_trivia = changes.trivia.contains(name);
        let (kind, option) = match *kind {
            "skip" if !is_trivia => {
                skips += &format!("#[{}(skip({pattern:?}))]", pick("lexer", "logos"));
                continue;
            }
            "token" if changes.ignores_case => {
                ("token", pick(", ignore_case", ", priority = 99, ignore(case)"))
            }
            "token" => ("token", ""),
            _ => ("regex", pick("", ", allow_greedy = true")),
        };
        let trivia = if is_trivia { pick("#[trivia]", "") } else { "" };
        let field = if *name == changes.borrows { "(#[allow(dead_code)] &'s str)" } else { "" };
        variants += &format!("#[{kind}({pattern:?}{option})] {trivia} {name}{field},\n");
    }
    let (derive, kind, name) =
        (pick("Lexer", "Logos"), pick("#[lexer(kind = Kind)]", ""), pick("Ours", "Theirs"));
    let lifetime = if changes.borrows.is_empty() { "" } else { "<'s>" };
    format!(
        "#[derive({derive}, Clone, Copy, Debug)] {kind} {skips} pub(crate) enum {name}{lifetime} {{ {variants} }}"
    )
}
