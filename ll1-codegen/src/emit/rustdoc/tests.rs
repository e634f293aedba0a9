use crate::pipeline::expand;
use crate::report::Position;
use proc_macro2::TokenTree;

/// The text of every `#[doc = …]` in the expansion.
fn docs(grammar: &str) -> Vec<String> {
    let locate = |span| Position { file: String::new(), line: 1, column: 1, span };
    let expansion = expand(grammar.parse().unwrap(), &locate);
    assert!(expansion.diagnostics.errors.is_empty());
    let (mut found, mut pending) = (Vec::new(), vec![expansion.items]);
    while let Some(tokens) = pending.pop() {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        if let [TokenTree::Ident(name), _, text] = &tokens[..]
            && name == "doc"
        {
            found.push(syn::parse2::<syn::LitStr>(text.clone().into()).unwrap().value());
        }
        for token in tokens {
            if let TokenTree::Group(group) = token {
                pending.push(group.stream());
            }
        }
    }
    found
}

#[track_caller]
fn assert_shows(docs: &[String], part: &str) {
    assert!(docs.iter().any(|line| line.contains(part)), "`{part}` is not in {docs:#?}");
}

#[test]
fn a_small_grammar_shows_its_rules_sets_and_table() {
    let docs = docs(r#""S → aSb | λ""#);
    assert_shows(&docs, "<pre>S -&gt; a S b | ε</pre>");
    assert_shows(&docs, "FIRST: <code>a ε</code><br>FOLLOW: <code>b $</code>");
    assert_shows(&docs, ">a S b</code></td>");
    assert_eq!(docs.iter().any(|line| line.contains("<svg")), cfg!(feature = "diagrams"));
}

#[test]
fn awkward_terminals_stay_text() {
    for grammar in
        [r#"S -> "<b>" "|" "\"" "```" "\n\n" "&lt;";"#, r#"r"S -> <b> '|' '\u{22}' ``` '\n\n' '&lt;'""#]
    {
        let docs = docs(&format!("#![no_skip] {grammar}"));
        let html: Vec<&String> = docs.iter().filter(|line| line.starts_with(" <div")).collect();
        assert!(html.len() >= 4 && html.iter().all(|line| !line.contains("<b>") && !line.contains('\n')));
        assert_shows(&docs, "&lt;b&gt;");
        assert_shows(&docs, "&amp;lt;");
    }
}

#[test]
fn a_line_break_in_a_name_does_not_end_its_code_span() {
    let docs = docs(r#"r"<'<script>\r\r x\n\n`'> -> a""#);
    assert_shows(&docs, r"The rule `` <script>\r\r x\n\n` ``.");
    assert!(docs.iter().all(|line| !line.contains('\r')));
}

#[test]
fn a_large_grammar_is_cut_short() {
    let rules: String =
        (0..1100).map(|index| format!("R{index} -> t{} R{} | ε;", index % 2, index + 1)).collect();
    let many: Vec<String> = (0..150).map(|index| format!("u{index}")).collect();
    let docs = docs(&format!("\"S -> R0 x | {}; {rules}\"", many.join(" | ")));
    assert_shows(&docs, "too large to show here");
    assert_shows(&docs, "</code> and 52 more");
    assert_shows(&docs, "first 1000 of these 1101 rules");
    assert_eq!(docs.iter().filter(|line| line.contains("FOLLOW: ")).count(), 1000);
}

#[test]
fn open_cells_are_shown() {
    let docs = docs(r#"#![lookahead(any)] S -> T "!"; T -> "a"* "b" | "a"* "c" | "d";"#);
    assert_shows(&docs, r#"by reading on, at: <code>"a"</code>"#);
    assert_shows(&docs, ">(any)</code></td>");
    assert_eq!(docs.iter().filter(|line| line.contains("by reading on, at")).count(), 1);
}
