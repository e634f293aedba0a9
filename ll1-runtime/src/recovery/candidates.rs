//! The repairs that are tried, in the order of preference.

use super::race::{MIN_REACH, Race};
use crate::error::distance;
use crate::gap::Gap;
use crate::parser::{Doubt, Point};
use crate::source::position::Phase;
use crate::token::{DEDENT, INDENT, MISINDENTED, NEWLINE};
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::RangeInclusive;

/// What a repair before the error must reach. There are many more chances to be right by luck there.
const MIN_REACH_EARLIER: usize = 6;

/// The same for a line that is finished by a longer way than the shortest.
const MIN_REACH_DETOUR: usize = 12;

/// Longer ways are searched only if no other repair reaches this.
const DETOUR_BELOW: usize = 256;

/// The most tokens that finish a line.
const MAX_ENDING: usize = 24;

/// A longer way leaves the shortest within this many tokens, and takes at most twice as many more.
const MAX_BEFORE_DETOUR: usize = 4;

type Tokens = Vec<(u16, Gap)>;

/// Where repairs may stand. Each place is the last of some points.
pub(super) struct Places {
    /// Up to the error.
    pub near: Vec<Point>,
    /// The terminals that could stand there.
    pub expected: Vec<u16>,
    pub doubts: Vec<(Doubt, Vec<Point>)>,
    /// Before the indented lines that the error is in.
    pub block_start: Vec<Point>,
    /// Whether the budget allows for longer ways to finish a line.
    pub may_detour: bool,
    /// How often each terminal has stood in the text. It is empty where that may play no part.
    pub frequencies: Vec<u32>,
}

impl Places {
    /// Where a block seems to open, the latest first: each block around one that is not opened looks so too.
    fn opening(&self) -> impl Iterator<Item = &[Point]> {
        self.doubts.iter().rev().filter(|(doubt, _)| doubt.opens).map(|(_, points)| &points[..])
    }
}

/// The kinds of repair of one token, the most likely first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    /// Of a token that continues or closes what is under way, such as `,` or `)`.
    InsertContinuation,
    #[default]
    Delete,
    /// Of a token that starts something, such as an operand.
    InsertOpener,
    Replace,
}

/// Orders the repairs of one token at one place. The fields are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    kind: Move,
    /// From the token that it replaces.
    spelling: u8,
    /// No text can be made up for a token that the user's code has to accept.
    is_guarded: bool,
    /// Separators and closers come first, and then the commonest in the text. So `if` comes before `synchronized`.
    likelihood: Reverse<u32>,
    /// How high it leaves the stack. So `;` comes before `+`.
    height: usize,
    /// So a missing number, which has no value, comes before `true`, which would make one up.
    is_literal: bool,
}

impl<'p> Race<'_, '_, 'p> {
    pub fn run(&mut self, places: &'p Places) {
        places.opening().for_each(|points| self.open_block(points));
        self.finish_overdue(places);
        self.change_tokens(places);
        self.finish_continued(places);
    }

    /// Finishes the lines after which the indentation says that nothing should be open.
    fn finish_overdue(&mut self, Places { near, doubts, .. }: &'p Places) {
        let overdue = doubts.iter().filter(|(doubt, _)| !doubt.opens);
        let mut overdue =
            Vec::from_iter(overdue.map(|(doubt, points)| (&points[..], doubt.length.clamp(1, MAX_ENDING))));
        overdue.extend(self.is_at_end_of_statement(near).then_some((&near[..], 1)));
        // One token that finishes a line is more likely than a slip in a keyword, and that more likely than several.
        for is_short in [true, false] {
            for &(points, length) in overdue.iter().filter(|&&(_, length)| (length == 1) == is_short) {
                self.finish(points, &[], false, length..=length, MIN_REACH);
            }
            if is_short {
                self.respell(near);
            }
        }
        for &(points, _) in &overdue {
            self.finish(points, &[], false, 1..=MAX_ENDING, MIN_REACH);
        }
    }

    /// Changes one token, the nearer to the error the sooner.
    fn change_tokens(&mut self, Places { near, expected, frequencies, .. }: &'p Places) {
        let all = Vec::from_iter(1..self.parser.table.terminal_count());
        for end in (1..=near.len()).rev() {
            self.change_token(
                &near[..end],
                &[],
                if end == near.len() { expected } else { &all },
                frequencies,
            );
        }
        if near.last().is_some_and(|point| point.token.kind == MISINDENTED) {
            // A word that is lost at the start of a line leaves the blank after it.
            self.change_token(near, &[(DEDENT, Gap::Space)], &all, frequencies);
        }
    }

