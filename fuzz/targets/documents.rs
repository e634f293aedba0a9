//! A document against a fresh parse. Each edit is its place, how much it removes, the length of its text, and that text.
#![no_main]

#[allow(dead_code, reason = "the fuzzer chooses the edits")]
#[path = "../../examples/support/editing.rs"]
mod editing;

ll1::grammar! {
    #![general]
    #![indentation]
    #![allow(lexical, ambiguous)]
    skip r"[ \t]+|#[^\n]*|(?s)/\*.*?\*/";
    token NAME = r"\p{L}+";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    File -> Stmt*;
    Stmt -> Marks Expr (NEWLINE | ":" NEWLINE INDENT Stmt+ DEDENT);
    Marks -> "@"*;
    Expr -> "(" NAME ** "," ")" "=>" Expr | Term ++ "/";
    #[hidden]
    Term -> NAME | NUMBER | Term "." NAME | "(" Expr ** "," ")" | "*" Term;
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut data = data;
    let text = format!("a:\n{}@ ({}b)\n", "  c.d / 1 # e\n".repeat(20), "f, ".repeat(50)).repeat(2);
    let mut editor = editing::Editor { document: TABLE.document(text), parse: &parse_tree };
    for _ in 0..8 {
        let &[place, removed, length, ref rest @ ..] = data else { return };
        let inserted;
        (inserted, data) = rest.split_at(rest.len().min(usize::from(length % 8)));
        let text = editor.document.text();
        let boundary = |offset: usize| (0..=offset).rfind(|&it| text.is_char_boundary(it)).unwrap_or(0);
        let start = usize::from(place) * 4 + usize::from(length >> 6);
        let range = boundary(start)..boundary(start + usize::from(removed % 32));
        editor.edit(range, &String::from_utf8_lossy(inserted));
    }
});
