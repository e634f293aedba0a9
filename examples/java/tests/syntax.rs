use super::{assert_mostly_one_error, deletions, errors, method};
use crate::grammar::{Nonterminal, Terminal, parse_tree};
use ll1::{Node, NodeKind};

const SAMPLE: &str = include_str!("Sample.java");

/// The tokens of a node, with brackets around each expression of several parts.
fn grouped(node: Node<'_, '_, Terminal, Nonterminal>) -> String {
    let parts: Vec<String> =
        node.children().filter(|child| child.kind() != NodeKind::Skip).map(grouped).collect();
    match node.kind() {
        NodeKind::Token(_) => node.text().to_owned(),
        NodeKind::Rule(Nonterminal::Expression | Nonterminal::Unary | Nonterminal::Signed)
            if parts.len() > 1 =>
        {
            format!("[{}]", parts.concat())
        }
        _ => parts.concat(),
    }
}

/// The texts of the nodes of a rule, outer ones first.
fn nodes(source: &str, rule: Nonterminal) -> Vec<String> {
    assert_eq!(errors(source), [""; 0]);
    parse_tree(source).preorder().filter(|node| node.kind() == NodeKind::Rule(rule)).map(grouped).collect()
}

#[test]
fn the_sample_has_its_declarations() {
    let counted =
        [Nonterminal::TypeDeclaration, Nonterminal::MethodDeclaration, Nonterminal::ConstructorBody];
    assert_eq!(counted.map(|rule| nodes(SAMPLE, rule).len()), [7, 5, 4]);
}

#[test]
fn rare_forms_parse() {
    for source in [
        "",
        "@Deprecated package a.b; import static a.B.*;; import record.to;\u{1a}",
        "import a.B; @A open module a.module { requires transitive; requires static transitive transitive.a; \
         exports to to to, with; opens a; uses a.B; provides a.B with with, c.D; }",
        "enum A {,} enum B {;} class C { int[] a = {,}; int f()[] { return null; } @A({,}) @B() int $\\u0041é; }",
        "class A { A() { <T>this(); } record record; void record() { record.record(sealed); record R() {} } }",
        "class A { char c = '\\u005c'', d = '\\377'; long e = 0_7L; float f = 09.f; String g = \"\"\"\r\n\"\"\"; }",
        "class A { Object o = new a.B<>() {}.new <T>C<D>(), p = (@A int @B []) x, q = a.B<C>.D<E>[]::clone; }",
        "class A { boolean b = x instanceof final A<B<C>> y && i < j >> k; int c = (a)[0]++ - -(b)--; }",
    ] {
        assert_eq!(errors(source), [""; 0], "{source}");
    }
}

#[test]
fn what_is_no_java_is_refused() {
    for body in [
        "a + b;",
        "a.b;",
        "x = a > > b;",
        "x = a >>>> b;",
        "x > >= 1;",
        "x = (A<B>) -y;",
        "int goto;",
        "int _;",
        "x = 09;",
        "x = 1_;",
        "x = \"\\q\";",
        "x = '';",
        "x = new int[];",
        "x = new int[1] {1};",
        "x = new A;",
        "x = f().class;",
        "x = int;",
        "x = a[];",
        "x = super;",
        "try {}",
        "if (a) int b;",
        "switch (a) { case 1 -> {} case 2: }",
    ] {
        assert_ne!(errors(&method(body)), [""; 0], "{body}");
    }
}

#[test]
fn only_a_type_stands_where_the_specification_has_one() {
    let forms = |operand: &str| {
        [".class", "[].class", "::new", "<T>::new", "[]::new", "<T>::f", ".super.y", ".super::f", ".this"]
            .map(|suffix| method(&format!("x = {operand}{suffix};")))
    };
    for source in ["A", "a.b.C"].into_iter().flat_map(forms) {
        assert_eq!(errors(&source), [""; 0], "{source}");
    }
    for source in ["f()", "(1 + 2)", "(A)", "\"x\"", "null", "this", "a[0]", "new A()", "f().b"]
        .into_iter()
        .flat_map(forms)
    {
        assert_ne!(errors(&source), [""; 0], "{source}");
    }
    for expression in [
        "1<T>::new",
        "A<B>.class",
        "A.@B C.class",
        "int::f",
        "int::new",
        "super::new",
        "void[].class",
        "A[]::<T>new",
    ] {
        assert_ne!(errors(&method(&format!("x = {expression};"))), [""; 0], "{expression}");
    }
}

#[test]
fn expressions_group_as_the_specification_says() {
    for (expression, expected) in [
        ("a + b * c >> d < e == f", "[[[[a+[b*c]]>>d]<e]==f]"),
        ("a < b >>> c", "[a<[b>>>c]]"),
        ("a >> b > c", "[[a>>b]>c]"),
        ("a = b >>= c ? d : e ? f : g", "[a=[b>>=[c?d:[e?f:g]]]]"),
        ("(a) - b * c", "[(a)-[b*c]]"),
        ("(int) - b * c", "[[(int)[-b]]*c]"),
        ("(A) b + c", "[[(A)b]+c]"),
        ("(A) x -> y -> x + y", "[(A)x->[y->[x+y]]]"),
        ("- a ++ instanceof B == c", "[[[-[a++]]instanceofB]==c]"),
    ] {
        assert_eq!(
            nodes(&format!("class A {{ int x = {expression}; }}"), Nonterminal::Expression)[0],
            expected
        );
    }
}

#[test]
fn ties_go_as_in_the_specification() {
    assert_eq!(
        nodes(&method("if (a) if (b) f(); else g();"), Nonterminal::Statement)[1],
        "if(b)f();elseg();"
    );
    assert_eq!(nodes(&method("yield x; A y;"), Nonterminal::LocalVariableDeclaration), ["Ay"]);
    assert_eq!(nodes(&method("x = new int[1][2];"), Nonterminal::ArrayCreation), ["newint[1][2]"]);
    assert_eq!(nodes("class A { record R() {} }", Nonterminal::RecordDeclaration).len(), 1);
    assert_eq!(nodes("@A(x = 1) class A {}", Nonterminal::ElementValuePair), ["x=1"]);
    let rule = method("switch (a) { case A -> b -> c; }");
    assert_eq!(nodes(&rule, Nonterminal::SwitchLabel), ["caseA"]);
}

#[test]
fn an_error_names_what_is_missing() {
    assert_eq!(errors("class { }"), ["1:7: expected a name, found `{` (missing a name)"]);
    assert_eq!(errors(&method("x = ; int y;")), ["1:26: expected an expression, found `;` (missing a name)"]);
}

#[test]
fn one_lost_token_mostly_gives_one_error() {
    assert_mostly_one_error(deletions(SAMPLE).iter().step_by(11).map(|delete| delete()), 50);
}
