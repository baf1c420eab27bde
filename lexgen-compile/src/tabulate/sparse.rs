//! Writes the lists of a [sparse](lexgen_core::table::sparse) table.

use std::collections::HashMap;

use lexgen_core::table::sparse::{LONG, SHORT};

/// The words for rows with these entries, and how many of the lists are short.
pub(super) fn write(rows: &[[u16; 256]]) -> (Vec<u16>, u16) {
    let (mut shorts, mut longs) = (Vec::new(), Vec::new());
    let mut known: HashMap<&[u16], (bool, usize)> = HashMap::new();
    // Neighbours mostly have the same lists, and to compare is quicker than to hash.
    let mut last: [(&[u16], _); 2] = [(&[], (false, 0)); 2];
    let mut lists = Vec::new();
    for row in rows {
        for (entries, last) in row[0x80..].chunks(LONG).zip(&mut last) {
            if last.0 != entries {
                let list = known.entry(entries).or_insert_with(|| match shortened(entries) {
                    Some(words) => {
                        shorts.push(words);
                        (false, shorts.len() - 1)
                    }
                    None => {
                        longs.push(entries);
                        (true, longs.len() - 1)
                    }
                });
                *last = (entries, *list);
            }
            lists.push(last.1);
        }
    }
    // There are fewer than 2^15 rows, so two numbers for each fit.
    let number = |(is_long, index)| (if is_long { shorts.len() + index } else { index }) as u16;
    let mut words: Vec<u16> = lists.into_iter().map(number).collect();
    words.extend(shorts.as_flattened());
    words.extend(longs.concat());
    (words, shorts.len() as u16)
}

fn shortened(entries: &[u16]) -> Option<[u16; SHORT]> {
    let mut words = [0; SHORT];
    words[0] = entries[0];
    words[1] = entries.iter().copied().find(|&entry| entry != entries[0]).unwrap_or(entries[0]);
    for (at, &entry) in entries.iter().enumerate() {
        let choice = words[..2].iter().position(|&it| it == entry)?;
        words[2 + at / 16] |= (choice as u16) << (at % 16);
    }
    Some(words)
}
