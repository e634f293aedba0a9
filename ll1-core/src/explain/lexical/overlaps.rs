//! The pairs of lexemes of which one could take text from the other, going by the DFA alone.
//!
//! Tokens are taken to stand one blank apart wherever a blank is skipped. So `=` and `==` are no pair, but a
//! `/` and a regular expression `/…/` are. [`Overlap::Adjacent`] has the exceptions. A grammar
//! with no pair needs no further search.

use super::spelling::{Spelling, Texts};
use super::trial::Subject;
use crate::compile::automaton::StateId;
use crate::compile::{Gap, Lexeme, Pattern, TerminalKind, ValidSetId};
use crate::{Symbol, TerminalId, TerminalSet};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// How many texts of one token are tried against one competing lexeme, in one valid-token set.
const MAX_TEXTS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Overlap {
    /// The winner is a skip, or a contextual token that takes skipped text. It starts before the loser's text.
    Earlier,
    /// It takes just the loser's text.
    Same,
    /// It starts with the loser's text, and can go on.
    Longer,
    /// The same, for tokens that are written with no blank between: `1-2` against a signed number, or two
    /// closing brackets against `>>`.
    Adjacent,
    /// The same, where nothing can be skipped between the loser and the next token.
    Glued,
    /// Both are patterns that match the text, and an attribute lets the winner have it.
    Tied,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    pub overlap: Overlap,
    pub loser: TerminalId,
    pub winner: Lexeme,
}

/// A text of the loser, and what must stand before it.
#[derive(Clone)]
pub(super) struct Sample {
    pub gap: Option<String>,
    pub text: String,
}

/// The valid-token sets in which a pair overlaps, and on which texts.
pub(super) type Overlaps = BTreeMap<ValidSetId, Vec<Sample>>;

pub(super) type Contests = BTreeMap<Pair, Overlaps>;

pub(super) fn find(subject: &Subject<'_>, spelling: &Spelling<'_>) -> Contests {
    let spec = subject.spec;
    let (used, glued) = uses(subject, spelling);
    let brackets =
        used.iter().filter(|&id| spelling.only_text(id).is_some_and(|text| are_closing_brackets(&text)));
    let mut finder = OverlapFinder {
        subject,
        spelling,
        brackets: brackets.collect(),
        used,
        glued,
        winners: HashMap::new(),
        adjacent: HashMap::new(),
        matching: HashMap::new(),
        overlaps: Contests::new(),
    };
    let valid_sets = subject.compiled.valid_sets.sets().len();
    // Otherwise the lexer has refused every tie but that of a keyword and a name.
    let can_tie = valid_sets > 1 || spec.lexer.first_wins;
    let own_texts =
        finder.used.iter().filter(|_| can_tie).filter_map(|id| Some((id, spelling.own_text(id)?)));
    let own_texts: Vec<_> = own_texts.collect();
    let patterns = finder.used.iter().filter(|&id| can_tie && spelling.only_text(id).is_none());
    let patterns: Vec<_> = patterns.collect();
    for valid_set in (0..valid_sets).map(ValidSetId::new) {
        finder.earlier(valid_set);
        finder.same(valid_set, &own_texts, &patterns);
        finder.longer(valid_set);
        finder.tied(valid_set);
    }
    // Readings that share a lexer may bring any two tokens together.
    if let Some(fallback) = subject.automaton.fallback.filter(|_| subject.can_share()) {
        finder.longer(ValidSetId::new(fallback));
    }
    finder.overlaps
}

/// The terminals that the rules use, and those of them after which no blank is skipped somewhere.
fn uses(&Subject { compiled, .. }: &Subject<'_>, spelling: &Spelling<'_>) -> (TerminalSet, TerminalSet) {
    let (mut used, mut glued) = (TerminalSet::new(), TerminalSet::new());
    let has_tests = !compiled.scheme.grammar.tests().is_empty();
    for (id, production) in compiled.scheme.grammar.productions() {
        for (position, &symbol) in production.body.iter().enumerate() {
            if let Symbol::Terminal(terminal) = symbol {
                used.insert(terminal);
                let after =
                    |gap| compiled.sets.predict_set_after(gap, id.rule, &production.body[position + 1..]);
                let must_be_glued = || !after(Gap::Glued).without(&after(Gap::Space)).is_empty();
                if !spelling.skips_blank(compiled.valid_sets.after(id, position))
                    || has_tests && must_be_glued()
                {
                    glued.insert(terminal);
                }
            }
        }
    }
    (used, glued)
}

pub(super) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn are_closing_brackets(text: &str) -> bool {
    text.chars().all(|character| ")]}>".contains(character))
}

struct OverlapFinder<'a> {
    subject: &'a Subject<'a>,
    spelling: &'a Spelling<'a>,
    used: TerminalSet,
    glued: TerminalSet,
    brackets: TerminalSet,
    /// For some states, the lexemes that win there or further on.
    winners: HashMap<StateId, BTreeSet<Lexeme>>,
    /// For some states, and whether a word ends there: the patterns that can go on.
    adjacent: HashMap<(StateId, bool), Vec<TerminalId>>,
    /// For some texts, the tokens that match them.
    matching: HashMap<String, Vec<TerminalId>>,
    overlaps: Contests,
}

