//! Where the things on the stack began, and whether the indentation agrees with them.
//!
//! No parser keeps that while all goes well. After an error, the real parser reads some of the text before it once more.

use super::{Cursor, LOOK_BACK, Machine, Outcome, Parser, Patch, Stop};
use crate::Token;
use crate::error::Opener;
use crate::format::{Op, ParseTable, RawSymbol, opened_bracket};
use crate::token::DEDENT;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// How many doubts are kept: the latest.
const MAX_DOUBTS: usize = 8;

/// How many starts are searched for an opener, and for doubts that are still open.
const MAX_STARTS: usize = 32;

/// A token that began some frames, or that is a bracket.
struct Start {
    token: Token,
    /// How many tokens are matched with it.
    count: usize,
    /// The lowest of its frames, and the one that matched it.
    from: usize,
    top: usize,
    /// That of its line, or of the line that this continues.
    indentation: usize,
    /// Where the lines stopped being indented under it.
    overdue: Option<Box<Doubt>>,
}

/// The end of a line after which the indentation disagrees with the parser.
#[derive(Clone, Copy)]
pub(crate) struct Doubt {
    /// How many tokens come before that place.
    pub count: usize,
    /// Whether a block seems to open there. Otherwise something should have closed.
    pub opens: bool,
    pub opener: Option<Opener>,
    /// How many tokens finish all that the line has begun.
    pub length: usize,
}

/// What is known of the text before a parser.
#[derive(Default)]
pub(crate) struct Survey {
    starts: Vec<Start>,
    /// Those that a later closer has confirmed by standing out of line.
    doubts: Vec<Doubt>,
    /// Each indentation around the current line, and how many tokens come before its first line.
    levels: Vec<(usize, usize)>,
    indentation: usize,
    has_indentation: bool,
    /// The end of the last token that is not blank, and the count after it.
    last: (usize, usize),
    /// How many tokens come before its line.
    line_start: usize,
    /// The latest doubt, even if the next line has finished what was open.
    latest: Option<Doubt>,
    /// How many frames began where it has not read, or in a line that continues that.
    unseen_frames: usize,
    /// Whether the current line continues one that it has not read, so that its indentation tells nothing.
    continues_unseen: bool,
    /// How often each terminal has stood in the text.
    pub frequencies: Vec<u32>,
}

/// A state of the real parser.
pub(crate) type Snapshot = (Machine, Cursor);

impl Parser<'_> {
    pub fn snapshot(&self) -> Snapshot {
        (self.machine.clone(), self.cursor)
    }

    /// Takes `survey` from `origin` up to `failure`, and gives the machine there. It notes nothing before `from` tokens
    /// are matched, and ends all speculative parsers.
    #[inline(never)]
    pub fn survey(&mut self, survey: &mut Survey, origin: Snapshot, from: usize, failure: Stop) -> Machine {
        let (real, planned_until) = (self.go_to(origin), self.planned_until);
        let (table, input) = (&**self.table, self.tokens.lexer.bytes());
        survey.last = (self.tokens.source.last_end(self.cursor.position), self.cursor.count);
        (survey.doubts, survey.latest) = (Vec::new(), None);
        survey.frequencies.resize(table.terminal_count().into(), 0);
        survey.starts.iter_mut().rev().take(MAX_STARTS).for_each(|start| start.overdue = None);
        // Where the text has tokens for its layout, their ends say all that there is to say.
        let has_layout = self.tokens.source.has_layout();
        self.machine.dfa_horizon = failure.count;
        while self.cursor.count < failure.count {
            let (count, before) = (self.cursor.count, self.cursor.position);
            if count >= from && input.get(survey.last.0..).is_some_and(may_end_line) {
                let token = self.tokens.token(before, self.machine.valid_set).0;
                survey.approach(table, input, &self.machine, token, (count, has_layout));
            }
            self.machine.lowest = self.machine.frames.len();
            let (token, Outcome::Matched) = self.advance(&Patch::NONE, &mut ()) else { break };
            if count < from {
                survey.last = (token.end, self.cursor.count);
                (survey.unseen_frames, survey.continues_unseen) = (self.machine.frames.len(), true);
                continue;
            }
            survey.pass(
                table,
                input,
                (self.machine.lowest, self.machine.frames.len()),
                token,
                self.cursor.count,
            );
        }
        // A decision on several tokens fails before the one at fault.
        let mut position = self.cursor.position;
        for count in self.cursor.count..self.cursor.count + usize::from(table.lookahead) {
            let token;
            (token, position) = self.tokens.token(position, self.machine.valid_set);
            survey.approach(table, input, &self.machine, token, (count, has_layout));
            survey.note_last(input, token, count + 1);
        }
        self.planned_until = planned_until;
        self.go_to(real).0
    }

    /// Whether `terminal` may be the closer of an opener that waits in `machine`.
    pub fn may_close(&self, machine: &Machine, terminal: u16) -> bool {
        let (names, is_blank) = (&self.table.names, self.tokens.source.has_layout() && terminal <= DEDENT);
        names.closed_bracket(terminal).is_some()
            || names.literal(terminal) == b">"
            || !is_blank && machine.addresses().any(|(_, at)| last_word(self.table, at) == Some(terminal))
    }

    /// Puts the real parser into another state, and gives the one that it was in.
    pub fn go_to(&mut self, (machine, cursor): Snapshot) -> Snapshot {
        self.forget_plans();
        (core::mem::replace(&mut self.machine, machine), core::mem::replace(&mut self.cursor, cursor))
    }
}

