ll1::grammar! {
    token PAD = r"_*";

    Start -> PAD Choice Missing Broken;
    Choice -> "a" "b" | "a" "c";
    Broken -> "x" , "y";
}

fn main() {}
