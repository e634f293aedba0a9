mod rule { ll1::grammar! { S -> !Keyword "a"; Keyword -> "if"; } }
mod sequence { ll1::grammar! { S -> &("a" "b") "a" "b"; } }
mod nested { ll1::grammar! { S -> "a" !(GLUED | "b"); } }
mod bound { ll1::grammar! { S: u8 -> "a" gap:GLUED "b" => { 1 }; } }
mod repeated { ll1::grammar! { S -> "a" LINE_BREAK* "b"; } }
mod argument { ll1::grammar! { S -> Pair<GLUED>; Pair<X> -> "a" X "b"; } }
mod misspelt { ll1::grammar! { S -> "a" !LINEBREAK "b"; } }
mod stream { ll1::grammar! { #![partial] S -> "a" (";" | LINE_BREAK !";"); } }

fn main() {}
