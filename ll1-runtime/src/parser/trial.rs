//! Trial runs of the parser with some tokens changed.

use super::speculative::mix;
use super::{Cursor, Outcome, Parser, Patch, SpeculativeParser};
use crate::Token;
use crate::error::Word;
use crate::gap::Gap;
use crate::source::Position;
use alloc::vec::Vec;

/// How many tokens before an error a repair of one token may stand.
pub(crate) const LOOK_BACK: usize = 24;

/// Copying this many frames costs as much as reading a token.
const FRAMES_PER_UNIT: usize = 256;

/// A token, and the parser just before it. A change there takes the points up to it, since decisions that look ahead
/// must be made again.
#[derive(Clone)]
pub(crate) struct Point {
    pub speculative: SpeculativeParser,
    pub token: Token,
    /// The token stream's position once the token is skipped.
    pub after: Position,
}

impl Point {
    pub fn count(&self) -> usize {
        self.speculative.cursor.count
    }
}

/// A speculative parser that reads the input with one change.
pub(crate) struct Trial {
    pub speculative: SpeculativeParser,
    pub patch: Patch,
    /// Whether the token at the place is taken out.
    pub deletes: bool,
    /// Whether the last new token starts a rule that cannot be empty, as an operand does.
    pub opens: bool,
}

impl Trial {
    /// How many tokens of the input it has passed.
    pub fn passed(&self) -> usize {
        self.speculative.cursor.count + usize::from(self.deletes) - self.patch.inserted.len()
    }
}

impl Parser<'_> {
    /// The points from `speculative` up to the one after `count` tokens, or none if it does not get there.
    #[inline(never)]
    pub fn points(&mut self, mut speculative: SpeculativeParser, count: usize, patch: &Patch) -> Vec<Point> {
        let mut points = Vec::new();
        loop {
            let (token, Cursor { position: after, .. }) = self.next_token(&speculative, &Patch::NONE);
            let after = self.tokens.skipping(speculative.cursor.position, token, after);
            points.push(Point { speculative: speculative.clone(), token, after });
            if speculative.cursor.count >= count {
                return points;
            }
            if self.try_next(&mut speculative, patch).1 != Outcome::Matched {
                return Vec::new();
            }
        }
    }

    /// A trial that has matched `inserted` at the last of `points`, if those tokens fit.
    #[inline(never)]
    pub fn begin_trial(&mut self, points: &[Point], inserted: &[(u16, Gap)], deletes: bool) -> Option<Trial> {
        let (point, start) = (points.last()?, &points[self.unaffected(points.len() - 1)].speculative);
        let (at, resume) =
            (point.count(), if deletes { point.after } else { point.speculative.cursor.position });
        let patch = Patch { at, inserted: inserted.to_vec(), resume: Some(resume) };
        let mut trial = Trial { speculative: start.clone(), patch, deletes, opens: false };
        // A trial costs something even if it reads no real token.
        self.tokens.work += (inserted.len() + start.machine.frames.len() / FRAMES_PER_UNIT) as u64;
        while trial.speculative.cursor.count < at + inserted.len() {
            let (opened, Outcome::Matched) = self.try_inserted(&mut trial.speculative, &trial.patch) else {
                return None;
            };
            trial.opens = opened.required.is_some();
        }
        Some(trial)
    }

    /// Whether `trial` goes on through the token that has `count` others before it.
    #[inline(never)]
    pub fn passes(&mut self, trial: &mut Trial, count: usize) -> bool {
        while trial.passed() <= count {
            match self.try_next(&mut trial.speculative, &trial.patch).1 {
                Outcome::Matched => {}
                outcome => return outcome == Outcome::Accepted,
            }
        }
        true
    }

    /// A hash of the stack. Two speculative parsers with the same one do the same from the same position on.
    pub fn fingerprint(&mut self, speculative: &SpeculativeParser) -> Option<u64> {
        if speculative.is_in_gll() {
            return self.gll.as_mut()?.fingerprint(speculative);
        }
        let SpeculativeParser { machine, depth, .. } = speculative;
        let frames = machine.frames.iter().chain([&machine.top]);
        let words = frames.map(|frame| u64::from(frame.address) << 16 | u64::from(frame.level));
        Some(words.fold(mix(*depth as u64, machine.valid_set.into()), mix))
    }

    /// Each point whose word may be a slip for a keyword, with that keyword. The nearest spelling comes first, and then
    /// the latest word.
    #[inline(never)]
    pub fn typos(&self, points: &[Point]) -> Vec<(u8, usize, u16)> {
        let (names, input, mut typos) = (&self.table.names, self.tokens.lexer.bytes(), Vec::new());
        let words = (1..names.terminal_count()).filter(|&it| names.is_word(it));
        let keywords = Vec::from_iter(words.map(|it| (it, names.literal(it))));
        for (index, &Point { token, .. }) in points.iter().enumerate().rev() {
            let Some(word) = Word::new(names, input, token) else { continue };
            for &(terminal, keyword) in &keywords {
                if let Some(distance) = word.slip_for(keyword) {
                    let place = typos.partition_point(|&(other, _, _)| other <= distance);
                    typos.insert(place, (distance, index, terminal));
                }
            }
        }
        typos
    }

    /// Where a closer or a separator is written before `token`, which is read at `position`: after the last token, unless
    /// that is a line end or there is none.
    #[inline(never)]
    pub fn end_before(&self, position: Position, token: Token) -> usize {
        let (end, lexer) = (self.tokens.source.last_end(position).min(token.start), &self.tokens.lexer);
        if end <= lexer.start() || lexer.bytes().get(end - 1) == Some(&b'\n') { token.start } else { end }
    }

    /// Whether a line ends between that place and `token`, or with a blank `token`.
    #[inline(never)]
    pub fn is_line_end(&self, position: Position, token: Token) -> bool {
        let text = |range| self.tokens.lexer.bytes().get(range).unwrap_or_default();
        let (gap, own): (&[u8], &[u8]) =
            (text(self.end_before(position, token)..token.start), text(token.start..token.end));
        gap.contains(&b'\n') || own.trim_ascii().is_empty() && own.contains(&b'\n')
    }
}
