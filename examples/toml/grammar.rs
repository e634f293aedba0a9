//! The syntax of TOML 1.0.0.
//!
//! `1.5`, `true` and `2024-01-01` are keys on the left of a `=` and values on its right, and `[[` opens a
//! header or two arrays. Such tokens are `#[contextual]`: each competes only where the grammar can take it.

use super::datetime::{Datetime, datetime};
use super::document::{Document, Key, Value};
use super::scalars;
use std::borrow::Cow;

ll1::grammar! {
    context<'d> document: &'d mut Document<'input>;

    skip r"[ \t]+";
    skip r"#[^\x00-\x08\n-\x1F\x7F]*";

    #[name = "a line break"]
    token NEWLINE: () = r"\r?\n" => {};

    #[contextual]
    #[name = "`[[`"]
    token OPEN_ARRAY_HEADER: () = r"\[\[" => {};

    #[contextual]
    #[name = "`]]`"]
    token CLOSE_ARRAY_HEADER: () = r"\]\]" => {};

    #[contextual]
    #[name = "a bare key"]
    token BARE_KEY = r"[A-Za-z0-9_-]+";

    #[contextual]
    #[name = "an integer"]
    token INTEGER: i64 = r"(?x)
        [+-]? [0-9](_?[0-9])* | 0x [0-9A-Fa-f](_?[0-9A-Fa-f])* | 0o [0-7](_?[0-7])* | 0b [01](_?[01])*
    " => { scalars::integer(text)? };

    #[contextual]
    #[name = "a float"]
    token FLOAT: f64 = r"(?x)
          [+-]? [0-9](_?[0-9])* \. [0-9](_?[0-9])*
        | [+-]? [0-9](_?[0-9])* (\. [0-9](_?[0-9])*)? [eE] [+-]? [0-9](_?[0-9])*
        | [+-]? (inf | nan)
    " => { scalars::float(text)? };

    #[contextual]
    #[name = "a date or time"]
    token DATETIME: Datetime = r"(?x-u)
          \d{4}-\d\d-\d\d ([Tt\x20] \d\d:\d\d:\d\d (\.\d+)? ([Zz] | [+-]\d\d:\d\d)?)?
        | \d\d:\d\d:\d\d (\.\d+)?
    " => { datetime(text)? };

    #[name = "a string"]
    token STRING: Cow<'input, str> = r#"(?x)
          " ([^"\\\x00-\x08\n-\x1F\x7F] | \\.)* "
        | ' [^'\x00-\x08\n-\x1F\x7F]* '
    "# => { scalars::string(text)? };

    #[name = "a multi-line string"]
    token MULTILINE_STRING: Cow<'input, str> = r#"(?x)
          """ ("{0,2} ([^"\\\x00-\x08\x0B-\x1F\x7F] | \r\n | \\[^\r] | \\\r\n))* "{3,5}
        | ''' ('{0,2} ([^'\x00-\x08\x0B-\x1F\x7F] | \r\n))* '{3,5}
    "# => { scalars::multiline_string(text)? };

    /// Without it, the first two quotes would be read as an empty string.
    #[name = "a multi-line string"]
    token UNCLOSED_STRING: Cow<'input, str> = r#"(?x)
          """ ("{0,2} ([^"\\\x00-\x08\x0B-\x1F\x7F] | \r\n | \\[^\r] | \\\r\n))* "{0,2}
        | ''' ('{0,2} ([^'\x00-\x08\x0B-\x1F\x7F] | \r\n))* '{0,2}
    "# => { Err("this string never ends, or holds a control character")? };

    Toml -> Line? (NEWLINE Line?)*;

    Line
        -> key:Key "=" value:Value => { document.assign(key, value)? }
        | key:Header<"[", "]"> => { document.open_table(key)? }
        | key:Header<OPEN_ARRAY_HEADER, CLOSE_ARRAY_HEADER> => { document.open_array_table(key)? }
        | error => { if text.starts_with('[') { document.open_stray_table() } };

    Header<Open, Close>: Key<'input> -> Open Key Close;

    #[name = "a key"]
    Key: Key<'input> -> first:SimpleKey rest:("." SimpleKey)* => { Key::new(first, rest) };

    #[name = "a key"]
    SimpleKey: Cow<'input, str> -> name:BARE_KEY => { Cow::Borrowed(name) } | STRING;

    #[name = "a value"]
    Value: Value<'input>
        -> value:(STRING | MULTILINE_STRING | UNCLOSED_STRING) => { Value::String(value) }
        | value:INTEGER => { Value::Integer(value) }
        | value:FLOAT => { Value::Float(value) }
        | "true" => { Value::Boolean(true) }
        | "false" => { Value::Boolean(false) }
        | value:DATETIME => { Value::Datetime(value) }
        | "[" Gap values:(Value Gap) ** ("," Gap)? "]" => { Value::Array(values) }
        | "{" pairs:(Key "=" Value) ** "," "}" => { document.inline_table(pairs)? };

    Gap -> NEWLINE*;
}
