ll1::grammar! {
    token NUM = r"[0-9]+";

    Statement -> "print" Exrp ";" | "{" Statment* "}" | Block;
    Expr -> num | "(" Exrp ")" | "";
}

fn main() {}
