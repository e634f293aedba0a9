//! Strict JSON (RFC 8259): `cargo run --example json -- FILE...`.
//!
//! It says what each file holds, or reports every error in it.

use std::borrow::Cow;
use std::process::ExitCode;

/// A JSON value. A string with no escapes borrows from the input.
#[derive(Debug, Clone, PartialEq)]
pub enum Json<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number, rounded to the nearest `f64`.
    Number(f64),
    /// A string, decoded.
    String(Cow<'a, str>),
    /// An array.
    Array(Vec<Json<'a>>),
    /// An object's members in order, duplicates too.
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

ll1::grammar! {
    skip r"[ \t\r\n]+";

    #[name = "a number"]
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => { text.parse()? };

    #[name = "a string"]
    token STRING: Cow<'input, str> = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        => { decode(&text[1..text.len() - 1])? };

    Value: Json<'input>
        -> "null" => { Json::Null }
         | "true" => { Json::Bool(true) }
         | "false" => { Json::Bool(false) }
         | number:NUMBER => { Json::Number(number) }
         | string:STRING => { Json::String(string) }
         | "[" items:Value ** "," "]" => { Json::Array(items) }
         | "{" members:(STRING ":" Value) ** "," "}" => { Json::Object(members) }
         | error => { Json::Null };
}

/// Resolves the escapes in the body of a string, which the token's pattern has already checked.
fn decode(body: &str) -> Result<Cow<'_, str>, &'static str> {
    if !body.contains('\\') {
        return Ok(Cow::Borrowed(body));
    }
    let (mut decoded, mut rest) = (String::with_capacity(body.len()), body);
    while let Some((plain, escape)) = rest.split_once('\\') {
        decoded.push_str(plain);
        rest = &rest[plain.len()..];
        if !escape.starts_with('u') {
            decoded.push(match escape.as_bytes()[0] {
                b'b' => '\u{8}',
                b'f' => '\u{C}',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => itself.into(),
            });
            rest = &escape[1..];
            continue;
        }
        // A character may take two escapes, so a whole row of them is decoded together.
        let units = std::iter::from_fn(|| {
            let (digits, after) = rest.strip_prefix("\\u")?.split_at(4);
            rest = after;
            u16::from_str_radix(digits, 16).ok()
        });
        for character in char::decode_utf16(units) {
            decoded.push(character.map_err(|_| "a `\\u` escape is half of a surrogate pair")?);
        }
    }
    Ok(Cow::Owned(decoded + rest))
}

fn describe(value: &Json) -> String {
    match value {
        Json::Null => "null".to_owned(),
        Json::Bool(value) => value.to_string(),
        Json::Number(number) => format!("the number {number}"),
        Json::String(string) => format!("the string {string:?}"),
        Json::Array(items) => format!("an array of length {}", items.len()),
        Json::Object(members) => format!("an object of size {}", members.len()),
    }
}

fn main() -> ExitCode {
    // `parse` is the fast one. Only a file that it refuses is read again, for all of its errors.
    support::run(|file| {
        parse(&file.text).map(|value| describe(&value)).map_err(|_| parse_recovering(&file.text).1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_are_decoded() {
        let value = parse(r#""a\n\\u0041\u00e9\ud83d\ude00\/é""#).unwrap();
        assert_eq!(value, Json::String("a\n\\u0041é😀/é".into()));
        assert!(matches!(parse(r#""plain""#), Ok(Json::String(Cow::Borrowed("plain")))));
        let error = parse(r#"["\ud83d x"]"#).unwrap_err();
        assert_eq!(error.to_string(), "1:2: a `\\u` escape is half of a surrogate pair");
    }

    #[test]
    fn three_errors_are_all_reported() {
        let errors = parse_recovering("{\n \"a\": [1 2],\n \"b\": tru,\n \"c\" 3\n}").1;
        assert_eq!(errors.iter().map(ll1::Error::line).collect::<Vec<_>>(), [2, 3, 4]);
    }

    #[test]
    fn the_deepest_value_is_safe_on_a_default_thread() {
        let work = || {
            for (open, close) in [("[", "]"), ("{\"\":", "}")] {
                let nested = |depth| format!("{}0{}", open.repeat(depth), close.repeat(depth));
                let deepest = nested(2048);
                let value = parse(&deepest).unwrap();
                assert!(value == value.clone());
                assert!(parse(&nested(2049)).unwrap_err().to_string().contains("max_depth"));
            }
        };
        std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
    }

    #[test]
    #[ignore = "needs ../shared/data"]
    fn json_test_suite() {
        let mut judged = 0;
        for entry in
            std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/data/json-suite")).unwrap()
        {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_str().unwrap();
            let accepted = support::read(&path).is_ok_and(|text| {
                let (value, errors) = parse_recovering(&text);
                assert_eq!(parse(&text).ok(), value.filter(|_| errors.is_empty()), "{name}");
                errors.is_empty()
            });
            if name.starts_with("y_") || name.starts_with("n_") {
                assert_eq!(accepted, name.starts_with("y_"), "{name}");
                judged += 1;
            }
        }
        assert!(judged > 250, "only {judged} cases");
    }
}
