//! JSON with other libraries, each tuned, and each generic over the actions.

pub mod chumsky;
pub mod lalrpop;
pub mod logos_descent;
pub mod peg;
pub mod pest;
pub mod serde;
mod token;
pub mod winnow;
