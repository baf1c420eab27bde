//! Both engines beside logos, under criterion: `cargo bench -p lexgen-bench`.

#![allow(missing_docs, reason = "criterion's macro writes a public function")]

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use lexgen_bench::grammars::{C, JSON, RUST};
use lexgen_bench::texts;

fn engines(criterion: &mut Criterion) {
    for (name, grammar, text) in [
        ("sqlite3.c", &C, lexgen_corpus::sqlite()),
        ("rust", &RUST, texts::rust_files().map(|files| files.concat())),
        ("canada.json", &JSON, lexgen_corpus::shared("corpus/canada.json")),
        ("citm_catalog.json", &JSON, lexgen_corpus::shared("corpus/citm_catalog.json")),
    ] {
        let Some(text) = text else { continue };
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::BytesDecimal(text.len() as u64)).sample_size(10);
        for (name, runner) in
            [("table", grammar.table), ("nfa", grammar.nfa), ("logos", grammar.logos)]
        {
            assert!(
                (runner.list)(&text) == (grammar.logos.list)(&text),
                "{name} differs from logos"
            );
            group.bench_function(name, |bencher| bencher.iter(|| (runner.sum)(black_box(&text))));
        }
    }
}

criterion_group!(benches, engines);
criterion_main!(benches);
