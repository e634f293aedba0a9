//! Small pieces of HTML.

/// Diagrams, conflicts and the like, of each kind.
pub const MAX_LISTED: usize = 1000;

pub fn cut_note(count: usize) -> String {
    if count > MAX_LISTED { hint(&format!("Only the first {MAX_LISTED} are shown.")) } else { String::new() }
}

pub fn hint(text: &str) -> String {
    format!("<p class=\"hint\">{}</p>\n", escape(text))
}

pub fn preformatted(text: &str) -> String {
    format!("<pre>{}</pre>", escape(text))
}

pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ if character.is_control() && character != '\n' => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped
}
