//! Throughput beside logos, on streams, and without the table.

use std::cell::RefCell;
use std::slice::from_ref;

use lexgen_bench::grammars::{C, Grammar, JSON, PYTHON, RUST};
use lexgen_bench::{Sink, texts};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use crate::timing::{best_times, markdown, megabytes, speeds};

pub(crate) struct Texts {
    pub(crate) sqlite: String,
    pub(crate) rust: String,
    pub(crate) rust_files: Vec<String>,
    python: String,
    pub(crate) python_files: Vec<String>,
    pub(crate) canada: String,
    pub(crate) citm: String,
}

impl Texts {
    pub(crate) fn load() -> Option<Self> {
        let (rust_files, python_files) = (texts::rust_files()?, texts::python_files()?);
        Some(Texts {
            sqlite: lexgen_corpus::sqlite()?,
            rust: rust_files.concat(),
            rust_files,
            python: python_files.concat(),
            python_files,
            canada: lexgen_corpus::shared("corpus/canada.json")?,
            citm: lexgen_corpus::shared("corpus/citm_catalog.json")?,
        })
    }

    pub(crate) fn whole(&self) -> [(&'static str, &'static Grammar, &String); 5] {
        [
            ("C: `sqlite3.c`", &C, &self.sqlite),
            ("Rust source", &RUST, &self.rust),
            ("Python source", &PYTHON, &self.python),
            ("`canada.json`", &JSON, &self.canada),
            ("`citm_catalog.json`", &JSON, &self.citm),
        ]
    }
}

pub(crate) fn beside_logos(all: &Texts) -> String {
    let small = |files: &[String]| {
        files.iter().filter(|it| (1000..=50_000).contains(&it.len())).cloned().collect()
    };
    let cyrillic = texts::foreign_names('а', 32, 10);
    let lines_after = |code| cyrillic.lines().map(|line| format!("{code}{line}")).collect();
    let mut works =
        Vec::from(all.whole().map(|(name, grammar, text)| (name, grammar, vec![text.clone()])));
    works.extend([
        ("`citm_catalog.json`, minified", &JSON, vec![texts::minified(&JSON, &all.citm)]),
        ("C, in pieces of 1 to 50 KB", &C, texts::cut_into_files(&C, &all.sqlite)),
        ("Rust files of 1 to 50 KB", &RUST, small(&all.rust_files)),
        ("Python files of 1 to 50 KB", &PYTHON, small(&all.python_files)),
        ("C strings and comments of 1 to 4 KB", &C, vec![texts::long_tokens()]),
        ("Rust, a new lexer for each line", &RUST, texts::short_lines(&RUST, &all.rust)),
        ("Cyrillic identifiers", &RUST, vec![cyrillic.clone()]),
        ("Chinese identifiers", &RUST, vec![texts::foreign_names('一', 20_000, 4)]),
        ("Cyrillic identifiers, a lexer for each line", &RUST, lines_after("")),
        ("Cyrillic comments, a lexer for each line", &RUST, lines_after("f(x); // ")),
    ]);
    let rows = works.iter().map(|(name, grammar, texts)| {
        let [ours, logos] = speeds([grammar.table, grammar.logos], texts);
        format!("{name} | {:.1} | {ours:.0} | {logos:.0} | {:.2}x", megabytes(texts), ours / logos)
    });
    markdown("Work | MB | lexgen MB/s | logos MB/s | Ratio", rows)
}

pub(crate) fn simulation(all: &Texts) -> String {
    let rows = all.whole().map(|(name, grammar, text)| {
        let [nfa, logos] = speeds([grammar.nfa, grammar.logos], from_ref(text));
        // The PikeVM is too slow for the whole text, so both take a stretch from its middle.
        let tokens = (grammar.table.list)(text);
        let part = &text[tokens[tokens.len() / 2].1.start..tokens[tokens.len() / 2 + 50_000].1.end];
        let pike = PikeLexer::new(grammar.regexes);
        assert!(
            pike.run(part, true).listing == Some((grammar.nfa.list)(part)),
            "the PikeVM's tokens differ"
        );
        let [ours, theirs] =
            best_times([&|| _ = std::hint::black_box((grammar.nfa.sum)(part)), &|| {
                std::hint::black_box(pike.run(part, false));
            }]);
        format!("{name} | {nfa:.0} | {:.2}x | {:.0}x", nfa / logos, theirs / ours)
    });
    markdown("Work | MB/s | Ratio to logos | Ratio to the PikeVM", rows)
}

/// regex-automata's PikeVM as an anchored longest-match lexer.
struct PikeLexer {
    vm: PikeVM,
    cache: RefCell<regex_automata::nfa::thompson::pikevm::Cache>,
}

impl PikeLexer {
    fn new(regexes: &[&str]) -> Self {
        // Of patterns that match at one length, `All` reports the last.
        let reversed: Vec<_> = regexes.iter().rev().collect();
        let nfa = regex_automata::nfa::thompson::Config::new()
            .which_captures(regex_automata::nfa::thompson::WhichCaptures::Implicit);
        let vm = PikeVM::builder()
            .thompson(nfa)
            .configure(PikeVM::config().match_kind(MatchKind::All))
            .build_many(&reversed)
            .unwrap();
        PikeLexer { cache: RefCell::new(vm.create_cache()), vm }
    }

    fn run(&self, text: &str, lists: bool) -> Sink {
        let (mut sink, mut at, cache) = (Sink::new(lists), 0, &mut self.cache.borrow_mut());
        while let Some(found) =
            self.vm.find(cache, Input::new(text).range(at..).anchored(Anchored::Yes))
        {
            let rule = self.vm.pattern_len() - 1 - found.pattern().as_usize();
            if rule > 0 {
                sink.token(Some(rule as u8 - 1), found.range());
            }
            at = found.end();
        }
        sink
    }
}
