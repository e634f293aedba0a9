ll1::grammar! {
    token NUM = r"[0-9]+"
    skip r" +"
    Sum -> Product ("+" Product)*
    Product -> Atom ++ "*"
    #[name = "an operand"]
    pub Atom -> NUM | "(" Sum ")"
}

fn main() {}
