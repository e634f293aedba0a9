//! What a message suggests in place of a wrong name.

/// The candidate that `word` is most likely a misspelling of: at most one edit for every three letters.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |text: &str| text.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let letters = fold(word);
    let distances = candidates.into_iter().filter_map(|candidate| {
        let other = fold(candidate);
        let most = letters.len().max(other.len()) / 3;
        let edits = (letters.len().abs_diff(other.len()) <= most).then(|| distance(&letters, &other))?;
        (edits <= most).then_some((edits, candidate))
    });
    distances.min().map(|(_, candidate)| candidate)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours between two words.
fn distance(left: &[char], right: &[char]) -> usize {
    let mut before: Vec<usize> = Vec::new();
    let mut above: Vec<usize> = (0..=right.len()).collect();
    for (row, &letter) in left.iter().enumerate() {
        let mut current = vec![row + 1];
        for (column, &other) in right.iter().enumerate() {
            let replaced = above[column] + usize::from(letter != other);
            let mut edits = replaced.min(above[column + 1] + 1).min(current[column] + 1);
            if row > 0 && column > 0 && letter == right[column - 1] && left[row - 1] == other {
                edits = edits.min(before[column - 1] + 1);
            }
            current.push(edits);
        }
        before = std::mem::replace(&mut above, current);
    }
    above[right.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_near_name_and_no_far_one() {
        let names = ["Expr", "Term", "NUM", "E", "Statement"];
        let found = ["Exrp", "Exp", "num", "Statment", "T", "id", "Value"].map(|word| nearest(word, names));
        assert_eq!(found, [Some("Expr"), Some("Expr"), Some("NUM"), Some("Statement"), None, None, None]);
    }
}
