//! The state of one typed parse.
//!
//! Generated functions return `None` on any failure and carry nothing else, which keeps the hot path
//! small. For bad input, the table-driven recogniser then finds the place and the expected set.

use super::source::{NextToken, TypedSource};
use crate::error::{action_error, depth_error};
use crate::gap::GapFinder;
use crate::input::rarely;
use crate::{Error, RawInput, Span, Token};
use alloc::boxed::Box;

/// A call that waits for its rule to finish. Its other values are on stacks of their own types.
#[derive(Clone, Copy)]
pub struct Frame {
    /// Where to go on.
    pub site: u32,
    /// The caller's operator level, if it has one.
    pub level: u32,
    /// One offset that the caller needs again, if there is one.
    pub offset: usize,
}

/// What an action fails with, unless the grammar has `#![error(E)]`.
///
/// An action is the body of a closure that gives `Result<T, ActionError>`, so it leaves early by `?`,
/// `return Ok(value)` or `return Err(cause.into())`. The cause becomes the `source()` of the parse error.
#[derive(Debug)]
pub struct ActionError(#[doc(hidden)] pub Box<dyn core::error::Error + Send + Sync>);

impl<E: Into<Box<dyn core::error::Error + Send + Sync>>> From<E> for ActionError {
    #[cold]
    fn from(error: E) -> Self {
        Self(error.into())
    }
}

/// A failure that the recogniser would not find.
enum Failure<E> {
    Action(Span, E),
    TooDeep(NextToken),
    ValueTooDeep(Span),
}

/// What the functions of a typed parser share.
pub struct Cursor<S, D = (), E = ActionError, F = ()> {
    /// Where tokens come from.
    pub source: S,
    /// `Decisions`, if the grammar has open cells.
    pub decisions: D,
    /// The end of the last token matched. It is kept up only if a test or the span of an action needs it.
    pub last_end: usize,
    /// The offset of the last token at which a rule began that may have an empty rule at its start.
    pub opened_at: usize,
    /// How many more levels of nesting are allowed.
    pub depth_left: usize,
    /// With `#![ast]`: the depth of the value that a rule has just given.
    pub value_depth: usize,
    /// `Failures`, in the copy of the parser that goes on after an action has failed.
    pub failures: F,
    max_depth: usize,
    gaps: GapFinder,
    failure: Option<Failure<E>>,
}

impl<S, D, E, F: Default> Cursor<S, D, E, F> {
    /// A cursor before the first token.
    #[inline]
    pub fn new(source: S, decisions: D, max_depth: usize) -> Self {
        let (depth_left, gaps) = (max_depth, GapFinder::default());
        Self {
            source,
            decisions,
            last_end: 0,
            opened_at: 0,
            depth_left,
            value_depth: 0,
            max_depth,
            gaps,
            failures: F::default(),
            failure: None,
        }
    }

    /// The number of the gap before the next token.
    #[inline]
    pub fn gap(&mut self, input: RawInput<'_>, NextToken { offset, kind }: NextToken) -> u16 {
        let token = Token { kind, start: offset, end: offset };
        self.gaps.find(input.as_bytes(), input.bom_length(), self.last_end, token) as u16
    }

    /// The same for a token past the next. The tokens up to it are read in these valid-token sets.
    pub fn gap_ahead(&mut self, input: RawInput<'_>, at: NextToken, valid_sets: &[u16]) -> u16
    where
        S: TypedSource,
    {
        let (mut last_end, mut token) = (0, Token { end: self.source.end_of(at), ..Token::default() });
        let mut position = self.source.position_after(token.end);
        for &valid_set in valid_sets {
            (last_end, token) = (token.end, self.source.read(&mut position, valid_set).0);
        }
        self.gaps.find(input.as_bytes(), input.bom_length(), last_end, token) as u16
    }

    /// Fails unless this many more levels are allowed.
    #[inline]
    pub fn check_depth(&mut self, levels: usize, at: NextToken) -> Option<()> {
        if self.depth_left < levels {
            self.fail(Failure::TooDeep(at));
            return None;
        }
        Some(())
    }

    /// The depth of the value at `span`, whose deepest part has this one. It fails past the limit.
    #[inline]
    pub fn deepen(&mut self, depth: usize, span: Span) -> Option<usize> {
        if depth >= self.max_depth {
            self.fail(Failure::ValueTooDeep(span));
            return None;
        }
        Some(depth + 1)
    }

    /// The span of an alternative that began before the token at `start`, when the last token matched ended at
    /// `end`. If it matched nothing, it stands at `end`, unless its parent starts at the next token.
    #[inline]
    pub fn span(&self, start: usize, end: usize) -> Span {
        if start <= end {
            return Span::new(start, end);
        }
        let offset = if self.opened_at == start { start } else { end };
        rarely(Span::new(offset, offset))
    }

    /// The value of an action, unless it failed.
    #[inline]
    pub fn checked<T>(&mut self, outcome: Result<T, E>, span: Span) -> Option<T> {
        match outcome {
            Ok(value) => Some(value),
            Err(error) => {
                self.fail(Failure::Action(span, error));
                None
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, failure: Failure<E>) {
        self.failure = Some(failure);
    }

    /// Why the parse failed, for `#![error(E)]`: an action's error as it is, and any other through `convert`.
    #[cold]
    pub fn into_own_error<'a>(
        self,
        input: impl Into<RawInput<'a>>,
        diagnose: impl FnOnce(S) -> Error,
        convert: impl FnOnce(Error) -> E,
    ) -> E
    where
        S: TypedSource,
    {
        self.into_failure(input.into(), diagnose).map_or_else(|(_, error)| error, convert)
    }

    /// An error of the parser, or else of an action. If not even the nesting limit is to blame, `diagnose` says.
    fn into_failure(
        mut self,
        input: RawInput<'_>,
        diagnose: impl FnOnce(S) -> Error,
    ) -> Result<Error, (Span, E)>
    where
        S: TypedSource,
    {
        match self.failure {
            Some(Failure::Action(span, error)) => Err((span, error)),
            Some(Failure::TooDeep(at)) => {
                Ok(depth_error(input, Span::new(at.offset, self.source.end_of(at)), self.max_depth))
            }
            Some(Failure::ValueTooDeep(span)) => Ok(depth_error(input, span, self.max_depth)),
            None => Ok(diagnose(self.source)),
        }
    }
}

impl<S: TypedSource, D> Cursor<S, D> {
    /// Why the parse failed.
    #[cold]
    pub fn into_error<'a>(self, input: impl Into<RawInput<'a>>, diagnose: impl FnOnce(S) -> Error) -> Error {
        let input = input.into();
        let of_action = |(span, ActionError(cause))| action_error(input, span, cause);
        self.into_failure(input, diagnose).unwrap_or_else(of_action)
    }
}

/// Takes a context that is passed by value out of its slot, for one action.
#[inline]
pub fn lend<T>(slot: &mut Option<T>) -> T {
    slot.take().expect("each action puts the context back")
}

/// For a value that is not of the variant that its place in the grammar says.
#[cold]
pub fn mismatch() -> ! {
    unreachable!("the grammar fixes each value's variant")
}
