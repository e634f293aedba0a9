ll1::grammar! {
    List -> ("a"?)*;
}

fn main() {}
