//! Which candidates compete in each valid-token set, as the nodes where they start.

use super::candidates::{Candidate, Candidates};
use super::nfa::{Nfa, Node, NodeId};
use crate::TerminalSet;
use crate::compile::{Pattern, Spec};
use std::collections::{BTreeSet, HashMap};

/// For each lane and valid-token set, the roots of its candidates. Adds the nodes of the default white space to `nfa`.
///
/// Terminals that are `left_out` still end a run of white space, so that the skips stay the same.
pub(super) fn roots_by_valid_set(
    spec: &Spec,
    candidates: &Candidates<'_>,
    nfa: &mut Nfa,
    valid_sets: &[(usize, TerminalSet)],
    left_out: &TerminalSet,
) -> Vec<Vec<NodeId>> {
    let firsts: Vec<_> = nfa.roots.iter().map(|&root| nfa.first_classes(root)).collect();
    let is_default = |candidate: &Candidate<'_>| candidate.is_skip() && !candidate.rank.declared;
    let white_space = candidates.all.iter().position(is_default).filter(|_| !spec.is_scannerless());
    if spec.is_scannerless() {
        stop_runs_at_tokens(candidates, nfa, &firsts);
    }
    let blanks = white_space.map(|index| firsts[index].clone()).unwrap_or_default();
    let leading_blanks: Vec<_> = firsts.iter().map(|first| first & &blanks).collect();
    let mut known = HashMap::new();
    let lanes = super::modes::lanes(spec, candidates);
    let roots = |(lane, valid_set): &(usize, TerminalSet)| {
        let (mut roots, mut openers) = (Vec::new(), BTreeSet::<usize>::new());
        for (index, candidate) in candidates.all.iter().enumerate() {
            let is_in = |set: &TerminalSet| {
                candidate.lexeme.terminal().is_some_and(|id| set.contains(spec.visible(id)))
            };
            if Some(index) != white_space && (!candidate.needs_valid_set || is_in(valid_set)) {
                openers.extend(
                    leading_blanks[index].iter().filter(|_| spec.mode_of(candidate.lexeme).index() == *lane),
                );
                roots.extend((lanes[index] == *lane && !is_in(left_out)).then_some(nfa.roots[index]));
            }
        }
        roots.extend(white_space.filter(|_| *lane == 0).map(|owner| {
            *known.entry(openers).or_insert_with_key(|single| add_white_space(nfa, owner, single, &blanks))
        }));
        roots
    };
    valid_sets.iter().map(roots).collect()
}

/// Makes each skip that is a run of one class stop wherever a token can start. That holds in every valid-token set, so
/// all readings skip alike.
fn stop_runs_at_tokens(candidates: &Candidates<'_>, nfa: &mut Nfa, firsts: &[BTreeSet<usize>]) {
    let tokens = candidates.all.iter().zip(firsts).filter(|(candidate, _)| !candidate.is_skip());
    let openers: BTreeSet<usize> = tokens.flat_map(|(_, first)| first).copied().collect();
    for (index, candidate) in candidates.all.iter().enumerate().filter(|(_, it)| it.is_plain_skip()) {
        if let Pattern::Repeat { pattern, least: 1, most: None, lazy: false } = candidate.pattern
            && let Pattern::Class(_) = **pattern
        {
            nfa.roots[index] = add_white_space(nfa, index, &(&openers & &firsts[index]), &firsts[index]);
        }
    }
}

/// A skip of blanks, as `[single] | [run]+`. A blank that can open a token is skipped alone, since a
/// longer run would swallow the token.
fn add_white_space(
    nfa: &mut Nfa,
    owner: usize,
    single: &BTreeSet<usize>,
    blanks: &BTreeSet<usize>,
) -> NodeId {
    let run = nfa.add_set(blanks.difference(single).copied().collect());
    let single = nfa.add_set(single.iter().copied().collect());
    let accept = nfa.push(owner, Node::Accept);
    let read_single = nfa.push(owner, Node::Read { set: single, next: accept });
    let again = nfa.push(owner, Node::Fork(Vec::new()));
    let read_run = nfa.push(owner, Node::Read { set: run, next: again });
    nfa.nodes[again as usize] = Node::Fork(vec![read_run, accept]);
    nfa.push(owner, Node::Fork(vec![read_single, read_run]))
}
