//! What only `#[lookahead(any)]` lets `#[rewrite]` take, and its kin, in the typed parser.

#[test]
#[ignore = "slow"]
fn left_recursion_may_run_through_an_operator_rule() {
    ll1::grammar! {
        #![rewrite]
        #![lookahead(any)]
        #![allow(ambiguous)]
        token NAME = r"[a-z]+";

        Stmt: String -> call:Call ";" => { format!("do {call}") } | Expr;
        Expr: String -> #[left(1)] a:Expr "+" b:Expr => { format!("({a} + {b})") }
                      | #[prefix(2)] "-" a:Expr => { format!("(-{a})") }
                      | Call
                      | NAME => { text.to_owned() };
        Call: String -> callee:Expr "(" all:Expr ** "," ")" => { format!("{callee}[{}]<{text}>", all.join(" ")) };
    }
    assert_eq!(parse("a+-f(b,c)()").unwrap(), "(a + (-f[b c]<f(b,c)>[]<f(b,c)()>))");
    assert_eq!(parse("a+f();").unwrap(), "do (a + f)[]<a+f()>");
    assert!(parse(&("f()+".repeat(2_000) + "a")).is_ok());
}

#[test]
fn left_recursion_may_run_through_a_list() {
    ll1::grammar! {
        #![rewrite]
        #![lookahead(any)]
        #![allow(ambiguous)]
        Postfix: String -> operands:Postfix ++ "," "!" => { format!("({})", operands.join(" ")) }
                         | "x" => { span.start.to_string() };
    }
    assert_eq!(parse("x,x!").unwrap(), "(0 2)");
    assert_eq!(parse("x,x,x!!").unwrap().matches('(').count(), 2);
    assert_eq!(parse("x!,x!").unwrap(), "((0) 3)");
}

#[test]
fn operands_may_stand_side_by_side() {
    ll1::grammar! {
        token NAME = r"[a-z]+";
        Term: String -> #[right(1)] a:Term "->" b:Term => { format!("({a} -> {b})") }
                      | #[left(2)] f:Term x:Term => { format!("({f} {x})") }
                      | "(" Term ")"
                      | NAME => { text.to_owned() };
    }
    assert_eq!(parse("f x (g y) -> h z -> a").unwrap(), "(((f x) (g y)) -> ((h z) -> a))");
}

#[test]
fn lists_that_differ_in_their_least_length_are_factored() {
    ll1::grammar! {
        #![rewrite]
        token NAME = r"[a-z]+";
        From: (usize, &str) -> "from" (dots:"."* name:NAME => { (dots.len(), name) } | dots:"."+ => { (dots.len(), "") }) "import";
    }
    assert_eq!(parse(&format!("from {} a import", ".".repeat(40))).unwrap(), (40, "a"));
    assert_eq!(parse("from .. import").unwrap(), (2, ""));
    assert!(parse("from import").is_err());
}

#[test]
fn an_option_may_hold_something_empty() {
    ll1::grammar! {
        #![lookahead(any)]
        #![allow(ambiguous)]
        Both: Option<usize> -> Count? ";";
        Count: usize -> all:"a"* => { all.len() };
    }
    assert_eq!((parse("a a ;").unwrap(), parse(";").unwrap()), (Some(2), Some(0)));
}
