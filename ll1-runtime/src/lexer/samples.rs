//! Texts that the DFA takes, for the edits of a repair.

use super::{INVALID, Lexer, LexerTable, SKIP, Token, UNTERMINATED};
use crate::RawInput;
use alloc::string::String;
use alloc::vec;

impl Lexer<'_> {
    /// Whether a blank may stand between tokens. A user's lexer is taken to allow it.
    pub(crate) fn skips_blanks(&self) -> bool {
        let table = &self.table;
        let after =
            table.cell(table.start(0), LexerTable::NEXT + usize::from(table.ascii[usize::from(b' ')]));
        table.rows == LexerTable::EMPTY.rows
            || after != LexerTable::NONE && table.cell(after, LexerTable::KIND) == SKIP
    }

    /// Whether a comment, and not a token, breaks off at `end` after it began at `start`. None if neither does.
    pub(crate) fn is_open_comment(
        &mut self,
        Token { kind, start, end }: Token,
        valid_set: u16,
    ) -> Option<bool> {
        let walk = self.walk(start, self.table.start(valid_set));
        if kind == UNTERMINATED {
            return Some(
                walk.accepted != LexerTable::NONE && self.table.cell(walk.accepted, LexerTable::KIND) == SKIP,
            );
        }
        let is_inside =
            walk.position == end && self.table.cell(walk.state, LexerTable::BODY) != LexerTable::NONE;
        let is_open =
            kind != INVALID || is_inside && matches!(self.bytes().get(end), None | Some(b'\n' | b'\r'));
        is_open.then(|| !self.table.can_reach(walk.state, &|kind| kind < SKIP))
    }

    /// A shortest text of `terminal`.
    pub(crate) fn sample(&self, terminal: u16) -> Option<String> {
        let mut starts = (0..self.table.valid_set_count()).map(|valid_set| self.table.start(valid_set));
        starts.find_map(|start| Some(self.shortest_from(start, &|kind| kind == terminal)?.1))
    }

    /// The shortest text that would make a lexeme of `token`, which is none, and the kind of that.
    pub(crate) fn rest_of(&mut self, token: Token, valid_set: u16) -> Option<(u16, String)> {
        let walk = (token.kind == INVALID).then(|| self.walk(token.start, self.table.start(valid_set)))?;
        (walk.position == token.end).then(|| self.shortest_from(walk.state, &|kind| kind != INVALID))?
    }

    fn shortest_from(&self, start: u16, wanted: &dyn Fn(u16) -> bool) -> Option<(u16, String)> {
        let table = &self.table;
        let wide = table.ranges.as_chunks::<5>().0.iter();
        let wide = wide.filter_map(|&[low, middle, high, ..]| {
            char::from_u32(u32::from_le_bytes([low, middle, high, 0]))
        });
        // One character of each class, the plainest first.
        let (mut characters, mut is_known) = (vec![], vec![false; table.width]);
        for character in "x0\"".chars().chain('a'..='~').chain(' '..'a').chain('\0'..' ').chain(wide) {
            let (class, _) = table.class(RawInput::Text(character.encode_utf8(&mut [0; 4])), 0)?;
            if !core::mem::replace(&mut is_known[class], true) {
                characters.push((character, class));
            }
        }
        let mut is_seen = vec![false; table.rows.len() / (2 * table.width)];
        let (mut queue, mut index) = (vec![(start, 0, '\0')], 0);
        while let Some(&(state, ..)) = queue.get(index) {
            for &(character, class) in &characters {
                let next = table.cell(state, LexerTable::NEXT + class);
                if next == LexerTable::NONE || core::mem::replace(&mut is_seen[usize::from(next)], true) {
                    continue;
                }
                queue.push((next, index, character));
                let kind = table.cell(next, LexerTable::KIND);
                if wanted(kind) && table.cell(next, LexerTable::UNTIL) == LexerTable::NONE {
                    let (mut text, mut at) = (String::new(), queue.len() - 1);
                    while at > 0 {
                        text.insert(0, queue[at].2);
                        at = queue[at].1;
                    }
                    return Some((kind, text));
                }
            }
            index += 1;
        }
        None
    }
}
