//! Random enums, against the real lexer on all short texts. `LEXGEN_CASES` multiplies their number.

use std::ops::Range;

use fastrand::Rng;
use serde_json::json;

use super::{ask, solution, verdict};
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::reading::Reading;

const PATTERNS: [&str; 18] = [
    "a",
    "b",
    "a+",
    "b+",
    "ab",
    "ba",
    "aa",
    "[ab]",
    "[ab]+",
    "a+b",
    "ab*a",
    "(ab)+",
    r"\n",
    r"\n+",
    r"a[^b]*b",
    "aab|b",
    r"b(?s:.)*?b",
    "é|a{3}",
];
const MODES: [&str; 6] = ["", "", ", mode = *", ", mode = *", ", mode = Y", ", mode = Z"];
const ACTIONS: [&str; 10] =
    ["", "", "", "", ", push = X", ", push = Y", ", push = Z", ", pop", ", pop", ", switch = Y"];
const OPTIONS: [&str; 6] =
    ["", "", "", r#"recover = "line""#, r#"recover = "character""#, "keep_bom"];

/// A pattern, what it gives, its modes and its action.
type Rule = [&'static str; 4];

#[derive(Clone)]
struct Enum {
    has_modes: bool,
    rules: Vec<Rule>,
    /// An option of the enum, and the arguments of `#[unmatched]` and `#[eof]`, with `-` for none.
    others: [&'static str; 3],
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

impl Enum {
    fn draw(rng: &mut Rng, has_modes: bool) -> Self {
        let rule = |rng: &mut Rng| {
            let output = pick(rng, &["A", "A", "B", "B", "skip", "skip", "more", "invalid"]);
            [pick(rng, &PATTERNS), output, pick(rng, &MODES), pick(rng, &ACTIONS)]
        };
        let rules = (0..rng.usize(2..6)).map(|_| rule(rng)).collect();
        let [unmatched, eof]: [&[_]; 2] = match has_modes {
            true => [
                &["-", "-", "", "merge", "merge, mode = Y"],
                &["-", "", "mode = *", "mode = Y", "mode = [X, Z]"],
            ],
            false => [&["-", "-", "", "merge"], &["-", ""]],
        };
        Enum {
            has_modes,
            rules,
            others: [pick(rng, &OPTIONS), pick(rng, unmatched), pick(rng, eof)],
        }
    }

    /// With one part drawn anew, or with a repeat left to the lexer.
    fn changed(&self, rng: &mut Rng) -> Self {
        let (mut changed, other) = (self.clone(), Enum::draw(rng, self.has_modes));
        let (rule, part) = (rng.usize(..self.rules.len()), rng.usize(..4));
        match rng.usize(..5) {
            0 => changed.others[part % 3] = other.others[part % 3],
            1 => changed.rules.push(other.rules[0]),
            2 => changed.rules[rule][part] = other.rules[0][part],
            _ => {
                let unseen =
                    changed.rules.iter_mut().filter(|it| ["skip", "more"].contains(&it[1]));
                unseen.for_each(|rule| rule[0] = rule[0].trim_end_matches('+'));
            }
        }
        changed
    }

    fn source(&self) -> String {
        let [option, unmatched, eof] = self.others;
        let modes = if self.has_modes { "modes(X, Y, Z: X)," } else { "" };
        let mut above = format!("#[lexer(allow_shadowed, {modes} {option})]\n");
        let mut variants = [String::new(), String::new()];
        for &[pattern, output, modes, action] in &self.rules {
            let options = if self.has_modes { [modes, action].concat() } else { String::new() };
            match output {
                "A" | "B" => {
                    variants[usize::from(output == "B")] +=
                        &format!("#[regex(r\"{pattern}\"{options})] ")
                }
                "invalid" => {
                    above += &format!("#[lexer(invalid(r\"{pattern}\", \"no\"{options}))]\n")
                }
                _ => above += &format!("#[lexer({output}(r\"{pattern}\"{options}))]\n"),
            }
        }
        let special = |name, arguments| match arguments {
            "-" => String::new(),
            _ => format!("#[{name}({arguments})]"),
        };
        let ([a, b], unmatched, eof) =
            (variants, special("unmatched", unmatched), special("eof", eof));
        format!("{above}enum T {{\n{a}A,\n{b}B,\n{unmatched} U,\n{eof} E,\n}}")
    }
}

/// Those that compile.
fn enums(rng: &mut Rng, count: usize) -> Vec<(Enum, Grammar)> {
    let times = std::env::var("LEXGEN_CASES").map_or(1, |times| times.parse().unwrap());
    let draw = |index: usize| loop {
        let drawn = Enum::draw(rng, index % 2 == 0);
        if let Some(grammar) = Reading::of(&drawn.source()).grammar {
            return (drawn, grammar);
        }
    };
    (0..count * times).map(draw).collect()
}

fn texts() -> Vec<String> {
    let (mut all, mut last) = (vec![String::new()], vec![String::new()]);
    for _ in 0..5 {
        last = last
            .iter()
            .flat_map(|text| ['a', 'b', '\n', 'é'].map(|it| format!("{text}{it}")))
            .collect();
        all.extend(last.clone());
    }
    all.extend(["\u{FEFF}", "\u{FEFF}ab", "a\u{FEFF}", "a\ra"].map(String::from));
    all
}

/// Each item's name, unless it is an error, and its bytes.
fn items<'g>(grammar: &'g Grammar, text: &str) -> Vec<(Option<&'g str>, Range<usize>)> {
    let mut lexer = grammar.rules.lex(text);
    let next = || Some((lexer.next()?.ok().map(|it| &*grammar.names[it.rule()]), lexer.span()));
    std::iter::from_fn(next).collect()
}

#[test]
fn a_machine_gives_the_items_of_the_real_lexer() {
    let texts = texts();
    for (drawn, grammar) in enums(&mut Rng::with_seed(1), 300) {
        let machine = Machine::new(&grammar, &grammar.rules.nfa().to_dfa().unwrap()).minimized();
        for text in &texts {
            let offsets = Vec::from_iter(text.char_indices().map(|it| it.0).chain([text.len()]));
            let own = machine.items(&machine.symbols(text.as_bytes()));
            let own = own
                .iter()
                .map(|it| (it.output.name(), offsets[it.span.start]..offsets[it.span.end]));
            assert_eq!(Vec::from_iter(own), items(&grammar, text), "{text:?}\n{}", drawn.source());
        }
    }
}

#[test]
fn an_answer_is_right_only_if_the_real_lexers_agree() {
    let (rng, texts) = (&mut Rng::with_seed(2), texts());
    let (mut right_with_another_dfa, mut wrong, mut unchecked) = (0, 0, 0);
    for (drawn, grammar) in enums(rng, 1000) {
        let (source, other) = (drawn.source(), drawn.changed(rng).source());
        let Some(answer) = Reading::of(&other).grammar else { continue };
        let packed = solution(&source);
        // A lone name may differ, and then the real lexers do.
        if ask(json!({ "rules": "", "solution": packed }))["names"].as_array().unwrap().len() == 1 {
            continue;
        }
        let (verdict, shown) = (verdict(&packed, &other), format!("{source}\n{other}"));
        let differs = |text: &str| items(&grammar, text) != items(&answer, text);
        if let Some(what) = verdict.strip_prefix("Not yet. ") {
            let text = what.split(['“', '”']).nth(1).filter(|_| !what.starts_with("The empty"));
            let text = text.unwrap_or_default();
            let names = [
                ("⟨line feed⟩", "\n"),
                ("⟨carriage return⟩", "\r"),
                ("⟨U+FEFF⟩", "\u{FEFF}"),
                ("␣", " "),
            ];
            let text =
                names.iter().fold(text.to_owned(), |text, (name, char)| text.replace(name, char));
            assert!(differs(&text), "{verdict}\n{shown}");
            wrong += 1;
            continue;
        }
        assert_eq!(texts.iter().find(|text| differs(text)), None, "{verdict}\n{shown}");
        match &*verdict {
            "Right." => right_with_another_dfa += usize::from(solution(&other) != packed),
            _ if drawn.has_modes => unchecked += 1,
            _ => panic!("{verdict}\n{shown}"),
        }
    }
    println!("{right_with_another_dfa} right, {wrong} wrong, {unchecked} unchecked");
    assert!(right_with_another_dfa > 50 && wrong > 150 && unchecked * 20 < wrong);
}
