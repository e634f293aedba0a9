//! `#[node(Rule)]`.

use ll1::NodeKind;

ll1::grammar! {
    #![general]
    Expr -> Expr "-" Operand | "x";
    #[node(Expr)]
    Operand -> "x" | "(" Expr ")";
}

#[test]
fn a_rule_gives_the_nodes_of_another_in_every_parser() {
    let rules = |input| {
        let tree = parse_tree(input);
        assert_eq!(tree, TABLE.run(input).tree());
        assert_eq!(TABLE.document(input.to_owned()).root().to_string(), tree.root().to_string());
        let rules = tree.root().preorder().filter_map(|node| match node.kind() {
            NodeKind::Rule(rule) => Some((rule, node.alternative())),
            _ => None,
        });
        Vec::from_iter(rules)
    };
    assert_eq!(rules("x-(x)"), [0, 1, 3, 1].map(|it| (Nonterminal::Expr, Some(it))));
    assert_eq!(rules("x-(x"), rules("x-(x)"));
}

mod at_the_root {
    ll1::grammar! {
        #![ast]
        #[node(List)]
        Whole -> first:Pair rest:List;
        List -> "[" items:Pair* "]";
        #[hidden]
        Pair -> "a" "b";
    }

    #[test]
    fn hidden_rules_stay_hidden_and_values_keep_their_types() {
        let (input, list) = ("a b [a b]", (Nonterminal::List, Some(0)));
        let tree = parse_tree(input);
        let rules = tree.root().preorder().filter_map(|node| match node.kind() {
            ll1::NodeKind::Rule(rule) => Some((rule, node.alternative())),
            _ => None,
        });
        assert_eq!(Vec::from_iter(rules), [(Nonterminal::List, Some(1)), list]);
        assert_eq!(TABLE.document(input.to_owned()).root().to_string(), tree.root().to_string());
        let ast::Whole { rest, .. } = parse(input).unwrap();
        assert_eq!(rest.items.len(), 1);
    }
}

#[test]
fn errors_and_completion_name_the_rule_of_the_node() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        Start -> List | "!" Short;
        List -> "(" NAME* ")";
        #[node(List)]
        Short -> "[" NAME ** "," "]";
    }
    let tree = parse_tree("![a, ]");
    let rules = Vec::from_iter(tree.errors()[0].rules::<Nonterminal>());
    assert_eq!(rules, [Nonterminal::List, Nonterminal::Start]);
    let completion = TABLE.run("![a, ").completion(5);
    assert_eq!(Vec::from_iter(completion.rules::<Nonterminal>(Terminal::Name)), [Nonterminal::List]);
}
