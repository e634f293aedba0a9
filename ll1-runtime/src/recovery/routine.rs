//! Recovery by a routine that is asked whenever the parser is stuck: panic mode, or the user's own.

use super::driver::Driver;
use super::resync::list_missing;
use crate::Span;
use crate::format::{Op, RawSymbol};
use crate::kind::Marker;
use crate::parser::{Machine, Outcome, Patch, Stop, Verdict};
use crate::{Input, Kind, RawInput, Token};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cmp::Reverse;
use core::marker::PhantomData;

/// How many remedies in a row may neither take a token nor get further down the stack.
const MAX_IDLE_REMEDIES: usize = 32;

/// Sets the key of the search for symbols apart from all others.
const SYMBOL_KEY: u32 = 3 << 16;

/// How the table-driven parser goes on after an error.
#[derive(Default)]
#[non_exhaustive]
pub enum Recovery<'r, T, N, I: ?Sized = str> {
    /// Inserts, deletes or replaces one token, at the error or shortly before it: whichever lets parsing
    /// get furthest. If none helps, skips to a token that something on the stack can take.
    #[default]
    Repair,
    /// Panic mode, as in the textbooks. An empty cell skips the token. A [*synch*](crate::Table::with_synch)
    /// cell pops the rule, unless it is the last symbol on the stack. An unmatched terminal is popped as if it
    /// had been there. At the end of input everything is popped, and over an empty stack everything is skipped.
    Panic,
    /// Your own routine, called whenever the symbol on top of the stack cannot take the next token.
    /// Parsing ends whatever it answers: see [`Remedy`].
    Custom(&'r mut CustomRoutine<'r, T, N, I>),
}

type CustomRoutine<'r, T, N, I> = dyn FnMut(&Stuck<'_, T, N, I>) -> Remedy<T> + 'r;

impl<T, N, I: ?Sized> core::fmt::Debug for Recovery<'_, T, N, I> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str(match self {
            Self::Repair => "Repair",
            Self::Panic => "Panic",
            Self::Custom(_) => "Custom(..)",
        })
    }
}

pub(crate) type Routine<'r> = &'r mut dyn FnMut(&RawStuck<'_>) -> Remedy<u16>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct RawStuck<'a> {
    /// A helper rule is given as its owner.
    top: RawSymbol,
    found: Option<u16>,
    span: Span,
    text: RawInput<'a>,
    is_synch: bool,
    is_last: bool,
}

/// What a [recovery routine](Recovery::Custom) is told: the symbol on top of the stack, and the token that it
/// cannot take.
#[derive(Debug)]
pub struct Stuck<'a, T, N, I: ?Sized = str> {
    raw: RawStuck<'a>,
    kinds: Marker<T, N, I>,
}

impl<'a, T: Kind, N: Kind, I: Input + ?Sized> Stuck<'a, T, N, I> {
    /// The rule on top, whose cell is empty. For a group, an option or a list, it is the rule that holds it.
    pub fn rule(&self) -> Option<N> {
        let RawSymbol::Rule(rule) = self.raw.top else { return None };
        Some(N::from_index(rule.into()))
    }

    /// The terminal on top, which does not match.
    pub fn terminal(&self) -> Option<T> {
        let RawSymbol::Terminal(terminal) = self.raw.top else { return None };
        Some(T::from_index(terminal.into()))
    }

    /// The next token, or `None` for text that no token matches.
    pub fn found(&self) -> Option<T> {
        self.raw.found.map(|terminal| T::from_index(terminal.into()))
    }

    /// Where the next token is.
    pub fn span(&self) -> Span {
        self.raw.span
    }

    /// The text of the next token.
    pub fn text(&self) -> &'a I {
        I::from_raw(self.raw.text)
    }

    /// What [panic mode](Recovery::Panic) would do, for the cases that you leave to it.
    pub fn panic_mode(&self) -> Remedy<T> {
        self.raw.panic_mode()
    }
}

impl<T, N, I: ?Sized> Clone for Stuck<'_, T, N, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, N, I: ?Sized> Copy for Stuck<'_, T, N, I> {}

impl RawStuck<'_> {
    fn panic_mode<T>(&self) -> Remedy<T> {
        match (self.top, self.found) {
            (_, None) => Remedy::Skip,
            (RawSymbol::Terminal(_), _) | (_, Some(0)) => Remedy::Pop,
            _ if self.is_synch && !self.is_last => Remedy::Pop,
            _ => Remedy::Skip,
        }
    }
}

/// What a [recovery routine](Recovery::Custom) tells the parser to do.
///
/// A remedy that cannot be carried out counts as `Skip`, and at the end of input as `Pop`. After 32 in a
/// row that get nowhere, the token is skipped without asking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy<T> {
    /// Pass over the next token.
    Skip,
    /// Give up the symbol on top of the stack.
    Pop,
    /// Go on as if this terminal came before the next token.
    Insert(T),
    /// Go on as if the next token were this terminal.
    Replace(T),
}

