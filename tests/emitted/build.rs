//! Draws seeded rule sets, and writes each as two enums: one for each engine.

#[path = "../oracle/dice.rs"]
#[allow(dead_code, reason = "the oracle uses the rest")]
mod dice;
#[path = "../oracle/language.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod language;
#[path = "../oracle/pattern.rs"]
#[allow(dead_code, reason = "the oracle uses the rest")]
mod pattern;
mod write_languages;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use dice::{Dice, Random};
use language::Language;
use pattern::{Palette, Pattern};

/// `LEXGEN_CASES` multiplies both.
const RULE_SETS: f64 = 10.0;
const LANGUAGES: f64 = 3.0;
/// So many languages together are sure to have tokens that blocks can take.
const MIN_LANGUAGES: u64 = 8;

/// The last three need Unicode.
const NAMES: [&str; 9] = [
    "[a-z]+",
    "[A-Za-z_][A-Za-z0-9_]*",
    "[a-zA-Z]+(-[a-z]+)*",
    r"(?-u:\b)[a-zA-Z]+",
    r"[a-zA-Z]+(?-u:\b)",
    "[a-zA-Z]{1,15}",
    r"\p{XID_Start}\p{XID_Continue}*",
    "[^ \n0-9]+",
    "[a-zA-Zа-я]+",
];

