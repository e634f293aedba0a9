//! What people get wrong, and what they are told.

use super::recovery::{check_mistakes, mended};
use crate::grammar::{Nonterminal, parse, parse_tree};
use ll1::NodeKind;

#[test]
fn everyday_mistakes() {
    check_mistakes(include_str!("mistakes.txt"), parse_tree, |source| parse(source).err());
}

#[test]
fn a_half_typed_line_leaves_the_other_methods_alone() {
    let source = "\
class A {
    void f() {
        print(foo(name
        for (String k : keys) {
            if (k.ok()) { a = 1; b = 2; c(); d(); }
        }
        return;
    }
    public List<String> g() { return null; }
    static int h(int a) { while (a < 1) { a++; } return a; }
}";
    let tree = parse_tree(source);
    assert_eq!(tree.errors().len(), 1);
    assert_eq!(tree.errors()[0].to_string(), "4:9: missing `)`, `)` and `;` on line 3");
    assert_eq!(mended(&tree), source.replace("(name", "(name));"));
    let methods = tree.preorder().filter(|it| it.kind() == NodeKind::Rule(Nonterminal::MethodDeclaration));
    assert_eq!(Vec::from_iter(methods.map(|method| method.ancestors().count())), [5; 3]);
}

#[test]
fn a_closer_is_missed_far_behind_where_the_tree_has_run_ahead() {
    let body = "        a = b(c);\n".repeat(1000);
    let source =
        format!("class A {{\n    void f() {{\n        if (a) {{\n{body}    }}\n    void g() {{}}\n}}");
    let tree = parse_tree(&source);
    assert_eq!(tree.errors().len(), 1);
    assert_eq!(mended(&tree), source.replace("(a) {", "(a) { }"));
}
