//! The compiled machine against the table, on inputs that are long enough for both to take turns.

use crate::seeded::Random;

/// A file has this many statements, and so passes several checkpoints.
const STATEMENTS: usize = 700;

/// Each node that lies inside the root, with its place counted from `origin`.
macro_rules! shape {
    ($tree:expr, $origin:expr) => {
        Vec::from_iter($tree.preorder().skip(1).map(|node| {
            (
                node.kind(),
                node.alternative(),
                node.span().start + $origin,
                node.span().len(),
                node.preorder().len(),
            )
        }))
    };
}

/// Tests the grammar in scope on files of `$sound` statements, with a few `$broken` ones among them.
macro_rules! long_files {
    ($sound:expr, $broken:expr) => {
        /// A short input passes no checkpoint.
        #[test]
        fn a_long_tree_is_that_of_its_statements() {
            let mut random = Random(1);
            for _ in 0..10 {
                let (mut input, mut expected) = (String::new(), Vec::new());
                for _ in 0..STATEMENTS / 10 {
                    let mut statements = Vec::from_iter((0..10).map(|_| random.pick(&$sound)));
                    if random.below(25) == 0 {
                        statements[4] = random.pick(&$broken);
                    }
                    let piece = statements.concat();
                    expected.extend(shape!(TABLE.run(&piece).tree(), input.len()));
                    input += &piece;
                }
                assert!(shape!(parse_tree(&input), 0) == expected, "on {input:?}");
            }
        }

        /// A trace is made from the top, with no checkpoints.
        #[test]
        fn an_error_anywhere_gives_the_tree_and_the_errors_of_the_table() {
            let mut random = Random(2);
            for _ in 0..25 {
                let mut statements = Vec::from_iter((0..STATEMENTS).map(|_| random.pick(&$sound)));
                for _ in 0..=random.below(3) {
                    statements[random.below(STATEMENTS)] = random.pick(&$broken);
                }
                let input = statements.concat();
                let (compiled, interpreted) = (parse_tree(&input), TABLE.run(&input).tree());
                assert!(compiled == interpreted, "on {input:?}");
                assert_eq!(compiled.errors(), interpreted.errors());
                assert_eq!(compiled.errors(), trace(&input).errors());
                assert_eq!(parse(&input).err().map(|error| error.span()), Some(compiled.errors()[0].span()));
            }
        }
    };
}

mod operators_and_empty_rules {
    use super::*;

    ll1::grammar! {
        skip r"[ \n]+";
        skip r"#[^\n]*";
        #[soft("as")]
        token NAME = "[a-z]+";
        token NUM = "[0-9]+";
        File: () -> Statement*;
        Statement -> Modifiers ("let" NAME Annotation "=" Expr ";" | "{" Statement* "}");
        Modifiers -> Visibility "mut"?;
        Visibility -> "pub"?;
        Annotation -> (":" NAME)?;
        Expr -> NAME | NUM | "(" Expr ** "," ")"
            | #[nonassoc(1)] Expr "<" Expr
            | #[left(2)] Expr "+" Expr
            | #[prefix(3)] "-" Expr
            | #[postfix(4)] Expr "as" NAME;
    }

    long_files!(
        ["let a = 1;", "pub let as: t = -a + (1, b as c) < 2;", "mut # one\n # two\n { let b = (); {} }"],
        ["let a = 1 2;", "let = 1;", "let a = (1 + ?? ;", "let a = 1 < 2 < 3;", "{ let a = 1 }"]
    );
}

mod open_cells {
    use super::*;

    ll1::grammar! {
        #![general]
        token NAME = "[a-z]+";
        File -> Statement*;
        Statement -> Type NAME ";" | Value ";" | Label ":" Statement;
        Label -> NAME;
        Type -> NAME ("<" Type ++ "," ">")?;
        Value -> NAME | Call | Lambda | "(" Value ++ "," ")";
        Call -> Value "." NAME;
        Lambda -> "(" NAME ++ "," ")" "{" Statement* "}";
    }

    const LONG_LAMBDA: &str = "(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v) { a; };";

    long_files!(
        ["a<b, c<d>> e;", "l: a.b.c;", "(a, b).c;", "(a) { t x; };", LONG_LAMBDA],
        ["a<b c;", "(a, b c);", "a..b;"]
    );
}

mod indentation {
    use super::*;

    ll1::grammar! {
        #![indentation("(" ")")]
        skip r" +";
        skip r"#.*";
        token NAME = "[a-z]+";
        File -> Line*;
        #[lookahead(2)]
        Line -> NAME ":" NEWLINE INDENT Line+ DEDENT | Item+ NEWLINE;
        Item -> NAME | "(" Item* ")";
    }

    long_files!(
        ["a b # c\n", "a:\n  b (\nc\n    d)\n\n  # e\n  f:\n    g\n  h\n", "(a)\n"],
        ["a ) b\n", "a:\n  b ? c\n"]
    );
}

#[test]
fn a_checkpoint_inside_nodes_that_are_still_open_loses_nothing() {
    ll1::grammar! {
        skip r" +";
        skip r"#";
        Top -> Nothing Sum;
        Sum -> "x" | Group | #[left(1)] Sum "+" Sum;
        Group -> Nothing "(" Sum ")";
        Nothing -> ;
    }
    for depth in [1, 400, 3_000] {
        let (open, close) = (" # # (x +".repeat(depth), ") + x".repeat(depth));
        let sound = format!("{open}{}x{close}", "x + ".repeat(2_000));
        for cut in (1..12).map(|twelfth| sound.len() * twelfth / 12) {
            let input = format!("{}?{}", &sound[..cut], &sound[cut..]);
            let tree = parse_tree(&input);
            assert!(tree == TABLE.run(&input).tree());
            assert_eq!(tree.errors().len(), 1);
            let is_grammatical = |kind| matches!(kind, ll1::NodeKind::Rule(_) | ll1::NodeKind::Token(_));
            let outline = |tree: &ll1::Tree<'_, Terminal, Nonterminal>| {
                let nodes = tree.preorder().filter(|node| is_grammatical(node.kind()));
                Vec::from_iter(nodes.map(|node| {
                    (node.kind(), node.children().filter(|it| is_grammatical(it.kind())).count())
                }))
            };
            assert!(outline(&tree) == outline(&parse_tree(&sound)), "at {cut}, {depth} deep");
        }
    }
}

#[test]
fn an_operand_may_turn_out_to_start_a_list() {
    ll1::grammar! {
        #![general]
        #![allow(ambiguous)]
        token NAME = "[a-z]+";
        token NUM = "[0-9]+";
        Power -> #[left(1)] Power "^" Power | Operand;
        Operand -> Power* NUM | NAME;
    }
    for input in ["x 7", " x 7 ^ x", "x 7 7 ^ x", "x ^  x 7 7 ^ x 7"] {
        assert!(parse_tree(input) == TABLE.run(input).tree(), "{input}");
    }
}
