//! Writes left recursion as repetition: `A -> A a | b` is `b a*`.

use super::edit::Edit;
use super::lists::{solid_rounds, tidy};
use super::words::{self, Word, followed_by, looping};
use crate::RuleId;
use crate::compile::{Item, ItemKind, Notation};
use crate::explain::Remedy;
use crate::explain::survey::Survey;

const MAX_UNFOLDINGS: usize = 30;

/// Takes `rule` out of the cycle of `members`, which are sorted.
pub(super) fn repeat(survey: &Survey, rule: RuleId, members: &[RuleId]) -> Option<Edit> {
    let leads_back = |word: &[Item]| {
        let mut found = false;
        survey.visit_corners(word, &mut |corner| {
            found |= matches!(corner, ItemKind::Rule(corner) if members.binary_search(corner).is_ok());
        });
        found
    };
    let is_round = |word: &Word| words::calls(word.first(), rule);
    let mut all = survey.unfold(&words::call(rule))?;
    for step in 0.. {
        let Some(index) = all.iter().position(|word| !is_round(word) && leads_back(word)) else { break };
        if step == MAX_UNFOLDINGS {
            return None;
        }
        survey.unfold_at(&mut all, index)?;
    }
    let (rounds, mut starts): (Vec<Word>, Vec<Word>) = all.into_iter().partition(is_round);
    if starts.is_empty() {
        return None;
    }
    if starts.iter().any(|word| !word.is_empty() && survey.is_nullable(word)) {
        starts.retain(|word| !word.is_empty());
    }
    let rounds = solid_rounds(survey, rounds.iter().map(|word| word[1..].to_vec()).collect())?;
    let mut edit = Edit::new(survey.spec, Remedy::Repeat);
    if rounds.is_empty() {
        edit.set(rule, starts);
    } else if survey.spec.notation == Notation::Tokens {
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
