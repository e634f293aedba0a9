//! The grammar toolbox, through its public face.

mod data;
mod diagrams;
mod general;
mod limits;
mod lookahead;
mod notation;
mod rewrites;
mod sentences;
mod support;
mod table_parser;
mod textbook;
