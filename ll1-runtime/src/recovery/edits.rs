//! A change to the tokens as edits of the text.

use super::change::Change;
use super::driver::{Driver, MAX_ERRORS};
use crate::error::{Edit, Mistake};
use crate::gap::Gap;
use crate::parser::{Outcome, Patch, SpeculativeParser};
use crate::token::{DEDENT, INDENT, NEWLINE};
use crate::{SKIP, Span, Token};
use alloc::string::String;
use alloc::vec::Vec;

/// The blanks and tabs that start the line which `offset` is in.
pub(super) fn indentation(input: &[u8], offset: usize) -> Span {
    let start = input[..offset].iter().rposition(|&byte| byte == b'\n').map_or(0, |newline| newline + 1);
    Span::new(start, start + input[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count())
}

impl Driver<'_, '_> {
    /// Gives the latest error the edits of this round, and a summary if it has none.
    pub(super) fn write_edits(&mut self) {
        let change = core::mem::take(&mut self.change);
        if self.errors.len() > MAX_ERRORS {
            return;
        }
        let Change { removed, ref inserted, offset, ends_line, .. } = change;
        let is_small =
            removed.map_or(!inserted.is_empty(), |(first, last)| first == last && inserted.len() <= 1);
        if let Some(error) = change.error.filter(|_| is_small && !change.is_explained) {
            let (removed, opener) = (removed.map(|(first, _)| first), self.opener());
            let mistake = Mistake { removed, inserted, offset, is_at_error: true, ends_line, opener };
            self.locator.blame(&mut self.errors[error], &self.parser.table.names, &self.expected, &mistake);
        }
        let main = Some(self.edit_for(&change)).filter(|edit| !edit.span.is_empty() || !edit.text.is_empty());
        let mut edits = change.indentations;
        if let Some(main) = main {
            edits.retain(|edit| {
                edit.span.end <= main.span.start || edit.span.start >= main.span.end.max(main.span.start + 1)
            });
            edits.insert(edits.partition_point(|edit| edit.span.end <= main.span.start), main);
        }
        // The last round has indented the lines up to this error, and knew less.
        let first = edits.first().map_or(usize::MAX, |edit| edit.span.start);
        let is_outdated = |edit: &mut Edit| {
            edit.span.start >= first && edit.text.trim_start_matches([' ', '\t']).is_empty()
        };
        let mut end = 0;
        let earlier = change.error.unwrap_or(self.errors.len());
        if let Some(known) =
            self.errors[..earlier].iter_mut().map(|it| it.edits_mut()).rfind(|it| !it.is_empty())
        {
            while self.parser.tokens.source.has_layout() && known.pop_if(is_outdated).is_some() {}
            end = known.last().map_or(0, |edit| edit.span.end);
        }
        if let Some(error) = self.errors.last_mut() {
            for mut edit in edits.into_iter().filter(|edit| edit.span.end >= end) {
                edit.span.start = edit.span.start.max(end);
                error.add_edit(edit);
            }
        }
    }

    fn edit_for(
        &mut self,
        &Change { removed, ref inserted, offset, valid_set, layout, .. }: &Change,
    ) -> Edit {
        let (tokens, names) = (&mut self.parser.tokens, &self.parser.table.names);
        let (input, has_layout) = (tokens.lexer.bytes(), tokens.source.has_layout());
        let span =
            removed.map_or(Span::new(offset, offset), |(first, last)| Span::new(first.start, last.end));
        let mut span = self.locator.input.reported(span);
        let mut words = Vec::new();
        let mut inserted = &inserted[..];
        // A string or a comment that is not closed keeps its text.
        if let Some((token, _)) = removed.filter(|(first, last)| {
            first == last && tokens.source.is_lexer() | has_layout | tokens.is_stateful
        }) && let Some((kind, rest)) = tokens.lexer.rest_of(token, valid_set)
            && inserted.first().map_or(SKIP, |&(terminal, _)| terminal) == kind
        {
            (span.start, inserted) = (span.end, inserted.get(1..).unwrap_or_default());
            words.push((rest, Gap::Glued));
        }
        let (mut margin, mut is_line_start) = (String::new(), false);
        if has_layout && inserted.iter().any(|&(terminal, _)| terminal == NEWLINE) {
            let own = indentation(input, span.start);
            margin = tokens.source.intended_indentation(layout).0;
            // Whole lines go above the one that is next.
            is_line_start = span.is_empty() && span.start <= own.end;
            span = if is_line_start { Span::new(own.start, own.start) } else { span };
        }
        for &(terminal, gap) in inserted {
            match terminal {
                NEWLINE if has_layout => words.push(("\n".into(), Gap::Glued)),
                INDENT if has_layout => margin.push(' '),
                DEDENT if has_layout => drop(margin.pop()),
                _ => {
                    words.extend(is_line_start.then(|| (margin.clone(), Gap::Glued)));
                    let sample =
                        (!names.is_literal(terminal)).then(|| tokens.lexer.sample(terminal)).flatten();
                    words.push((sample.unwrap_or_else(|| names.terminal(terminal).into()), gap));
                }
            }
            is_line_start = has_layout && terminal <= DEDENT && (terminal == NEWLINE || is_line_start);
        }
        let blanks =
            |from: usize, set: &[u8]| from + input[from..].iter().take_while(|it| set.contains(it)).count();
        if is_line_start && !matches!(input.get(blanks(span.end, b" \t")), None | Some(b'\n' | b'\r')) {
            // What is left of a line that is split starts one of its own.
            if !input[..span.end].ends_with(b"\n") {
                words.push((margin, Gap::Glued));
                span.end = blanks(span.end, b" \t");
            }
        } else if let Some((first, _)) = removed.filter(|(_, last)| has_layout && last.kind == NEWLINE) {
            // Two lines are joined, so no comment may stay between them.
            span.start = if first.kind == NEWLINE { offset.min(span.start) } else { span.start };
            span.end = tokens.lexer.next(span.end, valid_set).start;
            while let next @ Token { kind: NEWLINE, .. } = tokens.lexer.next(span.end, valid_set) {
                span.end = tokens.lexer.next(next.end, valid_set).start;
            }
        }
        let words = Vec::from_iter(words.iter().map(|(word, gap)| (word.as_str(), *gap)));
        Edit::new(input, span, &words, tokens.lexer.skips_blanks())
    }

    /// Notes how the lines from `speculative` on must be indented, up to the next error or until they are as they stand.
    pub(super) fn reindent(&mut self, mut speculative: SpeculativeParser, patch: &Patch) {
        if !self.parser.tokens.source.has_layout() || self.errors.len() > MAX_ERRORS {
            return;
        }
        let (input, mut is_first) = (self.parser.tokens.lexer.bytes(), true);
        let changed = if patch.is_none() { 0 } else { patch.at + patch.inserted.len() };
        while let (token, Outcome::Matched) =
            self.uncharged(|this| this.parser.try_next(&mut speculative, patch))
        {
            let is_past = speculative.cursor.count > changed;
            if token.kind <= DEDENT {
                is_first = true;
            } else if is_past && core::mem::take(&mut is_first) {
                let layout = speculative.cursor.position.layout;
                let (text, true) = self.parser.tokens.source.intended_indentation(layout) else { return };
                let span = indentation(input, token.start);
                if input[span.range()] != *text.as_bytes() {
                    self.change.indentations.push(Edit { span, text });
                }
            }
        }
    }
}
