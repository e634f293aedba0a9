use super::editing::Editor;
use crate::grammar::{TABLE, parse_tree};

#[test]
fn a_document_is_what_a_fresh_parse_gives() {
    let text =
        "let a = `x${b / 2}` + /c/g.test(d)\nif (e) { f = (g, h) => ({ i, j: [k] })\n++l } // m\n".repeat(8);
    let mut editor = Editor { document: TABLE.document(text), parse: &parse_tree };
    assert!(editor.edit_at_random(1, 100) > 40);
}
