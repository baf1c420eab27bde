//! The properties, each as a function of a string of random bytes.

use std::cell::RefCell;
use std::collections::HashMap;

use lexgen::ErrorKind;
use lexgen::dynamic::{Builder, Rule};
use lexgen_compile::{RuleSpec, Source, Spec, compile};
use lexgen_core::groups::Captures;
use lexgen_core::input::Input;
use regex_automata::Anchored;

use super::Dice;
use super::calls::Script;
use super::driven::{self, Plain, Stepped, Trickle};
use super::lexer::{Expected, Model, Place, pike_vm};
use super::lines::Lines;
use super::pattern::{Palette, Pattern};
use crate::common::{Item, Subject, agree_on, all, engines};

fn as_expected(item: &Item) -> Expected {
    let kind = |kind| {
        if kind == ErrorKind::UnfinishedToken { ErrorKind::UnexpectedCharacter } else { kind }
    };
    (item.value.clone().map_err(|error| kind(error.kind())), item.span.clone())
}

/// Every engine, input and chunking gives what the oracle does.
pub(crate) fn lexes_as_the_oracle_does(bytes: &[u8], features: bool) {
    let dice = &mut Dice(bytes.iter());
    let model = Model::draw(dice, features);
    let builder = model.builder();
    let engines = engines(&builder.clone().allow_shadowed());
    let refused =
        builder.table_budget(0).build().err().map(|error| error.to_string()).unwrap_or_default();
    for pieces in [2, 5, 9] {
        let text = model.text(dice, pieces);
        let items =
            agree_on(&all(&engines), &text, &[text.chunks(1).collect(), dice.cut(&text, 12)]);
        let context = || {
            format!("{:#?} on {:?}", engines[0].rules.nfa().dump(), text.escape_ascii().to_string())
        };
        assert_eq!(
            items.iter().map(as_expected).collect::<Vec<_>>(),
            model.expected(&text),
            "{}",
            context()
        );
        for name in items.iter().filter_map(|item| item.value.as_ref().ok()) {
            assert!(
                !refused.contains(&format!("rule `{name}` never wins")),
                "{refused}, yet {}",
                context()
            );
        }
    }
}

/// The same on texts long enough for short windows and the memory of failed scans. The oracle
/// would take too long, so the simulation stands in for it past the first stretch.
pub(crate) fn long_texts_agree(bytes: &[u8]) {
    let dice = &mut Dice(bytes.iter());
    let features = dice.one_in(3);
    let model = Model::draw(dice, features);
    let phrases = [1, 1, 2, 3, 5, 8].map(|pieces| model.text(dice, pieces));
    let length = dice.pick(&[40, 59, 61, 330, 700, 2100, 9000]);
    let text = shuffle(dice, &phrases, length);
    let engines = engines(&model.builder().allow_shadowed());
    let items = agree_on(&all(&engines), &text, &[dice.cut(&text, 3000), dice.cut(&text, 90)]);
    if length < 400 {
        assert_eq!(items.iter().map(as_expected).collect::<Vec<_>>(), model.expected(&text));
    }
}

/// A flush gives what the oracle does, however soon the later text arrives, and releases all that it must.
pub(crate) fn a_flush_agrees(bytes: &[u8]) {
    let dice = &mut Dice(bytes.iter());
    let features = !dice.one_in(4);
    let model = Model::draw(dice, features);
    let engines = engines(&model.builder().allow_shadowed());
    for pieces in [2, 4, 9] {
        let text = model.text(dice, pieces);
        let (first, rest) = text.split_at(dice.roll(text.len() + 1));
        // The barrier lies before a character that has only begun.
        let last = first.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let is_begun = std::str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
        let barrier = first.len() - if is_begun { last.len() } else { 0 };
        let mut place = Place { barrier, ..Place::default() };
        let expected: Vec<_> = std::iter::from_fn(|| model.next(&text, &mut place)).collect();
        let due = model.expected(&text[..barrier]).iter().take_while(|it| it.0.is_ok()).count();

        for (built, is_eager) in engines.iter().flat_map(|it| [(it, false), (it, true)]) {
            let (mut lexer, mut items) = (built.rules.lex_chunks(), Vec::new());
            let show = |token| built.rules.name(&token).to_string();
            for chunk in dice.cut(&first[..barrier], 6) {
                lexer.feed(chunk);
                if is_eager {
                    drain!(lexer.next_token(), items, show);
                } else if dice.one_in(2) {
                    lexer.peek();
                }
            }
            // A scan before the flush would learn from these bytes that the input does not end here.
            lexer.feed(&first[barrier..]);
            lexer.flush();
            let context = || {
                let (first, rest) = (first.escape_ascii(), rest.escape_ascii());
                format!("{first}|{rest}, eager: {is_eager}\n{}", built.rules.nfa().dump())
            };
            if is_eager {
                drain!(lexer.next_token(), items, show);
                assert!(items.len() >= due, "{}", context());
            }
            lexer.feed(rest);
            lexer.finish();
            drain!(lexer.next_token(), items, show);
            assert_eq!(
                items.iter().map(as_expected).collect::<Vec<_>>(),
                expected,
                "{}",
                context()
            );
        }
    }
}

