mod fallible { ll1::grammar! { S: u8 -> "n" =>? Ok(1); } }
mod all_values { ll1::grammar! { S: Option<&str> -> "n" => Some(<>); } }
mod rule { ll1::grammar! { token N = "n"; S: u8 = { N => 1, }; } }
mod pattern { ll1::grammar! { S: u8 -> (a,b):P => { a + b }; P: (u8, u8) -> "p" => { (1, 2) }; } }
mod position { ll1::grammar! { S: usize -> l:@L "n" => { l }; } }
mod binding { ll1::grammar! { token N = "n"; S: usize -> <n:N> => { n.len() }; } }
mod selection { ll1::grammar! { token N = "n"; S: &str -> "(" <N> ")"; } }

fn main() {
    let _: u8 = rule::parse("n").unwrap();
}
