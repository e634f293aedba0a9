//! Typed indices into a grammar.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id at this index, counted from 0.
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its index, counted from 0.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

id! {
    /// A terminal of a [`Grammar`](crate::Grammar).
    TerminalId
}

id! {
    /// A rule of a [`Grammar`](crate::Grammar): a nonterminal with its productions.
    RuleId
}

id! {
    /// A marker inside a production that matches nothing. Its meaning belongs to whoever put it there.
    ActionId
}

impl TerminalId {
    /// The end of the input, written `$`. Every grammar has it, and no production holds it.
    pub const END: Self = Self::new(0);
}

/// One alternative of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProductionId {
    /// The head.
    pub rule: RuleId,
    /// Which of its alternatives, counted from 0.
    pub alternative: usize,
}

macro_rules! kinds {
    ($($id:ty),*) => {$(
        impl ll1_runtime::Kind for $id {
            fn from_index(index: usize) -> Self {
                Self::new(index)
            }

            fn to_index(self) -> usize {
                self.index()
            }
        }
    )*};
}

kinds!(TerminalId, RuleId);