/// False if it is plain that the next token is on the same line. That saves reading most tokens twice.
fn may_end_line(rest: &[u8]) -> bool {
    !matches!(rest, [next, ..] | [b' ', next, ..] if next.is_ascii_alphanumeric() || b",.)]".contains(next))
}

/// The keyword or named token that ends the production at `address`, after a rule. It may close what another began.
fn last_word(table: &ParseTable<'_>, address: u32) -> Option<u16> {
    let (last, RawSymbol::Terminal(closer)) = table.symbols(address).last()? else { return None };
    let before = (0..last).rev().map(|address| table.op(address)).find(|op| !matches!(op, Op::Act(_)));
    let is_word = table.names.is_word(closer) || !table.names.is_literal(closer) && closer != 0;
    (is_word && matches!(before, Some(Op::Call(_)))).then_some(closer)
}

fn is_solid(input: &[u8], token: Token) -> bool {
    input.get(token.start..token.end).is_some_and(|text| !text.trim_ascii_start().is_empty())
}

/// The bracket that `token` opens. An angle is one of its own kind.
fn bracket(table: &ParseTable<'_>, input: &[u8], token: Token) -> Option<usize> {
    let text = match (table.names.literal(token.kind), input.get(token.start..token.end)) {
        ([], Some(text @ [_])) => text,
        (literal, _) => literal,
    };
    if text == b"<" { Some(ANGLE) } else { opened_bracket(text) }
}

const ANGLE: usize = usize::MAX;

impl Survey {
    fn note_last(&mut self, input: &[u8], token: Token, count: usize) {
        if is_solid(input, token) {
            self.last = (token.end, count);
        }
    }

    /// The frame `top` has matched `token`, and no frame above `lowest` is older than that. `count` tokens are then matched.
    #[inline(never)]
    pub fn pass(
        &mut self,
        table: &ParseTable<'_>,
        input: &[u8],
        (lowest, top): (usize, usize),
        token: Token,
        count: usize,
    ) {
        while let Some(ended) = self.starts.pop_if(|start| start.from > lowest) {
            // A line that ends what an earlier one began is a continuation of that.
            self.indentation = self.indentation.min(ended.indentation);
        }
        self.continues_unseen |= lowest < self.unseen_frames && self.last.1 > self.line_start;
        self.unseen_frames = self.unseen_frames.min(lowest);
        if top > lowest || bracket(table, input, token).is_some() {
            let (from, indentation) = (top.min(lowest + 1), self.indentation);
            // A loop that matches its own brackets would leave one for each turn.
            self.starts.pop_if(|last| (last.from, last.top, last.token.kind) == (from, top, token.kind));
            self.starts.push(Start { token, count, from, top, indentation, overdue: None });
        }
        self.frequencies
            .get_mut(usize::from(token.kind))
            .into_iter()
            .for_each(|it| *it = it.saturating_add(1));
        self.note_last(input, token, count);
    }