    /// Finishes the lines that seem to go on in the next, so that they may have to open a block.
    fn finish_continued(&mut self, places: &'p Places) {
        let Places { near, block_start, may_detour, .. } = places;
        let mut line_ends = Vec::from_iter((1..=near.len()).rev().map(|end| &near[..end]));
        line_ends.retain(|points| {
            let Point { speculative, token, .. } = &points[points.len() - 1];
            let position = speculative.cursor.position;
            let is_between_lines =
                self.parser.tokens.source.has_layout() && position.layout.phase != Phase::InLine;
            token.kind != 0
                && (self.parser.is_line_end(position, *token)
                    || is_between_lines && points.len() == near.len())
        });
        for points in &line_ends {
            self.finish(points, &[], false, 2..=MAX_ENDING, MIN_REACH_EARLIER);
        }
        let mut tried = Vec::new();
        for points in places.opening().take(1).chain(line_ends.into_iter().take(2)).chain([&block_start[..]])
        {
            let count = points.last().map(Point::count);
            if *may_detour && self.reach() < DETOUR_BELOW && !self.is_over() && !tried.contains(&count) {
                tried.push(count);
                self.finish_by_detour(points);
            }
        }
    }

    /// Whether the token at fault is a line end of the layout, and no block follows.
    fn is_at_end_of_statement(&mut self, points: &[Point]) -> bool {
        let tokens = &mut self.parser.tokens;
        let last = points.last().filter(|point| tokens.source.has_layout() && point.token.kind == NEWLINE);
        last.is_some_and(|point| {
            tokens.token(point.after, point.speculative.machine.valid_set).0.kind != INDENT
        })
    }

    fn try_change(&mut self, points: &'p [Point], inserted: &[(u16, Gap)], deletes: bool, min_reach: usize) {
        if !self.is_over()
            && let Some(trial) = self.parser.begin_trial(points, inserted, deletes)
        {
            // An insertion matches the token at fault, which is as good a sign as matching a later one.
            let is_plain = trial.patch.at == self.error && inserted.len() == 1 && !deletes;
            self.enter(points, trial, if is_plain { MIN_REACH - 1 } else { min_reach });
        }
    }

    /// Each of `terminals` after each gap that it can have at the last of `points`.
    fn with_gaps(&self, points: &[Point], terminals: impl IntoIterator<Item = u16>) -> Tokens {
        self.parser.table.insertions(terminals, points.last().is_some_and(|point| point.count() == 0))
    }

    /// Reads a word as the keyword that it resembles, and text that is no token as the one that it starts.
    fn respell(&mut self, points: &'p [Point]) {
        let Some(last) = points.last().filter(|_| !self.is_over()) else { return };
        for (_, index, keyword) in self.parser.typos(points) {
            for inserted in self.with_gaps(&points[..=index], [keyword]) {
                self.try_change(&points[..=index], &[inserted], true, MIN_REACH);
            }
        }
        let kind =
            self.parser.tokens.lexer.rest_of(last.token, last.speculative.machine.valid_set).map(|it| it.0);
        for inserted in self.with_gaps(points, kind.filter(|&kind| kind < self.parser.table.terminal_count()))
        {
            // A string that is not closed has taken the rest of its line.
            self.finish(points, &[inserted], true, 1..=MAX_ENDING, MIN_REACH);
        }
    }

    /// Inserts one of `terminals`, deletes the token, or replaces it. With a `lead`, it only puts both in its place.
    fn change_token(
        &mut self,
        points: &'p [Point],
        lead: &[(u16, Gap)],
        terminals: &[u16],
        frequencies: &[u32],
    ) {
        let Some(point) = points.last().filter(|_| !self.is_over()) else { return };
        let (table, token) = (self.parser.table, point.token);
        let min_reach = if point.count() == self.error { MIN_REACH } else { MIN_REACH_EARLIER };
        let old = self.parser.tokens.lexer.bytes().get(token.start..token.end).unwrap_or_default();
        let (can_skip, mut inserted) =
            (self.parser.tokens.can_skip(token), [lead, &[(0, Gap::Space)]].concat());
        let may_take = self.parser.may_take(&point.speculative);
        let terminals = terminals.iter().copied().filter(|&terminal| !lead.is_empty() || may_take(terminal));
        let mut fitting = self.with_gaps(points, terminals);
        for deletes in
            [false, true].into_iter().filter(|&deletes| if deletes { can_skip } else { lead.is_empty() })
        {
            // Only ranks are kept, since a trial may have a copy of a deep stack.
            let mut ranked = Vec::from_iter((can_skip && !deletes).then_some((Rank::default(), None)));
            fitting.retain(|&new @ (terminal, _)| {
                inserted[lead.len()] = new;
                let trial = (!self.is_over()).then(|| self.parser.begin_trial(points, &inserted, deletes));
                let Some(Some(mut trial)) = trial else { return table.lookahead > 1 };
                let (height, next) = (trial.speculative.height(), trial.passed());
                if self.parser.passes(&mut trial, next) {
                    let (names, is_free) = (&table.names, !frequencies.is_empty());
                    let is_bracket = is_free && names.opened_bracket(terminal).is_some();
                    // Text that is no token is more likely junk than a token of another lexer valid-token set.
                    let kind = match trial.opens || is_bracket || token.kind >= table.terminal_count() {
                        _ if deletes => Move::Replace,
                        true => Move::InsertOpener,
                        false => Move::InsertContinuation,
                    };
                    let literal = names.literal(terminal);
                    let spelling = distance(old, literal).filter(|_| deletes);
                    let spelling =
                        spelling.map_or(u8::MAX, |it| 2 * it + u8::from(old.first() != literal.first()));
                    let likelihood = match frequencies.get(usize::from(terminal)) {
                        Some(&count) if trial.opens || names.is_operator(terminal) => count.saturating_add(1),
                        Some(&count) if names.is_word(terminal) => count,
                        _ => u32::MAX,
                    };
                    let (likelihood, is_literal) = (Reverse(likelihood), names.is_literal(terminal));
                    let is_guarded =
                        table.lexer.modes.is_some_and(|modes| modes.guards().any(|it| it.1 == terminal));
                    let rank = Rank { kind, spelling, is_guarded, likelihood, height, is_literal };
                    ranked.push((rank, Some(new)));
                }
                true
            });
            ranked.sort_by_key(|&(rank, _)| rank);
            for (_, new) in ranked {
                self.try_change(
                    points,
                    &[lead, new.as_slice()].concat(),
                    deletes || new.is_none(),
                    min_reach,
                );
            }
        }
    }

