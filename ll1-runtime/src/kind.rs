//! What ties the run time's types to those of one grammar.

use core::marker::PhantomData;

/// The terminals or the nonterminals of a grammar, such as the enums that `grammar!` generates.
///
/// Name it in bounds, to write code for the trees of any grammar. It is not for you to implement.
pub trait Kind: Copy {
    #[doc(hidden)]
    fn from_index(index: usize) -> Self;

    #[doc(hidden)]
    fn to_index(self) -> usize;
}

/// Ties a value to a grammar's terminals, nonterminals and input, without holding any of them.
pub(crate) type Marker<T, N, I> = PhantomData<fn() -> (T, N, *const I)>;
