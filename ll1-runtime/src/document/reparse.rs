//! Parses a valid text, or the part of it around an edit, and notes its lists.

use super::lists::{List, Lists, Window};
use super::recorder::{Progress, Recorder};
use crate::input::Change;
use crate::parser::{Cursor, Guessing, Machine, Outcome, Parser, Patch};
use crate::source::Position;
use crate::tree::{Data, Nodes, TreeBuilder};
use crate::{RawInput, RawTable, Source, Span};
use alloc::vec::Vec;

/// Why an edit needs a parse of the whole text.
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
    lists: Vec<List>,
    reach: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Reparser<'a> {
    table: &'a RawTable<'a>,
    source: Source<'a>,
}

impl<'a> Reparser<'a> {
    pub fn new(table: &'a RawTable<'a>, input: RawInput<'a>) -> Self {
        Self { table, source: Source::new(input) }
    }

    /// None if the text is too large for a tree.
    fn begin(self, guessing: Guessing) -> Option<(Parser<'a>, Recorder<'a>)> {
        let mut parser = Parser::for_short_runs(self.table, 0, self.source);
        (parser.machine.peeks_at_open_cells, parser.machine.guessing) = (true, guessing);
        Some((parser, Recorder::new(self.table, TreeBuilder::for_parts(self.table, self.source).ok()?)))
    }

    /// The nodes and the lists of the text, unless it has an error. It guesses where a plain parse would.
    pub fn whole(self) -> Option<(Nodes, Lists)> {
        for guessing in [Guessing::Allowed, Guessing::Forbidden] {
            let (mut parser, mut recorder) = self.begin(guessing)?;
            let mut outcome = Outcome::Matched;
            while outcome == Outcome::Matched {
                outcome = step(&mut parser, &mut recorder);
            }
            if outcome == Outcome::Accepted {
                let (builder, lists) = recorder.finish(&*parser.tokens.source);
                return Some((builder.finish().ok()?, Lists(lists)));
            } else if parser.machine.guessing != Guessing::Done {
                break;
            }
        }
        None
    }

    /// Brings the lists and the tree up to date, and gives the span that has changed. A failure changes neither.
    pub fn around(self, change: Change, lists: &mut Lists, data: &mut Data<'_>) -> Result<Span, Failure> {
        // Each list is tried after those inside it, so with no limit deep nesting would take quadratic time.
        let mut bytes_left = self.source.input.len();
        for window in lists.windows(change) {
            let list = &lists.0[window.list];
            let Some(part) = self.read(list, window, change, &mut bytes_left)? else { continue };
            let (start, end) = (&list.cuts[part.window.start], &list.cuts[part.window.end]);
            if let Some(changed) = data.splice(start.nodes..end.nodes, &part.nodes, change) {
                lists.replace(part.window, change, part.lists, part.reach);
                return Ok(changed);
            }
        }
        Err(Failure::NoList)
    }

    /// Parses from the start of `window` to its end or a later cut. None if the list now ends otherwise.
    fn read(
        self,
        list: &List,
        mut window: Window,
        change: Change,
        bytes_left: &mut usize,
    ) -> Result<Option<Part>, Failure> {
        let (mut parser, mut recorder) = self.begin(Guessing::Allowed).ok_or(Failure::NoList)?;
        let start = &list.cuts[window.start];
        let layout = parser.tokens.source.restore(&start.layout, start.offset);
        let position = Position { layout, ..Position::new(start.offset) };
        let Machine { top, frames, valid_set, .. } = &mut parser.machine;
        (*top, *frames, *valid_set) = (start.top, list.frames.clone(), start.valid_set);
        (parser.cursor, parser.tokens.lexer.reach) = (Cursor::new(position, 0), start.reach);
        recorder.start_at(list, start, position);

        while recorder.progress == Progress::Reading {
            let Position { offset, layout, .. } = parser.cursor.position;
            let cuts = &list.cuts[window.end..];
            let passed = cuts.iter().take_while(|cut| change.moved(cut.offset) < offset).count();
            window.end += passed;
            let Some(next) = cuts.get(passed) else { return Ok(None) };
            let is_there = change.moved(next.offset) == offset
                && parser.tokens.source.save(layout).is_some_and(|layout| layout == next.layout);
            recorder.goal = is_there.then_some((next.top, next.valid_set));
            match step(&mut parser, &mut recorder) {
                Outcome::Matched => {}
                Outcome::Accepted => break,
                _ => return Err(Failure::Stuck),
            }
            let length = parser.cursor.position.offset - offset;
            *bytes_left = bytes_left.checked_sub(length).ok_or(Failure::NoList)?;
        }
        if recorder.progress != Progress::Arrived {
            return Ok(None);
        }
        let (builder, lists) = recorder.finish(&*parser.tokens.source);
        Ok(builder.finish_part().map(|nodes| Part { window, nodes, lists, reach: parser.tokens.lexer.reach }))
    }
}

/// Gives the parser its next token.
fn step(parser: &mut Parser<'_>, recorder: &mut Recorder<'_>) -> Outcome {
    recorder.position = parser.tokens.planned.is_empty().then_some(parser.cursor.position);
    let (token, outcome) = parser.advance(&Patch::NONE, recorder);
    // The new nodes are put in by the place of their first token, so an empty one is no start.
    recorder.reaches.push(if token.start < token.end { parser.tokens.lexer.reach } else { usize::MAX });
    outcome
}
