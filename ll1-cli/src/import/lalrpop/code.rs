//! Rust code as text. It is only ever cut into pieces, since `<>` keeps it from being parsed.

use std::collections::BTreeSet;

pub fn is_word_part(character: char) -> bool {
    unicode_ident::is_xid_continue(character)
}

pub fn is_blank(piece: &str) -> bool {
    piece.starts_with(char::is_whitespace) || piece.starts_with("//") || piece.starts_with("/*")
}

/// Each word, lifetime, literal, comment, run of blanks, `::`, `..`, `->` and other character.
pub fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let piece;
        (piece, text) = text.split_at(piece_length(text)?);
        Some(piece)
    })
}

/// A literal or a comment that never ends takes the rest.
fn piece_length(text: &str) -> Option<usize> {
    let run = |from: usize, belongs: fn(char) -> bool| {
        text[from..].find(|it| !belongs(it)).map_or(text.len(), |length| from + length)
    };
    let mut characters = text.chars();
    Some(match (characters.next()?, characters.next(), characters.next()) {
        ('"', ..) | ('\'', Some('\\'), _) | ('\'', _, Some('\'')) => quoted_length(text),
        ('\'', ..) => run(1, is_word_part),
        ('/', Some('/'), _) => run(0, |it| it != '\n'),
        ('/', Some('*'), _) => comment_length(text),
        (':', Some(':'), _) | ('.', Some('.'), _) | ('-', Some('>'), _) => 2,
        (first, ..) if first.is_whitespace() => run(0, char::is_whitespace),
        (first, ..) if is_word_part(first) => {
            let word = run(0, is_word_part);
            let quote = run(word, |it| it == '#');
            match &text[..word] {
                "r" | "br" | "cr" if text[quote..].starts_with('"') => {
                    let closer = format!("\"{}", &text[word..quote]);
                    text[quote + 1..].find(&closer).map_or(text.len(), |end| quote + 1 + end + closer.len())
                }
                "r" if quote == 2 => run(2, is_word_part),
                _ => word,
            }
        }
        (first, ..) => first.len_utf8(),
    })
}

fn quoted_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((offset, byte)) = bytes.next() {
        if byte == b'\\' {
            bytes.next();
        } else if byte == text.as_bytes()[0] {
            return offset + 1;
        }
    }
    text.len()
}

fn comment_length(text: &str) -> usize {
    let (mut depth, mut offset) = (1, 2);
    while depth > 0 && offset < text.len() {
        (depth, offset) = match text.as_bytes()[offset..] {
            [b'/', b'*', ..] => (depth + 1, offset + 2),
            [b'*', b'/', ..] => (depth - 1, offset + 2),
            _ => (depth, offset + 1),
        };
    }
    offset
}

/// Each piece with the nearest before it and after it that are not blank.
pub fn neighbours(text: &str) -> Vec<[&str; 3]> {
    let mut all: Vec<[&str; 3]> = Vec::new();
    let (mut previous, mut waiting) = ("", 0);
    for piece in pieces(text) {
        let before = previous;
        if !is_blank(piece) {
            all[waiting..].iter_mut().for_each(|earlier| earlier[2] = piece);
            (previous, waiting) = (piece, all.len());
        }
        all.push([before, piece, ""]);
    }
    all
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it| !is_word_part(it)).filter(|word| !word.is_empty())
}

/// The words that may be variables, also in a format string.
pub fn variables(text: &str) -> BTreeSet<&str> {
    let may_name = |&[before, piece, after]: &[&str; 3]| {
        let is_plain_string = piece.contains('"') && !piece.contains('{');
        !is_blank(piece) && !is_plain_string && ![".", "::"].contains(&before) && after != "::"
    };
    neighbours(text).into_iter().filter(may_name).flat_map(|[_, piece, _]| words(piece)).collect()
}

/// The inside of code that is one block, or else the code.
pub fn without_braces(text: &str) -> &str {
    let mut depth = 0;
    let closes = |piece: &&str| {
        depth += i32::from(*piece == "{") - i32::from(*piece == "}");
        depth == 0
    };
    let is_block = text.starts_with('{') && pieces(text).filter(closes).count() == 1;
    text.get(1..text.len().saturating_sub(1)).filter(|_| is_block).unwrap_or(text)
}

/// Leaves the lines of a string as they are.
pub fn indented(text: &str) -> String {
    let indent = |piece: &str| match piece.matches('\n').count() {
        count @ 1.. if piece.starts_with(char::is_whitespace) => {
            "\n".repeat(count) + "    " + piece.rsplit('\n').next().unwrap_or_default()
        }
        _ => piece.to_owned(),
    };
    pieces(text).map(indent).collect()
}

/// One as it is, and any other number as a tuple.
pub fn tuple(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("({})", parts.join(", ")) }
}
