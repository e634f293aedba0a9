//! Which EBNF a file is written in.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// `name ::= a [0-9]+ | #x20`, as in the XML standard. Nothing ends a rule.
    W3c,
    /// `a name = a, {b} | [c];`, from ISO 14977.
    Iso,
    /// `name = a {b} | [c].`
    Wirth,
}

impl Style {
    /// By the first sign of definition, and then by whether commas join symbols or blanks part a name.
    pub fn of(text: &str) -> Self {
        // `words` counts those of a name, where the text is known to be before a rule's `=`.
        let (mut rest, mut has_defined, mut words) = (text, false, Some(0));
        while let Some(first) = rest.chars().next() {
            let through =
                |from: usize, end: &str| rest[from..].find(end).map(|found| from + found + end.len());
            let line = || through(0, "\n").or(through(0, "\r")).unwrap_or(rest.len());
            let length = match first {
                _ if !has_defined && rest.starts_with("::=") => return Self::W3c,
                ',' if has_defined => return Self::Iso,
                '=' if words > Some(1) => return Self::Iso,
                '=' => {
                    (has_defined, words) = (true, None);
                    1
                }
                ';' => {
                    words = Some(0);
                    1
                }
                '#' if !rest.starts_with("#x") => line(),
                '(' if rest.starts_with("(*") => through(2, "*)").unwrap_or(rest.len()),
                '/' if rest.starts_with("/*") => through(2, "*/").unwrap_or(rest.len()),
                '/' if rest.starts_with("//") => line(),
                '"' if rest.starts_with("\"\\\"\"") => 4,
                '"' | '\'' | '`' | '?' => {
                    let end =
                        rest[1..].find([first, '\n', '\r']).filter(|&end| rest[1 + end..].starts_with(first));
                    end.map_or(1, |end| end + 2)
                }
                _ if first.is_alphabetic() => {
                    words = words.map(|count| count + 1);
                    rest.find(|it: char| {
                        !it.is_alphanumeric() && !unicode_ident::is_xid_continue(it) && it != '-'
                    })
                    .unwrap_or(rest.len())
                }
                _ => first.len_utf8(),
            };
            rest = &rest[length..];
        }
        Self::Wirth
    }
}
