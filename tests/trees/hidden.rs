//! `#[hidden]`.

use ll1::{Kind, Node, NodeKind};

macro_rules! calls {
    ($(#[$mark:meta])*) => {
        ll1::grammar! {
            #![views]
            token NAME = "[a-z]+";
            File -> Call*;
            Call -> first:Name arguments:Arguments last:Name ";";
            $(#[$mark])* pub Arguments -> "(" Argument ** "," ")";
            $(#[$mark])* Argument -> Name | nested:Block;
            $(#[$mark])* Name -> NAME Flag;
            $(#[$mark])* Flag -> flag:"!"?;
            Block -> "{" Call* "}";
        }
    };
}

mod shown {
    calls!();
}

mod marked {
    calls!(#[hidden]);
}

/// The nodes below this one with their spans, less the rules that are `left_out`.
fn outline<T: Kind, N: Kind + std::fmt::Debug>(node: Node<'_, '_, T, N>, left_out: &[&str]) -> String {
    let describe = |child: Node<'_, '_, T, N>| match child.kind() {
        NodeKind::Rule(rule) if left_out.contains(&format!("{rule:?}").as_str()) => outline(child, left_out),
        _ => format!("{child:?}({})", outline(child, left_out)),
    };
    assert!(node.children().all(|child| child.parent() == Some(node)));
    node.children().map(describe).collect()
}

#[test]
fn children_go_to_the_parent_whatever_is_deleted() {
    let words: Vec<&str> = "a ! ( b , { c ( ) d ! ; } ) e ; f ( ? ) g ;".split(' ').collect();
    for (start, end) in (0..words.len()).flat_map(|start| (start..=words.len()).map(move |end| (start, end)))
    {
        let input = [&words[..start], &words[end..]].concat().join(" ");
        let (whole, tree) = (shown::parse_tree(&input), marked::parse_tree(&input));
        assert_eq!(
            outline(tree.root(), &[]),
            outline(whole.root(), &["Arguments", "Argument", "Name", "Flag"])
        );
        assert_eq!(tree, marked::TABLE.run(&input).tree());
    }
}

#[test]
fn the_root_keeps_its_node() {
    assert_eq!(
        marked::parse_arguments("(a)").unwrap().to_string(),
        "Arguments\n  \"(\"\n  NAME \"a\"\n  \")\""
    );
}

#[test]
fn a_view_has_the_accessors_of_its_hidden_rules() {
    let texts = |input| {
        let tree = marked::parse_tree(input);
        let call = tree.root().view::<marked::views::File>().unwrap().call().next().unwrap();
        [
            call.first().unwrap().text().to_owned(),
            call.arguments().map(|it| it.text()).collect(),
            call.nested().map(|it| it.text()).collect(),
            call.last().unwrap().text().to_owned(),
            call.flag().map(|it| it.text()).collect(),
        ]
    };
    assert_eq!(texts("a (b, {}) c!;"), ["a", "b{}", "{}", "c", "!"]);
    assert_eq!(texts("a (b, , {}) c;"), ["a", "b{}", "{}", "c", ""]);
}
