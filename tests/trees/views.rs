//! `#![views]`.

ll1::grammar! {
    #![views]
    token NAME = "[a-z]+";

    File -> Class*;
    Class -> public:"public"? "class" NAME ("extends" base:Type)? ("implements" traits:Type ++ ",")? "{" Member* "}";
    Type -> NAME ("<" arguments:Type ++ "," ">")?;
    #[lookahead(2)]
    Member -> owner:NAME? name:NAME "=" Expr ";" | error | Class;
    Expr -> NAME | "(" Expr ")" | #[left(1)] left:Expr op:("+" | "-") right:Expr;
}

fn texts<'t, 'a, V>(views: impl IntoIterator<Item = V>) -> Vec<&'a str>
where
    'a: 't,
    V: std::ops::Deref<Target = ll1::Node<'t, 'a, Terminal, Nonterminal>>,
{
    views.into_iter().map(|view| view.text()).collect()
}

#[test]
fn accessors_tell_apart_what_no_count_can() {
    let tree = parse_tree("class a implements b, c<d> {} public class e extends f { g = h; i j = k - (l); }");
    let classes: Vec<views::Class> = tree.root().view::<views::File>().unwrap().class().collect();
    assert_eq!((texts(classes[0].base()), texts(classes[0].traits())), (vec![], vec!["b", "c<d>"]));
    assert_eq!((texts(classes[1].base()), texts(classes[1].traits())), (vec!["f"], vec![]));
    assert_eq!(classes.iter().map(|class| class.public().is_some()).collect::<Vec<_>>(), [false, true]);

    let names = |member: views::Member<'_, 'static>| {
        (member.owner().map(|it| it.text()), member.name().map(|it| it.text()))
    };
    assert_eq!(
        classes[1].member().map(names).collect::<Vec<_>>(),
        [(None, Some("g")), (Some("i"), Some("j"))]
    );

    let difference = classes[1].member().last().unwrap().expr().unwrap();
    assert_eq!(difference.op().map(|op| op.text()), Some("-"));
    assert_eq!(texts(difference.left().into_iter().chain(difference.right())), ["k", "(l)"]);
    assert_eq!(texts(difference.right().unwrap().expr()), ["l"]);
}

#[test]
fn a_node_is_only_the_view_of_its_own_rule() {
    let tree = parse_tree("class a { class b {} }");
    assert_eq!(tree.root().view::<views::Class>(), None);
    let classes = tree.preorder().filter_map(|node| match node.view()? {
        views::Any::Member(member) => member.class()?.name(),
        _ => None,
    });
    assert_eq!(classes.map(|name| name.text()).collect::<Vec<_>>(), ["b"]);
}

#[test]
fn what_recovery_made_up_is_left_out() {
    let tree = parse_tree("class extends f implements g, , h { i = ; }");
    let class = tree.root().view::<views::File>().unwrap().class().next().unwrap();
    assert_eq!((class.name(), texts(class.base())), (None, vec!["f"]));
    assert_eq!(texts(class.traits()), ["g", "h"]);
}

#[test]
fn every_accessor_is_safe_whatever_is_deleted() {
    let words: Vec<&str> =
        "public class a extends b < c , d > implements e { f g = ( h + i ) ; class j { } }"
            .split(' ')
            .collect();
    for (start, end) in (0..words.len()).flat_map(|start| (start..=words.len()).map(move |end| (start, end)))
    {
        let input = [&words[..start], &words[end..]].concat().join(" ");
        let tree = parse_tree(&input);
        for class in tree.preorder().filter_map(|node| node.view::<views::Class>()) {
            let is_type = |node: &ll1::Node<'_, '_, _, _>| node.view::<views::Type>().is_some();
            let types: Vec<_> = class.base().into_iter().chain(class.traits()).map(|it| *it).collect();
            assert_eq!(types, class.children().filter(is_type).collect::<Vec<_>>(), "{input}");
            assert!(class.name().is_none_or(|name| !name.text().is_empty()), "{input}");
        }
    }
}

#[test]
fn views_work_in_a_function_on_bytes_and_with_awkward_names() {
    ll1::grammar! {
        #![views]
        #![bytes]
        token TYPE = "[a-z]";
        Any: usize -> all:Super* r#last:TYPE => { all.len() + last.len() };
        Super -> "!";
    }
    let tree = parse_tree(b"!!x");
    let root: views::Any_ = tree.root().view().unwrap();
    assert_eq!((root.all().count(), root.last().unwrap().text()), (2, &b"x"[..]));
    assert_eq!(parse(b"!!x"), Ok(3));
}

#[test]
fn named_alternatives_are_an_enum() {
    ll1::grammar! {
        #![views]
        token NUM = "[0-9]";
        Expr: usize -> NUM => { 1 }
            | error => Broken => { 0 }
            | Variant
            | #[left(1)] a:Expr "+" b:Expr => Binary => { a + b }
            | #[left(2)] a:Expr "*" b:Expr => Binary => { a + b };
        Variant: usize -> "?" => { 1 };
    }
    type Expr = views::variants::Expr;
    let tree = parse_tree("1 + ? * 3");
    let nodes = Vec::from_iter(tree.preorder().filter_map(|node| node.view::<views::Expr>()));
    let variants = Vec::from_iter(nodes.iter().map(|node| node.variant()));
    assert_eq!(variants, [Expr::Binary, Expr::Num, Expr::Binary, Expr::Variant, Expr::Num]);
    assert_eq!((nodes[3].variant_().unwrap().text(), parse("1 + ? * 3")), ("?", Ok(3)));
}
