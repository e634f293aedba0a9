//! What the typed parser calls.
//!
//! Generated code names nothing that a user could redefine, not even `Some` or `usize`: it takes
//! those from here too.

mod ast;
mod char_set;
mod cursor;
#[cfg(feature = "lookahead-any")]
mod decisions;
#[cfg(feature = "indentation")]
mod indented;
mod inference;
mod keywords;
mod measured;
mod modal;
mod own_errors;
mod parts;
mod scan;
mod scanner;
mod source;
mod stack;
mod stream;

pub use crate::keyword::Keyword;
pub use crate::lexer::{INVALID, Lexer, OVERLAP, SKIP, Token, UNDECIDED, walk_table};
pub use crate::own_lexer::{collect, payload};
pub use crate::parser::{FirstBytes, MachineCode, Registers, Sink, Turn};
pub use crate::recovery::{Build, Failures};
pub use crate::source::Source;
pub use crate::state::{State, StateCode};
pub use crate::tree::TreeCode;
pub use ast::{Written, append, clone_list};
pub use char_set::{CharSet, wide_character, wide_run};
pub use cursor::{ActionError, Cursor, Frame, lend, mismatch};
#[cfg(feature = "lookahead-any")]
pub use decisions::Decisions;
#[cfg(feature = "indentation")]
pub use indented::IndentedScanner;
pub use inference::*;
pub use keywords::Keywords;
pub use measured::{Measured, item_span, measure};
pub use modal::ModalScanner;
pub use own_errors::{OwnErrors, first_error_or};
pub use parts::{Address, Mailbox, Part, Transfer, part, trampoline};
pub use scan::{Class, run};
pub use scanner::{Scanner, Scanning, byte, bytes_of, decided, is_at, text};
pub use source::{NextToken, TypedSource};
pub use stack::{Buffer, Stack};
pub use stream::{OwnTokens, Stream, own_token_end};

pub use crate::{Error, Input, Span};
pub use alloc::boxed::Box;
pub use alloc::vec::Vec;
pub use core::cell::RefCell;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, u16, u32, usize};
pub use core::result::Result::{self, Err, Ok};
