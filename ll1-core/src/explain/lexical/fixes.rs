//! Proposes changes for a loss, and keeps those that mend it when the changed grammar is compiled.

use super::loss::{LexerFix, Loss, LossKind};
use super::regex;
use super::search::{self, MAX_LOSSES};
use super::trial::{Subject, Verdict};
use crate::TerminalId;
use crate::compile::{self, Lexeme, Pattern, Spec, TerminalKind, automaton};
use crate::explain::MAX_CHECKED_ITEMS;

/// How many fixes one warning offers.
const MAX_FIXES: usize = 2;

pub(super) fn add_fixes(subject: &Subject<'_>, losses: &mut [Loss]) {
    let productions = subject.compiled.scheme.grammar.productions();
    let size = productions.map(|(_, production)| 1 + production.body.len()).sum::<usize>()
        + subject.automaton.states.len();
    // However large the grammar, its first loss gets one trial.
    let mut trials_left = (MAX_CHECKED_ITEMS / 4 / size).max(1);
    for index in 0..losses.len() {
        for fix in candidates(subject.spec, &losses[index]) {
            let fixes = &losses[index].fixes;
            let is_needless = fixes.len() == MAX_FIXES
                || matches!((&fix, fixes.last()), (LexerFix::Soft { .. }, Some(LexerFix::Soft { .. })));
            if is_needless || trials_left == 0 {
                continue;
            }
            trials_left -= 1;
            if mends(&fix.apply(subject.spec), &losses[index], losses).is_some() {
                losses[index].fixes.push(fix);
            }
        }
    }
}

/// Some if the changed grammar reads the example as it should, and has no loss that is new.
fn mends(spec: &Spec, loss: &Loss, known: &[Loss]) -> Option<()> {
    let compiled = compile::compile(spec).ok()?;
    let automaton = automaton::build(spec, compiled.modes.sets()).ok()?;
    let table = compile::encode(spec, &compiled).ok()?;
    let subject = Subject::new(spec, &compiled, &automaton, &table);
    // Past the limit, the losses that were cut off before would pass for new.
    let is_old = |left: &Loss| {
        known.len() == MAX_LOSSES
            || known.iter().any(|old| old.winner == left.winner && old.kind == left.kind)
    };
    let is_clean =
        || search::losses(&subject).iter().all(|left| left.rivals() != loss.rivals() && is_old(left));
    (subject.parse(&loss.example) == Verdict::Kept && is_clean()).then_some(())
}

/// The smallest change first.
fn candidates(spec: &Spec, loss: &Loss) -> Vec<LexerFix> {
    let (loser, input) = (loss.example.loser(), &loss.example.input);
    let is_marked = |id: TerminalId| spec.terminals[id.index()].contextual;
    let mark = |id| (!is_marked(id) && !spec.is_layout(id)).then_some(LexerFix::Contextual(id));
    let winner = match loss.winner {
        Lexeme::Terminal(winner) => winner,
        Lexeme::Skip(index) => {
            let lost = spec.text_of(&input[loss.example.place()]);
            let patterns =
                narrower_skips(&spec.skips[index].pattern, lost.chars().next().unwrap_or_default());
            return patterns.map(|pattern| LexerFix::Skip(index, pattern)).chain(mark(loser)).collect();
        }
    };
    let all = (!spec.lexer.contextual || is_marked(winner))
        .then_some(LexerFix::AllContextual(Some(winner).filter(|&id| is_marked(id))));
    let is_keyword = loss.taken == loss.example.place()
        && spec.terminals[winner.index()].pattern.as_ref().and_then(Pattern::spellings).is_some()
        && spec.terminals[loser.index()].kind == TerminalKind::Token;
    let text = spec.text_of(&input[loss.taken.clone()]);
    let soft = [false, true].map(|any_lookahead| {
        is_keyword.then(|| LexerFix::Soft { keyword: winner, text: text.clone(), name: loser, any_lookahead })
    });
    match loss.kind {
        LossKind::Misplaced => {
            [mark(winner).filter(|_| !spec.lexer.contextual), all].into_iter().flatten().collect()
        }
        LossKind::Shadowed if !is_marked(winner) => vec![LexerFix::Prefer(loser)],
        LossKind::Shadowed => [mark(loser), all].into_iter().flatten().collect(),
        _ => soft.into_iter().chain([mark(loser), all]).flatten().collect(),
    }
}

