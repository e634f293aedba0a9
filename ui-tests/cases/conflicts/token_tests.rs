#![deny(deprecated)]
mod some_gaps { ll1::grammar! { S -> "f" (GLUED "(" ")" | !LINE_BREAK "(" "]"); } }
mod ranges { ll1::grammar! { S -> '0'..='9' "." | "0" "x"; } }
mod count { ll1::grammar! { S -> "a"{1,3} "a" "b"; } }
mod two_trees { ll1::grammar! { #![general] S -> (E LINE_BREAK)*; E -> "x" | "(" ")" | #[postfix(1)] E "(" ")"; } }
mod hopeless { ll1::grammar! { S -> "a" | &"b" "c"; } }

fn main() {}
