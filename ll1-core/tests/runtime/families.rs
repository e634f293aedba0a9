//! Ambiguous families of inputs at length. The limit on work refuses what takes quadratic time, so no clock is needed.

use crate::{Tree, parser};
use ll1_core::{ErrorKind, NodeKind};

fn expand(template: &str, count: usize) -> String {
    let parts = template.split(['«', '»']).enumerate();
    parts.map(|(index, part)| format!("{part} ").repeat(if index % 2 == 1 { count } else { 1 })).collect()
}

/// The tree in the notation of `families.txt`, without spaces.
fn brackets(tree: &Tree<'_>) -> String {
    let (mut text, mut stack) = (String::new(), vec![Some(tree.root())]);
    while let Some(entry) = stack.pop() {
        match entry {
            None => text.push(']'),
            Some(node) if matches!(node.kind(), NodeKind::Rule(_)) => {
                let children: Vec<_> =
                    node.children().filter(|child| child.kind() != NodeKind::Skip).collect();
                if children.len() != 1 {
                    text.push('[');
                    stack.push(None);
                }
                stack.extend(children.into_iter().rev().map(Some));
            }
            Some(token) => text += token.text(),
        }
    }
    text
}

fn check(attribute: &str, count: usize) {
    let (mut faults, mut checked) = (Vec::new(), 0);
    for family in include_str!("families.txt").split("\n\n").skip(1) {
        let [name, rules, templates @ ..] = &family.lines().collect::<Vec<_>>()[..] else {
            panic!("{family}")
        };
        let parser = parser(&format!("{attribute} {rules} pub Stray -> \"@\";"));
        for template in templates {
            let wanted = expand(template, count);
            let input = wanted.replace(['[', ']'], " ");
            match parser.table().run(&input).parse().map(|tree| brackets(&tree)) {
                Ok(found) if found == wanted.replace(' ', "") => {}
                found => faults.push(format!("{name}: {template} gives {:.200}", format!("{found:?}"))),
            }
            let broken = format!("{input}@");
            let tree = parser.table().run(&broken).tree();
            let errors: Vec<_> =
                tree.errors().iter().map(|error| (error.kind(), error.span().start)).collect();
            if errors != [(ErrorKind::UnexpectedToken, input.len())] {
                faults.push(format!("{name}: {template} @ gives {errors:?}"));
            }
            checked += 1;
        }
    }
    assert!(faults.is_empty() && checked > 40, "{count} times over:\n{}", faults.join("\n"));
}

#[test]
fn short_inputs_give_the_trees_of_the_rules_for_ties() {
    for count in [2, 3, 30] {
        check("#![general]", count);
    }
}

/// This is no linear family: which `if` has which `else` depends on how many there are.
#[test]
fn each_else_is_taken_where_the_longer_alternative_comes_first() {
    let parser = parser(r#"#![general] S -> "if" S "else" S | "if" S | "x";"#);
    for template in ["«[if» x «else x]»", "[if «[if» x «]» else x]", "«[if» x «]»"] {
        let wanted = expand(template, 200);
        let input = wanted.replace(['[', ']'], " ");
        assert_eq!(brackets(&parser.table().run(&input).parse().unwrap()), wanted.replace(' ', ""));
    }
}

#[test]
#[ignore = "slow"]
fn long_sweep_of_each_family() {
    check("#![general]", 30_000);
}
