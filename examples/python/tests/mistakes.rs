//! What people get wrong, and what they are told.

use super::recovery::{check_mistakes, mended};
use crate::grammar::{parse, parse_tree};

#[test]
fn everyday_mistakes() {
    check_mistakes(include_str!("mistakes.txt"), parse_tree, |source| parse(source).err());
}

#[test]
fn a_misspelt_keyword_is_read_as_the_nearest() {
    let tree =
        parse_tree("whiel a:\n    pass\ncalss A:\n    pass\nfro x in y:\n    pass\ndfe f(a):\n    pass\n");
    assert_eq!(tree.errors().len(), 4);
    assert_eq!(
        mended(&tree),
        "while a:\n    pass\nclass A:\n    pass\nfor x in y:\n    pass\ndef f(a):\n    pass\n"
    );
}

#[test]
fn edits_mend_the_indentation_of_whole_blocks() {
    for (broken, right) in [
        ("a\n    if b:\n        c\n    d\ne\n", "a\nif b:\n    c\nd\ne\n"),
        ("if a:\nif b:\n  c\nd\n", "if a:\n    if b:\n      c\nd\n"),
        (
            "def f():\n    if a:\n        b\n     not c:\n        d\n",
            "def f():\n    if a:\n        b\n    if not c:\n       d\n",
        ),
        ("a =  # one\nb = 2\n", "a = x  # one\nb = 2\n"),
    ] {
        assert_eq!(mended(&parse_tree(broken)), right);
    }
}
