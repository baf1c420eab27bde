//! What parsers do with their tokens, beside logos.

use std::hint::black_box;

use lexgen_bench::grammars::C;
use lexgen_bench::parsers::{Input, WORKS, ours, theirs};
use lexgen_bench::texts;

use crate::speed::Texts;
use crate::timing::{best_times, markdown, megabytes};

pub(crate) fn table(all: &Texts) -> String {
    let rows = WORKS.iter().enumerate().map(|(index, (name, input))| {
        let texts = match input {
            Input::Sqlite => vec![all.sqlite.clone()],
            Input::Canada => vec![all.canada.clone()],
            Input::Citm => vec![all.citm.clone()],
            Input::Words => texts::single_words(&C, &all.sqlite, 200_000),
            Input::Lines => texts::short_lines(&C, &all.sqlite),
            Input::Paragraphs => texts::cut_into_paragraphs(&C, &all.sqlite, 600),
        };
        let (ours, logos) = (ours::RUNS[index], theirs::RUNS[index]);
        assert!(texts.iter().all(|text| ours(text) == logos(text)), "{name}: the results differ");
        let run = |work: fn(&str) -> u64| texts.iter().for_each(|it| _ = black_box(work(it)));
        let [ours, logos] = best_times([&|| run(ours), &|| run(logos)]);
        let size = megabytes(&texts);
        format!("{name} | {:.0} | {:.0} | {:.2}x", size / ours, size / logos, logos / ours)
    });
    markdown("Work | lexgen MB/s | logos MB/s | Ratio", rows)
}