impl<T: Kind, N: Kind, I: Input + ?Sized> Recovery<'_, T, N, I> {
    /// Calls `run` with the routine of this strategy, if it has one.
    pub(crate) fn with_routine<R>(self, run: impl FnOnce(Option<Routine<'_>>) -> R) -> R {
        match self {
            Self::Repair => run(None),
            Self::Panic => run(Some(&mut |stuck| stuck.panic_mode())),
            Self::Custom(routine) => {
                run(Some(&mut |&raw| match routine(&Stuck { raw, kinds: PhantomData }) {
                    Remedy::Skip => Remedy::Skip,
                    Remedy::Pop => Remedy::Pop,
                    Remedy::Insert(terminal) => Remedy::Insert(terminal.to_index() as u16),
                    Remedy::Replace(terminal) => Remedy::Replace(terminal.to_index() as u16),
                }))
            }
        }
    }
}

impl Driver<'_, '_> {
    /// Follows `routine` until a token is matched again. All that it does until then is one error.
    pub(super) fn follow_routine(&mut self, failure: Stop, routine: Routine<'_>) {
        let start = self.approach(self.parser.unaffected(failure.count));
        let site = self.parser.locate(&start, failure);
        let mut unexplained = self.report(&start, &site);
        self.advance_to(failure.count, &Patch::NONE);
        let (mut lowest, mut idle) = (None, 0);
        loop {
            let token = match self.advance(&Patch::NONE) {
                (_, Outcome::Matched | Outcome::Accepted) => return,
                (token, Outcome::Stuck) => token,
                (_, Outcome::Chained) => {
                    self.discard();
                    continue;
                }
                _ => {
                    self.assume(&mut unexplained, || "skipped to the end of input".into());
                    return self.drop_rest();
                }
            };
            let Machine { frames, top, .. } = &self.parser.machine;
            let place = (self.parser.cursor.position.offset, Reverse(frames.len()), top.address);
            (lowest, idle) = if lowest < Some(place) { (Some(place), 0) } else { (lowest, idle + 1) };
            if idle >= MAX_IDLE_REMEDIES {
                if !self.skip() {
                    return self.drop_rest();
                }
                continue;
            }
            let remedy = self.stuck(token).map_or(Remedy::Skip, |stuck| routine(&stuck));
            let names = self.parser.table.names;
            match remedy {
                Remedy::Insert(terminal) | Remedy::Replace(terminal)
                    if self.try_insert(terminal, remedy == Remedy::Replace(terminal)) =>
                {
                    self.assume(&mut unexplained, || format!("missing {}", names.in_message(terminal)));
                }
                _ if remedy != Remedy::Pop && self.skip() => {
                    self.assume(&mut unexplained, || "skipped".into());
                }
                _ => {
                    if let Op::Match { valid_set, .. } = self.parser.table.op(self.parser.machine.top.address)
                    {
                        self.parser.machine.valid_set = valid_set;
                    }
                    let missing =
                        self.discard().map_or(Vec::new(), |symbol| self.names_of(symbol, unexplained));
                    if !missing.is_empty() {
                        self.assume(&mut unexplained, || list_missing(missing.into_iter()));
                    }
                }
            }
        }
    }

    /// The first remedy explains the error.
    fn assume(&mut self, error: &mut Option<usize>, assumption: impl FnOnce() -> String) {
        if let Some(error) = error.take() {
            self.errors[error].assume(&assumption());
        }
    }

    /// Matches `terminal` before the next token or in its place, if the parser can take it.
    fn try_insert(&mut self, terminal: u16, replaces: bool) -> bool {
        let speculative = self.parser.speculate();
        let (token, after) =
            self.parser.tokens.token(speculative.cursor.position, speculative.machine.valid_set);
        let before = speculative.cursor.position;
        let resume = if replaces { self.parser.tokens.skipping(before, token, after) } else { before };
        let at = speculative.cursor.count;
        let patch = |&gap| Patch { at, inserted: vec![(terminal, gap)], resume: Some(resume) };
        let mut patches = self.parser.table.gaps(terminal, at == 0).iter().map(patch);
        let fits =
            |patch: &Patch| self.parser.try_next(&mut speculative.clone(), patch).1 == Outcome::Matched;
        let Some(patch) = patches.find(fits) else { return false };
        if replaces {
            self.skip();
        }
        self.advance(&patch);
        self.change.inserted.extend(patch.inserted);
        true
    }
}

impl<'a> Driver<'a, '_> {
    fn stuck(&mut self, token: Token) -> Option<RawStuck<'a>> {
        let (table, input) = (self.parser.table, self.locator.input);
        let depth = self.parser.speculate().depth;
        let Machine { top, frames, .. } = &self.parser.machine;
        let mut symbols = table.symbols(top.address);
        let (_, symbol) = symbols.next()?;
        let mut visit = |index: usize| {
            table.symbols(frames[index].address).next().map_or(Verdict::Pass, |_| Verdict::Stop)
        };
        let is_last = symbols.next().is_none()
            && self.parser.search_cache.search(SYMBOL_KEY, depth, &mut visit).is_none();
        let (top, is_synch) = match table.token_for_helper(symbol) {
            RawSymbol::Rule(rule) => {
                (RawSymbol::Rule(table.rule(rule).owner), table.is_followed_by(rule, token.kind))
            }
            terminal => (terminal, false),
        };
        let span = input.reported(Span::new(token.start, token.end));
        let found = Some(token.kind).filter(|&kind| kind < table.terminal_count());
        Some(RawStuck { top, found, span, text: input.slice(span), is_synch, is_last })
    }
}
