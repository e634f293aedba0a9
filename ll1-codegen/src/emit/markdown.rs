//! Users' text in generated documentation.

/// Text as inline code in Markdown, whatever backticks and line breaks it holds.
pub(super) fn code_span(text: &str) -> String {
    let text = ll1_runtime::__private::pretty::escaped(text, usize::MAX);
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{gap}{text}{gap}{fence}")
}