/// Rules with loops, joins and long ways back, each with a text that it matches.
const TOKENS: [(&str, &str); 10] = [
    (r#""([^"\\\n]|\\.)*""#, "\"it is \\\" é, 中 or 🦀 and so on\""),
    (r"/\*[^*]*\*+([^/*][^*]*\*+)*/", "/* a ** é b */"),
    (r"/\*(?s:.)*?\*/", "/* one\n two * three */"),
    ("#[^\n]*", "# up to the end of the line, ж"),
    (r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?", "12.5e+3"),
    (r"[a-z]+(?-u:\b) *=>", "ask                =>"),
    ("0(1|2(12)*1?)(21)*3", "02121213"),
    ("0(1+|2+1)(2+1+)*2*3", "0221211223"),
    ("(?m:^)[ ]*@[a-z]+", "\n  @at"),
    (r"\.|\.\.\.|[-+*/=<>]=?", "...<="),
];

const SPACES: [&str; 5] = [" ", " +", r"[ \t\r\n]+", r"\s+", r" +|\\\n"];
const LOOKAHEADS: [&str; 5] = [r"\(", r" *\(", "[a-z]", "ab|b", " *$"];

struct RuleSet<'a> {
    dice: Dice<'a>,
    is_binary: bool,
    /// Its patterns read characters past ASCII, as a binary lexer's do only with a flag.
    has_unicode: bool,
    has_modes: bool,
    has_gates: bool,
    options: Vec<String>,
    variants: Vec<String>,
    /// What its texts are made of.
    pieces: Vec<String>,
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=LEXGEN_CASES");
    let factor: f64 = env::var("LEXGEN_CASES").map_or(1.0, |it| it.parse().unwrap());
    let mut code = String::new();
    for seed in 0..(RULE_SETS * factor).ceil() as u64 {
        let bytes = random_bytes(seed);
        let RuleSet { options, variants, pieces, .. } = RuleSet::draw(Dice(bytes.iter()));
        let (options, variants) = (options.join(", "), variants.join("\n"));
        writeln!(code, "case!(set_{seed}, {seed}, {pieces:?}, [{options}], {{\n{variants}\n}});")
            .unwrap();
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    fs::write(folder.join("cases.rs"), code).unwrap();

    let (mut code, mut cases) = (String::new(), String::new());
    for seed in 0..((LANGUAGES * factor) as u64).max(MIN_LANGUAGES) {
        code += &write_languages::case(seed, &Language::draw(&mut Dice(random_bytes(seed).iter())));
        write!(cases, "language_{seed}::CASE, ").unwrap();
    }
    fs::write(folder.join("languages.rs"), format!("{code}const CASES: &[Case] = &[{cases}];"))
        .unwrap();
}

fn random_bytes(seed: u64) -> Vec<u8> {
    let mut random = Random(seed);
    (0..2000).map(|_| random.below(256) as u8).collect()
}

impl<'a> RuleSet<'a> {
    fn draw(mut dice: Dice<'a>) -> Self {
        let (is_binary, has_modes, has_gates) = (dice.one_in(4), dice.one_in(3), dice.one_in(3));
        let has_unicode = !is_binary || !dice.one_in(3);
        let options = vec!["allow_shadowed".into()];
        let mut set = RuleSet {
            dice,
            is_binary,
            has_unicode,
            has_modes,
            has_gates,
            options,
            variants: vec![],
            pieces: vec![],
        };
        set.add_options();
        for _ in 0..set.dice.roll(4) {
            set.add_random_pattern();
        }
        for _ in 0..set.dice.roll(4) {
            let (regex, sample) = set.dice.pick(&TOKENS);
            set.pieces.push(sample.into());
            set.add_rule("regex", regex, "");
        }
        for _ in 0..set.dice.pick(&[0, 2, 4, 12]) {
            set.add_keywords();
        }
        for _ in 0..set.dice.pick(&[1, 1, 2]) {
            let name = set.dice.pick(&NAMES[..if has_unicode { 9 } else { 6 }]);
            set.add_rule("regex", name, "");
        }
        set
    }

    fn add_options(&mut self) {
        let modes = if self.has_modes { ", mode = [A, B]" } else { "" };
        let space = self.dice.pick(&SPACES);
        let options = [
            (self.is_binary, "bytes".into()),
            (self.is_binary && self.has_unicode, "flags = \"u\"".into()),
            (self.has_modes, "modes(A, B), manual_modes(B)".into()),
            (!self.dice.one_in(5), format!("skip({space:?}{modes})")),
            (self.dice.one_in(4), format!("more(\"~\"{modes})")),
            (
                self.dice.one_in(6),
                format!("recover = {:?}", self.dice.pick(&["line", "character"])),
            ),
        ];
        self.options.extend(options.into_iter().filter(|it| it.0).map(|it| it.1));
        let specials = ["#[unmatched] Other,", "#[unmatched(merge)] Other,", "#[eof] End,", "", ""];
        self.variants.push(self.dice.pick(&specials).into());
        if self.has_gates {
            self.options.push("extras = u8".into());
            self.variants
                .push(r#"#[token("%", |m| *m.extras = (*m.extras + 1) % 4)] Count,"#.into());
            self.variants.push(r#"#[token("$")] Dollar, #[token("&")] #[trivia] And,"#.into());
            self.pieces.extend(["%", "$", "$&", "$ "].map(String::from));
        }
        if self.has_modes {
            self.variants.push(r#"#[token("(", push = B, mode = [A, B])] Open,"#.into());
            self.variants.push(r#"#[token(")", pop, mode = B)] Close,"#.into());
        }
    }

    fn add_random_pattern(&mut self) {
        let dice = &mut self.dice;
        let is_text = self.has_unicode;
        let (looks, lazy) = (is_text && dice.one_in(3), dice.one_in(4));
        let palette = Palette { wide: is_text, looks, lazy, groups: false };
        let pattern = Pattern::draw(dice, palette, 3, &mut 0).never_empty(dice);
        for _ in 0..3 {
            let mut sample = String::new();
            pattern.sample(dice, &mut sample);
            self.pieces.push(sample);
        }
        self.add_rule("regex", &pattern.to_string(), "");
    }

    /// A word and some of its prefixes. Unicode folds other letters into `k` and `s`.
    fn add_keywords(&mut self) {
        let length = self.dice.pick(&[2, 3, 4, 7, 8, 9, 15, 16, 17]);
        let letters = self.dice.pick(&["abks", "abks", "aAkK", "ab_1-"]).as_bytes();
        let word: String = (0..length).map(|_| char::from(self.dice.pick(letters))).collect();
        let prefix = &word[..1 + self.dice.roll(length)];
        let case = self.dice.pick(&["", "", ", ignore_case", ", ignore_ascii_case"]);
        match self.dice.roll(4) {
            0 => self.add_rule("regex", &format!("{word}|{prefix}"), case),
            1 => {
                self.add_rule("token", &word, case);
                self.add_rule("token", prefix, "");
            }
            _ => self.add_rule("token", &word, case),
        }
        let folded = word.replacen('s', "ſ", 1).replacen('k', "\u{212A}", 1);
        let capitalized = word[..1].to_uppercase() + &word[1..];
        self.pieces.extend([
            prefix.into(),
            word.to_uppercase(),
            capitalized,
            folded,
            word.clone(),
            word,
        ]);
    }

    fn add_rule(&mut self, kind: &str, pattern: &str, options: &str) {
        let (dice, mut options) = (&mut self.dice, options.to_string());
        if dice.one_in(8) {
            let kind = dice.pick(&["followed_by", "not_followed_by"]);
            options += &format!(", {kind} = {:?}", dice.pick(&LOOKAHEADS));
        }
        if dice.one_in(6) {
            options += &format!(", priority = {}", dice.roll(3));
        }
        if dice.one_in(6) {
            options += ", callback = |m| m.span().start % 5 != 0";
        }
        if self.has_modes {
            options += dice.pick(&["", ", mode = B", ", mode = [A, B]", ", mode = [A, B]"]);
        }
        if self.has_gates {
            options +=
                dice.pick(&["", "", "", ", after = [Dollar, Count]", ", not_after = Dollar"]);
            options += dice.pick(&["", "", "", ", when = |n| n % 2 == 0", ", when = |&n| n < 2"]);
        }
        if dice.one_in(12) && kind == "regex" {
            self.options.push(format!("skip({pattern:?}{options})"));
            return;
        }
        let name = format!("V{}", self.variants.len());
        self.variants.push(format!("#[{kind}({pattern:?}{options})] {name},"));
    }
}
