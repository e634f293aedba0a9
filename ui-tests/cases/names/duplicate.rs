ll1::grammar! {
    token NUM = r"[0-9]+";
    token NUM = r"0x[0-9a-f]+";
    token Atom = r"[a-z]+";

    Atom -> NUM;
    Atom -> "(" Atom ")";
}

fn main() {}