/// Any order of calls, on any rules, gives what the oracle does.
pub(crate) fn any_order_of_calls_agrees(bytes: &[u8]) {
    let dice = &mut Dice(bytes.iter());
    let features = !dice.one_in(4);
    let model = Model::draw(dice, features);
    let phrases = [1, 1, 2, 3, 5].map(|pieces| model.text(dice, pieces));
    let length = dice.pick(&[12, 60, 330, 700, 1500]);
    let text = shuffle(dice, &phrases, length);
    let (seed, calm) = (dice.roll(256) as u64, dice.pick(&[1, 4, 40]));
    let known = RefCell::new(HashMap::new());
    let oracle = Oracle { model: &model, text: &text, place: Place::default(), known: &known };
    let lines = Lines::of(&text);
    let script = Script { calm, ..Script::new(&lines, seed, model.modes()) };
    let expected = script.expected(Stepped::new(oracle));
    for built in engines(&model.builder().allow_shadowed()) {
        let rules = &built.rules;
        let modes: Vec<_> =
            (0..model.modes()).map(|mode| rules.mode(&format!("M{mode}")).unwrap()).collect();
        let read = || rules.lex_reader(Trickle::new(&text, 500));
        script.check(driven::Subject::new(&|| rules.lex_bytes(&text), &modes), &expected);
        script.check(driven::Subject::new(&|| rules.lex_chunks(), &modes).fed(&text, 7), &expected);
        script.check(driven::Subject::new(&read, &modes), &expected);
    }
}

#[derive(Clone)]
struct Oracle<'a> {
    model: &'a Model,
    text: &'a [u8],
    place: Place,
    /// The brute force is slow, and the same places come up again and again.
    known: &'a RefCell<HashMap<Place, (Option<Expected>, Place)>>,
}

impl Plain for Oracle<'_> {
    fn next(&mut self) -> Option<Expected> {
        let mut known = self.known.borrow_mut();
        let (item, after) = known.entry(self.place.clone()).or_insert_with(|| {
            let mut place = self.place.clone();
            (self.model.next(self.text, &mut place), place)
        });
        self.place = after.clone();
        item.clone()
    }

    fn skip_through(&mut self, byte: u8) {
        self.place.skip_through(self.text, byte);
    }

    fn place(&self) -> &Place {
        &self.place
    }

    fn place_mut(&mut self) -> &mut Place {
        &mut self.place
    }
}

/// Long texts with long runs of spaces, which the table passes in a loop of its own.
pub(crate) fn short_cuts_agree(bytes: &[u8]) {
    let dice = &mut Dice(bytes.iter());
    let model = Model::draw(dice, false);
    let mut phrases = Vec::from([1, 1, 2, 3].map(|pieces| model.text(dice, pieces)));
    phrases.extend([5, 18, 41].map(|length| vec![b' '; length]));
    let text = shuffle(dice, &phrases, 40_000);
    let spaces =
        Rule::regex("Spaces", dice.pick(&[" +", " +", "a? +", " {1,3}", " {4} *| ", " +b?"]));
    let builder =
        model.builder().allow_shadowed().rule(if dice.one_in(2) { spaces } else { spaces.skip() });
    let [table, _, simulation] = engines(&builder);
    let expected = simulation.bytes(&text);
    assert!(table.bytes(&text) == expected && table.fed(&dice.cut(&text, 30_000)) == expected);
}

