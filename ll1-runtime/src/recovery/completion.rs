//! Recovers from the errors before a caret, and tells what can stand there.

use super::Output;
use super::driver::Driver;
use crate::error::Expectation;
use crate::format::RawSymbol;
use crate::parser::{Caret, Outcome, Parser, Patch};
use crate::{RawTable, Source, Token};
use alloc::vec::Vec;

/// A terminal that can stand at a caret.
pub(crate) struct Candidate {
    pub terminal: u16,
    /// For a named token: the rules whose child it would be.
    pub rules: Vec<u16>,
}

/// Builds nothing.
impl Output for () {
    fn skip(&mut self, _: Token) {}
    fn pop(&mut self, _: RawSymbol) {}
}

/// The first token that reaches the caret, and the terminals that could stand in its place. In a comment that
/// never closes there is neither.
pub(crate) fn expected_at(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    caret: Caret,
) -> (Token, Vec<Candidate>) {
    let mut nothing = ();
    let mut driver = Driver::new(Parser::new(table, entry_rule, source), source.input, &mut nothing);
    driver.parser.caret = Some(caret);
    while let Some(failure) = driver.uncharged(|driver| driver.parser.find_failure()) {
        if driver.is_hopeless(failure) {
            break;
        }
        let (mut start, unaffected) = (driver.parser.speculate(), driver.parser.unaffected(failure.count));
        driver.uncharged(|driver| driver.parser.speculate_to(&mut start, unaffected, &Patch::NONE));
        let site = driver.parser.locate(&start, failure);
        if driver.parser.caret.as_ref().is_some_and(|caret| caret.is_reached_by(site.token)) {
            if source.tokens.is_none() && driver.parser.tokens.lexer.is_in_unclosed_comment(site.token) {
                break;
            }
            let start = driver.approach(unaffected);
            let expected = driver.parser.expectations(&start, &site).into_iter();
            let candidates =
                expected.filter(|it| it.fits_as_it_is()).map(|Expectation { terminal, .. }| {
                    let is_named = terminal != 0 && !table.names.is_literal(terminal);
                    let rules =
                        if is_named { driver.parser.homes(&start, &site, terminal) } else { Vec::new() };
                    Candidate { terminal, rules }
                });
            return (site.token, candidates.collect());
        }
        // A repair that gets as far as the caret is as good as one that gets to the end.
        driver.set_caret_outcome(Outcome::Accepted);
        driver.repair(failure, &[]);
        driver.change = Default::default();
        driver.set_caret_outcome(Outcome::Stuck);
        driver.parser.return_to_caret();
    }
    (Token::default(), Vec::new())
}

impl Driver<'_, '_> {
    fn set_caret_outcome(&mut self, outcome: Outcome) {
        self.parser.caret.iter_mut().for_each(|caret| caret.outcome = outcome);
    }
}
