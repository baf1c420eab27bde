//! Each mistake gives one error, at its attribute. `TRYBUILD=overwrite` renews the expected text.

#[test]
fn each_mistake_is_reported_once_where_it_is() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
