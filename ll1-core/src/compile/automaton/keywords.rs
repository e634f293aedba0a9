//! Under `#![contextual]` and `#![scannerless]`, keeps a keyword from matching the start of a longer word.
//!
//! With `token NAME = r"[a-z]+"; Loop -> "for" NAME;`, NAME does not compete at the start, so longest match
//! alone would read `forx` as `for x`. Each keyword therefore gets a `#[not_before]`: the characters with
//! which a token that matches the keyword could go on.

use super::candidates::Candidates;
use super::nfa::{Nfa, Node, NodeId};
use crate::compile::{Gap, Lexeme, Spec, lower};
use crate::{Sets, Symbol, TerminalSet};
use std::collections::{BTreeMap, BTreeSet, HashMap};

type Classes = BTreeSet<usize>;

/// What the alphabet must tell apart: the ASCII characters of words, and all beyond ASCII.
pub(super) const SETS: [&[(char, char)]; 2] =
    [&[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')], &[('\u{80}', char::MAX)]];

/// A token that can go on with more of ASCII's 32 marks of punctuation than this is free text, not a name.
const MAX_NAME_PUNCTUATION: usize = 21;

pub(super) fn add_guards(spec: &Spec, candidates: &Candidates<'_>, nfa: &mut Nfa) {
    // With nothing to skip, a word could never be written after a keyword.
    if spec.is_scannerless() && spec.skips.is_empty() {
        return;
    }
    let spellings: Vec<_> = candidates.all.iter().map(|candidate| candidate.pattern.spellings()).collect();
    let is_host = |&index: &usize| spellings[index].is_none() && !candidates.all[index].is_skip();
    let mode = |index: usize| spec.mode_of(candidates.all[index].lexeme).index();
    let mut hosts = vec![Vec::new(); spec.mode_count()];
    (0..spellings.len()).filter(is_host).for_each(|index| hosts[mode(index)].push(nfa.roots[index]));
    let hosts = Vec::from_iter(hosts.into_iter().map(|roots| nfa.closure(roots)));
    let (mut known, glued) = (HashMap::new(), glued_followers(spec));
    for (index, letters) in spellings.iter().enumerate() {
        let Some(letters) = letters.as_ref().filter(|_| !candidates.all[index].is_skip()) else { continue };
        if !letters.last().is_some_and(|last| last[0].is_alphanumeric() || last[0] == '_') {
            continue;
        }
        let nodes =
            letters.iter().fold(hosts[mode(index)].clone(), |nodes, letter| step(nfa, &nodes, letter));
        let mut guard = word_classes(nfa, &continuations(nfa, &nodes));
        let followers = glued.get(&candidates.all[index].lexeme).into_iter().flat_map(TerminalSet::iter);
        for follower in followers.filter_map(|it| candidates.find(Lexeme::Terminal(it))) {
            guard = &guard - &nfa.first_classes(nfa.roots[follower]);
        }
        guard.extend(nfa.guards[index].iter().flat_map(|&set| &nfa.alphabet.members[set]));
        if !guard.is_empty() {
            let add = |guard: &Classes| nfa.add_set(guard.iter().copied().collect());
            nfa.guards[index] = Some(*known.entry(guard).or_insert_with_key(add));
        }
    }
}

/// Under `#![scannerless]`: for each terminal, those that somewhere can follow it only with nothing between them.
fn glued_followers(spec: &Spec) -> HashMap<Lexeme, TerminalSet> {
    let mut followers = HashMap::<_, TerminalSet>::new();
    let grammar = spec.is_scannerless().then(|| lower(spec).scheme.grammar);
    let Some(grammar) = grammar.filter(|it| !it.tests().is_empty()) else { return followers };
    let sets = Sets::new(&grammar);
    for (id, production) in grammar.productions() {
        for (position, &symbol) in production.body.iter().enumerate() {
            let Symbol::Terminal(terminal) = symbol else { continue };
            let after = |gap| sets.predict_set_after(gap, id.rule, &production.body[position + 1..]);
            let own = followers.entry(Lexeme::Terminal(terminal)).or_default();
            own.insert_all(&after(Gap::Glued).without(&after(Gap::Space)));
        }
    }
    followers
}

fn step(nfa: &Nfa, nodes: &[NodeId], letter: &[char]) -> Vec<NodeId> {
    let classes: Vec<usize> = letter.iter().map(|&each| nfa.alphabet.class_of(each)).collect();
    let read = |&node: &NodeId| match nfa.nodes[node as usize] {
        Node::Read { set, next } if nfa.alphabet.members[set].iter().any(|it| classes.contains(it)) => {
            Some(next)
        }
        _ => None,
    };
    nfa.closure(nodes.iter().filter_map(read).collect())
}

/// For each token that has matched in `nodes`, the classes with which it would match again.
fn continuations(nfa: &Nfa, nodes: &[NodeId]) -> Vec<Classes> {
    let accepts = |node: &NodeId| matches!(nfa.nodes[*node as usize], Node::Accept);
    let owner = |node: &NodeId| nfa.owners[*node as usize];
    let mut hosts: BTreeMap<usize, Classes> =
        nodes.iter().filter(|node| accepts(node)).map(|node| (owner(node), Classes::new())).collect();
    for node in nodes {
        if let Node::Read { set, next } = nfa.nodes[*node as usize]
            && let Some(classes) = hosts.get_mut(&owner(node))
            && nfa.closure(vec![next]).iter().any(accepts)
        {
            classes.extend(&nfa.alphabet.members[set]);
        }
    }
    hosts.into_values().collect()
}

/// Letters and digits make a word longer if any token takes them. Punctuation, such as the `-` of `for-each`,
/// does only if every token for names takes it.
fn word_classes(nfa: &Nfa, hosts: &[Classes]) -> Classes {
    let [ascii_word, wide]: [Classes; 2] =
        [0, 1].map(|set| nfa.alphabet.members[set].iter().copied().collect());
    let is_name = |host: &&Classes| {
        let punctuation = ('!'..='~').filter(char::is_ascii_punctuation);
        punctuation.filter(|&mark| host.contains(&nfa.alphabet.class_of(mark))).count()
            <= MAX_NAME_PUNCTUATION
    };
    let names = hosts.iter().filter(is_name);
    let mut classes = names.clone().cloned().reduce(|all, name| &all & &name).unwrap_or_default();
    classes.extend(names.flat_map(|name| name & &wide));
    classes.extend(hosts.iter().flat_map(|host| host & &ascii_word));
    classes
}
