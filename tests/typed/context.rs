//! Every kind of context.

use std::cell::Cell;
use std::fmt::Write;

#[test]
fn a_generic_context_builds_its_own_nodes() {
    trait Maker {
        type Node;
        fn leaf(&mut self, text: &str) -> Self::Node;
    }
    impl Maker for Vec<String> {
        type Node = usize;
        fn leaf(&mut self, text: &str) -> usize {
            self.push(text.to_owned());
            self.len()
        }
    }
    impl Maker for () {
        type Node = String;
        fn leaf(&mut self, text: &str) -> String {
            text.to_uppercase()
        }
    }
    ll1::grammar! {
        context<'a, B> maker: &'a mut B where B: Maker;
        token WORD = "[a-z]+";
        Tree: B::Node -> word:WORD => { maker.leaf(word) } | "{" Tree "}";
    }
    let mut leaves = Vec::new();
    assert_eq!(parse("{{oak}}", &mut leaves).unwrap(), 1);
    assert_eq!(leaves, ["oak"]);
    assert_eq!(parse("{{oak}}", &mut ()).unwrap(), "OAK");
}

#[test]
fn values_may_borrow_from_a_shared_context() {
    ll1::grammar! {
        context<'arena, const N: usize> arena: &'arena [Cell<u8>; N];
        token INDEX: &'arena Cell<u8> = "[0-9]" => { arena.get(text.parse::<usize>()?).ok_or("no such cell")? };
        Top: Vec<&'arena Cell<u8>> -> INDEX*;
    }
    let cells = [Cell::new(7), Cell::new(8)];
    assert_eq!(parse("1 0", &cells).unwrap(), [&cells[1], &cells[0]]);
    assert!(parse("2", &cells).is_err());
}

#[test]
fn a_context_passed_by_value_is_a_variable() {
    ll1::grammar! {
        context seen: (u32, String);
        Top: String -> Step* => { format!("{seen:?}") };
        Step -> "a" => { seen.0 += 1 } | "(" Step ")" => { seen.1.push_str(text) };
    }
    assert_eq!(parse("a (a)", (10, "x".to_owned())).unwrap(), "(12, \"x(a)\")");
}

#[test]
fn a_context_may_be_any_implementation_of_a_trait() {
    mod by_impl {
        use super::Write;
        ll1::grammar! {
            context out: &mut impl Write;
            Top -> ("a" => { write!(out, "{span:?} ")? })* | error => { out.write_str("?")? };
        }
    }
    mod by_dyn {
        ll1::grammar! {
            context out: &mut dyn FnMut(&str);
            Top -> "(" Top* ")" => { out(text) };
        }
    }
    let mut out = String::new();
    by_impl::parse("a a", &mut out).unwrap();
    by_dyn::parse("(())", &mut |text| out.push_str(text)).unwrap();
    assert_eq!(out, "0..1 2..3 ()(())");
    out.clear();
    assert_eq!(by_impl::parse_recovering("a", &mut out), (Some(()), Vec::new()));
    assert_eq!(out, "0..1 ");
}
