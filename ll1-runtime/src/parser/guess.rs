//! The likely cause of an error where parsing stops, judged by the text up to the token at fault.
//!
//! Recovery judges by what follows too. This cannot: a stream may not have it yet, and a user's lexer is not run on.

use super::Parser;
use super::trial::{Point, Trial};
use crate::Error;
use crate::error::{Edit, Expectation, Locator, Mistake, Opener, is_among_operators};
use crate::gap::Gap;

impl Parser<'_> {
    /// `points` end at the error. `opener` gives the innermost that is open there, which can cost a pass over the text;
    /// `is_overdue` tells whether the line is indented too little to go on with what is unfinished.
    pub(super) fn guess(
        &mut self,
        (error, locator): (&mut Error, &mut Locator<'_>),
        (points, expected): (&[Point], &[Expectation]),
        is_overdue: bool,
        opener: &mut dyn FnMut(&mut Self) -> Option<Opener>,
    ) {
        let Some((last, earlier)) = points.split_last() else { return };
        let (names, input, found) = (&self.table.names, self.tokens.lexer.bytes(), last.token);
        let position = last.speculative.cursor.position;
        let (offset, ends_line) = (self.end_before(position, found), self.is_line_end(position, found));
        let is_closer = names.closed_bracket(found.kind).is_some();
        let is_stray = is_closer && !self.ending(&last.speculative, usize::MAX).contains(&found.kind);
        let is_sign = names.is_operator(found.kind) || names.literal(found.kind) == b",";
        let is_doubled = is_sign && earlier.last().is_some_and(|before| before.token.kind == found.kind);
        let insertion = if is_stray || is_doubled { None } else { self.best_insertion(points, expected) };
        // At the end of a line, a name is more likely a name than a keyword that goes on to the next.
        let typo = if insertion.is_some() && ends_line { None } else { self.best_typo(points) };

        let mut mistake =
            Mistake { removed: None, inserted: &[], offset, is_at_error: true, ends_line, opener: None };
        let (mut closer, mut is_operand) = ([(0, Gap::Space)], false);
        if let Some((index, trial)) = &typo {
            (mistake.removed, mistake.inserted) = (Some(points[*index].token), &trial.patch.inserted);
            mistake.is_at_error = *index == earlier.len();
        } else if let Some(Trial { patch, opens, .. }) = &insertion {
            let terminal = patch.inserted[0].0;
            let is_separator = matches!(names.literal(terminal), b"," | b";" | b":");
            let is_operator = is_among_operators(names, expected, terminal);
            (mistake.inserted, is_operand) = (&patch.inserted, *opens && !is_separator);
            mistake.offset = if is_operand && !ends_line { found.start } else { offset };
            if found.kind == 0 || !(is_operand || is_separator || is_operator) {
                mistake.opener = opener(self);
            }
        } else if is_stray || is_doubled {
            mistake.removed = Some(found);
            let is_expected = |it: &Opener| expected.iter().any(|other| other.terminal == it.closer);
            let is_bracket = |it: &Opener| is_closer && names.closed_bracket(it.closer).is_some();
            mistake.opener = is_stray.then(|| opener(self)).flatten().filter(is_expected).filter(is_bracket);
            // After a whole statement, a closer of another kind is more likely one too many.
            if let Some(opener) = mistake.opener.filter(|_| !ends_line) {
                closer[0].0 = opener.closer;
                mistake.inserted = &closer;
            }
        } else {
            let is_on_line =
                |it: &Opener| input.get(it.token.end..offset).is_some_and(|text| !text.contains(&b'\n'));
            let opener = (found.kind == 0 || is_overdue).then(|| opener(self)).flatten();
            mistake.opener = opener.filter(|it| found.kind == 0 || is_on_line(it));
            if mistake.opener.is_none() {
                return;
            }
        }
        locator.blame(error, names, expected, &mistake);
        // An operand would have to be made up.
        let word =
            mistake.inserted.first().filter(|&&(terminal, _)| names.is_literal(terminal) && !is_operand);
        let word = word.map(|&(terminal, gap)| (names.terminal(terminal), gap));
        if mistake.removed.is_some() || word.is_some() {
            let span = locator.input.reported(mistake.span());
            error.add_edit(Edit::new(input, span, word.as_slice(), self.tokens.lexer.skips_blanks()));
        }
    }

    /// The likeliest token that lets the one at fault be matched.
    fn best_insertion(&mut self, points: &[Point], expected: &[Expectation]) -> Option<Trial> {
        let (names, last, mut best) = (&self.table.names, points.last()?, None);
        let shortest = self.ending(&last.speculative, 1);
        let is_in_list = expected.iter().any(|it| names.closed_bracket(it.terminal).is_some());
        for terminal in expected.iter().map(|it| it.terminal).filter(|&terminal| terminal != 0) {
            for &gap in self.table.gaps(terminal, last.count() == 0) {
                let Some(mut trial) = self.begin_trial(points, &[(terminal, gap)], false) else { continue };
                // An operator can stand nearly anywhere, and so can one that is a word in a list.
                let is_operator =
                    is_among_operators(names, expected, terminal) || is_in_list && names.is_word(terminal);
                let opens = trial.opens && names.literal(terminal) != b",";
                let (is_detour, height) = (shortest != [terminal], trial.speculative.height());
                let rank = (opens, is_operator, is_detour, height, names.is_literal(terminal), terminal);
                if best.as_ref().is_none_or(|(least, _)| rank < *least)
                    && self.passes(&mut trial, last.count())
                {
                    best = Some((rank, trial));
                }
            }
        }
        best.map(|(_, trial)| trial)
    }

    fn best_typo(&mut self, points: &[Point]) -> Option<(usize, Trial)> {
        let count = points.last()?.count();
        self.typos(points).into_iter().find_map(|(_, index, keyword)| {
            self.table.gaps(keyword, points[index].count() == 0).iter().find_map(|&gap| {
                let mut trial = self.begin_trial(&points[..=index], &[(keyword, gap)], true)?;
                self.passes(&mut trial, count).then_some((index, trial))
            })
        })
    }
}
