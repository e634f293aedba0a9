mod sql {
    ll1::rules! {
        pub base {
            token NAME = "[a-z]+";
            Stmt -> "select" NAME;
        }
    }
}

ll1::grammar! {
    use sql::base;
    Stmt |= "select" "*";
}

fn main() {}
