use super::editing::Editor;
use crate::grammar::{TABLE, parse_tree};

#[test]
fn a_document_is_what_a_fresh_parse_gives() {
    let mut editor = Editor { document: TABLE.document(include_str!("Sample.java")), parse: &parse_tree };
    assert!(editor.edit_at_random(1, 100) > 40);
}
