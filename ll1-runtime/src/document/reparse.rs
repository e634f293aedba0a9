//! Parses a text, or the part of it around an edit, and notes its lists.

use super::lists::{Cut, List, Lists, Window};
use super::recorder::{Progress, Reach, Recorder};
use super::valid_rest::LaterCuts;
use crate::input::Change;
use crate::parser::{Cursor, Guessing, Machine, Outcome, Parser, Patch};
use crate::recovery::{NEARBY, pass_errors};
use crate::source::Position;
use crate::tree::{Nodes, TreeBuilder};
use crate::{Error, RawInput, RawTable, Source, Span};
use alloc::vec::Vec;

/// Why an edit needs more than its window.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    /// No list holds all that has changed.
    NoList,
    /// The text has an error, unless a guess was wrong.
    Stuck,
}

/// What stands in the place of a window.
struct Part {
    /// The window, up to the cut at which the parser has arrived.
    window: Window,
    nodes: Nodes,
    lists: Lists,
    reach: usize,
}

impl Part {
    /// Gives the span that has changed.
    fn splice(&self, lists: &Lists, nodes: &mut Nodes, change: Change) -> Option<Span> {
        let cuts = &lists.all[self.window.list].cuts;
        nodes.splice(cuts[self.window.start].nodes..cuts[self.window.end].nodes, &self.nodes, change)
    }
}

/// A text with an error.
pub(super) struct Recovered {
    pub nodes: Nodes,
    pub errors: Vec<Error>,
    pub changed: Span,
}

pub(super) struct Reparser<'a> {
    table: &'a RawTable<'a>,
    source: Source<'a>,
    /// Each list is tried after those inside it, so with no limit deep nesting would take quadratic time.
    bytes_left: usize,
}

impl<'a> Reparser<'a> {
    pub fn new(table: &'a RawTable<'a>, input: RawInput<'a>) -> Self {
        Self { table, source: Source::new(input), bytes_left: input.len() }
    }

