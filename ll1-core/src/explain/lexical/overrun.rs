//! Finds tokens that can follow a token so that a longer lexeme matches across them all.
//!
//! It is a breadth-first search of the product of the grammar and the DFA.

use super::derivation::{Derivation, Deriver, usual_gap};
use super::overlaps::{Overlap, Pair, is_in_word};
use super::spelling::Spelling;
use crate::TerminalId;
use crate::compile::automaton::StateId;
use crate::compile::{Lexeme, ValidSetId};
use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

/// How many derivations one search looks at.
const MAX_DERIVATIONS: usize = 400;

/// How far the winner has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    At(StateId),
    Matched,
}

/// A token, a text of it, and where that text takes the winner.
type Move = (TerminalId, String, Progress);

pub(super) struct Overrun<'a> {
    deriver: &'a Deriver<'a>,
    spelling: &'a Spelling<'a>,
    pair: Pair,
    can_win: Vec<bool>,
    moves: HashMap<(StateId, Progress), Rc<[Move]>>,
}

impl<'a> Overrun<'a> {
    pub fn new(deriver: &'a Deriver<'a>, spelling: &'a Spelling<'a>, pair: Pair) -> Option<Self> {
        deriver.spend(spelling.automaton.states.len())?;
        Some(Self {
            deriver,
            spelling,
            pair,
            can_win: spelling.can_become(pair.winner),
            moves: HashMap::new(),
        })
    }

    /// `start` has just taken the loser, whose text has brought the DFA to `state`.
    pub fn extend(&mut self, start: Derivation, state: StateId) -> Option<Derivation> {
        let (deriver, spelling) = (self.deriver, self.spelling);
        let (mut seen, mut pending) = (HashSet::new(), VecDeque::from([(start, Progress::At(state))]));
        for _ in 0..MAX_DERIVATIONS {
            let (mut derivation, before) = pending.pop_front()?;
            let gap = derivation.tested_gap.unwrap_or(match self.pair.overlap {
                Overlap::Adjacent => "",
                _ => usual_gap(spelling, derivation.valid_set, ""),
            });
            let progress = self.advance(before, gap);
            if progress == Some(Progress::Matched) {
                return Some(Derivation { gap: Some(gap.to_owned()), ..derivation });
            }
            let Some(progress) = progress else { continue };
            derivation.gap = Some(gap.to_owned());
            let expected = deriver.expected(&derivation);
            // Where the grammar has a token for blanks, that stands between two others.
            let is_blank = |id, valid_set| spelling.text(id, valid_set).is_some_and(|text| text == " ");
            let is_after_blank =
                derivation.words.last().is_some_and(|last| is_blank(last.terminal, last.valid_set));
            let blank = expected
                .iter()
                .find(|&id| gap.is_empty() && !is_after_blank && is_blank(id, derivation.valid_set));
            let last_text = derivation.words.last().and_then(|last| last.text.as_deref()).unwrap_or_default();
            let is_after_word = self.pair.overlap == Overlap::Adjacent && last_text.ends_with(is_in_word);
            for (terminal, text, progress) in self.moves(derivation.valid_set, progress)?.iter() {
                let joins_words = is_after_word && text.starts_with(is_in_word);
                if joins_words
                    || !expected.contains(*terminal)
                    || blank.is_some_and(|blank| blank != *terminal)
                {
                    continue;
                }
                for next in deriver.shift(&derivation, *terminal) {
                    if *progress == Progress::Matched {
                        return Some(next.spelled(text));
                    } else if seen.insert((next.top(), next.valid_set, *progress)) {
                        pending.push_back((next.spelled(text), *progress));
                    }
                }
            }
        }
        None
    }

    /// Whether `text` can come next after the DFA is in `state`, with or without a blank before it.
    pub fn goes_on(&self, state: StateId, text: &str) -> bool {
        ["", " "].iter().any(|gap| self.advance(Progress::At(state), &format!("{gap}{text}")).is_some())
    }

    fn advance(&self, progress: Progress, text: &str) -> Option<Progress> {
        text.chars().try_fold(progress, |progress, character| self.step(progress, character))
    }

    fn step(&self, progress: Progress, character: char) -> Option<Progress> {
        let Progress::At(state) = progress else { return Some(progress) };
        let next =
            self.spelling.automaton.step(state, character).filter(|next| self.can_win[next.index()])?;
        Some(if self.spelling.accepts(next) == Some(self.pair.winner) {
            Progress::Matched
        } else {
            Progress::At(next)
        })
    }

    /// For each token of `valid_set` and each place that it can take the winner to, a shortest text that does.
    fn moves(&mut self, valid_set: ValidSetId, progress: Progress) -> Option<Rc<[Move]>> {
        let (spelling, start) = (self.spelling, (self.spelling.start(valid_set), progress));
        if let Some(known) = self.moves.get(&start) {
            return Some(Rc::clone(known));
        }
        let (mut seen, mut pending) = (HashSet::from([start]), VecDeque::from([(start, String::new())]));
        let (mut moves, mut made) = (Vec::new(), HashSet::new());
        while let Some(((own, progress), text)) = pending.pop_front() {
            self.deriver.spend(1 + spelling.automaton.class_count() / 8)?;
            for (character, own) in spelling.speller.edges(&spelling.automaton.states[own.index()]) {
                if let Some(progress) =
                    self.step(progress, character).filter(|&progress| seen.insert((own, progress)))
                {
                    pending.push_back(((own, progress), format!("{text}{character}")));
                }
            }
            if let Some(Lexeme::Terminal(terminal)) = spelling.accepts(own)
                && !self.deriver.spec.terminals[terminal.index()].has_until
                && made.insert((terminal, progress))
            {
                moves.push((terminal, text, progress));
            }
        }
        Some(Rc::clone(self.moves.entry(start).or_insert(moves.into())))
    }
}