    /// Inserts a literal at the end of a line whose successors are indented as a block.
    fn open_block(&mut self, points: &'p [Point]) {
        let names = &self.parser.table.names;
        let opens = |&it: &u16| names.opened_bracket(it).is_some() || names.is_word(it);
        for inserted in self.with_gaps(points, (1..names.terminal_count()).filter(opens)) {
            self.try_change(points, &[inserted], false, MIN_REACH);
        }
    }

    /// `lead`, and after it the shortest way to the end of the input, in all at most `length` tokens.
    fn shortest_way(
        &mut self,
        points: &[Point],
        lead: &[(u16, Gap)],
        deletes: bool,
        length: usize,
    ) -> Option<Tokens> {
        let begun =
            if lead.is_empty() { None } else { Some(self.parser.begin_trial(points, lead, deletes)?) };
        let from = begun.as_ref().map_or(&points.last()?.speculative, |trial| &trial.speculative);
        let mut way = lead.to_vec();
        for terminal in self.parser.ending(from, length.saturating_sub(lead.len())) {
            // Only the lines themselves can open and close a block of the layout.
            if self.parser.tokens.source.has_layout() && matches!(terminal, INDENT | DEDENT) {
                break;
            }
            let gaps = self.parser.table.gaps(terminal, false);
            let mut fits = |gap| {
                self.parser.begin_trial(points, &[&way[..], &[(terminal, gap)]].concat(), deletes).is_some()
            };
            let gap = gaps.iter().copied().find(|&gap| gaps.len() == 1 || fits(gap));
            way.push((terminal, gap.unwrap_or_default()));
        }
        Some(way)
    }

    /// Finishes what is open, as far as each of `lengths` takes it.
    fn finish(
        &mut self,
        points: &'p [Point],
        lead: &[(u16, Gap)],
        deletes: bool,
        lengths: RangeInclusive<usize>,
        min_reach: usize,
    ) {
        let way =
            (!self.is_over()).then(|| self.shortest_way(points, lead, deletes, *lengths.end())).flatten();
        for start in lengths.map_while(|length| way.as_ref()?.get(..length)) {
            self.try_change(points, start, deletes, min_reach);
        }
    }

    /// Leaves the shortest way once, by any literal, and may end with an opening bracket. So `int f` becomes the head of
    /// the method whose body follows.
    fn finish_by_detour(&mut self, points: &'p [Point]) {
        let names = &self.parser.table.names;
        let literals = (1..names.terminal_count()).filter(|&terminal| names.is_literal(terminal));
        let openers =
            Vec::from_iter(literals.clone().filter(|&terminal| names.opened_bracket(terminal).is_some()));
        let Some(shortest) = self.shortest_way(points, &[], false, MAX_BEFORE_DETOUR) else { return };
        let mut ways: Vec<Tokens> = Vec::new();
        for start in 0..=shortest.len() {
            let mut states = Vec::new();
            for literal in literals.clone() {
                let lead = [&shortest[..start], &[(literal, Gap::Space)]].concat();
                let length = lead.len() + 2 * MAX_BEFORE_DETOUR;
                let Some(way) = self.shortest_way(points, &lead, false, length) else { continue };
                // All operators lead to the same ways, so one stands for the rest.
                let state = (names.is_operator(literal), way[lead.len()..].to_vec());
                if state.0 && states.contains(&state) && !openers.contains(&literal) {
                    continue;
                }
                states.push(state);
                for end in lead.len()..=way.len() {
                    ways.push(way[..end].to_vec());
                    ways.extend(
                        openers.iter().map(|&opener| [&way[..end], &[(opener, Gap::Space)]].concat()),
                    );
                }
            }
        }
        for length in 1..=3 * MAX_BEFORE_DETOUR + 2 {
            for way in ways.iter().filter(|way| way.len() == length) {
                self.try_change(points, way, false, MIN_REACH_DETOUR);
            }
        }
    }
}
