//! FIRST_k and FOLLOW_k, written out in full.

use super::explorer::{Explorer, Path};
use super::limits::{LookaheadError, check_depth};
use crate::{Grammar, RuleId, Sets, Symbol, TerminalId};
use std::collections::BTreeSet;

/// The first `k` terminals of whatever the word derives. A shorter string is a whole sentence.
///
/// ```
/// use ll1_core::{Grammar, Sets, Symbol, lookahead};
///
/// let grammar: Grammar = "S → aSb | λ".parse()?;
/// let (a, b) = (grammar.terminal("a").unwrap(), grammar.terminal("b").unwrap());
/// let first = lookahead::first_k(&grammar, &Sets::new(&grammar), &[Symbol::Rule(grammar.start())], 2)?;
/// assert_eq!(first, [vec![], vec![a, a], vec![a, b]].into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `k` is out of range, or the set is too much work.
pub fn first_k(
    grammar: &Grammar,
    sets: &Sets,
    word: &[Symbol],
    k: usize,
) -> Result<BTreeSet<Vec<TerminalId>>, LookaheadError> {
    check_depth(k)?;
    let mut explorer = Explorer::new(grammar, sets);
    let mut path = explorer.before_word(word)?;
    let mut strings = Vec::new();
    collect(&mut explorer, &mut path, &mut Vec::new(), k, &mut strings)?;
    strings.iter_mut().for_each(|string| string.retain(|&terminal| terminal != TerminalId::END));
    Ok(strings.into_iter().collect())
}

/// The `k` terminals that can come after the rule. A string is shorter only if it ends in [`TerminalId::END`].
///
/// ```
/// use ll1_core::{Grammar, Sets, TerminalId, lookahead};
///
/// let grammar: Grammar = "S → aSb | λ".parse()?;
/// let (b, end) = (grammar.terminal("b").unwrap(), TerminalId::END);
/// let follow = lookahead::follow_k(&grammar, &Sets::new(&grammar), grammar.start(), 2)?;
/// assert_eq!(follow, [vec![end], vec![b, end], vec![b, b]].into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `k` is out of range, or the set is too much work.
pub fn follow_k(
    grammar: &Grammar,
    sets: &Sets,
    rule: RuleId,
    k: usize,
) -> Result<BTreeSet<Vec<TerminalId>>, LookaheadError> {
    check_depth(k)?;
    let mut strings = Vec::new();
    if !sets.follow(rule).is_empty() {
        let mut explorer = Explorer::new(grammar, sets);
        let mut path = explorer.after_rule(rule)?;
        collect(&mut explorer, &mut path, &mut Vec::new(), k, &mut strings)?;
    }
    Ok(strings.into_iter().collect())
}

/// Finds every string that continues `prefix`. It recurses once for each terminal.
fn collect(
    explorer: &mut Explorer<'_>,
    path: &mut Path,
    prefix: &mut Vec<TerminalId>,
    k: usize,
    strings: &mut Vec<Vec<TerminalId>>,
) -> Result<(), LookaheadError> {
    for terminal in path[prefix.len()].next.clone().iter() {
        prefix.push(terminal);
        if prefix.len() == k || terminal == TerminalId::END {
            explorer.spend(k)?;
            strings.push(prefix.clone());
        } else {
            explorer.advance(path, terminal)?;
            collect(explorer, path, prefix, k, strings)?;
            path.pop();
        }
        prefix.pop();
    }
    Ok(())
}
