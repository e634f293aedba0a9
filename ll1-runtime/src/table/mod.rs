//! The parse table as users see it.

pub(crate) mod print;

use crate::RawTable;
use crate::format::{Cell, Op, OpenCell, ParseTable, RawRule};
use crate::kind::Marker;
use crate::{Input, Kind};
use core::fmt;
use core::marker::PhantomData;

/// The predictive table of a grammar with terminals `T` and nonterminals `N`, which parses `I`.
///
/// `Display` prints its cells. Groups, lists, operators and rewrites add helper rules, which are named
/// after the rule that they help: `Expr'`.
pub struct Table<'a, T, N, I: ?Sized = str> {
    pub(crate) raw: RawTable<'a>,
    kinds: Marker<T, N, I>,
}

impl<'a, T, N, I: ?Sized> Table<'a, T, N, I> {
    #[doc(hidden)]
    pub const fn new(raw: &RawTable<'a>) -> Self {
        Self { raw: *raw, kinds: PhantomData }
    }
}

impl<'a, T: Kind, N: Kind, I: Input + ?Sized> Table<'a, T, N, I> {
    /// The production that the parser takes for `rule` when `next` comes next.
    ///
    /// It is `None` for an empty cell, and for one that needs [more tokens](Self::predict_ahead).
    pub fn predict(&self, rule: N, next: T) -> Option<Prediction<'a>> {
        self.predict_ahead(rule, &[next])
    }

    /// The production that the parser takes for `rule` when these tokens come next.
    ///
    /// It reads only as many as it needs. It is `None` if they are an error or too few, if the gaps
    /// between them decide, and for an
    /// [open cell](Self::open_cell).
    pub fn predict_ahead(&self, rule: N, tokens: &[T]) -> Option<Prediction<'a>> {
        let mut row = rule.to_index();
        for token in tokens {
            match self.raw.cell(row, token.to_index() as u16) {
                Cell::Empty | Cell::Open(_) | Cell::Gap(_) => break,
                Cell::Production(production) => return Some(Prediction { table: self.raw, production }),
                Cell::Peek(deeper) => row = deeper,
            }
        }
        None
    }

    /// The productions that `#[lookahead(any)]` follows at once for `rule` when `next` comes next, with the
    /// winner of a tie first. There are none where the table alone decides.
    pub fn open_cell(&self, rule: N, next: T) -> impl Iterator<Item = Prediction<'a>> + use<'a, T, N, I> {
        let table = self.raw;
        let cell =
            table.open_row(rule.to_index() as u16, next.to_index() as u16).map(|row| table.open_cell(row));
        cell.into_iter()
            .flat_map(OpenCell::productions)
            .map(move |production| Prediction { table, production })
    }

    /// The terminals that `rule` can start with.
    pub fn first(&self, rule: N) -> impl Iterator<Item = T> + Clone + use<'a, T, N, I> {
        self.terminals(rule, ParseTable::starts_with)
    }

    /// The terminals that can come right after `rule`.
    pub fn follow(&self, rule: N) -> impl Iterator<Item = T> + Clone + use<'a, T, N, I> {
        self.terminals(rule, ParseTable::is_followed_by)
    }

    fn terminals(
        &self,
        rule: N,
        holds: fn(&ParseTable<'a>, u16, u16) -> bool,
    ) -> impl Iterator<Item = T> + Clone + use<'a, T, N, I> {
        let (raw, rule) = (self.raw, rule.to_index() as u16);
        let members = (0..raw.terminal_count()).filter(move |&terminal| holds(&raw, rule, terminal));
        members.map(|terminal| T::from_index(terminal.into()))
    }

    /// Whether `rule` can match no token at all.
    pub fn nullable(&self, rule: N) -> bool {
        self.raw.rule(rule.to_index() as u16).has(RawRule::NULLABLE)
    }

    /// Whether `terminal` is a literal with a letter or a digit, such as `if` or `#include`.
    pub fn is_keyword(&self, terminal: T) -> bool {
        let (names, terminal) = (self.raw.names, terminal.to_index() as u16);
        names.is_literal(terminal) && names.terminal(terminal).contains(char::is_alphanumeric)
    }

    /// Whether `terminal` is any other literal, such as `+=` or `(`.
    pub fn is_punctuation(&self, terminal: T) -> bool {
        self.raw.names.is_literal(terminal.to_index() as u16) && !self.is_keyword(terminal)
    }

    /// Prints like the table itself, with `synch` in each empty cell whose terminal can follow its rule.
    /// Those are the cells where [panic mode](crate::Recovery::Panic) gives the rule up.
    pub fn with_synch(&self) -> impl fmt::Display + use<'a, T, N, I> {
        print::Grid { table: self.raw, shows_synch: true }
    }
}

impl<T, N, I: ?Sized> Clone for Table<'_, T, N, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, N, I: ?Sized> Copy for Table<'_, T, N, I> {}

impl<T, N, I: ?Sized> fmt::Display for Table<'_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::Grid { table: self.raw, shows_synch: false }.fmt(formatter)
    }
}

impl<T, N, I: ?Sized> fmt::Debug for Table<'_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// A production of a [`Table`]. It prints as `E' -> + T E'` or `E' -> ε`.
#[derive(Clone, Copy)]
pub struct Prediction<'a> {
    pub(crate) table: RawTable<'a>,
    pub(crate) production: u16,
}

impl Prediction<'_> {
    /// The numbers of its actions in the compiled grammar.
    #[doc(hidden)]
    pub fn actions(self) -> impl Iterator<Item = usize> {
        let ops =
            (self.table.production(self.production).address..).map(move |address| self.table.op(address));
        let ops = ops.take_while(|op| !matches!(op, Op::Return { .. }));
        ops.filter_map(|op| if let Op::Act(id) = op { Some(id as usize) } else { None })
    }

    /// Which alternative it is, counted from 0 as the grammar was written.
    ///
    /// If a rewrite merged several that start alike, it is the first of them.
    pub fn alternative(&self) -> usize {
        self.table.production(self.production).alternative.into()
    }
}

impl PartialEq for Prediction<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.production == other.production
    }
}

impl Eq for Prediction<'_> {}

impl fmt::Display for Prediction<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&print::production(&self.table, self.production))
    }
}

impl fmt::Debug for Prediction<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
