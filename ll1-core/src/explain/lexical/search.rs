//! From pairs of overlapping lexemes to sentences that the lexer misreads.

use super::contexts::Contexts;
use super::derivation::{Derivation, Deriver};
use super::loss::{Example, Loss, LossKind};
use super::overlaps::{self, Contests, Overlap, Overlaps, Pair, Sample};
use super::overrun::Overrun;
use super::sharing;
use super::spelling::Spelling;
use super::trial::{Subject, Verdict};
use crate::TerminalId;
use crate::compile::automaton::StateId;
use crate::compile::{Lexeme, TerminalKind, ValidSetId};
use ll1_runtime::__private::SKIP;
use std::mem::discriminant;

/// How many lexical warnings a grammar gets.
pub const MAX_LOSSES: usize = 10;

/// How many of the tokens that can follow a loser are tried as its neighbour.
const MAX_FOLLOWERS: usize = 4;

/// What running the parser on an example costs, in steps of the search.
const TRIAL_STEPS: usize = 500;

/// At most one of each kind for a winner, and without fixes.
pub(super) fn losses(subject: &Subject<'_>) -> Vec<Loss> {
    let spelling = Spelling::new(subject);
    let overlaps = overlaps::find(subject, &spelling);
    let can_share = subject.can_share();
    if overlaps.is_empty() && !can_share {
        return Vec::new();
    }
    let deriver = Deriver::new(subject.spec, subject.compiled);
    let contexts = Contexts::new(&deriver);
    let search = LossSearch { subject, spelling: &spelling, deriver: &deriver, contexts: &contexts };
    let places =
        std::iter::once_with(|| sharing::places(&deriver, &contexts)).take(can_share.into()).flatten();
    let shared = places.filter_map(|(branch, valid_set)| search.shared(&overlaps, &branch, valid_set));
    let mut losses: Vec<Loss> = Vec::new();
    let shared =
        shared.chain(overlaps.iter().filter_map(|(&pair, samples)| search.shared_overrun(pair, samples)));
    for loss in overlaps.iter().filter_map(|(&pair, samples)| search.pair(pair, samples)).chain(shared) {
        // Each literal that cannot be read needs its own fix. Otherwise one fixes all that a winner takes.
        let is_repeat = |other: &Loss| {
            other.contest() == loss.contest()
                || other.winner == loss.winner
                    && discriminant(&other.kind) == discriminant(&loss.kind)
                    && !matches!(loss.kind, LossKind::Shadowed | LossKind::Swallowed)
        };
        if !losses.iter().any(is_repeat) {
            losses.push(loss);
        }
        if losses.len() == MAX_LOSSES {
            break;
        }
    }
    losses
}

/// The first, but a swallowed token does most harm where no error shows it.
fn worst(mut losses: impl Iterator<Item = Loss>) -> Option<Loss> {
    let first = losses.next()?;
    let is_noticed = first.kind == LossKind::Swallowed && first.is_refused;
    is_noticed.then(|| losses.find(|loss| !loss.is_refused)).flatten().or(Some(first))
}

struct LossSearch<'a> {
    subject: &'a Subject<'a>,
    spelling: &'a Spelling<'a>,
    deriver: &'a Deriver<'a>,
    contexts: &'a Contexts<'a>,
}

