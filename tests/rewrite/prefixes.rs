//! Common prefixes, in the open and behind other rules.

#[test]
fn delayed_actions_run_once_in_order_on_their_own_text() {
    ll1::grammar! {
        context log: &mut Vec<String>;
        token NAME: usize = "[a-z]+" => { log.push(format!("token {text}")); text.len() };
        #[rewrite]
        Stmt: usize -> a:Target Mark "." b:NAME "=" => { log.push(format!("set {text}")); 10 * a + b } | Call;
        Target: usize -> n:NAME => { log.push(format!("target {text} {span:?}")); n };
        Mark -> => { log.push(format!("mark{text}")) };
        Call: usize -> a:Object "." b:NAME "(" ")" => { log.push(format!("call {text}")); 100 * a + b };
        Object: usize -> n:NAME => { log.push(format!("object {text} {span:?}")); n };
    }
    let mut log = Vec::new();
    assert_eq!(parse(" ab . cde =", &mut log).unwrap(), 23);
    assert_eq!(log, ["token ab", "target ab 1..3", "mark", "token cde", "set ab . cde ="]);
    log.clear();
    assert_eq!(parse(" ab . c ()", &mut log).unwrap(), 201);
    assert_eq!(log, ["token ab", "object ab 1..3", "token c", "call ab . c ()"]);
}

#[test]
fn a_delayed_action_fails_at_its_own_span() {
    ll1::grammar! {
        token NUM = "[0-9]+";
        #[rewrite]
        Value: u64 -> b:Byte "." "b" => { b.into() } | Word "." "w";
        Byte: u8 -> n:NUM => { n.parse()? };
        Word: u64 -> n:NUM => { n.parse()? };
    }
    assert_eq!(parse(" 300 . w").unwrap(), 300);
    assert_eq!(parse(" 300 . b").unwrap_err().span().range(), 1..4);
}

#[test]
fn a_statement_may_start_like_an_expression() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        #[rewrite]
        Stmt: String -> name:NAME "=" value:Expr => { format!("{name} := {value}") } | Expr;
        Expr: String
            -> #[left(1)] a:Expr "+" b:Expr => { format!("({a} + {b})") }
             | #[left(2)] Expr "*" Expr => { format!("<{text}>") }
             | #[prefix(3)] "-" a:Expr => { format!("(-{a})") }
             | name:NAME => { name.to_uppercase() };
    }
    assert_eq!(parse("a = b + c").unwrap(), "a := (B + C)");
    assert_eq!(parse(" a * b + c * d + e").unwrap(), "((<a * b> + <c * d>) + E)");
    assert_eq!(parse("-a + b").unwrap(), "((-A) + B)");
    assert_eq!(parse("a").unwrap(), "A");
    assert!(parse("a + b = c").is_err());
}

#[test]
fn a_list_may_start_like_its_element() {
    ll1::grammar! {
        token NUM = "[0-9]+";
        #[rewrite]
        Value: String
            -> "[" "]" => { "empty".to_owned() }
             | "[" only:Value "]" => { format!("one({only})") }
             | "[" all:(v:Value => { format!("{v}@{}", span.start) }) ++ "," ";" "]" => { all.join("+") }
             | number:NUM => { number.to_owned() };
    }
    assert_eq!(parse("[ [], [1], [2;] ;]").unwrap(), "empty@2+one(1)@6+2@12@11");
}

#[test]
fn a_separator_may_trail_a_loop() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        #[rewrite]
        Names: (&'input str, Vec<&'input str>, bool)
            -> first:NAME more:("," NAME)* comma:","? => { (first, more, comma.is_some()) };
    }
    assert_eq!(parse("a").unwrap(), ("a", vec![], false));
    assert_eq!(parse("a, b, c").unwrap(), ("a", vec!["b", "c"], false));
    assert_eq!(parse("a, b,").unwrap(), ("a", vec!["b"], true));
    assert!(parse("a,,").is_err());
}

#[test]
fn equal_lists_are_read_once_whatever_their_rules_make_of_them() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        #[rewrite]
        Item: String -> Ignored => { "ignored".to_owned() } | Function | Struct;
        Ignored -> Attribute* ("(" NAME ")")? "use";
        Function: String -> all:Attribute* scope:("(" NAME ")")? "fn" => { format!("fn {all:?} {scope:?}") };
        Struct: String -> all:Attribute* ("(" NAME ")")? "struct" => { format!("struct {}", all.len()) };
        Attribute: &'input str -> "#" NAME;
    }
    assert_eq!(parse("#a #b (c) fn").unwrap(), r#"fn ["a", "b"] Some("c")"#);
    assert_eq!(parse("#a #b #c struct").unwrap(), "struct 3");
    assert_eq!(parse("#a use").unwrap(), "ignored");
}

#[test]
fn equal_lists_are_read_once_in_recovery_too() {
    ll1::grammar! {
        #[rewrite]
        Item: usize
            -> "x" => { 0 }
             | "(" all:(Item "!"?) ** "," ")" "a" => { all.len() }
             | "(" all:(Item "!"?) ** "," ")" "b" => { 10 * all.len() }
             | error => { 99 };
    }
    assert_eq!(parse_recovering("(x!, (x) a) b"), (Some(20), vec![]));
    assert_eq!(parse_recovering("(x, (x) ?) b").0, Some(20));
}

#[test]
fn a_preference_settles_what_factoring_leaves() {
    ll1::grammar! {
        #[rewrite]
        Stmt: String
            -> #[prefer] "if" a:Stmt "else" b:Stmt => { format!("if({a}, {b})") }
             | "if" a:Stmt => { format!("if({a})") }
             | "s" => { "s".to_owned() };
    }
    assert_eq!(parse("if if s else s").unwrap(), "if(if(s, s))");
}

#[test]
fn a_list_or_an_option_may_start_like_what_follows_it() {
    ll1::grammar! {
        #![rewrite]
        token NAME = "[a-z]+";
        Expr: String
            -> NAME => { text.to_owned() }
             | "{" body:Stmt* last:Expr? "}" => { format!("{body:?}{last:?}").replace(['"', '\\'], "") }
             | "(" key:(Expr ":")? value:Expr ")" => { format!("{}={value}", key.unwrap_or_default()) }
             | "[" front:(Expr ";")* back:Expr ++ "," "]" => { format!("{}|{}", front.concat(), back.concat()) }
             | #[left(1)] a:Expr "+" b:Expr => { a + &b };
        Stmt: String -> Expr ";" | "let" Expr ";";
    }
    assert_eq!(parse("{ a; let b; { c; } + d; { e } }").unwrap(), "[a, b, [c]Noned]Some([]Some(e))");
    assert_eq!(parse("((a): (b: c))").unwrap(), "=a=b=c");
    assert_eq!(parse("[a; [b; c, d]; [e], f]").unwrap(), "ab|cd||ef");
    let tree = parse_tree("{ a; (b) }");
    let rules = tree.root().children().filter(|node| matches!(node.kind(), ll1::NodeKind::Rule(_)));
    assert_eq!(rules.map(|node| node.text()).collect::<Vec<_>>(), ["a;", "(b)"]);
}
