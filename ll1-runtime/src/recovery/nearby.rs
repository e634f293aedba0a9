//! A first try at a repair, which looks only at the text just before the error.
//!
//! A survey of all the text takes several times as long as the parse, and a document does not read that text at all.
//! It is needed only for a bracket that was lost far back, and the repair found without it tells whether that can be.

use super::driver::Driver;
use super::edits::indentation;
use super::race::{FAR_ENOUGH, Repair};
use super::repair::Finding;
use crate::parser::{Consumer, Machine, Point, Snapshot, Stop};
use core::mem::take;

/// How many tokens before the error are surveyed. A parser that has run ahead stands well before them.
pub(crate) const NEARBY: usize = 128;

impl Driver<'_, '_> {
    /// Takes the parser past `failure`, and tells whether it has. If not, nothing has changed, unless this
    /// `is_last_try`. That builds as it goes, and so reads the text once less.
    pub(super) fn repair_nearby(&mut self, origin: &Snapshot, failure: Stop, is_last_try: bool) -> bool {
        let Some(from) = failure.count.checked_sub(NEARBY).filter(|&from| from > self.parser.cursor.count)
        else {
            return false;
        };
        let (way_back, whole) = ((!is_last_try).then(|| self.parser.snapshot()), take(&mut self.survey));
        let (listed, reported, spent) = (self.errors.len(), self.reported, self.spent());
        self.surveyed = Some(self.uncharged(|Self { parser, survey, output, .. }| {
            let consumer: &mut dyn Consumer = if is_last_try { *output } else { &mut () };
            parser.advance_towards(consumer, parser.unaffected(from - 1));
            parser.survey(survey, parser.snapshot(), from, failure)
        }));
        let finding = self.examine(failure, &self.doubts(from, failure), is_last_try);
        let best = self.race(&finding).filter(|best| self.is_conclusive(best, &finding));
        best.iter().for_each(|best| self.describe(best, &finding));
        if let Some((machine, cursor)) = way_back {
            self.parser.go_to((Machine { lowest: 0, ..machine }, cursor));
            if let Some(best) = &best {
                let unaffected = self.parser.unaffected(best.trial.patch.at);
                self.uncharged(|this| this.parser.advance_towards(this.output, unaffected));
            }
        }
        let Some(best) = best else {
            self.errors.truncate(listed);
            self.uncharged += self.spent() - spent;
            (self.survey, self.reported, self.change) = (whole, reported, Default::default());
            return false;
        };
        self.apply(best, finding.site.repair_prefix.at);
        let mending = self.end_round();
        self.survey = whole;
        self.unsurveyed.extend(mending.map(|mending| (origin.clone(), failure, mending)));
        true
    }

    /// Whether nothing further back could give a better repair, or a better message.
    fn is_conclusive(&self, repair: &Repair<'_>, finding: &Finding) -> bool {
        let (table, trial) = (self.parser.table, &repair.trial);
        let mut inserted = trial.patch.inserted.iter().map(|&(terminal, _)| terminal);
        if repair.reach < FAR_ENOUGH {
            return false;
        } else if let Some(opener) = self.opener_at(repair, &finding.places) {
            if inserted.clone().any(|terminal| terminal == opener.closer) {
                return true;
            }
        } else if inserted.clone().any(|it| self.surveyed.iter().any(|at| self.parser.may_close(at, it))) {
            return false;
        }
        // After a block that has lost its opener, each closer ends the block around its own, and one is left over.
        let Point { speculative, token, .. } = &repair.points[repair.points.len() - 1];
        let (names, position) = (&table.names, speculative.cursor.position);
        let deepens = inserted.any(|it| names.opened_bracket(it).is_some() || names.is_word(it))
            || trial.deletes && (names.closed_bracket(token.kind).is_some() || names.is_word(token.kind));
        let input = self.locator.input.as_bytes();
        let before = self.parser.end_before(position, *token).min(input.len());
        !(deepens && self.parser.is_line_end(position, *token) && !indentation(input, before).is_empty())
    }
}
