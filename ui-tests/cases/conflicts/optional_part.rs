ll1::grammar! {
    token NAME = r"[a-z]+";

    Call -> NAME Argument*;
    Argument -> NAME | "-" NAME Argument?;
}

fn main() {}
