//! Random rule sets that look like programming languages, and texts in them. These reach the blocks of a
//! list, which patterns that are wholly random seldom do.

use super::dice::{Dice, Random};

/// Each has a text that it matches, after the pattern.
type Samples = &'static [(&'static str, &'static str)];

const NAMES: Samples = &[
    ("[A-Za-z_][A-Za-z0-9_]*", "Name_1"),
    ("[A-Za-z_][A-Za-z0-9_]*", "a_rather_long_name"),
    ("[a-z]+", "name"),
    ("[A-Z][A-Z0-9]*", "N1"),
    ("[a-z][a-z0-7]*[?!]?", "is7?"),
    ("[a-zA-Z]+(-[a-z]+)*", "kebab-case"),
    ("[a-z$][a-z$'0-9]*", "$x'"),
    (r"[a-z*+<=>!-][a-z0-9*+<=>!-]*", "set-car!"),
    (r"(?-u:\b)[a-zA-Z_][a-zA-Z0-9_]*(?-u:\b)", "x9"),
    (r"[a-zA-Z_\u{80}-\u{7FF}][a-zA-Z0-9_\u{80}-\u{7FF}]*", "größe"),
    (r"\b[a-zA-Z]+", "word"),
    ("[a-z][a-z ]*", "two words"),
];
const NUMBERS: Samples = &[
    ("[0-9]+", "120"),
    ("0|[1-9][0-9]*", "007"),
    ("[0-9][0-9a-zA-Z_]*", "1u8"),
    (r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?", "-12.5e+3"),
    (r"[0-9]*\.[0-9]+", "0.25"),
    ("0[xX][0-9a-f]+", "0x1f"),
    ("[0-9]{1,3}", "12345"),
    ("[0-9]+px", "12px"),
];
const OTHERS: Samples = &[
    (r#"[br]?"([^"\\\n]|\\.)*""#, "b\"if \\\" é +\""),
    (r#"[a-z]*"[^"]*""#, "zebra\"text\""),
    (r"'[a-z]'|'[a-z]+", "'ab'"),
    (r"/\*([^*]|\*+[^*/])*\*+/", "/* a **\n é b */"),
    ("//[^\n]*", "// to the end\n"),
    ("--[^\n]*", "-- of the line\n"),
    ("(?m:^)[ ]*#[a-z]+", "\n  #if"),
    ("(?m:^)[a-z]+:", "\nlabel:"),
    (r"\A#!", "#!"),
    ("[a-z]+_t", "size_t"),
    ("[A-Z][0-9]", "R2"),
    ("k[a-z]{0,9}", "kabcdefghijk"),
    ("ab +ba", "ab  ba"),
    ("[-+*<>=|]+", "<|>"),
    (r"\r?\n", "\r\n"),
    ("\n[ \t]*", "\n\t "),
    (r"\x00", "\0"),
];
const SPACES: &[&str] = &[
    r"[ \t\r\n]+",
    r"[ \t\r\n]+",
    r"[ \t]+",
    " ",
    r"[ \n,]+",
    r"[ \n\u{A0}]+",
    r" +|\\\n|\n",
    r"  ?",
];
const SIGNS: &[u8] = b"=<>+-*/.:|&^~[]{}()!?;,#@`\\";
const LOOKAHEADS: &[&str] = &[r"\(", r" *\(", "[a-z0-9]", "=", "(?m:$)"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Field {
    None,
    Borrowed,
    Owned,
}

#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub(crate) field: Field,
    pub(crate) is_trivia: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rule {
    pub(crate) pattern: String,
    pub(crate) is_literal: bool,
    /// An index into the variants, or `None` for a skip.
    pub(crate) variant: Option<usize>,
    pub(crate) ignores_case: bool,
    pub(crate) priority: i64,
    /// A pattern, and whether it must not follow.
    pub(crate) lookahead: Option<(&'static str, bool)>,
    pub(crate) is_only_in_first_mode: bool,
    /// It applies only after this variant, or only after the others.
    pub(crate) after: Option<(usize, bool)>,
    pub(crate) has_when: bool,
    pub(crate) has_callback: bool,
    pub(crate) switches_to: Option<u16>,
}

#[derive(Debug)]
pub(crate) struct Language {
    pub(crate) is_binary: bool,
    /// There are two modes, and else one.
    pub(crate) has_modes: bool,
    pub(crate) variants: Vec<Variant>,
    pub(crate) rules: Vec<Rule>,
    /// What its texts are made of.
    pub(crate) words: Vec<String>,
    has_conditions: bool,
    has_fields: bool,
}

impl Language {
    pub(crate) fn draw(dice: &mut Dice) -> Self {
        let mut language = Language {
            is_binary: dice.one_in(5),
            has_modes: dice.one_in(3),
            has_conditions: dice.one_in(3),
            has_fields: dice.one_in(2),
            variants: Vec::new(),
            rules: Vec::new(),
            words: ["a", "zebra", "Q", "1", "42", "abcdefghi"].map(String::from).into(),
        };
        language.add_spaces(dice);
        let ignores_case = dice.one_in(3);
        for _ in 0..dice.pick(&[0, 3, 6, 10]) {
            language.add_keywords(dice, ignores_case);
        }
        for _ in 0..dice.pick(&[4, 8, 14]) {
            language.add_operator(dice);
        }
        for (samples, counts) in [(OTHERS, [0, 2, 4]), (NUMBERS, [0, 1, 2]), (NAMES, [1, 1, 2])] {
            for _ in 0..dice.pick(&counts) {
                let (pattern, sample) = dice.pick(samples);
                language.words.push(sample.into());
                language.add(dice, Rule { pattern: pattern.into(), ..Rule::default() });
            }
        }
        language.add_modes_and_conditions(dice);
        language
    }

    fn add_spaces(&mut self, dice: &mut Dice) {
        let rule = Rule { pattern: dice.pick(SPACES).into(), ..Rule::default() };
        let variant = dice.one_in(3).then(|| {
            let field =
                if self.has_fields && dice.one_in(2) { Field::Borrowed } else { Field::None };
            self.variants.push(Variant { field, is_trivia: !dice.one_in(3) });
            0
        });
        self.rules.push(Rule { variant, ..rule });
    }

    /// Adds a word and perhaps a prefix of it, and spells texts that differ from it in one place.
    fn add_keywords(&mut self, dice: &mut Dice, mostly_ignores_case: bool) {
        let length = dice.pick(&[1, 2, 2, 3, 4, 7, 8, 8, 9, 12]);
        let letters = dice.pick(&["abks", "abks", "abAB", "ab_1"]).as_bytes();
        let word: String = (0..length).map(|_| char::from(dice.pick(letters))).collect();
        let prefix = word[..1 + dice.roll(length)].to_string();
        let (head, tail) = word.split_at(1);
        self.words.extend([
            word.clone(),
            word.clone(),
            word.to_uppercase(),
            head.to_uppercase() + tail,
            format!("{word}a"),
            format!("z{tail}"),
            prefix.clone(),
        ]);
        for pattern in [word, prefix].into_iter().take(1 + dice.roll(2)) {
            let ignores_case = mostly_ignores_case != dice.one_in(8);
            self.add(dice, Rule { pattern, is_literal: true, ignores_case, ..Rule::default() });
        }
    }

    fn add_operator(&mut self, dice: &mut Dice) {
        let length = dice.pick(&[1, 1, 1, 2, 2, 3, 9]);
        let signs = if dice.one_in(2) { SIGNS } else { &SIGNS[..5] };
        let pattern: String = (0..length).map(|_| char::from(dice.pick(signs))).collect();
        self.words.extend([pattern.clone(), pattern.clone(), pattern.clone()]);
        self.add(dice, Rule { pattern, is_literal: true, ..Rule::default() });
    }

    fn add(&mut self, dice: &mut Dice, mut rule: Rule) {
        if dice.one_in(14) {
            rule.lookahead = Some((dice.pick(LOOKAHEADS), dice.one_in(2)));
        }
        rule.priority = i64::from(dice.one_in(12));
        rule.is_only_in_first_mode = self.has_modes && dice.one_in(6);
        rule.has_when = self.has_conditions && dice.one_in(12);
        rule.has_callback = dice.one_in(10);
        if rule.is_literal || !dice.one_in(10) {
            let fields = [Field::None, Field::Borrowed, Field::Borrowed, Field::Owned];
            let has_field = self.has_fields && !rule.is_literal;
            let field = if has_field { dice.pick(&fields) } else { Field::None };
            // Some rules share the variant of the rule before.
            if self.variants.is_empty() || !dice.one_in(10) {
                self.variants.push(Variant { field, is_trivia: dice.one_in(16) });
            }
            rule.variant = Some(self.variants.len() - 1);
        }
        self.rules.push(rule);
    }

    /// Adds rules that switch the mode, and makes some rules depend on the last token.
    fn add_modes_and_conditions(&mut self, dice: &mut Dice) {
        let signs: &[&str] = if self.has_modes { &["%", "%%"] } else { &[] };
        for (mode, &sign) in (0..).zip(signs) {
            let rule = Rule { pattern: sign.into(), is_literal: true, ..Rule::default() };
            self.words.push(sign.into());
            self.add(dice, Rule { switches_to: Some(mode), ..rule });
        }
        let lasts =
            Vec::from_iter((0..self.variants.len()).filter(|&it| !self.variants[it].is_trivia));
        if !self.has_conditions || lasts.is_empty() {
            return;
        }
        let last = dice.pick(&lasts);
        // The texts often have that token before one of the first words, among which are the keywords.
        let literal = self.rules.iter().find(|it| it.is_literal && it.variant == Some(last));
        let before = literal.map_or("", |rule| &rule.pattern);
        let pairs =
            Vec::from_iter(self.words.iter().take(20).map(|word| format!("{before} {word}")));
        self.words.extend(pairs);
        // As in JavaScript, a second rule for names beats the keywords after one token.
        let name = self.rules.iter().rfind(|rule| !rule.is_literal && rule.variant.is_some());
        let beats_keywords =
            name.map(|it| Rule { after: Some((last, true)), priority: 2, ..it.clone() });
        for rule in &mut self.rules[1..] {
            rule.after = dice.one_in(10).then(|| (last, dice.one_in(2)));
        }
        self.rules.extend(beats_keywords.filter(|_| dice.one_in(2)));
    }
}

/// A text of about `length` bytes. One in `rarity` of its parts is something that few languages have.
pub(crate) fn text(
    words: &[impl AsRef<str>],
    random: &mut Random,
    length: usize,
    rarity: usize,
) -> Vec<u8> {
    const RARE: [&[u8]; 10] = [
        b"\0",
        b"\x7F",
        b"\x11",
        b"\t",
        b"\r\n",
        b"\\\n",
        b"(",
        "é".as_bytes(),
        "\u{A0}".as_bytes(),
        b"\xFF",
    ];
    let mut text = Vec::new();
    while text.len() < length {
        let word = words[random.below(words.len())].as_ref();
        text.extend(word.bytes());
        match random.below(4 * rarity) {
            0 => text.extend(RARE[random.below(RARE.len())]),
            1 => text.push(SIGNS[random.below(SIGNS.len())]),
            2 => text.extend([b" a1="[random.below(4)]].repeat(random.below(80))),
            // Changing the case of a sign gives another sign.
            3 => text
                .extend(word.bytes().map(|byte| if byte.is_ascii() { byte ^ 0x20 } else { byte })),
            _ => {}
        }
        text.extend(["", "", "\n", "   "].get(random.below(3 * rarity)).unwrap_or(&" ").bytes());
    }
    text
}