/// The skip without `lost` among its blanks, and without the line end that closes a comment.
fn narrower_skips(skip: &Pattern, lost: char) -> impl Iterator<Item = Pattern> {
    let mut without_end = skip.clone();
    drop_line_end(&mut without_end);
    let [mut without_blank, mut without_both] = [skip.clone(), without_end.clone()];
    remove(&mut without_blank, lost);
    remove(&mut without_both, lost);
    let mut patterns = vec![without_end, without_blank, without_both];
    patterns.dedup();
    patterns
        .retain(|pattern| pattern != skip && pattern.matches_something() && regex::print(pattern).is_some());
    patterns.into_iter()
}

fn holds(ranges: &[(char, char)], character: char) -> bool {
    ranges.iter().any(|&(first, last)| (first..=last).contains(&character))
}

/// Takes `lost` out of the classes that hold it among others, unless they are the text of a comment.
fn remove(pattern: &mut Pattern, lost: char) {
    match pattern {
        Pattern::Class(ranges) if !holds(ranges, 'x') && *ranges != [(lost, lost)] => {
            let split = |&(first, last): &(char, char)| {
                let (below, above) = ((first..lost).next_back(), (lost..=last).nth(1));
                [below.map(|below| (first, below.min(last))), above.map(|above| (above.max(first), last))]
            };
            *ranges = ranges.iter().flat_map(split).flatten().collect();
        }
        Pattern::Sequence(parts) | Pattern::Choice(parts) => {
            parts.iter_mut().for_each(|part| remove(part, lost))
        }
        Pattern::Repeat { pattern, .. } => remove(pattern, lost),
        _ => {}
    }
}

fn drop_line_end(pattern: &mut Pattern) {
    fn is_line_end(pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Class(ranges) => {
                ranges.iter().all(|&(first, last)| first == last && "\r\n".contains(first))
            }
            _ => pattern.parts().iter().all(is_line_end),
        }
    }
    match pattern {
        Pattern::Sequence(parts) if !parts.iter().all(is_line_end) => {
            while parts.pop_if(|last| is_line_end(last)).is_some() {
                if let Some(Pattern::Repeat { lazy, .. }) = parts.last_mut() {
                    *lazy = false;
                }
            }
        }
        Pattern::Choice(parts) => parts.iter_mut().for_each(drop_line_end),
        Pattern::Repeat { pattern, .. } => drop_line_end(pattern),
        _ => {}
    }
}

impl LexerFix {
    fn apply(&self, spec: &Spec) -> Spec {
        let mut spec = spec.clone();
        match *self {
            Self::Skip(index, ref pattern) => spec.skips[index].pattern = pattern.clone(),
            Self::Contextual(terminal) => spec.terminals[terminal.index()].contextual = true,
            Self::Prefer(terminal) => spec.terminals[terminal.index()].preferred = true,
            Self::AllContextual(unmarked) => {
                spec.lexer.contextual = true;
                unmarked.into_iter().for_each(|terminal| spec.terminals[terminal.index()].contextual = false);
            }
            Self::Soft { keyword, name, any_lookahead, ref text } => {
                let literal = &mut spec.terminals[keyword.index()];
                (literal.kind, literal.name, literal.contextual) =
                    (TerminalKind::Literal, text.clone(), false);
                spec.terminals[name.index()].soft_keywords.push(keyword);
                spec.terminals[name.index()].soft_keywords.sort();
                spec.rules.iter_mut().for_each(|rule| rule.any_lookahead |= any_lookahead);
            }
        }
        spec
    }
}
