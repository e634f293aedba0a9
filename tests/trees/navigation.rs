//! Parents, siblings, comments, and the node at an offset.

use ll1::NodeKind;

ll1::grammar! {
    skip r"\s+|//[^\n]*";
    token NAME = "[a-z]+";
    List -> Item*;
    Item -> Marks NAME | "(" List ")";
    Marks -> "@"*;
}

#[test]
fn parents_and_siblings_agree_with_children() {
    // Wide and deep enough for three levels of blocks, and with errors.
    let input = format!("{} {}a{} ) ? b (", "a (@b c) ".repeat(30_000), "(".repeat(5000), ")".repeat(5000));
    let tree = parse_tree(&input);
    assert!(tree.preorder().len() > 64 * 64 * 64);
    assert_eq!(
        (tree.root().parent(), tree.root().next_sibling(), tree.root().previous_sibling()),
        (None, None, None)
    );
    for node in tree.preorder().step_by(61) {
        let children: Vec<_> = node.children().collect();
        for (index, child) in children.iter().enumerate().step_by(1 + children.len() / 1000) {
            assert_eq!(child.parent(), Some(node));
            assert_eq!(child.next_sibling(), children.get(index + 1).copied());
            assert_eq!(child.previous_sibling(), index.checked_sub(1).map(|before| children[before]));
        }
    }
}

#[test]
fn the_node_at_an_offset_is_the_leaf_that_holds_it() {
    let tree = parse_tree(" ab (// c\n @d ? e");
    for leaf in tree.leaves() {
        assert!(leaf.span().range().all(|offset| tree.node_at(offset) == Some(leaf)), "{leaf:?}");
    }
    assert_eq!(tree.node_at(tree.input().len()), None);
    let rules: Vec<_> = tree.node_at(11).unwrap().ancestors().map(|node| node.kind()).collect();
    use Nonterminal::{Item, List, Marks};
    assert_eq!(rules, [Marks, Item, List, Item, List].map(NodeKind::Rule));
}

#[test]
fn comments_belong_to_every_node_that_starts_after_them() {
    let tree = parse_tree("\u{FEFF}// one\n// two\na b // three\n (c)");
    let before = |offset| {
        let leaf = tree.node_at(offset).unwrap();
        let comments =
            |node: ll1::Node<'_, '_, _, _>| node.comments_before().map(|it| it.text().to_owned()).collect();
        let own: Vec<String> = comments(leaf);
        assert_eq!(own, comments(leaf.parent().unwrap()));
        own
    };
    assert_eq!(before(17), ["// one", "// two"]);
    assert_eq!(before(19), [""; 0]);
    assert_eq!(before(31), ["// three"]);
    assert_eq!(tree.root().comments_before().count(), 2);
}

#[test]
fn a_tree_can_be_shared_between_threads() {
    let tree = parse_tree("a b");
    let parent = std::thread::scope(|scope| scope.spawn(|| tree.node_at(2)?.parent()).join().unwrap());
    assert_eq!(parent.map(|item| item.text()), Some("b"));
}
