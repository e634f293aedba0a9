//! The tagged JSON of toml-test: each scalar is `{"type": …, "value": …}`, with its value in a string.

use super::datetime::Datetime;
use super::document::{Document, Value};

/// What is still to be written. Tables nest without limit, so these wait on a stack in place of recursion.
enum Piece<'d, 'a> {
    Text(&'static str),
    Key(&'d str),
    Value(&'d Value<'a>),
}

pub fn tagged(document: &Document) -> String {
    let root = Value::Table(Document::ROOT);
    let (mut json, mut pending) = (String::new(), vec![Piece::Value(&root)]);
    while let Some(piece) = pending.pop() {
        json += &match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Key(key) => quoted(key) + ": ",
            Piece::Value(Value::Table(table)) => {
                pending.push(Piece::Text("}"));
                for (index, (key, value)) in document.entries(*table).iter().enumerate().rev() {
                    pending.extend([Piece::Value(value), Piece::Key(key), separator(index)]);
                }
                "{".to_owned()
            }
            Piece::Value(Value::Array(values)) => {
                pending.push(Piece::Text("]"));
                for (index, value) in values.iter().enumerate().rev() {
                    pending.extend([Piece::Value(value), separator(index)]);
                }
                "[".to_owned()
            }
            Piece::Value(Value::String(value)) => scalar("string", value),
            Piece::Value(Value::Integer(value)) => scalar("integer", &value.to_string()),
            Piece::Value(Value::Float(value)) => scalar("float", &format!("{value:?}").to_lowercase()),
            Piece::Value(Value::Boolean(value)) => scalar("bool", &value.to_string()),
            Piece::Value(Value::Datetime(value)) => scalar(datetime_tag(value), &value.to_string()),
        };
    }
    json
}

fn separator<'d, 'a>(index: usize) -> Piece<'d, 'a> {
    Piece::Text(if index == 0 { "" } else { ", " })
}

fn scalar(tag: &str, value: &str) -> String {
    format!(r#"{{"type": "{tag}", "value": {}}}"#, quoted(value))
}

fn datetime_tag(value: &Datetime) -> &'static str {
    match value {
        Datetime::Offset(..) => "datetime",
        Datetime::Local(..) => "datetime-local",
        Datetime::LocalDate(_) => "date-local",
        Datetime::LocalTime(_) => "time-local",
    }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
