//! Transition diagrams: each rule as a small automaton over terminals and rules.
//!
//! ```
//! use ll1_core::{Grammar, diagram};
//!
//! let grammar: Grammar = "E -> T E'; E' -> + T E' | ε; T -> ( E ) | id".parse()?;
//! assert_eq!(diagram::plain(&grammar).len(), 3);
//!
//! // With `E'` substituted and its tail call made a loop, `E` is `T (+ T)*`.
//! let diagrams = diagram::simplified(&grammar);
//! assert_eq!((diagrams.len(), diagrams[0].states), (2, 2));
//! assert!(diagram::to_dot(&grammar, &diagrams).starts_with("digraph"));
//! # Ok::<(), ll1_core::NotationErrors>(())
//! ```

mod dot;
mod plain;
mod substitute;
mod tidy;

pub use dot::to_dot;
pub use plain::{Diagram, Edge, plain};
pub use substitute::simplified;
