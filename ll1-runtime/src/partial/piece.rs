//! The part of an input that holds one value, and `parse_partial`'s way to it.

use super::extent::{Extent, ExtentSearch};
use crate::error::{Locator, Origin};
use crate::lexer::{Memory, Window};
use crate::{Error, ErrorKind, Input, Kind, RawInput, RawTable, Source, Span, Table, Tree};

/// What is parsed as a whole input, to get one value or the error in it.
pub struct Piece<'a, I: ?Sized> {
    /// The text or the bytes.
    pub input: &'a I,
    /// All that is known of the input from the same start.
    pub(super) window: Window<'a>,
    pub(super) origin: Origin,
}

impl<'a, I: Input + ?Sized> Piece<'a, I> {
    /// The first `length` bytes of `window`.
    pub(super) fn new(window: Window<'a>, length: usize, origin: Origin) -> Self {
        Self { input: I::from_raw(window.text).part(0..length), window, origin }
    }

    /// Its length in bytes.
    #[inline]
    pub fn length(&self) -> usize {
        self.input.raw().len()
    }

    /// What the parsers read.
    #[inline]
    pub fn source(&self) -> Source<'a> {
        Source { window: self.window, ..Source::new(self.input) }
    }

    /// Turns an error in the piece into one in the input that it is part of.
    #[cold]
    pub fn place(&self, error: Error) -> Error {
        self.origin.place(self.window.text, error)
    }
}

impl<'a, T: Kind, N: Kind, I: Input + ?Sized> Table<'a, T, N, I> {
    #[doc(hidden)]
    pub fn parse_piece(
        &self,
        entry_rule: u16,
        piece: &Piece<'a, I>,
        code: Option<crate::tree::TreeCode>,
        max_depth: Option<usize>,
    ) -> Result<Tree<'a, T, N, I>, Error> {
        Tree::parse(&self.raw, entry_rule, piece.input.raw(), piece.source(), (max_depth, code))
            .map_err(|error| piece.place(error))
    }
}

impl RawTable<'static> {
    /// The piece for `parse_partial`. If the input starts with an error, that is all of it.
    ///
    /// # Errors
    ///
    /// An incomplete one, if more input could give a value, or another value.
    pub fn first_piece<'a, I: Input + ?Sized>(
        &'static self,
        rule: u16,
        input: &'a I,
    ) -> Result<Piece<'a, I>, Error> {
        self.first_length(rule, input.raw())
            .map(|length| Piece::new(Window::new(input.raw()), length, Origin::START))
    }

    fn first_length(&'static self, rule: u16, input: RawInput<'_>) -> Result<usize, Error> {
        let (mut search, mut memory) = (ExtentSearch::new(self, rule, input.bom_length()), Memory::default());
        match search.resume(input, false, &mut memory) {
            Extent::Whole(end) => return Ok(end),
            Extent::Open { .. } => {}
            _ => return Ok(input.len()),
        }
        let message = match search.resume(input, true, &mut memory) {
            Extent::Broken(_) => {
                let error = self.first_error(rule, Source::new(input), None);
                return if error.is_incomplete() { Err(error) } else { Ok(input.len()) };
            }
            Extent::Empty => "the input ends before the first token",
            _ => "the input ends where the value could still go on",
        };
        let end = Span::new(input.len(), input.len());
        Err(Locator::new(input).error(ErrorKind::UnexpectedEnd, end, message.into()))
    }
}
