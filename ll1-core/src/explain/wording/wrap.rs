//! Breaks long lines of prose and of printed rules.

/// How many characters a line should have at most. A compiler indents messages by seven more.
const WIDTH: usize = 110;

/// The last column that a group's further lines are aligned under.
const MAX_INDENT: usize = 48;

/// Breaks text at spaces outside quotations, and indents the further lines.
pub(super) fn prose(text: &str, indent: usize) -> String {
    let (mut wrapped, mut column) = (String::new(), 0);
    for (index, word) in words(text).into_iter().enumerate() {
        let width = word.chars().count();
        if column > indent && column + 1 + width > WIDTH {
            wrapped += &format!("\n{:indent$}", "");
            column = indent;
        } else if index > 0 {
            wrapped.push(' ');
            column += 1;
        }
        wrapped += word;
        column += width;
    }
    wrapped
}

/// Breaks a line of a rule in the token notation, outside as many groups as it can.
pub(super) fn rule(line: &str) -> Vec<String> {
    let mut words = &words(line)[..];
    // The column of the alternative's first symbol, then that of each open parenthesis.
    let sign = line.find("-> ").map(|arrow| arrow + 3).or(line.find("| ").map(|bar| bar + 2));
    let mut columns = vec![line[..sign.unwrap_or(0)].chars().count() + 1];
    let (mut lines, mut indent) = (Vec::new(), 0);
    while !words.is_empty() {
        let count = words_on_line(words, indent);
        let text = format!("{:indent$}{}", "", words[..count].join(" "));
        let mut column = indent;
        for word in &words[..count] {
            let (opened, closed) = parentheses(word);
            columns.extend(column..column + opened);
            columns.truncate(columns.len().saturating_sub(closed).max(1));
            column += word.chars().count() + 1;
        }
        lines.push(text);
        words = &words[count..];
        indent = columns[columns.len() - 1].min(MAX_INDENT) + usize::from(words.first() != Some(&"|"));
    }
    lines
}

/// How many of the words go on a line that starts at this column.
fn words_on_line(words: &[&str], mut column: usize) -> usize {
    // The best `|` or `(` to break before: its rank, and its index.
    let (mut depth, mut best) = (0isize, None);
    for (index, word) in words.iter().enumerate() {
        let has_symbols = words[..index].iter().any(|word| !word.is_empty());
        let is_break = *word == "|" || word.starts_with('(') && column > WIDTH / 2;
        let rank = (depth, *word != "|");
        if is_break && has_symbols && best.is_none_or(|(least, _)| rank <= least) {
            best = Some((rank, index));
        }
        column += word.chars().count() + 1;
        if column > WIDTH && has_symbols {
            return best.map_or(index, |(_, index)| index);
        }
        let (opened, closed) = parentheses(word);
        depth += opened as isize - closed as isize;
    }
    words.len()
}

/// How many groups a word opens, and how many it closes.
fn parentheses(word: &str) -> (usize, usize) {
    let after_quotes = word.rsplit(['"', ']']).next().unwrap_or(word);
    (word.len() - word.trim_start_matches('(').len(), after_quotes.matches(')').count())
}

/// Splits at each space that is outside `"…"` and `` `…` ``.
fn words(text: &str) -> Vec<&str> {
    let (mut quote, mut is_escaped) = (None, false);
    let is_gap = move |character: char| {
        match quote {
            _ if std::mem::take(&mut is_escaped) => {}
            Some('"') if character == '\\' => is_escaped = true,
            Some(opener) if character == opener => quote = None,
            None if matches!(character, '"' | '`') => quote = Some(character),
            _ => {}
        }
        character == ' ' && quote.is_none()
    };
    text.split(is_gap).collect()
}
