//! Automata for expressions without names. They answer what a format can say and a pattern cannot: a difference, a
//! predicate, an ordered choice.

mod alphabet;
mod checks;
mod dfa;
mod elimination;
mod nfa;
mod overrun;
mod priority;
mod subsets;

pub use alphabet::{Alphabet, spelling};
pub use checks::{Checks, Pending};
pub use dfa::Dfa;
pub use nfa::{Automata, Semantics};
pub use overrun::Sequel;
pub use priority::Cut;
