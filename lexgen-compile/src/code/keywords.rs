//! Takes keywords out of the automaton.
//!
//! A keyword is a literal that another rule also matches whole, as a name. Without it every token
//! is as long as before, so it is enough to look up the text of that other rule's matches.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use lexgen_core::fast::keywords::MAX_KEYWORD;
use lexgen_core::nfa::RuleId;
use lexgen_core::program::Program;
use lexgen_core::table::Ending;

use super::{KeywordTable, Lookup};
use crate::class::Class;
use crate::parse::ParsedRule;
use crate::pattern::{Kind, Pattern};
use crate::tabulate::Tabulator;
use crate::tabulate::plan::{Plan, PlanId};
use crate::{Spec, index_of};

/// A pattern that is a choice among more words than this stays in the automaton.
const MAX_WORDS: usize = 256;

/// One of the texts that a rule matches.
#[derive(Clone, Default)]
pub(super) struct Word {
    /// ASCII. Its letters are small if it ignores case.
    text: Vec<u8>,
    /// `None` if it has no letter.
    ignores_case: Option<bool>,
    /// The first bytes of characters past ASCII that may stand for a letter, as `ſ` does for `s`.
    wide_leads: Vec<u8>,
}

pub(super) type Keywords = BTreeMap<RuleId, Vec<Word>>;

/// What stands in for the keywords.
#[derive(Default)]
pub(super) struct Hashed {
    pub(super) lookups: Vec<Lookup>,
    pub(super) tables: Vec<KeywordTable>,
    /// For a mode and a rule whose match may be a keyword there, the index of its lookup.
    pub(super) lookup_of: HashMap<(usize, RuleId), usize>,
    /// The rows and bytes on which a keyword may go on past ASCII, which only the table can tell.
    pub(super) wide_leads: HashSet<(PlanId, u8)>,
}

/// The rules all of whose words are keywords, in each of their modes.
pub(super) fn choose(
    spec: &Spec,
    rules: &[Option<ParsedRule>],
    program: &Program,
    tabulator: &Tabulator,
) -> Keywords {
    let candidate = |(rule, parsed): (&lexgen_core::program::Rule, &Option<ParsedRule>)| {
        let words = words(&parsed.as_ref()?.pattern)?;
        // A single byte has an arm of its own, which is quicker than a lookup.
        let is_plain = !rule.silent && rule.guards.is_empty();
        (is_plain && words.iter().all(|word| word.text.len() > 1)).then_some((rule.tag.rule, words))
    };
    let mut keywords: Keywords = program.rules.iter().zip(rules).filter_map(candidate).collect();
    drop_gated_rivals(&mut keywords, program);
    if keywords.is_empty() {
        return keywords;
    }
    let others = tabulator.ascii_plan_of(|rule| !keywords.contains_key(&rule));
    let is_a_token = |&row: &PlanId| {
        let mut endings = others.endings(&others.rows[row.0]).iter();
        row != PlanId::UNKNOWN && endings.all(|it| !matches!(it, Ending::Nothing | Ending::Skip(_)))
    };
    keywords.retain(|&rule, words| {
        let matches_in =
            |mode| words.iter().all(|it| it.follow(&others, mode, |_| ()).iter().all(is_a_token));
        modes_of(spec, rule).all(matches_in)
    });
    keywords
}

/// A table has one rule for each word. So a rule that may stand aside for another of the same word
/// stays in the automaton.
fn drop_gated_rivals(keywords: &mut Keywords, program: &Program) {
    let mut counts = HashMap::<Vec<u8>, usize>::new();
    for word in keywords.values().flatten() {
        *counts.entry(word.text.to_ascii_lowercase()).or_default() += 1;
    }
    let has_rival = |word: &Word| counts[&word.text.to_ascii_lowercase()] > 1;
    keywords.retain(|&rule, words| {
        program.rule(rule).situations.is_empty() || !words.iter().any(has_rival)
    });
}

/// `plan` is that of the other rules. `None` if there are too many keywords.
pub(super) fn hash(
    spec: &Spec,
    program: &Program,
    plan: &Plan,
    keywords: &Keywords,
) -> Option<Hashed> {
    let mut hashed = Hashed::default();
    let rank = |rule, mode| spec.rule_in(rule, mode).map(|index| program.rules[index].tag.rank);
    let mut beaten = BTreeMap::<(usize, RuleId), Vec<(RuleId, &Word)>>::new();
    for (&keyword, words) in keywords {
        for (mode, word) in
            modes_of(spec, keyword).flat_map(|it| words.iter().map(move |w| (it, w)))
        {
            let note = |row| hashed.wide_leads.extend(word.wide_leads.iter().map(|&it| (row, it)));
            let rows = word.follow(plan, mode, note);
            for rule in
                winners(plan, &rows).into_iter().filter(|&it| rank(keyword, mode) < rank(it, mode))
            {
                beaten.entry((mode, rule)).or_default().push((keyword, word));
            }
        }
    }
    for ((mode, rule), mut words) in beaten {
        words.sort_by_key(|word| rank(word.0, mode));
        let mut tables = Vec::new();
        for (keywords, ignores_case) in by_case(&words).into_iter().zip([false, true]) {
            if !keywords.is_empty() {
                let table = KeywordTable::new(&Vec::from_iter(keywords), ignores_case)?;
                tables.push(index_of(&mut hashed.tables, table));
            }
        }
        let lookup = index_of(&mut hashed.lookups, Lookup { rule, tables });
        hashed.lookup_of.insert((mode, rule), lookup);
    }
    Some(hashed)
}

