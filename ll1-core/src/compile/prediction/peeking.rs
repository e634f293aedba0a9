//! Which contextual tokens a lookahead DFA can rely on.
//!
//! In GLL, the tokens that compete are those of the places where the readings have matched the token before. A DFA has
//! those places and maybe more, so it peeks in a wider set. The token that wins there also wins in GLL, if it
//! competes in GLL at all.

use crate::TerminalSet;
use crate::compile::{Compiled, Spec, ValidSetId};
use std::collections::{BTreeSet, HashMap};

/// The valid-token sets after the places where a token is matched, each with whether the parser is sure to get there.
pub(super) type Places = BTreeSet<(ValidSetId, bool)>;

/// How a state reads its token.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Peek {
    pub valid_set: ValidSetId,
    /// Its tokens that may not compete in GLL. They get no edge.
    pub doubtful: TerminalSet,
}

pub(super) struct Peeks<'a> {
    /// By `ValidSetId`.
    sets: &'a [TerminalSet],
    known: HashMap<Places, Option<Peek>>,
}

impl<'a> Peeks<'a> {
    /// None if most tokens are contextual. Few states would then find a set to peek in.
    pub fn new(spec: &Spec, compiled: &'a Compiled) -> Option<Self> {
        let sets = compiled.valid_sets.sets();
        let contextual: TerminalSet = sets.iter().flat_map(TerminalSet::iter).collect();
        (2 * contextual.len() < spec.terminals.len()).then(|| Self { sets, known: HashMap::new() })
    }

    /// None unless the lexer has a set with the tokens of all these places.
    pub fn after(&mut self, places: Places) -> Option<Peek> {
        let sets = self.sets;
        let find = |places: &Places| {
            let tokens = |&(set, _): &(ValidSetId, bool)| &sets[set.index()];
            let valid_set = narrowest(sets, &places.iter().flat_map(|it| tokens(it).iter()).collect())?;
            let widest = &sets[valid_set.index()];
            let mut certain = places.iter().fold(widest.clone(), |all, it| all.intersection(tokens(it)));
            places.iter().filter(|(_, is_exact)| *is_exact).for_each(|it| certain.insert_all(tokens(it)));
            Some(Peek { valid_set, doubtful: widest.clone().without(&certain) })
        };
        self.known.entry(places).or_insert_with_key(find).clone()
    }

    /// For a state that knows nothing of its place.
    pub fn anywhere(&self) -> Option<Peek> {
        let doubtful = self.sets.iter().flat_map(TerminalSet::iter).collect();
        Some(Peek { valid_set: narrowest(self.sets, &doubtful)?, doubtful })
    }
}

/// The smallest set that has these tokens.
fn narrowest(sets: &[TerminalSet], tokens: &TerminalSet) -> Option<ValidSetId> {
    let wide = (0..sets.len()).filter(|&index| tokens.iter().all(|token| sets[index].contains(token)));
    wide.min_by_key(|&index| sets[index].len()).map(ValidSetId::new)
}