/// Unicode classes make a table sparse. Its columns, its lists and the simulation then agree, on
/// characters of every length and on bytes that are none.
pub(crate) fn sparse_tables_agree(bytes: &[u8]) {
    const PATTERNS: [&str; 16] = [
        r"\b\w+\b",
        r"\w+\b\s*!",
        r"\B[жλ]\pL*",
        r"\b{start}\pL\B.",
        r"[жa]\b ?",
        r"(?-u:\b)é\b(?m:$|.)",
        r#""[^"\n]*""#,
        r"#[^\n]*",
        r"\*(?s:.)*?\*",
        r"[aé]b*",
        r"\p{Greek}+\b",
        r"\p{Lu}\p{Ll}*!",
        r"\p{Han}",
        r"[^\pL\s]",
        r"'[^']'",
        r"\pN+",
    ];
    const PIECES: &str = "a|b|é|ж|Ж|λ|中|한|ह|𝒜|🦀|٣|\u{A0}|\u{FFFD}|\u{10FFFF}| |\n|\"|#|*|!|'";
    const BROKEN: [&[u8]; 5] = [b"\x80", b"\xD0", b"\xE4\xB8", b"\xED\xA0\x80", b"\xF5"];
    let dice = &mut Dice(bytes.iter());
    let mut builder = Builder::new().allow_shadowed().rule(Rule::regex("Space", r"\s+").skip());
    for name in ["A", "B", "C"] {
        builder = builder.rule(Rule::regex(name, dice.pick(&PATTERNS)));
    }
    let engines = engines(&builder.rule(Rule::regex("Name", r"\pL[\pL\pM]*")));
    let pieces: Vec<_> = PIECES.split('|').map(str::as_bytes).collect();
    for length in [12, 90, 90, 1500] {
        let mut piece = || if dice.one_in(16) { dice.pick(&BROKEN) } else { dice.pick(&pieces) };
        let phrases = [1, 1, 1, 1, 2, 2, 3, 5]
            .map(|count| (0..count).flat_map(|_| piece()).copied().collect());
        let text = shuffle(dice, &phrases, length);
        agree_on(&all(&engines), &text, &[dice.cut(&text, 5), dice.cut(&text, 700)]);
    }
}

/// The phrases in any order, some of them many times over.
pub(crate) fn shuffle(dice: &mut Dice, phrases: &[Vec<u8>], length: usize) -> Vec<u8> {
    let (mut state, mut text) = (dice.roll(256) as u32, Vec::new());
    for _ in 0..length {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let repeats = if state >> 12 & 15 == 0 { state >> 16 & 127 } else { 1 };
        text.extend(phrases[(state >> 24) as usize % phrases.len()].repeat(repeats as usize));
        if text.len() >= length {
            break;
        }
    }
    text.truncate(length);
    text
}

/// Groups are where POSIX puts them, or the `regex` crate for a lazy rule. Returns how often
/// ordinals were renumbered.
pub(crate) fn groups_are_right(bytes: &[u8], ordinal_limit: u64) -> u64 {
    let dice = &mut Dice(bytes.iter());
    let palette =
        Palette { groups: true, wide: dice.one_in(6), looks: dice.one_in(6), lazy: dice.one_in(6) };
    let mut count = 0;
    let body = Pattern::draw(dice, palette, 4, &mut count);
    let repeated = |body| Pattern::Repeat { body: Box::new(body), min: 0, max: None, lazy: false };
    let pattern = if dice.one_in(3) { repeated(body) } else { body }.never_empty(dice);

    let rule = RuleSpec {
        wants_groups: true,
        ..RuleSpec::new("R".into(), Source::Regex(pattern.to_string()))
    };
    let spec = Spec { rules: vec![rule], table_rows: 0, allow_shadowed: true, ..Spec::default() };
    let automaton = compile(&spec).images.unwrap().into_automaton();
    let program = automaton.program();
    let Some(groups) = &program.rules[0].groups else { return 0 };
    let mut captures = Captures::default();
    captures.ordinal_limit = ordinal_limit;

    for _ in 0..4 {
        let mut text = String::new();
        pattern.sample(dice, &mut text);
        let text = &text.as_bytes()[..text.len().min(24)];
        let mut expected = vec![None; count];
        let end = if pattern.is_lazy() {
            let vm = pike_vm(&pattern.to_string());
            let mut found = vm.create_captures();
            vm.search(
                &mut vm.create_cache(),
                &regex_automata::Input::new(text).anchored(Anchored::Yes),
                &mut found,
            );
            expected = (0..count)
                .map(|it| found.get_group_by_name(&format!("g{it}")).map(|it| it.range()))
                .collect();
            found.get_match().map(|it| it.end())
        } else {
            let end = pattern.ends_from(text, 0).pop_last();
            end.inspect(|&end| super::posix::assign(&pattern, text, 0..end, &mut expected))
        };
        let Some(end) = end else { continue };
        for resolve in [Captures::resolve, Captures::simulate] {
            resolve(&mut captures, groups, &program.word, &Input::whole(text), 0..end);
            let found: Vec<_> = (0..count).map(|index| captures.span(groups, index)).collect();
            assert_eq!(
                found,
                expected,
                "{pattern} on {:?}",
                text[..end].escape_ascii().to_string()
            );
        }
    }
    captures.renumberings()
}
