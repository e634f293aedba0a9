//! `#![partial]`: one value at the start of an input that may go on.
//!
//! The work has two steps. First the table-driven parser, which runs no action, finds where the value ends
//! (`extent`). It sees only tokens that no further input could change (`tokens`), and can wait for more (`watch`).
//! Then that [`Piece`] is parsed like any whole input. So each action runs once, and values may borrow the input.

mod buffer;
mod extent;
mod lead_in;
mod piece;
mod reader;
mod tokens;
mod watch;

pub use piece::Piece;
pub use reader::ChunkReader;