impl OverlapFinder<'_> {
    fn add(&mut self, pair: Pair, valid_set: ValidSetId, sample: Sample) {
        let spec = self.subject.spec;
        let is_allowed =
            [pair.winner, Lexeme::Terminal(pair.loser)].iter().any(|it| spec.lexer.allowed.contains(it));
        let is_harmless = match pair.winner {
            Lexeme::Skip(index) => spec.skips[index].is_default,
            Lexeme::Terminal(winner) => winner == pair.loser,
        };
        if !is_allowed && !is_harmless && !spec.terminals[pair.loser.index()].has_until {
            let samples = self.overlaps.entry(pair).or_default().entry(valid_set).or_default();
            samples.extend((samples.len() < MAX_TEXTS).then_some(sample));
        }
    }

    /// Skips that run on into a token: `\s+` from a blank into `"\n"`, and a comment that takes its line end.
    fn earlier(&mut self, valid_set: ValidSetId) {
        let (spelling, start) = (self.spelling, self.spelling.start(valid_set));
        let Texts { paths, states } = spelling.texts(valid_set);
        let is_skip = |state: Option<StateId>| {
            matches!(state.and_then(|it| spelling.accepts(it)), Some(Lexeme::Skip(_)))
        };
        // A comment may hold any token, so only a skip that takes no letters counts.
        let is_filler = |&character: &char| {
            let state = spelling.automaton.step(start, character);
            let then = |next| state.and_then(|state| spelling.automaton.step(state, next));
            is_skip(state) && (character.is_whitespace() || is_skip(then(character))) && then('x').is_none()
        };
        let fillers = spelling.speller.characters().filter(is_filler).map(String::from);
        let mut gaps: Vec<(String, bool)> = fillers.map(|gap| (gap, false)).collect();
        let is_comment = |&state: &StateId| {
            spelling.walk(state, "x") == Some(state) && is_skip(spelling.walk(state, "\n"))
        };
        let comments = paths.reached().iter().copied().filter(is_comment);
        gaps.extend(comments.filter_map(|state| Some((paths.best_text(&[state])? + " c", true))));
        let is_skipped = |text: &String| is_skip(spelling.walk(spelling.start(ValidSetId::new(0)), text));
        let thieves = states
            .iter()
            .filter(|(it, _)| it.terminal().is_some_and(|it| self.subject.spec.is_contextual(it)));
        let stolen = |(&thief, states): (&Lexeme, &Vec<StateId>)| {
            Some((
                thief,
                states.iter().take(MAX_TEXTS).filter_map(|&it| paths.best_text(&[it])).find(is_skipped)?,
            ))
        };
        let thieves: Vec<_> = thieves.filter_map(stolen).collect();
        for (&lexeme, states) in states {
            let (Lexeme::Terminal(loser), Some(text)) = (lexeme, paths.best_text(&states[..1])) else {
                continue;
            };
            for (winner, gap) in thieves.iter().cloned() {
                let sample = Sample { gap: Some(gap), text: text.clone() };
                self.add(Pair { overlap: Overlap::Earlier, loser, winner }, valid_set, sample);
            }
            for (gap, _) in gaps.iter().filter(|(_, is_comment)| !is_comment || text == "\n") {
                let first: String = gap.chars().chain(text.chars().take(1)).collect();
                if let Some(winner @ Lexeme::Skip(_)) = spelling.winner(valid_set, &first) {
                    let sample = Sample { gap: Some(gap.clone()), text: text.clone() };
                    self.add(Pair { overlap: Overlap::Earlier, loser, winner }, valid_set, sample);
                }
            }
        }
    }

    /// Tries a text of each terminal, and the texts of each contextual token against the `patterns`.
    fn same(&mut self, valid_set: ValidSetId, own_texts: &[(TerminalId, String)], patterns: &[TerminalId]) {
        let (spec, spelling) = (self.subject.spec, self.spelling);
        let Texts { paths, states } = spelling.texts(valid_set);
        let mut found = Vec::new();
        for (loser, text) in own_texts {
            let is_literal = spec.terminals[loser.index()].kind == TerminalKind::Literal;
            let never_wins = spec.lexer.first_wins && !states.contains_key(&Lexeme::Terminal(*loser));
            let counts = |winner: &Lexeme| {
                is_literal || never_wins || matches!(*winner, Lexeme::Terminal(id) if spec.is_contextual(id))
            };
            // A contextual token loses nothing in a valid-token set where it does not compete.
            if !spec.is_contextual(*loser)
                || self.subject.compiled.valid_sets.sets()[valid_set.index()].contains(*loser)
            {
                found.extend(
                    spelling
                        .winner(valid_set, text)
                        .filter(counts)
                        .map(|winner| (*loser, winner, text.clone())),
                );
            }
        }
        for (&winner, states) in states {
            if !matches!(winner, Lexeme::Terminal(id) if spec.is_contextual(id)) {
                continue;
            }
            for text in states.iter().take(MAX_TEXTS).filter_map(|&state| paths.best_text(&[state])) {
                let losers = self.matching.entry(text.clone()).or_insert_with_key(|text| {
                    let matches = |&id: &TerminalId| spelling.matcher(id).is_some_and(|it| it.matches(text));
                    patterns.iter().copied().filter(matches).collect()
                });
                found.extend(losers.iter().map(|&loser| (loser, winner, text.clone())));
            }
        }
        for (loser, winner, text) in found {
            self.add(Pair { overlap: Overlap::Same, loser, winner }, valid_set, Sample { gap: None, text });
        }
    }

    /// Words that are reserved by a pattern, such as `true|false` beside a name, are as ordinary as keywords.
    fn tied(&mut self, valid_set: ValidSetId) {
        let Subject { spec, automaton, .. } = *self.subject;
        let is_bounded =
            |id: TerminalId| spec.terminals[id.index()].pattern.as_ref().is_some_and(Pattern::is_bounded);
        for &(loser, ref text) in &automaton.lost_ties {
            if let Some(winner @ Lexeme::Terminal(id)) = self.spelling.winner(valid_set, text)
                && self.spelling.only_text(id).is_none()
                && !(is_bounded(id) && !is_bounded(loser) && text.chars().count() > 1)
            {
                let sample = Sample { gap: None, text: text.clone() };
                self.add(Pair { overlap: Overlap::Tied, loser, winner }, valid_set, sample);
            }
        }
    }

    fn longer(&mut self, valid_set: ValidSetId) {
        let spelling = self.spelling;
        let Texts { paths, states } = spelling.texts(valid_set);
        for (&lexeme, states) in states {
            let Lexeme::Terminal(loser) = lexeme else { continue };
            if !self.used.contains(loser) {
                continue;
            }
            for &state in states {
                let from = if self.glued.contains(loser) { Some(state) } else { spelling.walk(state, " ") };
                let overlap = if self.glued.contains(loser) { Overlap::Glued } else { Overlap::Longer };
                let mut found: Vec<_> = self.winners(from).into_iter().map(|it| (overlap, it)).collect();
                if self.brackets.contains(loser) {
                    let mut longer = self.winners(Some(state));
                    longer.retain(
                        |winner| matches!(*winner, Lexeme::Terminal(id) if self.brackets.contains(id)),
                    );
                    found.extend(longer.into_iter().map(|winner| (Overlap::Adjacent, winner)));
                }
                let text = paths.best_text(&[state]).unwrap_or_default();
                if !self.glued.contains(loser) {
                    found.extend(
                        self.adjacent(state, &text).into_iter().map(|winner| (Overlap::Adjacent, winner)),
                    );
                }
                for (overlap, winner) in found.into_iter().filter(|&(_, winner)| winner != lexeme) {
                    let sample = Sample { gap: None, text: text.clone() };
                    self.add(Pair { overlap, loser, winner }, valid_set, sample);
                }
            }
        }
    }

    /// The patterns that can go on after `text` without making a word longer. One that matches `text` itself is a
    /// name to its keyword, and ordinary.
    fn adjacent(&mut self, state: StateId, text: &str) -> Vec<Lexeme> {
        let spelling = self.spelling;
        let key = (state, text.ends_with(is_in_word));
        if !self.adjacent.contains_key(&key) {
            let edges = spelling.speller.edges(&spelling.automaton.states[state.index()]);
            let nexts: BTreeSet<_> =
                edges.filter(|&(next, _)| !(key.1 && is_in_word(next))).map(|(_, next)| next).collect();
            let winners: BTreeSet<_> = nexts.into_iter().flat_map(|next| self.winners(Some(next))).collect();
            let patterns = winners.into_iter().filter_map(|winner| match winner {
                Lexeme::Terminal(id) if spelling.only_text(id).is_none() => Some(id),
                _ => None,
            });
            self.adjacent.insert(key, patterns.collect());
        }
        let is_stranger = |&&id: &&TerminalId| {
            spelling.accepts(state) != Some(Lexeme::Terminal(id))
                && !spelling.matcher(id).is_some_and(|it| it.matches(text))
        };
        self.adjacent[&key].iter().filter(is_stranger).map(|&id| Lexeme::Terminal(id)).collect()
    }

    fn winners(&mut self, from: Option<StateId>) -> BTreeSet<Lexeme> {
        let spelling = self.spelling;
        let search = |&from: &StateId| {
            let (mut seen, mut pending) = (BTreeSet::from([from]), vec![from]);
            while let Some(state) = pending.pop() {
                pending.extend(spelling.speller.successors(state).filter(|&next| seen.insert(next)));
            }
            seen.into_iter().filter_map(|state| spelling.accepts(state)).collect()
        };
        from.map(|from| self.winners.entry(from).or_insert_with_key(search).clone()).unwrap_or_default()
    }
}