impl LossSearch<'_> {
    fn pair(&self, pair: Pair, samples: &Overlaps) -> Option<Loss> {
        let spec = self.subject.spec;
        let valid_sets: Vec<ValidSetId> = samples.keys().copied().collect();
        let winner = pair.winner.terminal();
        let places = |unwanted| self.contexts.find(&valid_sets, pair.loser, unwanted);
        let first_loss = |place: &Derivation, kind| {
            self.shift_samples(place, pair.loser, samples)
                .find_map(|it| self.confirm(it, place.words.len(), kind, pair.winner, place.valid_set))
        };
        match (pair.overlap, winner) {
            (Overlap::Longer | Overlap::Adjacent | Overlap::Glued, None) => {
                self.overrun(pair, samples, &places(None), LossKind::Swallowed)
            }
            (Overlap::Longer | Overlap::Adjacent | Overlap::Glued, _) => {
                // A literal that beats free text is as ordinary as a keyword that beats a name.
                let is_literal = |id| self.spelling.only_text(id).is_some();
                let is_reserved = winner.is_some_and(is_literal) && !is_literal(pair.loser);
                let joined = || self.overrun(pair, samples, &places(None), LossKind::Joined);
                self.overrun(pair, samples, &places(winner), LossKind::Misplaced)
                    .or_else(|| (pair.overlap == Overlap::Glued && !is_reserved).then(joined)?)
            }
            (Overlap::Tied, _) => {
                let mut places = [winner, None].into_iter().flat_map(places);
                places.find_map(|place| first_loss(&place, LossKind::Tied))
            }
            (_, None) => {
                worst(places(None).iter().filter_map(|place| first_loss(place, LossKind::Swallowed)))
            }
            (_, Some(winner)) => {
                // A contextual keyword is meant to beat a name where both can stand.
                let is_hidden = pair.overlap == Overlap::Same
                    && (spec.terminals[pair.loser.index()].kind == TerminalKind::Literal
                        || !spec.is_contextual(winner));
                let shadowed = is_hidden
                    .then(|| places(None).iter().find_map(|place| first_loss(place, LossKind::Shadowed)));
                shadowed.flatten().or_else(|| {
                    places(Some(winner)).iter().filter(|_| spec.is_contextual(winner)).find_map(|place| {
                        let rule = self.subject.compiled.scheme.role(place.words.last()?.rule).owner;
                        first_loss(place, LossKind::Leaked(rule))
                    })
                })
            }
        }
    }

    /// Goes on from `place` with each text of the loser.
    fn shift_samples<'b>(
        &'b self,
        place: &'b Derivation,
        loser: TerminalId,
        samples: &'b Overlaps,
    ) -> impl Iterator<Item = Derivation> + 'b {
        samples[&place.valid_set].iter().filter_map(move |Sample { gap, text }| {
            let start = Derivation { gap: gap.clone(), ..place.clone() };
            Some(self.deriver.shift(&start, loser).into_iter().next()?.spelled(text))
        })
    }

    /// Looks for a sentence in which the winner starts with the loser's text, and runs on over what follows.
    fn overrun(&self, pair: Pair, samples: &Overlaps, places: &[Derivation], kind: LossKind) -> Option<Loss> {
        let Pair { loser, winner, .. } = pair;
        let spelling = self.spelling;
        let mut overrun = Overrun::new(self.deriver, spelling, pair).filter(|_| !places.is_empty())?;
        let (&valid_set, first_samples) = samples.first_key_value()?;
        let state = spelling.walk(spelling.start(valid_set), &first_samples[0].text)?;
        // The shortest places may lack the token that must follow: `>>` needs a list inside a list.
        let further = self.before_followers(loser, &overrun, state).filter_map(|derivation| {
            let sample = samples.get(&derivation.words.last()?.valid_set)?.first()?;
            Some(derivation.spelled(&sample.text))
        });
        let starts = places.iter().flat_map(|place| self.shift_samples(place, loser, samples)).chain(further);
        worst(starts.filter_map(|start| {
            let (lost, last) = (start.words.len() - 1, start.words.last()?.clone());
            let state = spelling.walk(spelling.start(last.valid_set), &last.text?)?;
            self.confirm(overrun.extend(start, state)?, lost, kind, winner, last.valid_set)
        }))
    }

    /// Derivations that have just taken `loser`, and can go on with a token that takes the winner on from `state`.
    fn before_followers<'b>(
        &'b self,
        loser: TerminalId,
        overrun: &Overrun<'_>,
        state: StateId,
    ) -> impl Iterator<Item = Derivation> + use<'b> {
        let followers = self.subject.compiled.sets.follow_of_terminal(loser).iter();
        let goes_on =
            |&next: &TerminalId| self.spelling.own_text(next).is_some_and(|it| overrun.goes_on(state, &it));
        let followers: Vec<TerminalId> = followers.filter(goes_on).take(MAX_FOLLOWERS).collect();
        followers.into_iter().flat_map(move |next| self.contexts.between(loser, next))
    }

    /// As `overrun`, where only another reading lets the winner compete: `>>` after `a<b<c`.
    fn shared_overrun(&self, pair: Pair, samples: &Overlaps) -> Option<Loss> {
        let (subject, spelling, (&other, samples)) =
            (self.subject, self.spelling, samples.first_key_value()?);
        let runs_on = matches!(pair.overlap, Overlap::Longer | Overlap::Adjacent | Overlap::Glued);
        pair.winner
            .terminal()
            .filter(|&it| runs_on && subject.can_share() && subject.spec.is_contextual(it))?;
        let mut overrun = Overrun::new(self.deriver, spelling, pair)?;
        let state = spelling.walk(spelling.start(other), &samples[0].text)?;
        self.before_followers(pair.loser, &overrun, state).find_map(|start| {
            let lost = start.words.len() - 1;
            let derivation = overrun.extend(start.spelled(&samples[0].text), state)?;
            self.confirm(derivation, lost, LossKind::Shared, pair.winner, other).filter(|it| it.is_refused)
        })
    }

    /// Looks for a next token of `branch` that loses to a token of the valid-token set `other`.
    fn shared(&self, overlaps: &Contests, branch: &Derivation, other: ValidSetId) -> Option<Loss> {
        let (spec, sets) = (self.subject.spec, self.subject.compiled.valid_sets.sets());
        let (ours, theirs) = (&sets[branch.valid_set.index()], &sets[other.index()]);
        let expected = self.deriver.expected(branch);
        let is_foreign =
            |winner| matches!(winner, Lexeme::Terminal(id) if theirs.contains(id) && !ours.contains(id));
        self.deriver.spend(overlaps.len())?;
        let ties =
            overlaps.iter().filter(|(pair, _)| pair.overlap == Overlap::Same && is_foreign(pair.winner));
        let ties =
            ties.filter_map(|(pair, samples)| Some((pair.loser, samples.get(&other)?[0].text.clone())));
        let own =
            expected.iter().filter_map(|loser| Some((loser, self.spelling.text(loser, branch.valid_set)?)));
        ties.chain(own).filter(|(loser, _)| expected.contains(*loser)).find_map(|(loser, text)| {
            self.spelling.walk(self.spelling.start(other), &text)?;
            let derivation = self.deriver.shift(branch, loser).into_iter().next()?.spelled(&text);
            let (example, _) = self.deriver.example(self.spelling, derivation.clone(), branch.words.len())?;
            let (kind, _) = self.subject.scan(&example.input, example.place().start, other);
            let winner =
                Some(Lexeme::Terminal(TerminalId::new(kind.into()))).filter(|&winner| is_foreign(winner))?;
            let is_allowed =
                [winner, Lexeme::Terminal(loser)].iter().any(|it| spec.lexer.allowed.contains(it));
            self.confirm(derivation, branch.words.len(), LossKind::Shared, winner, other)
                .filter(|_| !is_allowed)
        })
    }

    /// The loss, if the real lexer and parser show it: in `valid_set`, `winner` takes the text of the token at `lost`.
    fn confirm(
        &self,
        derivation: Derivation,
        lost: usize,
        kind: LossKind,
        winner: Lexeme,
        valid_set: ValidSetId,
    ) -> Option<Loss> {
        self.deriver.spend(TRIAL_STEPS)?;
        let (example, valid_sets) = self.deriver.example(self.spelling, derivation, lost)?;
        let (subject, place) = (self.subject, example.place());
        let right = (0..example.tokens.len())
            .take_while(|&index| self.is_read(&example, index, valid_sets[index]))
            .count();
        if right != if kind == LossKind::Shared { example.tokens.len() } else { lost } {
            return None;
        }
        let (found, taken) = self.lexeme_at(&example, lost, valid_set);
        let is_winner = match winner {
            Lexeme::Terminal(terminal) => usize::from(found) == terminal.index(),
            Lexeme::Skip(_) => found == SKIP,
        };
        // If the loser would itself run on, as in `NAME NAME` with nothing between, the winner is not to blame.
        let own_length =
            self.spelling.matcher(example.loser())?.length(subject.raw(&example.input[place.start..]));
        let runs_on =
            own_length.is_some_and(|length| length > place.len() && place.start + length >= taken.end);
        if !is_winner || runs_on || !subject.is_sentence(&example) {
            return None;
        }
        let is_refused = match (subject.parse(&example), kind) {
            (Verdict::Refused(at), LossKind::Misplaced | LossKind::Leaked(_)) if at == taken.start => true,
            (Verdict::Kept, _) | (_, LossKind::Misplaced | LossKind::Leaked(_)) => return None,
            (Verdict::Misread, LossKind::Joined | LossKind::Tied) => return None,
            (Verdict::Refused(at), _) if at < taken.start => return None,
            (verdict, _) => verdict != Verdict::Misread,
        };
        Some(Loss { kind, winner, taken, example, is_refused, fixes: Vec::new() })
    }

    fn is_read(&self, example: &Example, index: usize, valid_set: ValidSetId) -> bool {
        let (terminal, place) = &example.tokens[index];
        let (kind, found) = self.lexeme_at(example, index, valid_set);
        place.is_empty() || usize::from(kind) == terminal.index() && found.end >= place.end
    }

    /// The lexeme that covers the start of the token at `index`, read on from the token before it.
    fn lexeme_at(
        &self,
        example: &Example,
        index: usize,
        valid_set: ValidSetId,
    ) -> (u16, std::ops::Range<usize>) {
        let mut start = index.checked_sub(1).map_or(0, |before| example.tokens[before].1.end);
        loop {
            let (kind, end) = self.subject.scan(&example.input, start, valid_set);
            if kind != SKIP || end > example.tokens[index].1.start {
                return (kind, start..end);
            }
            start = end;
        }
    }
}
