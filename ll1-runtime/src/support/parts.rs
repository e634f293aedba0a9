//! Runs a typed parser that is too large for one function.
//!
//! Its rules are spread over *parts*. A part is a closure that owns its stacks. To call a rule of another
//! part, it saves its frame and returns to the trampoline here, so no input makes the native stack grow.

use super::NextToken;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::RefCell;

/// A way into a part: the start of a rule, or the place where another part's rule comes back.
#[derive(Clone, Copy)]
pub struct Address {
    /// The index of the part.
    pub part: usize,
    /// Which of its ways in.
    pub entry: usize,
}

/// What a part asks of the trampoline.
pub enum Transfer {
    /// Run the rule at an address at an operator level, and then go on at this entry of the caller.
    Call(Address, u32, usize),
    /// The rule that the part was entered for is done.
    Return,
}

/// Takes an entry, an operator level and the next token. Gives `None` if the parse has failed.
pub type Part<'a> = Box<dyn FnMut(usize, u32, NextToken) -> Option<(Transfer, NextToken)> + 'a>;

/// Boxes a part, and tells rustc the types of the closure's parameters.
#[inline]
pub fn part<'a>(run: impl FnMut(usize, u32, NextToken) -> Option<(Transfer, NextToken)> + 'a) -> Part<'a> {
    Box::new(run)
}

/// Matches the rule at `address`, and gives the token after it.
pub fn trampoline(parts: &mut [Part<'_>], mut address: Address, mut at: NextToken) -> Option<NextToken> {
    let (mut callers, mut level) = (Vec::new(), 0);
    loop {
        let transfer;
        (transfer, at) = parts[address.part](address.entry, level, at)?;
        match transfer {
            Transfer::Call(callee, its_level, entry) => {
                callers.push(Address { entry, ..address });
                (address, level) = (callee, its_level);
            }
            Transfer::Return => match callers.pop() {
                Some(caller) => address = caller,
                None => return Some(at),
            },
        }
    }
}

/// Carries a rule's value from one part to another. It keeps the value on the heap, since a grammar may have
/// thousands of types.
pub struct Mailbox<T>(RefCell<Vec<T>>);

impl<T> Mailbox<T> {
    /// An empty one.
    #[inline]
    pub const fn empty() -> Self {
        Self(RefCell::new(Vec::new()))
    }

    /// Leaves a value.
    #[inline]
    pub fn put(&self, value: T) {
        self.0.borrow_mut().push(value);
    }

    /// Takes the value that was left, if any.
    #[inline]
    pub fn take(&self) -> Option<T> {
        self.0.borrow_mut().pop()
    }
}
