//! How things are timed and shown.

use std::hint::black_box;
use std::time::{Duration, Instant};

use lexgen_bench::Runner;

/// The best time of each job, in seconds. They take turns, so that noise falls on all alike.
pub(crate) fn best_times<const N: usize>(jobs: [&dyn Fn(); N]) -> [f64; N] {
    let (mut best, began, mut rounds) = ([f64::MAX; N], Instant::now(), 0);
    while rounds < 3 || began.elapsed() < Duration::from_millis(1200) {
        for (best, job) in best.iter_mut().zip(jobs) {
            let start = Instant::now();
            job();
            *best = best.min(start.elapsed().as_secs_f64());
        }
        rounds += 1;
    }
    best
}

/// Each runner's speed in MB/s, with a new lexer for each text, once all agree on the tokens.
pub(crate) fn speeds<const N: usize>(runners: [Runner; N], texts: &[String]) -> [f64; N] {
    for text in texts {
        let expected = (runners[0].list)(text);
        for found in runners.map(|runner| (runner.list)(text)) {
            assert_eq!(
                found.iter().zip(&expected).find(|(found, expected)| found != expected),
                None
            );
            assert_eq!(found.len(), expected.len());
        }
    }
    unchecked_speeds(runners, texts)
}

pub(crate) fn unchecked_speeds<const N: usize>(runners: [Runner; N], texts: &[String]) -> [f64; N] {
    let jobs = runners.map(|runner| {
        move || {
            for text in texts {
                black_box((runner.sum)(black_box(text)));
            }
        }
    });
    best_times(jobs.each_ref().map(|job| job as &dyn Fn()))
        .map(|seconds| megabytes(texts) / seconds)
}

pub(crate) fn megabytes(texts: &[String]) -> f64 {
    texts.iter().map(String::len).sum::<usize>() as f64 / 1e6
}

/// A Markdown table whose rows are already cells joined by ` | `.
pub(crate) fn markdown(heading: &str, rows: impl IntoIterator<Item = String>) -> String {
    let rule = "--:|".repeat(heading.matches(" | ").count());
    format!(
        "| {heading} |\n|---|{rule}\n{}",
        rows.into_iter().map(|row| format!("| {row} |\n")).collect::<String>()
    )
}