    /// A parser at the start of the text or at a cut.
    fn parser(&self, start: Option<(&List, &Cut)>) -> Parser<'a> {
        let mut parser = Parser::for_short_runs(self.table, 0, self.source);
        if let Some((list, cut)) = start {
            let layout = parser.tokens.source.restore(&cut.layout, cut.offset);
            parser.machine = Machine { frames: list.frames.clone(), ..Machine::at(cut.top, cut.valid_set) };
            // Any count but 0 will do, which stands for the start of the text.
            parser.cursor = Cursor::new(Position { layout, ..Position::new(cut.offset) }, 1);
            parser.tokens.lexer.reach = cut.reach;
        }
        parser
    }

    /// None if the text is too large for a tree.
    fn recorder(&self) -> Option<Recorder<'a>> {
        Some(Recorder::new(self.table, TreeBuilder::for_parts(self.table, self.source).ok()?))
    }

    /// The nodes and the lists of the text, unless it has an error. It avoids guesses, which rule out `recover`.
    pub fn whole(&self) -> Option<(Nodes, Lists)> {
        for guessing in [Guessing::Reluctant, Guessing::Forbidden] {
            let (mut parser, mut recorder) = (self.parser(None), self.recorder()?);
            parser.machine.guessing = guessing;
            let mut outcome = Outcome::Matched;
            while outcome == Outcome::Matched {
                outcome = step(&mut parser, &mut recorder);
            }
            if outcome == Outcome::Accepted {
                let (builder, lists) = recorder.finish(&parser);
                return Some((builder.finish().ok()?, lists));
            } else if parser.machine.guessing != Guessing::Done {
                break;
            }
        }
        None
    }

    /// Brings the lists and the tree up to date, and gives the span that has changed. A failure changes neither.
    pub fn around(mut self, change: Change, lists: &mut Lists, nodes: &mut Nodes) -> Result<Span, Failure> {
        for window in lists.windows(change) {
            let (list, mut recorder) = (&lists.all[window.list], self.recorder().ok_or(Failure::NoList)?);
            let mut parser = self.parser(Some((list, &list.cuts[window.start])));
            parser.machine.guessing = Guessing::Reluctant;
            recorder.start_at(list, &list.cuts[window.start], parser.cursor.position);
            let Some(part) = self.read(parser, recorder, (list, window), change)? else { continue };
            if let Some(changed) = part.splice(lists, nodes, change) {
                lists.replace(part.window, change, part.lists, part.reach);
                return Ok(changed);
            }
        }
        Err(Failure::NoList)
    }

    /// The same for an edit that breaks the text. The lists and the nodes stay those of the valid text.
    pub fn recover(mut self, change: Change, lists: &Lists, valid: &Nodes) -> Option<Recovered> {
        if lists.has_guessed {
            return None;
        }
        let (later_cuts, input) = (LaterCuts::new(lists, change), self.source.input);
        // Recovery looks at these tokens too.
        let lead_in = valid.tokens_back(change.start, NEARBY + usize::from(self.table.lookahead));
        for window in lists.windows(change) {
            let (list, mut recorder) = (&lists.all[window.list], self.recorder()?);
            let start = &list.cuts[window.start];
            let length = change.moved(list.cuts[window.end].offset) - lead_in.min(start.offset);
            // It reads them several times, so over most of the text a plain parse is faster.
            self.bytes_left.checked_sub(2 * length)?;
            let mut parser = self.parser(lists.last_cut_before(lead_in, start)).for_long_runs();
            recorder.start_at(list, start, Position::default());
            // What comes before the lead-in is read only once. The last token before the edit may have changed.
            let Cursor { position, count, .. } = parser.cursor;
            let count_before = |offset| (count + valid.tokens_in(position.offset..offset)).saturating_sub(2);
            parser.advance_towards(&mut recorder, count_before(lead_in));
            parser.likely_valid = count_before(change.start);
            let (parser, errors) = pass_errors(parser, input, &later_cuts, &mut recorder)?;
            self.bytes_left =
                self.bytes_left.saturating_sub(length.max(parser.cursor.position.offset.abs_diff(lead_in)));
            if errors.first().is_some_and(|error| error.span().end < change.start) {
                return None;
            }
            let Some(part) = self.read(parser, recorder, (list, window), change).ok()? else { continue };
            let mut nodes = valid.copy_with_room(part.nodes.len());
            if let Some(changed) = part.splice(lists, &mut nodes, change) {
                return Some(Recovered { nodes, errors, changed });
            }
        }
        None
    }

    /// Parses on to the end of `window` or a later cut. None if the list now ends otherwise.
    fn read(
        &mut self,
        mut parser: Parser<'_>,
        mut recorder: Recorder<'_>,
        (list, mut window): (&List, Window),
        change: Change,
    ) -> Result<Option<Part>, Failure> {
        while matches!(recorder.progress, Progress::Waiting | Progress::Reading) {
            let (position, cuts) = (parser.cursor.position, &list.cuts[window.end..]);
            let passed = cuts.iter().take_while(|cut| change.moved(cut.offset) < position.offset).count();
            window.end += passed;
            let Some(next) = cuts.get(passed) else { return Ok(None) };
            let is_there = change.moved(next.offset) == position.offset
                && next.has_layout(&*parser.tokens.source, position);
            recorder.goal = is_there.then_some((next.top, next.valid_set));
            match step(&mut parser, &mut recorder) {
                Outcome::Matched => {}
                Outcome::Accepted => break,
                _ => return Err(Failure::Stuck),
            }
            let length = parser.cursor.position.offset - position.offset;
            self.bytes_left = self.bytes_left.checked_sub(length).ok_or(Failure::NoList)?;
        }
        if recorder.progress != Progress::Arrived {
            return Ok(None);
        }
        let (builder, lists) = recorder.finish(&parser);
        Ok(builder.finish_part().map(|nodes| Part { window, nodes, lists, reach: parser.tokens.lexer.reach }))
    }
}

/// Gives the parser its next token.
fn step(parser: &mut Parser<'_>, recorder: &mut Recorder<'_>) -> Outcome {
    (parser.machine.dfa_horizon, parser.machine.has_peeked) = (usize::MAX, false);
    recorder.position = parser.tokens.planned.is_empty().then_some(parser.cursor.position);
    let (token, outcome) = parser.advance(&Patch::NONE, recorder);
    // The new nodes are put in by the place of their first token, so an empty one is no start.
    recorder.reaches.push(match token.start < token.end {
        true => Reach { read: parser.reach_at_token, matched: parser.tokens.lexer.reach },
        false => Reach { read: usize::MAX, matched: usize::MAX },
    });
    outcome
}
