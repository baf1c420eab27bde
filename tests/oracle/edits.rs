//! Edits a document at random, and compares it with a fresh lexer each time.
//!
//! It is no module of the oracle's, since it needs the `document` feature.

#![allow(dead_code, reason = "each user takes its own part of this")]

use std::fmt::Debug;

use lexgen::{Document, Editable, Error, Span};

use crate::oracle::Dice;
use crate::oracle::checks::shuffle;
use crate::oracle::dice::Random;
use crate::oracle::lexer::Model;

pub(crate) type Items<T> = Vec<(Result<T, Error>, Span)>;

const ALWAYS: [&str; 7] = ["", "", " ", "\r", "\n", "\u{FEFF}", "🦀"];

/// After each edit, a document of any rules has the items of a fresh lexer.
pub(crate) fn edits_agree(bytes: &[u8]) {
    let dice = &mut Dice(bytes.iter());
    let model = Model::draw(dice, true);
    let phrases = [1, 1, 2, 3, 5].map(|pieces| model.text(dice, pieces));
    let length = dice.pick(&[0, 40, 3500, 7000]);
    let text = String::from_utf8_lossy(&shuffle(dice, &phrases, length)).into_owned();
    let phrases = phrases.map(|phrase| String::from_utf8_lossy(&phrase).into_owned());
    let builder = model.builder().allow_shadowed().table_budget(dice.pick(&[8192, 8192, 3, 0]));
    let (rules, seed) = (builder.build().unwrap(), dice.roll(256) as u64);
    let pieces = phrases.each_ref().map(String::as_str);
    edit_at_random(rules.document(&text), &pieces, 12, seed, |text| {
        rules.lex(text).with_spans().collect()
    });
}

/// Each edit puts in some of `pieces`. One in three is undone by the next.
pub(crate) fn edit_at_random<T: Editable + Debug>(
    mut document: Document<T>,
    pieces: &[&str],
    edits: usize,
    seed: u64,
    lex: impl Fn(&str) -> Items<T>,
) {
    let (mut random, mut text, mut undo) = (Random(seed), document.text(), None);
    let (pieces, mut items) = ([pieces, &ALWAYS].concat(), lex(&text));
    assert_same(&document, &items, &"at first");
    for _ in 0..edits {
        let (range, new) = undo.take().unwrap_or_else(|| {
            let times = [1, 1, 1, 1, 2, 400][random.below(6)];
            (range_in(&text, &mut random), pieces[random.below(pieces.len())].repeat(times))
        });
        if random.below(3) == 0 {
            undo = Some((range.start..range.start + new.len(), text[range.clone()].to_string()));
        }
        let context = (seed, range.clone(), new.chars().take(20).collect::<String>());
        let (old_text, old_items) = (text.clone(), items);
        text.replace_range(range.clone(), &new);
        items = lex(&text);
        let change = document.edit(range.clone(), &new).unwrap();
        assert!(document.text() == text, "{context:?}");
        assert_same(&document, &items, &context);

        // All else is as it was, and the items at the change's edges are not.
        let (removed, inserted) = (change.removed, change.inserted);
        assert_eq!(removed.start, inserted.start, "{context:?}");
        assert_eq!(old_items.len() - removed.end, items.len() - inserted.end, "{context:?}");
        let is_like = |old: &(Result<T, Error>, Span), new: &(Result<T, Error>, Span)| {
            old.0.as_ref().map_err(Error::message) == new.0.as_ref().map_err(Error::message)
                && old_text[old.1.clone()] == text[new.1.clone()]
        };
        let stays = |(old, new)| is_like(old, new) && old.1 == new.1;
        let moves =
            |(old, new)| is_like(old, new) && old_text.len() - old.1.end == text.len() - new.1.end;
        assert!(old_items.iter().zip(&items[..removed.start]).all(stays), "{context:?}");
        assert!(
            old_items[removed.end..].iter().zip(&items[inserted.end..]).all(moves),
            "{context:?}"
        );
        let pairs = || (old_items[removed.clone()].iter(), items[inserted.clone()].iter());
        let (first, last) =
            (pairs().0.zip(pairs().1).next(), pairs().0.rev().zip(pairs().1.rev()).next());
        assert!(first.is_none_or(|pair| pair.0.1.end > range.start || !stays(pair)), "{context:?}");
        assert!(last.is_none_or(|pair| pair.0.1.start < range.end || !moves(pair)), "{context:?}");
    }
}

fn range_in(text: &str, random: &mut Random) -> Span {
    let floor =
        |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
    let start = match random.below(12) {
        0 => 0,
        1 => text.len(),
        // Blocks end about here.
        2..5 => (random.below(text.len() / 1024 + 1) * 1024 + random.below(24)).saturating_sub(12),
        _ => random.below(text.len() + 1),
    };
    floor(start)..floor(start + [0, 0, 0, 1, 1, 4, 30, 1500][random.below(8)])
}

#[track_caller]
fn assert_same<T: Editable + Debug>(
    document: &Document<T>,
    expected: &Items<T>,
    context: &dyn Debug,
) {
    let found: Items<T> = document.items().collect();
    assert_eq!(found.iter().zip(expected).find(|it| it.0 != it.1), None, "{context:?}");
    assert_eq!(found.len(), expected.len(), "{context:?}");
    let details = |error: &Error| {
        (error.span(), error.stopped_at(), error.utf16_location(), error.utf16_end_location())
    };
    let mut errors = document.errors();
    for expected in expected.iter().filter_map(|item| item.0.as_ref().err()) {
        assert_eq!(errors.next().as_ref().map(details), Some(details(expected)), "{context:?}");
    }
    assert_eq!(errors.next(), None);

    let mut random = Random(expected.len() as u64);
    for _ in 0..6 {
        let start = random.below(document.text_len() + 2);
        assert_queries_agree(
            document,
            expected,
            start..start + [0, 1, 1, 3, 2000][random.below(5)],
        );
    }
}

/// The items of a range, and at its start, are those that a search of all items finds.
#[track_caller]
pub(crate) fn assert_queries_agree<T: Editable + Debug>(
    document: &Document<T>,
    all: &Items<T>,
    bytes: Span,
) {
    let covers = |span: &Span| {
        bytes.contains(&span.start) || !bytes.is_empty() && span.contains(&bytes.start)
    };
    let expected: Vec<_> = all.iter().filter(|item| covers(&item.1)).cloned().collect();
    let found = document.items_in(bytes.clone());
    assert_eq!(found.clone().collect::<Vec<_>>(), expected, "{bytes:?}");
    assert!(found.clone().rev().eq(expected.iter().rev().cloned()), "{bytes:?}");
    assert_eq!((found.len(), found.clone().nth(2)), (expected.len(), expected.get(2).cloned()));
    let at_start = all.iter().position(|item| item.1.contains(&bytes.start));
    assert_eq!(document.index_at(bytes.start), at_start, "{bytes:?}");
}
