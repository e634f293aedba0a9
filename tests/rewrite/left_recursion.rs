//! Left recursion, direct and indirect.

#[test]
fn values_lean_left() {
    ll1::grammar! {
        #![rewrite]
        token NUM: i64 = "[0-9]+" => { text.parse()? };
        Sum: i64 -> a:Sum "-" b:Product => { a - b } | Product;
        Product: i64 -> a:Product "/" b:Atom => { a / b } | Atom;
        Atom: i64 -> NUM | "(" Sum ")";
    }
    assert_eq!(parse("100 - 64 / 4 / 2 - (3 - 2)").unwrap(), 91);
    assert_eq!(parse(&format!("0{}", "-1".repeat(100_000))).unwrap(), -100_000);
    assert_eq!(parse("1 - ").unwrap_err().to_string(), "1:5: expected `(` or NUM, found end of input");
}

#[test]
fn each_step_sees_the_text_so_far() {
    ll1::grammar! {
        context log: &mut Vec<String>;
        Doc -> "h" Rows "t";
        #[rewrite]
        Rows -> Rows "r" => { log.push(format!("{text} {span:?}")) } | => { log.push(format!("none{text}")) };
    }
    let mut log = Vec::new();
    parse("h  r r  t", &mut log).unwrap();
    assert_eq!(log, ["none", "r 3..4", "r r 3..6"]);
    assert!(parse("ht", &mut log).is_ok());
}

#[test]
fn recursion_may_pass_through_groups_and_options() {
    ll1::grammar! {
        #[rewrite]
        Path: String
            -> start:(p:Path "." => { p.len() })? "x" => { format!("{start:?}") }
             | inner:(p:Path "!" => { p + "!" } | "y" => { "y".to_owned() }) "?" => { inner + "?" };
    }
    assert_eq!(parse("x").unwrap(), "None");
    assert_eq!(parse("x . x ! ?").unwrap(), "Some(4)!?");
    assert_eq!(parse("y ? . x").unwrap(), "Some(2)");
}

/// The statements and prefix expressions of Lua, as its manual has them.
mod lua {
    ll1::grammar! {
        token NAME = "[a-z]+";
        Block: Vec<String> -> Stat*;
        #[rewrite]
        Stat: String
            -> vars:Var ++ "," "=" values:Exp ++ "," => { format!("set {} to {} <{text}>", vars.join("&"), values.join("&")) }
             | call:Call => { format!("do {call} <{text}>") };
        #[rewrite]
        Var: String
            -> name:NAME => { name.to_owned() }
             | table:Prefix "[" key:Exp "]" => { format!("index({table} {key})") }
             | table:Prefix "." key:NAME => { format!("field({table} {key})") };
        Prefix: String -> Var | Call | "(" inner:Exp ")" => { format!("paren({inner})") };
        Call: String
            -> #[prefer] callee:Prefix args:Args => { format!("call({callee} {args})") }
             | object:Prefix ":" name:NAME args:Args => { format!("send({object} {name} {args})") };
        Args: String -> "(" list:Exp ** "," ")" => { format!("[{}]", list.join(" ")) } | Table;
        Table: String -> "{" fields:Field ** ("," | ";")? "}" => { format!("{{{}}}", fields.join(" ")) };
        #[rewrite]
        Field: String -> key:NAME "=" value:Exp => { format!("{key}:{value}") } | Exp;
        Exp: String
            -> #[left(1)] a:Exp "+" b:Exp => { format!("add({a} {b})") }
             | #[left(2)] a:Exp "*" b:Exp => { format!("mul({a} {b})") }
             | Prefix
             | Table;
    }
}

#[test]
fn lua_reads_as_its_manual_does() {
    assert_eq!(lua::parse("a = b (c)()").unwrap(), ["set a to call(call(b [c]) []) <a = b (c)()>"]);
    assert_eq!(
        lua::parse(" a.b(c)[d], e = f, g{x = y; z * w.v + u,}  h:i()  j (k).m = n").unwrap(),
        [
            "set index(call(field(a b) [c]) d)&e to f&call(g {x:y add(mul(z field(w v)) u)}) \
             <a.b(c)[d], e = f, g{x = y; z * w.v + u,}>",
            "do send(h i []) <h:i()>",
            "set field(call(j [k]) m) to n <j (k).m = n>",
        ]
    );
    let error = lua::parse("a.b c").unwrap_err();
    assert_eq!(error.span().start, 4);
    assert_eq!(error.expected().count(), 7, "{error}");
    assert!(lua::parse("f() = x").is_err());
}
