//! Writes left recursion as repetition: `A -> A a | b` is `b a*`.

use super::edit::Edit;
use super::lists::{non_empty_rounds, tidy};
use crate::RuleId;
use crate::compile::Notation;
use crate::ebnf::items::{self, Sequence, followed_by, looping};
use crate::explain::EditKind;
use crate::explain::analysis::Analysis;

const MAX_UNFOLDINGS: usize = 30;

/// Takes `rule` out of the cycle of `members`, which are sorted.
pub(super) fn repeat(analysis: &Analysis, rule: RuleId, members: &[RuleId]) -> Option<Edit> {
    let is_round = |sequence: &Sequence| items::calls(sequence.first(), rule);
    let mut all = analysis.unfold(&items::call(rule))?;
    for step in 0.. {
        let Some(index) =
            all.iter().position(|sequence| !is_round(sequence) && analysis.can_start_with(sequence, members))
        else {
            break;
        };
        if step == MAX_UNFOLDINGS {
            return None;
        }
        analysis.unfold_at(&mut all, index)?;
    }
    let (rounds, mut starts): (Vec<Sequence>, Vec<Sequence>) = all.into_iter().partition(is_round);
    if starts.is_empty() {
        return None;
    }
    let merges_empty = analysis.drop_needless_empty(&mut starts);
    let rounds = non_empty_rounds(analysis, rounds.iter().map(|sequence| sequence[1..].to_vec()).collect())?;
    let mut edit = Edit { merges_empty, ..Edit::new(analysis.spec, EditKind::Repeat) };
    if rounds.is_empty() {
        edit.set(rule, starts);
    } else if analysis.spec.notation == Notation::Tokens {
        let mut sequence = items::join(&items::either(starts), &items::star(rounds));
        tidy(&mut sequence);
        edit.set(rule, vec![sequence]);
    } else if starts == [Vec::new()] {
        edit.set(rule, looping(rounds, rule));
    } else {
        let rest = edit.add_rest(rule);
        edit.set(rule, followed_by(starts, rest));
        edit.set(rest, looping(rounds, rest));
    }
    Some(edit)
}
