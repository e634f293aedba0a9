//! Where one token reads on past the end of another.

use super::{Alphabet, Dfa};
use crate::import::class::set_of;
use std::collections::{BTreeSet, VecDeque};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Inside,
    /// In the blanks after the shorter token.
    Between,
    Beyond,
}

/// What may come after a token, by symbol.
pub struct Sequel {
    pub at_once: Vec<bool>,
    pub after_blanks: Vec<bool>,
}

impl Dfa {
    /// A shortest text of `longer` that starts with a longest match of this and goes on as the sequel may, parted at
    /// the end of that match. It spends steps, and finds nothing once they are gone.
    pub fn overrun(
        &self,
        longer: &Self,
        sequel: &Sequel,
        alphabet: &Alphabet,
        steps: &mut usize,
    ) -> Option<[String; 2]> {
        let mut open = VecDeque::from([((0, 0, Phase::Inside), [const { Vec::new() }; 2])]);
        let (mut seen, blanks) = (BTreeSet::new(), alphabet.symbols(&set_of(' ')));
        while let Some(((own, other, phase), parts)) = open.pop_front() {
            *steps = steps.saturating_sub(100 + alphabet.size);
            if phase == Phase::Beyond && longer.accepts[other] {
                return Some(parts.map(|part| part.into_iter().map(|it| example(alphabet, it)).collect()));
            }
            for symbol in (0..alphabet.size).filter(|_| *steps > 0) {
                let (next, other) = (self.next[own][symbol], longer.next[other][symbol]);
                if longer.verdicts[other] == Some(false) {
                    continue;
                }
                let has_ended = !self.accepts[next] && (phase != Phase::Inside || self.accepts[own]);
                let starts = if phase == Phase::Inside { &sequel.at_once } else { &sequel.after_blanks };
                let ways = [
                    (Phase::Inside, phase == Phase::Inside && self.verdicts[next] != Some(false)),
                    (Phase::Between, has_ended && phase != Phase::Beyond && blanks[symbol]),
                    (Phase::Beyond, has_ended && (phase == Phase::Beyond || starts[symbol])),
                ];
                for (phase, _) in
                    ways.into_iter().filter(|&(phase, is_open)| is_open && seen.insert((next, other, phase)))
                {
                    let mut parts = parts.clone();
                    parts[usize::from(phase != Phase::Inside)].push(symbol);
                    open.push_back(((next, other, phase), parts));
                }
            }
        }
        None
    }
}

/// One that can be printed, if there is any.
fn example(alphabet: &Alphabet, symbol: usize) -> char {
    let set = alphabet.characters(|it| it == symbol);
    let all = || set.iter().flat_map(|range| range.start()..=range.end());
    all().find(|it| !it.is_control()).or_else(|| all().next()).unwrap_or(' ')
}