fn modes_of(spec: &Spec, rule: RuleId) -> impl Iterator<Item = usize> {
    (0..spec.mode_count()).filter(move |&mode| spec.rule_in(rule, mode).is_some())
}

/// The rules that may win in these rows.
fn winners(plan: &Plan, rows: &[PlanId]) -> BTreeSet<RuleId> {
    let endings = rows.iter().flat_map(|row| plan.endings(&plan.rows[row.0]));
    let rules = endings.flat_map(|ending| match ending {
        Ending::Rule(rule) => core::slice::from_ref(rule),
        Ending::Contest(contest) => &plan.contenders[usize::from(contest.0)],
        _ => &[],
    });
    rules.copied().collect()
}

/// From words with the best rule first: those of one case that can win, and those that ignore case.
fn by_case(words: &[(RuleId, &Word)]) -> [BTreeMap<Vec<u8>, RuleId>; 2] {
    let (mut any_case, mut exact) = (BTreeMap::new(), BTreeMap::new());
    for &(rule, word) in words {
        if word.ignores_case == Some(true) {
            any_case.entry(word.text.clone()).or_insert(rule);
        } else if !any_case.contains_key(&word.text.to_ascii_lowercase()) {
            exact.entry(word.text.clone()).or_insert(rule);
        }
    }
    [exact, any_case]
}

/// All that a pattern matches, if that is a few short words.
fn words(pattern: &Pattern) -> Option<Vec<Word>> {
    let mut all = Vec::new();
    match &pattern.kind {
        Kind::Class(class) => all.push(Word::of_class(class)?),
        Kind::Group(_, body) => return words(body),
        Kind::Alternate(parts) => {
            for part in parts {
                all.extend(words(part)?);
            }
        }
        Kind::Concat(parts) => {
            all.push(Word::default());
            for part in parts {
                let ends = words(part).filter(|ends| all.len() * ends.len() <= MAX_WORDS)?;
                let joined = all.iter().flat_map(|word| ends.iter().map(|end| word.then(end)));
                all = joined.collect::<Option<_>>()?;
            }
        }
        Kind::Look(_) | Kind::Repeat(..) => return None,
    }
    (all.len() <= MAX_WORDS).then_some(all)
}

impl Word {
    /// For a class of one ASCII character, or of a letter in each case.
    fn of_class(class: &Class) -> Option<Self> {
        if class.members.iter().any(|range| range.0 != range.1) {
            return None;
        }
        let first_byte = |range: &(char, char)| range.0.encode_utf8(&mut [0; 4]).as_bytes()[0];
        let (ascii, wide_leads): (Vec<_>, Vec<_>) =
            class.members.iter().map(first_byte).partition(u8::is_ascii);
        let (byte, ignores_case) = match ascii[..] {
            _ if class.is_of_bytes && !wide_leads.is_empty() => return None,
            // A key is padded with zeros.
            [byte] if byte != 0 => (byte, byte.is_ascii_alphabetic().then_some(false)),
            [upper, lower] if upper.eq_ignore_ascii_case(&lower) => (lower, Some(true)),
            _ => return None,
        };
        Some(Word { text: vec![byte], ignores_case, wide_leads })
    }

    /// `None` if the two are too long, or only one ignores case.
    fn then(&self, end: &Word) -> Option<Word> {
        let cases_agree = self.ignores_case.zip(end.ignores_case).is_none_or(|(a, b)| a == b);
        (cases_agree && self.text.len() + end.text.len() <= MAX_KEYWORD).then(|| Word {
            text: [&self.text[..], &end.text].concat(),
            ignores_case: self.ignores_case.or(end.ignores_case),
            wide_leads: [&self.wide_leads[..], &end.wide_leads].concat(),
        })
    }

    /// The rows in which its spellings end. `visit` hears of those that they pass.
    fn follow(&self, plan: &Plan, mode: usize, mut visit: impl FnMut(PlanId)) -> Vec<PlanId> {
        let mut rows = plan.starts[mode].concat();
        for &byte in &self.text {
            let other =
                if self.ignores_case == Some(true) { byte.to_ascii_uppercase() } else { byte };
            let mut next = Vec::new();
            for row in rows {
                visit(row);
                index_of(&mut next, plan.rows[row.0].next(byte));
                index_of(&mut next, plan.rows[row.0].next(other));
            }
            rows = next;
        }
        rows
    }
}
