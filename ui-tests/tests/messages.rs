//! Each file under `cases/` must fail to compile, with the messages in the `.stderr` beside it.
//!
//! - One folder: `cargo test -p ll1-ui-tests --test messages -- --ignored messages trybuild=cases/syntax`.
//! - After a change of wording, run with `TRYBUILD=overwrite` and read the difference.
//! - With `--no-default-features` the same files check the messages that go out through `syn`.

#[test]
#[ignore = "builds the macro again"]
fn messages() {
    trybuild::TestCases::new().compile_fail("cases/*/*.rs");
}
