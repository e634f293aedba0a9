ll1::grammar! {
    E -> T Rest;
    Rest -> + T Rest | == T | epsilon;
    T -> ( E ) | id | 0 | '-' | [ E ] | { E } "!" | Token::Name;
}

fn main() {}
