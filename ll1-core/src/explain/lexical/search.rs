//! From pairs of rivals to sentences that the lexer misreads.

use super::contexts::Contexts;
use super::derivation::{Derivation, Deriver};
use super::loss::{Example, Loss, LossKind};
use super::overrun::Overrun;
use super::rivals::{self, Bait, Overlap, Pair, Rivals};
use super::sharing;
use super::spelling::Spelling;
use super::trial::{Subject, Verdict};
use crate::compile::{Lexeme, ModeId, TerminalKind};
use crate::{RuleId, TerminalId};
use ll1_runtime::__private::SKIP;
use std::collections::BTreeMap;
use std::mem::discriminant;

/// How many lexical warnings a grammar gets.
pub const MAX_LOSSES: usize = 10;

/// What running the parser on an example costs, in steps of the search.
const TRIAL_STEPS: usize = 500;

/// At most one of each kind for a winner, and without fixes.
pub(super) fn losses(subject: &Subject<'_>) -> Vec<Loss> {
    let spelling = Spelling::new(subject);
    let rivals = rivals::find(subject, &spelling);
    let can_share = subject.compiled.modes.sets().len() > 1
        && subject.spec.rules.iter().any(|rule| rule.any_lookahead || rule.lookahead > 1);
    if rivals.is_empty() && !can_share {
        return Vec::new();
    }
    let deriver = Deriver::new(subject.spec, subject.compiled);
    let contexts = Contexts::new(&deriver);
    let search = Search { subject, spelling: &spelling, deriver: &deriver, contexts: &contexts };
    let places =
        std::iter::once_with(|| sharing::places(&deriver, &contexts)).take(can_share.into()).flatten();
    let shared = places.filter_map(|(reading, mode)| search.shared(&rivals, &reading, mode));
    let mut losses: Vec<Loss> = Vec::new();
    for loss in rivals.iter().filter_map(|(&pair, baits)| search.pair(pair, baits)).chain(shared) {
        // Each literal that cannot be read needs its own fix. Otherwise one mends all that a winner takes.
        let is_repeat = |other: &Loss| {
            other.rivals() == loss.rivals()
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

struct Search<'a> {
    subject: &'a Subject<'a>,
    spelling: &'a Spelling<'a>,
    deriver: &'a Deriver<'a>,
    contexts: &'a Contexts<'a>,
}

impl Search<'_> {
    fn pair(&self, pair: Pair, baits: &BTreeMap<ModeId, Vec<Bait>>) -> Option<Loss> {
        let Pair { overlap, loser, winner } = pair;
        let Lexeme::Terminal(token) = winner else {
            return self.try_places(pair, baits, None, LossKind::Swallowed);
        };
        if overlap != Overlap::Same {
            return self.try_places(pair, baits, Some(token), LossKind::Misplaced);
        }
        let spec = self.subject.spec;
        let is_hidden =
            spec.terminals[loser.index()].kind == TerminalKind::Literal || !spec.is_contextual(token);
        let shadowed = is_hidden.then(|| self.try_places(pair, baits, None, LossKind::Shadowed)).flatten();
        shadowed.or_else(|| {
            let kind = LossKind::Leaked(RuleId::new(0));
            spec.is_contextual(token).then(|| self.try_places(pair, baits, Some(token), kind))?
        })
    }

    /// Looks for an example at places where the loser can stand, and `unwanted` cannot.
    fn try_places(
        &self,
        pair: Pair,
        baits: &BTreeMap<ModeId, Vec<Bait>>,
        unwanted: Option<TerminalId>,
        mut kind: LossKind,
    ) -> Option<Loss> {
        let places = self.contexts.find(&Vec::from_iter(baits.keys().copied()), pair.loser, unwanted);
        let mut overrun = match pair.overlap {
            Overlap::Longer | Overlap::Brackets if !places.is_empty() => {
                Some(Overrun::new(self.deriver, self.spelling, pair)?)
            }
            _ => None,
        };
        let mut refused = None;
        for place in places {
            if let (LossKind::Leaked(rule), Some(last)) = (&mut kind, place.words.last()) {
                *rule = self.subject.compiled.scheme.role(last.rule).owner;
            }
            for Bait { gap, text } in &baits[&place.mode] {
                let start = Derivation { gap: gap.clone(), ..place.clone() };
                let derivation = self.deriver.shift(&start, pair.loser).into_iter().next()?.spelled(text);
                let derivation = match &mut overrun {
                    Some(overrun) => {
                        overrun.extend(derivation, self.spelling.walk(self.spelling.start(place.mode), text)?)
                    }
                    None => Some(derivation),
                };
                let loss = derivation
                    .and_then(|it| self.confirm(it, place.words.len(), kind, pair.winner, place.mode));
                match loss {
                    // A swallowed token does most harm where no error shows it.
                    Some(loss) if kind == LossKind::Swallowed && loss.is_refused => {
                        refused = refused.or(Some(loss))
                    }
                    Some(loss) => return Some(loss),
                    None => {}
                }
            }
        }
        refused
    }

    /// Looks for a next token of `reading` that loses to a token of the mode `other`.
    fn shared(&self, rivals: &Rivals, reading: &Derivation, other: ModeId) -> Option<Loss> {
        let (spec, sets) = (self.subject.spec, self.subject.compiled.modes.sets());
        let expected = self.deriver.expected(reading);
        let is_foreign = |winner| matches!(winner, Lexeme::Terminal(id) if sets[other.index()].contains(id) && !sets[reading.mode.index()].contains(id));
        self.deriver.spend(rivals.len())?;
        let ties = rivals.iter().filter(|(pair, _)| pair.overlap == Overlap::Same && is_foreign(pair.winner));
        let ties = ties.filter_map(|(pair, baits)| Some((pair.loser, baits.get(&other)?[0].text.clone())));
        let own = expected.iter().filter_map(|loser| Some((loser, self.spelling.text(loser, reading.mode)?)));
        ties.chain(own).filter(|(loser, _)| expected.contains(*loser)).find_map(|(loser, text)| {
            self.spelling.walk(self.spelling.start(other), &text)?;
            let derivation = self.deriver.shift(reading, loser).into_iter().next()?.spelled(&text);
            let (example, _) =
                self.deriver.example(self.spelling, derivation.clone(), reading.words.len())?;
            let (kind, _) = self.subject.scan(&example.input, example.place().start, other);
            let winner =
                Some(Lexeme::Terminal(TerminalId::new(kind.into()))).filter(|&winner| is_foreign(winner))?;
            let is_allowed =
                [winner, Lexeme::Terminal(loser)].iter().any(|it| spec.lexer.allowed.contains(it));
            self.confirm(derivation, reading.words.len(), LossKind::Shared, winner, other)
                .filter(|_| !is_allowed)
        })
    }

    /// The loss, if the real lexer and parser show it: in `mode`, `winner` takes the text of the token at `lost`.
    fn confirm(
        &self,
        derivation: Derivation,
        lost: usize,
        kind: LossKind,
        winner: Lexeme,
        mode: ModeId,
    ) -> Option<Loss> {
        self.deriver.spend(TRIAL_STEPS)?;
        let (example, modes) = self.deriver.example(self.spelling, derivation, lost)?;
        let (subject, place) = (self.subject, example.place());
        let right = (0..example.tokens.len())
            .take_while(|&index| self.is_read(&example, index, modes[index]))
            .count();
        if right != if kind == LossKind::Shared { example.tokens.len() } else { lost } {
            return None;
        }
        let (found, taken) = self.lexeme_at(&example, lost, mode);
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
            (Verdict::Refused(at), LossKind::Misplaced | LossKind::Leaked(_)) if at == place.start => true,
            (Verdict::Kept, _) | (_, LossKind::Misplaced | LossKind::Leaked(_)) => return None,
            (Verdict::Refused(at), _) if at < taken.start => return None,
            (verdict, _) => verdict != Verdict::Misread,
        };
        Some(Loss { kind, winner, taken, example, is_refused, fixes: Vec::new() })
    }

    fn is_read(&self, example: &Example, index: usize, mode: ModeId) -> bool {
        let (terminal, place) = &example.tokens[index];
        let (kind, found) = self.lexeme_at(example, index, mode);
        place.is_empty() || usize::from(kind) == terminal.index() && found.end >= place.end
    }

    /// The lexeme that covers the start of the token at `index`, read on from the token before it.
    fn lexeme_at(&self, example: &Example, index: usize, mode: ModeId) -> (u16, std::ops::Range<usize>) {
        let mut start = index.checked_sub(1).map_or(0, |before| example.tokens[before].1.end);
        loop {
            let (kind, end) = self.subject.scan(&example.input, start, mode);
            if kind != SKIP || end > example.tokens[index].1.start {
                return (kind, start..end);
            }
            start = end;
        }
    }
}
