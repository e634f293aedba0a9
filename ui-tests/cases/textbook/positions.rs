mod one_line {
    ll1::grammar! { "S -> \u{3b1} A\nA -> b -> c" }
}

mod raw {
    ll1::grammar! { r#"S -> "\n" #[left] a"# }
}

mod continued {
    ll1::grammar! { "S -> a \
                          b || c" }
}

fn main() {}
