//! The shape of trees, and what can be done with them.

use crate::{JSON, OPERATORS, check_tree, parser, shape, textbook};

fn parsed(grammar: &str, input: &str) -> String {
    let parser = parser(grammar);
    let tree = parser.table().run(input).parse().unwrap();
    check_tree(&tree);
    shape(tree.root())
}

#[test]
fn groups_and_lists_make_no_nodes() {
    assert_eq!(parsed(JSON, " [1, {a: true}, []] "), "([ 1 , ({ (a : true) }) , ([ ]) ])");
}

#[test]
fn operators_nest_as_written() {
    assert_eq!(parsed(OPERATORS, "1 + 2 * 3 + 4"), "((1 + (2 * 3)) + 4)");
    assert_eq!(parsed(OPERATORS, "1 ^ 2 ^ 3 < 4"), "((1 ^ (2 ^ 3)) < 4)");
    assert_eq!(parsed(OPERATORS, "-1 ^ -2 ! * 3"), "((- (1 ^ (- (2 !)))) * 3)");
    assert_eq!(parsed(OPERATORS, "1 * (2 + 3)"), "(1 * (( (2 + 3) )))");
}

#[test]
fn rewrites_keep_the_written_shape() {
    assert_eq!(
        parsed(r#"#![rewrite] E -> E "-" T | T; T -> "n" | "n" "!";"#, "n - n ! - n"),
        "((n - (n !)) - n)"
    );
    let hidden = r#"#![rewrite] S -> A "x" "y" | B "x" "z"; A -> "a" "b"; B -> "a" "b";"#;
    assert_eq!(parsed(hidden, "a b  x  z"), "((a b) x z)");
    assert_eq!(
        parsed(r#"Doc -> "h" Rows "t"; #[rewrite] Rows -> Rows "r" | ;"#, "h r r t"),
        "(h ((() r) r) t)"
    );
}

#[test]
fn spans_have_no_blanks_even_beside_empty_rules() {
    let (_, parser) = textbook("S -> a B c; B -> E b E; E -> ε", 1);
    let tree = parser.table().run("\u{FEFF} a  b  c\n").parse().unwrap();
    check_tree(&tree);
    let printed = r#"S 0..12
  (skip) "\u{feff}" 0..3
  (skip) " " 3..4
  "a" 4..5
  (skip) "  " 5..7
  B 7..8
    E 7..7
    "b" 7..8
    E 8..8
  (skip) "  " 8..10
  "c" 10..11
  (skip) "\n" 11..12"#;
    assert_eq!(format!("{tree:?}"), printed);
}

#[test]
fn errors_show_in_the_printed_tree() {
    let parser = parser(JSON);
    let printed = r#"Value
  "{"
  Member
    KEY "a"
    (missing) ":"
    Value
      NUM "1"
  ","
  (error) "?"
  Member
    KEY "b"
    ":"
    Value
      "true"
  "}""#;
    assert_eq!(parser.table().run("{a 1, ? b: true}").tree().to_string(), printed);
}

#[test]
fn text_stays_text_in_graphviz() {
    let (_, parser) = textbook(r#"S -> '"' '&lt;'"#, 1);
    let dot = r#"digraph tree {
  ordering=out;
  n0 [label="S"];
  n1 [label="\"\\\"\"", shape=box];
  n0 -> n1;
  n3 [label="\"&amp;lt;\"", shape=box];
  n0 -> n3;
}"#;
    assert_eq!(parser.table().run("\" &lt;").tree().dot().to_string(), dot);
}

#[test]
fn nothing_recurses_and_printing_stays_linear() {
    const DEPTH: usize = 20_000;
    let work = || {
        let (parser, input) = (parser(JSON), "[".repeat(DEPTH) + &"]".repeat(DEPTH));
        let tree = parser.table().run(&input).tree();
        assert_eq!((tree.preorder().len(), tree.errors().len()), (3 * DEPTH, 0));
        assert!(tree == tree.clone() && tree != parser.table().run("[]").tree());
        assert!(tree.to_string().len() < 3 * DEPTH * 150 && tree.dot().to_string().len() < 3 * DEPTH * 60);
        assert!(parser.table().run(&input[..2000]).trace().to_string().len() < 2000 * 8 * 300);
        assert_eq!(parser.table().run(&input[..DEPTH]).tree().errors().len(), 1);
    };
    std::thread::Builder::new().stack_size(128 * 1024).spawn(work).unwrap().join().unwrap();
}

#[test]
#[cfg(target_pointer_width = "64")]
#[ignore = "it maps 4 GiB of zeroes"]
fn an_input_too_large_for_a_tree_is_refused() {
    let input = String::from_utf8(vec![0; u32::MAX as usize]).unwrap();
    let parser = parser(JSON);
    let tree = parser.table().run(&input).tree();
    let [error] = tree.errors() else { panic!("{:?}", tree.errors()) };
    assert_eq!(error.kind(), ll1_core::ErrorKind::TooLarge);
    assert!(error.message().contains("4294967294 bytes"), "{error}");
}
