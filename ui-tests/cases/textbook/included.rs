ll1::grammar! { include_str!("grammar.bnf") }

fn main() {}
