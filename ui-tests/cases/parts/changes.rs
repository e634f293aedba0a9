ll1::rules! {
    base {
        token NAME = "[a-z]+";
        Stmt -> "select" List<NAME> Missing;
        List<X> -> X ++ ",";
    }
}

ll1::grammar! {
    use base;
    use std::fmt;
    use base::{Stmt, List};
    Stnt |= "vacuum";
    override Limit -> "top";
    NAME |= "*";
    List<Y> |= "(" Y ")";
    Stmt: u8 |= "drop";
    override Stmt |= "alter";
    override skip " +";
    mode Tag { token END = ">"; }
    override token END = "/>";
}

fn main() {}
