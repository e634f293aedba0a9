//! JSON to measure on.

use crate::options::{Input, Options};
use crate::random::Random;
use std::fmt::Write;

/// The files given, or else three documents of about a megabyte: records, numbers and prose.
pub fn documents(options: &Options) -> Vec<Input> {
    options.inputs("json", || {
        vec![
            Input::new("records", array_of(record, ",\n")),
            Input::new("numbers", array_of(ring, ",\n")),
            Input::new("prose", array_of(message, ",\n")),
        ]
    })
}

/// The same document with no white space between tokens.
pub fn minified(input: &Input) -> Input {
    let (mut text, mut in_string, mut escaped) = (input.text.to_owned(), false, false);
    text.retain(|character| {
        in_string ^= character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
        in_string || !character.is_ascii_whitespace()
    });
    Input::new(&input.name, text)
}

/// A document in which no token's kind or length tells anything about the next.
pub fn unpredictable() -> Input {
    Input::new("unpredictable", array_of(|random, text| anything(random, text, 0), ","))
}

/// An array of ten copies.
pub fn tenfold(text: &str) -> String {
    format!("[{}]", [text; 10].join(","))
}

fn array_of(item: impl Fn(&mut Random, &mut String), separator: &str) -> String {
    let (mut random, mut text) = (Random::new(1), String::from("["));
    item(&mut random, &mut text);
    while text.len() < 1_000_000 {
        text.push_str(separator);
        item(&mut random, &mut text);
    }
    text + "]"
}

fn record(random: &mut Random, text: &mut String) {
    let (id, name, active) = (random.below(1_000_000_000), random.words(2), random.chance(70));
    let seats: Vec<String> = (0..random.below(5))
        .map(|_| format!("\n            {{ \"area\": {}, \"blocks\": [] }}", random.below(100_000)))
        .collect();
    let seats = seats.join(",");
    _ = write!(
        text,
        r#"    {{
        "id": {id},
        "name": "{name}",
        "active": {active},
        "logo": null,
        "seats": [{seats}
        ]
    }}"#
    );
}

fn ring(random: &mut Random, text: &mut String) {
    let count = 3 + random.below(100);
    let mut degrees = || format!("{}.{:014}", random.below(90), random.below(100_000_000_000_000));
    let points: Vec<String> = (0..count).map(|_| format!("[-{},{}]", degrees(), degrees())).collect();
    _ = write!(text, "[{}]", points.join(","));
}

fn message(random: &mut Random, text: &mut String) {
    let mut body = String::new();
    for _ in 0..=random.below(6) {
        let count = 1 + random.below(12);
        body += &random.words(count);
        body += random.pick(&[". ", ", ", r"\n", r#" \"so\" "#, " café ", " 日本語のテキスト ", r" \u2014 "]);
    }
    let (author, likes) = (random.words(1), random.below(500));
    _ = write!(
        text,
        "  {{\n    \"author\": \"{author}\",\n    \"text\": \"{body}\",\n    \"likes\": {likes}\n  }}"
    );
}

fn anything(random: &mut Random, text: &mut String, depth: usize) {
    text.push_str(&" ".repeat(random.below(8).saturating_sub(4)));
    match random.below(if depth < 5 { 10 } else { 7 }) {
        0 => text.push_str(random.pick(&["null", "true", "false"])),
        1..=3 => {
            let digits = 1 + random.below(12) as u32;
            _ = write!(text, "{}{}", random.pick(&["", "", "-"]), random.below(10_usize.pow(digits)));
            if random.chance(40) {
                _ = write!(text, ".{}", random.below(10_usize.pow(digits / 2 + 1)));
            }
        }
        4..=6 => letters(random, text),
        kind => {
            let is_object = kind > 7;
            text.push(if is_object { '{' } else { '[' });
            for index in 0..random.below(7) {
                if index > 0 {
                    text.push(',');
                }
                if is_object {
                    letters(random, text);
                    text.push(':');
                }
                anything(random, text, depth + 1);
            }
            text.push(if is_object { '}' } else { ']' });
        }
    }
}

fn letters(random: &mut Random, text: &mut String) {
    let longest = 2 << random.below(6);
    text.push('"');
    text.extend((0..random.below(longest)).map(|_| char::from(b'a' + random.below(26) as u8)));
    text.push('"');
}
