//! Lexer modes, and the user's `state`.

#[path = "../../ll1-core/tests/support/seeded.rs"]
pub mod random;

mod copies;
mod effects;
mod guards;
mod model;
mod modes;
mod names;
mod properties;

/// The text of each leaf.
fn leaves<T: ll1::Kind, N: ll1::Kind>(tree: &ll1::Tree<'_, T, N>) -> String {
    Vec::from_iter(tree.leaves().map(|leaf| leaf.text())).join("|")
}

fn messages(errors: &[ll1::Error]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}
