ll1::grammar! { "
    Array -> [ n More Comma ]
    More  -> , n More | ε
    Comma -> , | ε
" }

fn main() {}
