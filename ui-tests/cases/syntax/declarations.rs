ll1::grammar! {
    tokn WORD = r"[a-z]+";
    token = r"[0-9]+";
    token DOT r"\.";
    token LONG = "<<" until;
    skip;
    context names Vec<String>;
    pub(crate) Start -> WORD DOT LONG Next;
    Next: Vec<u8 -> "x";
    | "y";
}

fn main() {}
