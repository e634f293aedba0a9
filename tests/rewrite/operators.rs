//! Operators of every fixity.

mod expression {
    ll1::grammar! {
        token NAME = "[a-z]";
        #[rewrite]
        E: String
            -> #[right(1)] a:E "?" b:E ":" c:E => { format!("(if {a} {b} {c})") }
             | #[nonassoc(2)] a:E "<" b:E => { format!("(< {a} {b})") }
             | #[nonassoc(2)] a:E "is" b:E => { format!("(is {a} {b})") }
             | #[nonassoc(2)] a:E "is" "not" b:E => { format!("(isnt {a} {b})") }
             | #[left(3)] a:E "-" b:E => { format!("(- {a} {b})") }
             | #[prefix(4)] "-" a:E => { format!("(neg {a})") }
             | #[right(5)] a:E "^" b:E => { format!("(^ {a} {b})") }
             | #[postfix(6)] a:E "[" b:E "]" => { format!("(at {a} {b})") }
             | #[postfix(6)] a:E "(" b:E ** "," ")" => { format!("(call {a} {})", b.join(" ")) }
             | #[postfix(6)] E "!" => { format!("<{text}>") }
             | "(" E ")"
             | name:NAME => { name.to_owned() };
    }
}

#[test]
fn operators_bind_by_their_marks() {
    for (input, expected) in [
        ("a - b - c", "(- (- a b) c)"),
        ("a ^ b ^ c", "(^ a (^ b c))"),
        ("- a ^ b - c", "(- (neg (^ a b)) c)"),
        ("a ^ - b - c", "(- (^ a (neg b)) c)"),
        ("a ? b ? c : d : e ? f : g", "(if a (if b c d) (if e f g))"),
        ("a ^ f(x - y, z)[i < j]", "(^ a (at (call f (- x y) z) (< i j)))"),
        ("a -  (b) [c] ! ", "(- a <(b) [c] !>)"),
        ("a is not b - c ? (a is b) is c : d", "(if (isnt a (- b c)) (is (is a b) c) d)"),
    ] {
        assert_eq!(expression::parse(input).unwrap(), expected);
        assert_eq!(expression::parse_tree(input).errors().len(), 0, "{input}");
    }
}

#[test]
fn comparisons_do_not_chain() {
    for (input, offset) in [("a < b < c", 6), ("a is not b < c", 11), ("a < b - c is not d", 10)] {
        assert_eq!(expression::parse(input).unwrap_err().span().start, offset, "{input}");
    }
}

#[test]
fn a_preferred_operator_extends_an_open_operand() {
    ll1::grammar! {
        E: String
            -> #[prefer] #[left(1)] a:E "+" b:E => { format!("({a} + {b})") }
             | "fn" body:E => { format!("fn[{body}]") }
             | "x" => { "x".to_owned() };
    }
    assert_eq!(parse("x + fn x + x").unwrap(), "(x + fn[(x + x)])");
}

#[test]
fn an_operator_rule_that_is_opened_in_another_starts_at_its_weakest_level() {
    ll1::grammar! {
        #[rewrite]
        Outer: String
            -> #[left(1)] a:Outer "," b:Outer => { format!("({a}, {b})") }
             | #[left(2)] a:Outer "&" b:Outer => { format!("({a} & {b})") }
             | Inner ";"
             | "x" "!" => { "bang".to_owned() };
        Inner: String
            -> #[left(1)] a:Inner "+" b:Inner => { format!("({a} + {b})") }
             | "x" => { "x".to_owned() };
    }
    assert_eq!(parse("x! & x + x; , x;").unwrap(), "((bang & (x + x)), x)");
    assert_eq!(parse_tree("x! & x + x; , x;").errors().len(), 0);
}
