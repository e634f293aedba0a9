//! The help for two patterns that tie: each attribute that settles it is tried, to see what input it loses.

use super::fixes::{self, Trials};
use super::loss::{LexerFix, Loss};
use super::search;
use super::warnings::{help, quote};
use crate::compile::{Lexeme, Spec};
use crate::diagnostic::Diagnostic;

/// Adds the fixes that lose nothing, and then the others. Tells whether the budget allowed any trial.
pub(super) fn add_fixes(
    spec: &Spec,
    pair: [Lexeme; 2],
    trials: &mut Trials,
    error: &mut Diagnostic<Lexeme>,
) -> bool {
    let tokens = Vec::from_iter(pair.iter().filter_map(|it| it.terminal()));
    let unmarked = tokens.iter().filter(|it| !spec.terminals[it.index()].contextual);
    let candidates =
        tokens.iter().map(|&it| LexerFix::Prefer(it)).chain(unmarked.map(|&it| LexerFix::Contextual(it)));
    let is_own = |loss: &Loss| pair.contains(&loss.winner);
    let tried = candidates.map_while(|fix| {
        let changed = Some(fix.apply(spec)).filter(|_| trials.take())?;
        // Other ties are left to their own errors.
        let loss = fixes::with_subject(&changed, false, |it| search::losses(it).into_iter().find(is_own))?;
        Some((fix, loss))
    });
    let (lossless, lossy): (Vec<_>, Vec<_>) = tried.partition(|(_, loss)| loss.is_none());
    if lossless.is_empty() && lossy.is_empty() {
        return false;
    }
    let scannerless = spec.can_be_scannerless().then_some((LexerFix::Scannerless, None));
    // One lossy fix of each kind would say the same twice.
    let lossy = lossy.into_iter().filter(|(fix, _)| matches!(fix, LexerFix::Prefer(_)));
    for (index, (fix, loss)) in lossless.into_iter().take(2).chain(scannerless).chain(lossy).enumerate() {
        let price = loss.map(|Loss { example, is_refused, .. }| {
            let outcome = if is_refused { "refused" } else { "misread" };
            format!("; the input {} is then {outcome}", quote(spec, &example.input))
        });
        let or = if index == 0 { "" } else { "or " };
        error.add_line(format!("help: {or}{}{}", help(spec, &fix), price.unwrap_or_default()));
        error.fixes.push(fix.apply(spec));
    }
    true
}
