//! Lists, numbers and quotations, kept short.

/// How many things a list names before it is cut.
const MAX_LISTED: usize = 5;

/// How many characters of a quoted alternative or item are shown.
const MAX_QUOTE_WIDTH: usize = 44;

/// `a, b or c`, cut short if it is long.
pub(super) fn list(things: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut things: Vec<String> = things.into_iter().collect();
    if things.len() > MAX_LISTED {
        let more = things.split_off(MAX_LISTED - 1).len();
        things.push(format!("{more} others"));
    }
    listed(&things, conjunction)
}

/// `a`, `a or b`, `a, b or c`.
pub fn listed(parts: &[String], conjunction: &str) -> String {
    match parts {
        [most @ .., last] if !most.is_empty() => format!("{} {conjunction} {last}", most.join(", ")),
        _ => parts.concat(),
    }
}

/// `a → b → c`, with the middle cut out if it is long.
pub(super) fn path(mut steps: Vec<String>) -> String {
    if steps.len() > MAX_LISTED + 2 {
        let cut = 3..steps.len() - 3;
        steps.splice(cut.clone(), [format!("({} more)", cut.len())]);
    }
    steps.join(" → ")
}

pub(super) fn number(count: usize) -> String {
    ["two", "three", "four"]
        .get(count.wrapping_sub(2))
        .map_or_else(|| count.to_string(), |&word| word.to_owned())
}

pub(super) fn shorten(quote: String) -> String {
    match quote.char_indices().nth(MAX_QUOTE_WIDTH) {
        Some((end, _)) => format!("{} …", &quote[..quote[..end].rfind(' ').unwrap_or(end)]),
        None => quote,
    }
}
