//! `#![partial]` and `Error::is_incomplete`, through the macro.

mod chunking;
mod grammars;
mod incomplete;
mod prefixes;
mod reader;
mod work;
