//! Writes left recursion as repetition: `A -> A a | b` is `b a*`.

use super::edit::Edit;
use super::lists::{non_empty_rounds, tidy};
use crate::RuleId;
use crate::compile::Notation;
use crate::explain::EditKind;
use crate::explain::analysis::Analysis;
use crate::explain::words::{self, Word, followed_by, looping};

const MAX_UNFOLDINGS: usize = 30;

/// Takes `rule` out of the cycle of `members`, which are sorted.
pub(super) fn repeat(analysis: &Analysis, rule: RuleId, members: &[RuleId]) -> Option<Edit> {
    let is_round = |word: &Word| words::calls(word.first(), rule);
    let mut all = analysis.unfold(&words::call(rule))?;
    for step in 0.. {
        let Some(index) =
            all.iter().position(|word| !is_round(word) && analysis.can_start_with(word, members))
        else {
            break;
        };
        if step == MAX_UNFOLDINGS {
            return None;
        }
        analysis.unfold_at(&mut all, index)?;
    }
    let (rounds, mut starts): (Vec<Word>, Vec<Word>) = all.into_iter().partition(is_round);
    if starts.is_empty() {
        return None;
    }
    let merges_empty = analysis.drop_needless_empty(&mut starts);
    let rounds = non_empty_rounds(analysis, rounds.iter().map(|word| word[1..].to_vec()).collect())?;
    let mut edit = Edit { merges_empty, ..Edit::new(analysis.spec, EditKind::Repeat) };
    if rounds.is_empty() {
        edit.set(rule, starts);
    } else if analysis.spec.notation == Notation::Tokens {
        let mut word = words::join(&words::either(starts), &words::star(rounds));
        tidy(&mut word);
        edit.set(rule, vec![word]);
    } else if starts == [Vec::new()] {
        edit.set(rule, looping(rounds, rule));
    } else {
        let rest = edit.add_rest(rule);
        edit.set(rule, followed_by(starts, rest));
        edit.set(rest, looping(rounds, rest));
    }
    Some(edit)
}
