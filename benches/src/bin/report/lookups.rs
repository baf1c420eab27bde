//! `LineIndex`, for a program that has kept only offsets.

use std::hint::black_box;

use lexgen::{Columns, LineIndex};
use lexgen_bench::dice::dice;

use crate::speed::Texts;
use crate::timing::{best_times, markdown};

pub(crate) fn table(all: &Texts) -> String {
    let text: String = all.sqlite.chars().filter(char::is_ascii).take(1_000_000).collect();
    let mut roll = dice(8);
    let offsets: Vec<_> = (0..10_000).map(|_| roll(1000) * 1000 + roll(1000)).collect();
    let texts = [("As it is", text.clone()), ("All on one line", text.replace('\n', " "))];
    let rows = texts.map(|(name, text)| {
        let index = LineIndex::new(&text);
        let locate = |&offset: &usize| index.location(offset, Columns::Utf16).unwrap();
        let locations: Vec<_> = offsets.iter().map(locate).collect();
        let [new, location, offset] = best_times([
            &|| drop(black_box(LineIndex::new(&text))),
            &|| offsets.iter().for_each(|offset| _ = black_box(locate(offset))),
            &|| locations.iter().for_each(|&it| _ = black_box(index.offset(it, Columns::Utf16))),
        ]);
        format!("{name} | {:.2} | {:.2} | {:.2}", new * 1e3, location * 1e3, offset * 1e3)
    });
    markdown(
        "1 MB of `sqlite3.c` | `new`, ms | 10,000 `location`s, ms | 10,000 `offset`s, ms",
        rows,
    )
}
