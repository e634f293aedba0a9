//! Proposes changes for a loss, and keeps those that fix it when the changed grammar is compiled.

use super::loss::{LexerFix, Loss, LossKind};
use super::search::{self, MAX_LOSSES};
use super::trial::{Subject, Verdict};
use super::{copies, skips};
use crate::compile::automaton::LexerProblem;
use crate::compile::{self, Compiled, Lexeme, Pattern, Spec, TerminalKind, automaton};
use crate::{TerminalId, TerminalSet};
use std::mem::discriminant;

/// How many fixes one warning offers.
const MAX_FIXES: usize = 2;

/// How large all the changed grammars that are compiled may be together: their symbols, and their lexers' states.
const MAX_CHECKED_SIZE: usize = 12_000;

/// How many changed grammars are compiled, however small.
const MAX_TRIALS: usize = 40;

/// How many more changed grammars may be compiled.
pub(super) struct Trials(usize);

impl Trials {
    pub const NONE: Self = Self(0);

    pub fn new(compiled: &Compiled, lexer_states: usize) -> Self {
        let productions = compiled.scheme.grammar.productions();
        let size = productions.map(|(_, production)| 1 + production.body.len()).sum::<usize>() + lexer_states;
        Self((MAX_CHECKED_SIZE / size).clamp(1, MAX_TRIALS))
    }

    pub fn take(&mut self) -> bool {
        self.0.checked_sub(1).inspect(|&left| self.0 = left).is_some()
    }
}

