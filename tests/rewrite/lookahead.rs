//! Decisions that look past the next token.

#[test]
fn a_group_looks_as_far_as_its_rule() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        #[lookahead(2)]
        E: String
            -> #[postfix(3)] callee:E "(" args:(key:NAME "=" value:E => { format!("{key}:{value}") } | E) ** "," ")"
                => { format!("{callee}[{}]", args.join(" ")) }
             | #[left(1)] a:E "not" "in" b:E => { format!("({a} ∉ {b})") }
             | #[left(2)] a:E "not" "like" b:E => { format!("({a} ≁ {b})") }
             | name:NAME => { name.to_owned() };
    }
    assert_eq!(parse("f(a, b = g(c = d), e not in f)").unwrap(), "f[a b:g[c:d] (e ∉ f)]");
    assert_eq!(parse("a not like b not in c not like d").unwrap(), "((a ≁ b) ∉ (c ≁ d))");
    assert_eq!(parse("a not b").unwrap_err().to_string(), "1:7: expected `in` or `like`, found `b`");
}

#[test]
fn lookahead_and_a_rewrite_go_together() {
    ll1::grammar! {
        #[rewrite]
        #[lookahead(2)]
        Sum: i32
            -> a:Sum "+" "one" => { a + 1 }
             | a:Sum "+" "two" => { a + 2 }
             | "zero" => { 0 };
        #[lookahead(2)]
        pub Line: i32 -> a:Sum "+" "more" => { -a };
    }
    assert_eq!(parse("zero + two + one").unwrap(), 3);
    assert_eq!(parse_line("zero + two + one + more").unwrap(), -3);
}
