//! From patterns to tokens: the automaton, its checks, and the lexer that runs it.

mod contextual;
mod invalid;
mod lexicon;
mod matching;
mod naive;
mod patterns;
mod problems;
mod properties;
mod simulated;
mod through_macro;
mod warnings;
