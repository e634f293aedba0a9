//! One mistake gives one error, and the lines after it are read as before.

use crate::blocks::{self, TABLE, Terminal};
use crate::tokens;
use ll1::{Recovery, Remedy};
use proptest::prelude::*;

const TAIL: &str = "if x:\n  y = z\n  z = (y,\nz)\nz = y\n";

/// The errors and the value of `input`, without the lines of `TAIL` that are put after it.
#[track_caller]
fn recovered(input: &str) -> (Vec<String>, String) {
    let input = format!("{input}{TAIL}");
    let (value, errors) = blocks::parse_recovering(&input);
    let tree = blocks::parse_tree(&input);
    assert_eq!(tree.errors(), errors);
    assert!(tokens(&tree).ends_with("if x : ; { y = z ; z = ( y , z ) ; } z = y ;"), "{errors:?}\n{tree}");
    let value = value.unwrap();
    let value = value.strip_suffix(" if x {y=z; z=(y,z);} z=y;").unwrap_or_else(|| panic!("{value}"));
    (errors.iter().map(ToString::to_string).collect(), value.to_owned())
}

#[track_caller]
fn assert_one_error(input: &str, line: usize, ending: &str) {
    let (errors, _) = recovered(input);
    let is_it = |error: &String| error.starts_with(&format!("{line}:")) && error.ends_with(ending);
    assert!(errors.len() == 1 && is_it(&errors[0]), "{input:?}: {errors:#?}");
}

#[test]
fn brackets_follow_the_repairs() {
    assert_one_error("a = (b, c\nd = e\n", 2, "(missing `)`)");
    assert_one_error("if a:\n  b = [(c\n  )\n  d = e\n", 4, "(missing `]`)");
    assert_one_error("a = (b]\nd = e\n", 1, "(read `]` as `)`)");
    assert_one_error("a = b (\nd = e\n", 1, "(ignored `(`)");
    assert_one_error("a = b, c,\n     d)\n", 1, "(missing `(` at 1:5)");
}

#[test]
fn brackets_that_are_given_up_are_closed() {
    assert_one_error("a = ([(b, c\nd = e\n", 2, "");
    assert_one_error("if a:\n  a = ([: : :\n  d = e\n", 2, "");
}

#[test]
fn a_stray_block_is_one_error() {
    assert_one_error("a\n    b\n    if c:\n      d\n    e\nf\n", 2, "(ignored INDENT)");
    assert_eq!(recovered("if a:\n  b\n     c\n  d\n").1, "if a {b; ? c; d;}");
}

#[test]
fn a_missing_block_is_one_error() {
    assert_one_error("if a:\nb\nc\n", 2, "(missing INDENT)");
    assert_one_error("if a:\nif b:\n  c\n", 2, "(missing INDENT)");
    assert_one_error("if a:\nelse:\n  c\n", 2, "");
    assert_one_error("if a:\n  if b:\nc\n", 3, "");
}

#[test]
fn a_line_between_two_levels_is_one_error() {
    assert_one_error("if a:\n    b\n  c\n    d\n", 3, "(ignored it)");
    assert_one_error("if a:\n    b\n  c\n  if d:\n      e\n  f\n", 3, "(ignored it)");
    assert_one_error("if a:\n    b\n  else:\n    c\n", 3, "(read it as DEDENT)");
    assert_one_error("if a:\n    b\n\tc\n    d\n", 3, "(ignored it)");
}

#[test]
fn a_line_of_junk_is_one_error() {
    assert_one_error("if a:\n  b\n  : ) :\n  c\n", 3, "");
    assert_one_error("if a:\n  b\n  c = : : :\n", 3, "");
}

#[test]
fn a_routine_that_inserts_blocks_for_ever_is_stopped() {
    ll1::grammar! {
        #![indentation]
        Top -> (INDENT DEDENT)* "x" NEWLINE;
    }
    let mut routine = |_: &ll1::Stuck<'_, _, _>| Remedy::Insert(Terminal::Indent);
    assert_eq!(TABLE.run("").recovery(Recovery::Custom(&mut routine)).tree().errors().len(), 1);
}

fn text() -> impl Strategy<Value = String> {
    let pieces = [
        "if a:\n", "else:\n", "b", " = ", "\n", "\n", "  ", " ", "\t", "(", ")", "[", ",", "#", "$", "\x0C",
        "\\\n",
    ];
    prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(crate::config(400))]

    #[test]
    fn every_strategy_ends_with_a_lossless_tree_and_the_same_first_error(input in text()) {
        let first = blocks::parse(&input).err().map(|error| (error.kind(), error.span()));
        let mut routine = |stuck: &ll1::Stuck<'_, _, _>| Remedy::Insert(stuck.terminal().unwrap_or(Terminal::Dedent));
        for recovery in [Recovery::Repair, Recovery::Panic, Recovery::Custom(&mut routine)] {
            let tree = TABLE.run(&input).recovery(recovery).tree();
            tokens(&tree);
            prop_assert_eq!(tree.errors().first().map(|error| (error.kind(), error.span())), first);
        }
        prop_assert_eq!(blocks::parse_recovering(&input).1.is_empty(), first.is_none());
        prop_assert!(blocks::trace(&input).to_string().starts_with("MATCHED"));
    }
}
