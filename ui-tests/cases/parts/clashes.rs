ll1::rules! {
    base {
        token NAME = "[a-z]+";
        Stmt -> "select" NAME Limit? Order;
        Limit -> "limit" NAME;
        Order -> "asc";
    }
    up { use base; override Order -> "up"; }
    down { use base; override Order -> "down"; }
}

ll1::grammar! {
    use up;
    use down;
    token NAME = "[A-Z]+";
    Limit -> "top" NAME;
}

fn main() {}
