//! The notation lets the type of tokens have only the lifetime `'input`, so its lifetimes get that name.

use super::code::pieces;
use super::syntax::File;

/// Leaves one of them among the grammar's generics, and gives those to rename.
pub fn unite(file: &mut File) -> Vec<String> {
    let token_type = file.token_type.as_deref().unwrap_or_default();
    let is_borrowed = |name: &String| name == "'input" || pieces(token_type).any(|piece| piece == name);
    let (united, others): (Vec<_>, Vec<_>) =
        std::mem::take(&mut file.generics).into_iter().partition(is_borrowed);
    file.generics = united.first().map(|_| "'input".to_owned()).into_iter().chain(others).collect();
    united
}

pub fn rename(text: &str, united: &[String]) -> String {
    pieces(text).map(|piece| if united.iter().any(|it| it == piece) { "'input" } else { piece }).collect()
}