    /// `token` is next. If it starts a line, its indentation is held against the innermost thing that is unfinished.
    #[inline(never)]
    fn approach(
        &mut self,
        table: &ParseTable<'_>,
        input: &[u8],
        machine: &Machine,
        token: Token,
        (count, has_layout): (usize, bool),
    ) {
        let (last_end, line_end) = self.last;
        let gap = input.get(last_end..token.start).unwrap_or_default();
        let Some(newline) = gap.iter().rposition(|&byte| byte == b'\n').filter(|_| is_solid(input, token))
        else {
            return;
        };
        let blanks = gap[newline + 1..].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
        let width = blanks.fold(0, |width, &byte| if byte == b'\t' { width / 8 * 8 + 8 } else { width + 1 });
        if core::mem::take(&mut self.continues_unseen) {
            (self.starts, self.unseen_frames) = (Vec::new(), machine.frames.len());
        }
        (self.indentation, self.has_indentation) = (width, self.has_indentation || width > 0);
        let (mut left, line_start) = (None, core::mem::replace(&mut self.line_start, line_end));
        while let Some((_, first)) = self.levels.pop_if(|(level, _)| *level > width) {
            left = Some(first);
        }
        if self.levels.last().is_none_or(|&(level, _)| level < width) {
            self.levels.push((width, line_end));
        }

        let required = |(index, address)| Some((index, table.first_required(address)?));
        let Some((frame, wanted)) = machine.addresses().find_map(required) else { return };
        let index = self.starts.partition_point(|start| start.from <= frame).checked_sub(1);
        let Some(index) = index.filter(|_| !has_layout || line_end == count) else { return };
        let (Start { count: began, indentation, .. }, closes) =
            (&self.starts[index], wanted == RawSymbol::Terminal(token.kind));
        let (began, indentation) = (*began, *indentation);
        let doubt = if closes && width == indentation {
            // Whatever looked wrong inside it has come right.
            return self.doubts.retain(|doubt| doubt.count < began);
        } else if width > indentation {
            self.starts[index].overdue = None;
            left.filter(|_| closes).map(|count| Doubt { count, opens: true, opener: None, length: 0 })
        } else {
            let known = self.starts[index].overdue.as_deref().copied();
            let doubt = known.unwrap_or_else(|| Doubt {
                count: line_end,
                opens: false,
                opener: self.opener(table, input, machine),
                length: self.ending_since(table, machine, line_start),
            });
            self.latest = Some(doubt);
            self.starts[index].overdue.get_or_insert_with(|| Box::new(doubt));
            (width < indentation).then_some(doubt)
        };
        if let Some(doubt) = doubt.filter(|it| self.doubts.last().is_none_or(|last| last.count != it.count)) {
            if self.doubts.len() == MAX_DOUBTS {
                self.doubts.remove(0);
            }
            self.doubts.push(doubt);
        }
    }

    /// How many tokens finish the frames that have begun after `count` tokens.
    fn ending_since(&self, table: &ParseTable<'_>, machine: &Machine, count: usize) -> usize {
        let (first, mut ending) =
            (self.starts.get(self.starts.partition_point(|it| it.count <= count)), Vec::new());
        let begun =
            machine.addresses().take_while(|&(frame, _)| first.is_some_and(|first| frame >= first.from));
        begun.for_each(|(_, address)| table.push_ending(address, &mut ending));
        ending.len()
    }

    /// The doubts that may bear on an error after `count` tokens, in order. Those before `from` are settled.
    pub fn doubts(&self, from: usize, count: usize) -> Vec<Doubt> {
        let open = self.starts.iter().rev().take(MAX_STARTS).filter_map(|start| start.overdue.as_deref());
        let mut doubts: Vec<Doubt> = Vec::new();
        // In a text that indents nothing, only the line end at the error means something.
        let from = if self.has_indentation { from } else { from.max(count) };
        let latest = self.latest.as_ref().filter(|doubt| doubt.count + LOOK_BACK >= count);
        for &doubt in
            open.take(MAX_DOUBTS).chain(&self.doubts).chain(latest).filter(|doubt| doubt.count >= from)
        {
            if let Err(place) = doubts.binary_search_by_key(&doubt.count, |other| other.count) {
                doubts.insert(place, doubt);
            }
        }
        doubts
    }

    /// How many tokens come before the lines that are indented as the last one is.
    pub fn block_start(&self) -> Option<usize> {
        self.levels.last().filter(|&&(level, _)| level > 0).map(|&(_, count)| count)
    }

    /// The innermost opener that waits for its closer in `machine`, if it is among the tokens surveyed.
    #[inline(never)]
    pub fn opener(&self, table: &ParseTable<'_>, input: &[u8], machine: &Machine) -> Option<Opener> {
        let (names, mut ending, mut depth) = (&table.names, Vec::new(), 0_usize);
        for (frame, address) in machine.addresses() {
            let below = self.starts[..self.starts.partition_point(|start| start.from <= frame)].iter().rev();
            let find = |closer, opens: &dyn Fn(&Start) -> bool| {
                below
                    .clone()
                    .take(MAX_STARTS)
                    .find(|it| opens(it))
                    .map(|it| Opener { token: it.token, closer })
            };
            ending.clear();
            table.push_ending(address, &mut ending);
            for &terminal in &ending {
                let is_angle = names.literal(terminal) == b">";
                match if is_angle { Some(ANGLE) } else { names.closed_bracket(terminal) } {
                    Some(_) if depth > 0 => depth -= 1,
                    Some(kind) => {
                        return find(terminal, &|it| {
                            it.top <= frame && bracket(table, input, it.token) == Some(kind)
                        });
                    }
                    None => {
                        depth += usize::from(
                            bracket(table, input, Token { kind: terminal, start: 0, end: 0 }).is_some(),
                        );
                    }
                }
            }
            let Some(closer) = last_word(table, address) else { continue };
            let found = find(closer, &|it| match names.is_word(closer) {
                true => names.is_word(it.token.kind),
                false => {
                    it.top == frame
                        && !names.is_literal(it.token.kind)
                        && bracket(table, input, it.token).is_some()
                }
            });
            if found.is_some() {
                return found;
            }
        }
        None
    }
}
