//! The table's short cut, which changes no answer and so shows in no other test.

use super::{Table, Walk};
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
    walk.advance::<false>(table, input.from(0), None);
    assert_eq!(table.count_loops::<false>(walk.row, b"aaaba"), 3);
    for length in [511, 512, 513, 640, 700, 1000] {
        let mut bytes = [b'a'; 1100];
        bytes[length] = b'b';
        assert_eq!(table.count_loops::<true>(walk.row, &bytes), length);
        assert_eq!(table.count_loops::<true>(walk.row, &bytes[..length]), length);
    }
}
