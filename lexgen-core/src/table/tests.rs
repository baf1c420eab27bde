//! The table's short cuts, which change no answer and so show in no other test.

use alloc::format;

use super::{DeadEnds, RecordedWalk, Table, Walk};
use crate::input::Input;
use crate::nfa::RuleSet;
use lexgen_compile::{RuleSpec, Source, Spec, compile};

fn table(pattern: &str) -> Table {
    let rule = RuleSpec::new("Rule".into(), Source::Regex(pattern.into()));
    let spec = Spec { rules: [rule].into(), ..Spec::default() };
    Table::owned(compile(&spec).images.unwrap().table)
}

#[test]
fn a_loop_is_passed_at_once() {
    let (table, input) = (&table("a+"), Input::whole(b"aa"));
    let mut walk = Walk::new(table, &input, RuleSet::default(), 0);
    walk.advance(table, input.from(0), None);
    assert_eq!(table.count_loops(walk.row, b"aaaba"), 3);
}

#[test]
fn a_walk_stops_soon_where_an_earlier_one_has_failed() {
    let (table, text) = (&table("<[^>]*>"), format!("<<{}", "a".repeat(20_000)));
    let input = Input::whole(text.as_bytes());
    let mut dead_ends = DeadEnds::default();
    let [first, second] = [0, 1].map(|start| {
        let mut walk = RecordedWalk::new(Walk::new(table, &input, RuleSet::default(), start));
        assert!(walk.run(table, &input, &mut dead_ends).is_ok());
        walk.work()
    });
    assert_eq!(first, text.len());
    assert!(second < first / 10, "{second} bytes were read again");
}
