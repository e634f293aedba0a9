mod exclusive { ll1::grammar! { S -> 'a'..'z'; } }
mod backwards { ll1::grammar! { S -> 'z'..='a'; } }
mod byte { ll1::grammar! { S -> b'a'..=b'z'; } }
mod wide { ll1::grammar! { #![bytes] S -> 'a'..='é'; } }
mod any_case { ll1::grammar! { #![ignore_case] S -> 'a'..='z'; } }
mod own_lexer { ll1::grammar! { lexer char; S -> 'a'..='z'; } }
mod no_least { ll1::grammar! { S -> "a"{,4}; } }
mod none { ll1::grammar! { S -> "a"{0}; } }
mod reversed { ll1::grammar! { S -> "a"{4,2}; } }
mod huge { ll1::grammar! { S -> "a"{100000}; } }
mod second { ll1::grammar! { S -> "a"+{2}; } }
mod action { ll1::grammar! { S: u8 -> "a" { 2 }; } }
mod caret { ll1::grammar! { token A = r"^a|b"; S -> A; } }
mod caret_in_stream { ll1::grammar! { #![partial] token A = r"^a"; S -> A; } }
mod loose { ll1::grammar! { #[no_skip] S -> "a"? "b"?; } }

fn main() {}
