//! The run time of `ll1`: all that a generated parser links. It needs `alloc`, but not `std`.
//!
//! `ll1` re-exports everything here. Depend on this crate alone for a parser that was generated ahead of time.
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `indentation` | yes | What grammars with `#![indentation]` need |
//! | `lookahead-any` | yes | What grammars with `#[lookahead(any)]` need |
//! | `partial` | yes | `ChunkReader`, and the rest that grammars with `#![partial]` need |
//! | `annotate-snippets` | no | `Error::render`, which shows an error under its source line |
//! | `serde` | no | `Serialize` and `Deserialize` for `Span` |
#![cfg_attr(not(test), no_std)]
// Features gate whole modules, so the helpers that only those modules call stay. The default build checks for dead
// code.
#![cfg_attr(not(all(feature = "lookahead-any", feature = "partial")), allow(dead_code))]

extern crate alloc;

mod cause;
mod completion;
mod document;
mod error;
mod format;
mod gap;
mod input;
mod keyword;
mod kind;
#[cfg(feature = "indentation")]
mod layout;
mod lexer;
mod message;
mod modes;
mod own_lexer;
mod parser;
#[cfg(feature = "partial")]
mod partial;
mod positions;
mod pretty;
mod recovery;
mod run;
mod sample;
mod source;
mod span;
mod stacks;
mod state;
mod stateful;
mod support;
mod table;
mod token;
mod trace;
mod tree;

pub use cause::SpanError;
pub use completion::Completion;
pub use document::Document;
#[cfg(feature = "annotate-snippets")]
pub use error::Rendering;
pub use error::{Edit, Error, ErrorKind, LineIndex};
pub use input::Input;
pub use kind::Kind;
pub use own_lexer::LexerError;
#[cfg(feature = "partial")]
pub use partial::ChunkReader;
pub use positions::{ColumnUnit, Positions};
pub use recovery::{MAX_ERRORS, Recovery, Remedy, Stuck};
pub use run::Run;
pub use sample::Samples;
pub use span::Span;
pub use state::Names;
pub use support::ActionError;
pub use table::{Prediction, Table};
pub use trace::{Move, Trace};
pub use tree::{Children, Node, NodeKind, Preorder, Tree, View, Walk, WalkEvent};

use __private::{INVALID, Lexer, LexerTable, RawInput, RawTable, SKIP, Source, Token, UNTERMINATED};

/// What generated code and the other crates of `ll1` use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub extern crate alloc;

    #[cfg(feature = "partial")]
    pub use crate::ChunkReader;
    pub use crate::error::{action_error, depth_error, with_lexer_cause};
    pub use crate::format::SECTIONS;
    pub use crate::gap::Gap;
    pub use crate::input::RawInput;
    pub use crate::keyword::Keyword;
    #[cfg(feature = "indentation")]
    pub use crate::layout::LAYOUT;
    pub use crate::lexer::*;
    pub use crate::message::push_escaped;
    pub use crate::parser::RawTable;
    #[cfg(feature = "lookahead-any")]
    pub use crate::parser::gll::GLL;
    pub use crate::recovery::Build;
    pub use crate::source::Source;
    pub use crate::stateful::STATEFUL;
    pub use crate::token::{DEDENT, INDENT, NEWLINE};
    pub use crate::{Error, Kind, Table, Trace, Tree};

    /// The parse table as bytes.
    pub mod format {
        pub use crate::format::*;
    }

    /// Tokens from the user's own lexer.
    pub mod own_lexer {
        pub use crate::own_lexer::*;
    }

    /// What typed views stand on.
    pub mod views {
        pub use crate::Node;
        pub use crate::tree::view::*;
    }

    /// Pieces of printed tables, trees and diagrams.
    pub mod pretty {
        pub use crate::pretty::*;
    }

    /// What the typed parser calls.
    pub mod support {
        pub use crate::support::*;
    }
}
