//! What stands between two pages of an RFC.

/// Puts blanks in place of footers and headers, so that all else keeps its offset.
pub fn without_page_breaks(text: &str) -> String {
    let mut is_at_top = true;
    let line = |line: &str| {
        let words = line.trim();
        let page = words.strip_suffix(']').and_then(|it| it.rsplit_once("[Page ")).map(|(_, number)| number);
        let is_footer = page.is_some_and(is_number) && !words.contains(['=', ';']);
        let is_titled = words.starts_with("Internet-Draft")
            || words.strip_prefix("RFC ").and_then(|it| it.split(' ').next()).is_some_and(is_number);
        let is_header = is_titled && !words.contains('=') && (is_at_top || line.contains('\u{c}'));
        is_at_top = is_footer || words.is_empty() && (is_at_top || line.contains('\u{c}'));
        if is_footer || is_header { " ".repeat(line.len()) } else { line.replace('\u{c}', " ") }
    };
    Vec::from_iter(text.split('\n').map(line)).join("\n")
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit())
}
