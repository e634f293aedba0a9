ll1::grammar! {
    Item -> Modifiers "fn";
    Modifiers -> Visibility | "const"?;
    Visibility -> "pub"?;
}

fn main() {}