/// Compiles a changed grammar, and looks at it. With `is_strict`, its lexer must have no tie.
pub(super) fn with_subject<T>(
    spec: &Spec,
    is_strict: bool,
    look: impl FnOnce(&Subject<'_>) -> T,
) -> Option<T> {
    let compiled = compile::compile(spec).ok()?;
    let valid_sets = compiled.valid_sets.sets();
    let automaton = match automaton::build(spec, valid_sets) {
        Err(problems)
            if is_strict || problems.iter().any(|it| matches!(it, LexerProblem::TooLarge { .. })) =>
        {
            return None;
        }
        built => built.unwrap_or_else(|_| automaton::build_without(spec, valid_sets, &TerminalSet::new())),
    };
    let table = compile::encode(spec, &compiled).ok()?;
    Some(look(&Subject::new(spec, &compiled, &automaton, &table)))
}

pub(super) fn add_fixes(subject: &Subject<'_>, losses: &mut [Loss]) {
    add_narrow_fixes(subject, losses);
    if !losses.is_empty() && subject.spec.can_be_scannerless() {
        // It does not help where a skip with no shorter match takes the token.
        with_subject(&LexerFix::Scannerless.apply(subject.spec), true, |scannerless| {
            for loss in losses.iter_mut() {
                let verdict = scannerless.parse(&loss.example);
                if verdict == Verdict::Kept || verdict == Verdict::Misread && loss.kind != LossKind::Swallowed
                {
                    loss.fixes.push(LexerFix::Scannerless);
                }
            }
        });
    }
}

/// Adds the fixes that keep the lexer.
fn add_narrow_fixes(subject: &Subject<'_>, losses: &mut [Loss]) {
    let mut budget = Trials::new(subject.compiled, subject.automaton.states.len());
    // Each change that was tried, and which losses it fixes.
    let mut trials: Vec<(LexerFix, Vec<bool>)> = Vec::new();
    let mut candidates: Vec<_> =
        losses.iter().map(|loss| candidates(subject, loss, losses).into_iter()).collect();
    // Every loss gets a first fix before any gets a second.
    let count = losses.len();
    for (wanted, index) in (1..=MAX_FIXES).flat_map(|wanted| (0..count).map(move |index| (wanted, index))) {
        while losses[index].fixes.len() < wanted
            && let Some(fix) = candidates[index].next()
        {
            if losses[index].fixes.iter().any(|other| discriminant(other) == discriminant(&fix)) {
                continue;
            }
            if trials.iter().all(|(tried, _)| *tried != fix) && budget.take() {
                let fixed = with_subject(&fix.apply(subject.spec), true, |it| fixed_losses(it, losses));
                trials.push((fix.clone(), fixed.flatten().unwrap_or_default()));
            }
            if trials
                .iter()
                .any(|(tried, fixed_losses)| *tried == fix && fixed_losses.get(index) == Some(&true))
            {
                losses[index].fixes.push(fix);
            }
        }
    }
}

/// For each loss, whether the changed grammar is rid of it. None if it has a new loss.
fn fixed_losses(subject: &Subject<'_>, known: &[Loss]) -> Option<Vec<bool>> {
    let left = search::losses(subject);
    let is_old = |loss: &Loss| {
        known
            .iter()
            .any(|old| old.winner == loss.winner && discriminant(&old.kind) == discriminant(&loss.kind))
    };
    let is_fixed = |loss: &Loss| {
        left.iter().all(|other| other.contest() != loss.contest())
            && subject.parse(&loss.example) == Verdict::Kept
    };
    // Past the limit, the losses that were cut off before would pass for new.
    (known.len() == MAX_LOSSES || left.iter().all(is_old)).then(|| known.iter().map(is_fixed).collect())
}

/// The smallest change first.
fn candidates(subject: &Subject<'_>, loss: &Loss, all_losses: &[Loss]) -> Vec<LexerFix> {
    let (spec, loser) = (subject.spec, loss.example.loser());
    let is_marked = |id: TerminalId| spec.terminals[id.index()].contextual;
    let mark = |id| (!is_marked(id) && !spec.is_layout(id)).then_some(LexerFix::Contextual(id));
    let first_character = |start: usize| spec.text_of(&loss.example.input[start..]).chars().next();
    let winner = match loss.winner {
        Lexeme::Terminal(winner) => winner,
        Lexeme::Skip(index) => {
            let lost = first_character(loss.example.place().start).unwrap_or_default();
            let patterns = skips::narrower(&spec.skips[index].pattern, lost);
            return patterns.map(|pattern| LexerFix::Skip(index, pattern)).chain(mark(loser)).collect();
        }
    };
    let all = (!spec.lexer.contextual || is_marked(winner))
        .then_some(LexerFix::AllContextual(Some(winner).filter(|&id| is_marked(id))));
    let copies = copies::candidates(spec, &subject.callers(&loss.example)).into_iter().map(Some);
    let fixes = match loss.kind {
        LossKind::Shadowed if !is_marked(winner) => vec![Some(LexerFix::Prefer(loser))],
        LossKind::Shadowed => vec![mark(loser), all],
        LossKind::Joined | LossKind::Tied => vec![mark(winner), mark(loser), all],
        LossKind::Misplaced if !spec.is_contextual(winner) => {
            let (end, written) = (loss.taken.end, &spec.terminals[winner.index()]);
            // Only in a literal is it always the same character that comes next, as the second `.` in `1..2`.
            let cuts_literal = loss.example.tokens.get(loss.example.lost + 1).is_some_and(|(next, place)| {
                spec.terminals[next.index()].kind == TerminalKind::Literal
                    && place.start < end
                    && end < place.end
            });
            let can_guard = cuts_literal && written.not_before.is_none() && !written.has_until;
            let next = first_character(end).filter(|next| can_guard && next.is_ascii_punctuation());
            vec![mark(winner), next.map(|next| LexerFix::NotBefore(winner, next)), all]
        }
        _ => {
            // One change for all the keywords that take this name, so that one trial serves them all.
            let keywords = all_losses.iter().filter(|other| other.example.loser() == loser);
            let keywords: Vec<_> = keywords.filter_map(|other| keyword(spec, other)).collect();
            let soft = [false, true].map(|adds_general| {
                keyword(spec, loss).map(|_| LexerFix::Soft {
                    keywords: keywords.clone(),
                    name: loser,
                    adds_general,
                })
            });
            let mut soft = soft.to_vec();
            // With unbounded lookahead already, the first form is all there is.
            soft.truncate(if spec.rules.iter().all(|rule| rule.any_lookahead) { 1 } else { 2 });
            soft.into_iter().chain([mark(loser)]).chain(copies).chain([all]).collect()
        }
    };
    fixes.into_iter().flatten().collect()
}

/// The winner and its text, if it is a keyword that has taken a name.
fn keyword(spec: &Spec, loss: &Loss) -> Option<(TerminalId, String)> {
    let Lexeme::Terminal(winner) = loss.winner else { return None };
    let is_keyword = loss.taken == loss.example.place()
        && spec.terminals[winner.index()].pattern.as_ref().and_then(Pattern::spellings).is_some()
        && spec.terminals[loss.example.loser().index()].kind == TerminalKind::Token;
    let text = match &spec.terminals[winner.index()] {
        literal if literal.kind == TerminalKind::Literal => literal.name.clone(),
        _ => spec.text_of(&loss.example.input[loss.taken.clone()]),
    };
    is_keyword.then_some((winner, text))
}

impl LexerFix {
    pub fn apply(&self, spec: &Spec) -> Spec {
        let mut spec = spec.clone();
        match *self {
            Self::Scannerless => automaton::make_scannerless(&mut spec),
            Self::Skip(index, ref pattern) => spec.skips[index].pattern = pattern.clone(),
            Self::Contextual(terminal) => spec.terminals[terminal.index()].contextual = true,
            Self::Prefer(terminal) => spec.terminals[terminal.index()].preferred = true,
            Self::NotBefore(terminal, next) => {
                spec.terminals[terminal.index()].not_before = Some(vec![(next, next)])
            }
            Self::AllContextual(unmarked) => {
                spec.lexer.contextual = true;
                unmarked.into_iter().for_each(|terminal| spec.terminals[terminal.index()].contextual = false);
            }
            Self::Copy { ref rules, caller, item } => copies::apply(&mut spec, rules, caller, item),
            Self::Soft { ref keywords, name, adds_general } => {
                for (keyword, text) in keywords {
                    let literal = &mut spec.terminals[keyword.index()];
                    (literal.kind, literal.name, literal.contextual) =
                        (TerminalKind::Literal, text.clone(), false);
                    spec.terminals[name.index()].soft_keywords.push(*keyword);
                }
                spec.terminals[name.index()].soft_keywords.sort();
                spec.terminals[name.index()].soft_keywords.dedup();
                if adds_general {
                    spec.make_general();
                }
            }
        }
        spec
    }
}
