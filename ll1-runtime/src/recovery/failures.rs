//! The failures of actions that recovery goes on after.

use super::driver::{MAX_ERRORS, cap};
use crate::error::{Cause, Locator};
use crate::{Error, RawInput, Span};
use alloc::vec::Vec;

/// By where they start, so that locating them takes one pass.
pub struct Failures<E>(Vec<(Span, E)>);

impl<E> Default for Failures<E> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<E> Failures<E> {
    /// The value of an action. If it has failed, its error is kept here, unless there are too many to list.
    #[inline]
    pub fn note<T>(&mut self, outcome: Result<T, E>, span: Span) -> Option<T> {
        outcome.map_err(|error| self.push(span, error)).ok()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[cold]
    pub(super) fn push(&mut self, span: Span, error: E) {
        if self.0.len() <= MAX_ERRORS {
            self.0.insert(self.0.partition_point(|(other, _)| other.start <= span.start), (span, error));
        }
    }

    /// The errors of an input that has no others.
    pub fn into_errors<'a>(
        self,
        input: impl Into<RawInput<'a>>,
        mut cause: impl FnMut(E) -> Cause,
    ) -> Vec<Error> {
        let causes = self.0.into_iter().map(|(span, error)| (span, cause(error)));
        Failures(causes.collect()).merge(Vec::new(), None, input.into())
    }
}

impl Failures<Cause> {
    /// Puts them among the syntax errors, and also the place where the input passes a limit on its depth.
    pub(super) fn merge(
        self,
        mut errors: Vec<Error>,
        too_deep: Option<(Span, usize)>,
        input: RawInput<'_>,
    ) -> Vec<Error> {
        let mut locator = Locator::new(input);
        // Syntax errors keep their order even if the user's lexer gives spans that do not.
        let mut insert = |error: Error| {
            let place = errors.iter().position(|other| other.span().start > error.span().start);
            errors.insert(place.unwrap_or(errors.len()), error);
        };
        for (span, cause) in self.0 {
            insert(locator.action_error(span, cause));
        }
        if let Some((span, limit)) = too_deep {
            insert(locator.depth_error(span, limit));
        }
        cap(&mut errors, input);
        errors
    }
}
