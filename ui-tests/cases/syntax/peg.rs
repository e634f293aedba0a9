mod sequence { ll1::grammar! { S -> "a" ~ "b"; } }
mod choice { ll1::grammar! { S -> "a" / "b"; } }
mod any_case { ll1::grammar! { S -> ^"select"; } }
mod slice { ll1::grammar! { S: &str -> s:$("a" "b") => { s }; } }
mod count { ll1::grammar! { token HEX = r"[0-9a-f]"; S -> {4} HEX; } }
mod class { ll1::grammar! { S -> "u" ['0'..='9']; } }
mod start { ll1::grammar! { S -> SOI "a"; } }
mod fragment { ll1::grammar! { token DIGIT = r"[0-9]"; token NUM = DIGIT+; S -> NUM; } }
mod pest { ll1::grammar! { list = _{ "a" ~ "b" } } }
mod peg { ll1::grammar! { pub rule list() -> u8 = "a" { 1 } } }

fn main() {}
