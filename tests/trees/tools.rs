//! What an editor's tools ask of a tree, a table and a text.

use ll1::{ColumnUnit, Node, NodeKind, Positions, WalkEvent};
use std::collections::HashSet;

ll1::grammar! {
    skip r"\s+";
    skip LINE = r"//[^\n]*";
    skip BLOCK = r"(?s)/\*.*?\*/";
    skip LINE = r"^#[^\n]*";
    token NAME = "[a-z]+";
    File -> Item*;
    Item -> "let" NAME ":" Type ";" | "(" Item* ")";
    Type -> NAME;
}

fn texts<'t, 'a: 't, T: 't, N: 't>(nodes: impl Iterator<Item = Node<'t, 'a, T, N>>) -> Vec<&'a str> {
    nodes.map(Node::text).collect()
}

#[test]
fn positions_go_both_ways_in_each_unit() {
    let text = "a\u{e9}\u{1F980}b\r\n\r\u{20AC}\n";
    for (unit, width) in [
        (ColumnUnit::Bytes, char::len_utf8 as fn(char) -> usize),
        (ColumnUnit::Characters, |_| 1),
        (ColumnUnit::Utf16, char::len_utf16),
    ] {
        let positions = Positions::new(text, unit);
        for (line, (start, own)) in
            [(0, "a\u{e9}\u{1F980}b"), (10, ""), (11, "\u{20AC}"), (15, "")].into_iter().enumerate()
        {
            for end in (0..=own.len()).filter(|&end| own.is_char_boundary(end)) {
                let column = own[..end].chars().map(width).sum();
                assert_eq!(positions.line_column(start + end), (line, column));
                assert_eq!(positions.offset(line, column), start + end);
            }
            assert_eq!(positions.offset(line, usize::MAX), start + own.len());
        }
        assert_eq!(
            [5, 9, 99].map(|it| positions.line_column(it)),
            [3, 8, 15].map(|it| positions.line_column(it))
        );
        assert_eq!(positions.offset(9, 0), text.len());
    }
    assert_eq!(Positions::new(text, ColumnUnit::Utf16).offset(0, 3), 3);
}

#[test]
fn nodes_lead_to_one_another() {
    let tree = parse_tree("(let a: b; (let : c;)) let d: e;");
    let leaves = Vec::from_iter(tree.leaves());
    assert_eq!(Vec::from_iter(std::iter::successors(Some(leaves[0]), |it| it.next_leaf())), leaves);
    assert!(std::iter::successors(leaves.last().copied(), |it| it.previous_leaf()).eq(tree.leaves().rev()));
    assert_eq!(HashSet::<_>::from_iter(tree.preorder().chain(tree.leaves())).len(), tree.preorder().len());
    for node in tree.preorder() {
        assert!(node.children().rev().eq(Vec::from_iter(node.children()).into_iter().rev()));
    }
    let mut children = tree.root().children();
    assert_eq!(
        texts([children.next_back(), children.next(), children.next_back()].into_iter().flatten()).len(),
        3
    );
    assert_eq!((children.next(), children.next_back()), (None, None));
    assert_eq!(texts(tree.preorder().filter(|it| it.has_error()).skip(2)), ["(let : c;)", "let : c;", ""]);

    let covering = |range: std::ops::Range<usize>| tree.node_covering(range).map(Node::text);
    assert_eq!(
        [2..3, 5..9, 5..13].map(covering).map(Option::unwrap),
        ["let", "let a: b;", "(let a: b; (let : c;))"]
    );
    assert_eq!((covering(32..32), covering(31..33)), (Some(tree.input()), None));
}

#[test]
fn a_walk_can_skip_a_subtree() {
    let (tree, mut shown) = (parse_tree("(let a:b;())"), String::new());
    let mut walk = tree.root().walk();
    while let Some(event) = walk.next() {
        match event {
            WalkEvent::Enter(node) if node.text().starts_with("let") => walk.skip_subtree(),
            WalkEvent::Enter(node) => shown += if node.alternative().is_some() { "<" } else { node.text() },
            WalkEvent::Leave(node) => shown += if node.alternative().is_some() { ">" } else { "" },
        }
    }
    assert_eq!(shown, "<<(><()>)>>");
}

#[test]
fn comments_trail_or_lead_and_have_names() {
    let tree = parse_tree("/* 0 */ let a: b; /* 1 */ // 2\n# 3\n/* 4 */ let c: d;\n// 5");
    let [first, second] = Vec::from_iter(tree.root().children().filter(|it| it.alternative().is_some()))[..]
    else {
        panic!("{tree}")
    };
    assert_eq!(
        [texts(first.leading_comments()), texts(first.trailing_comments())],
        [vec!["/* 0 */"], vec!["/* 1 */", "// 2"]]
    );
    assert_eq!(
        [texts(second.leading_comments()), texts(second.trailing_comments())],
        [vec!["# 3", "/* 4 */"], vec![]]
    );
    assert_eq!(second.comments_before().count(), 4);
    let (line, block) = (Skip::LINE, Skip::BLOCK);
    assert!(tree.preorder().filter_map(Skip::of).eq([block, block, line, line, block, line]));
}

#[test]
fn a_comment_trails_a_line_that_ends_in_a_token() {
    ll1::grammar! {
        #![indentation]
        skip r"[ \t]+|#[^\n]*";
        File -> Line*;
        Line -> "a" NEWLINE (INDENT Line+ DEDENT)?;
    }
    let tree = parse_tree("a # 1\n# 2\na\n");
    let lines = Vec::from_iter(tree.preorder().filter(|it| it.kind() == NodeKind::Rule(Nonterminal::Line)));
    assert_eq!([texts(lines[0].trailing_comments()), texts(lines[1].leading_comments())], [["# 1"], ["# 2"]]);
}

#[test]
fn a_table_tells_keywords_from_punctuation() {
    let classes = |it| (TABLE.is_keyword(it), TABLE.is_punctuation(it));
    let terminals = [Terminal::Let, Terminal::Colon, Terminal::Name, Terminal::End];
    assert_eq!(terminals.map(classes), [(true, false), (false, true), (false, false), (false, false)]);
}

#[test]
fn completion_tells_the_rules_of_a_name() {
    let rules = |text: &str| {
        Vec::<Nonterminal>::from_iter(TABLE.run(text).completion(text.len()).rules(Terminal::Name))
    };
    assert_eq!(
        [rules("let "), rules("let a: b"), rules("")],
        [vec![Nonterminal::Item], vec![Nonterminal::Type], vec![]]
    );

    mod general {
        ll1::grammar! {
            #![general]
            token NAME = "[a-z]+";
            Stmt -> Type Variable ";" | Variable "=" Variable ";" | "goto" (NAME | "*") ";";
            Type -> NAME "[]"*;
            Variable -> NAME;
        }
    }
    let rules = |text: &str| {
        let completion = general::TABLE.run(text).completion(text.len());
        Vec::from_iter(completion.rules(general::Terminal::Name).map(general::Nonterminal::name))
    };
    assert_eq!(
        [rules(""), rules("a = "), rules("goto ")],
        [vec!["Type", "Variable"], vec!["Variable"], vec!["Stmt"]]
    );
}
