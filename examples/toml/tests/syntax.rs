//! Values, contextual tokens, the rules for tables, and errors.

use crate::{json, parse};
use serde_json::{Value, json};

#[track_caller]
fn tagged(source: &str) -> Value {
    serde_json::from_str(&json::tagged(&parse(source).unwrap())).unwrap()
}

fn scalar(tag: &str, value: &str) -> Value {
    json!({ "type": tag, "value": value })
}

fn errors(source: &str) -> Vec<String> {
    parse(source).err().unwrap_or_default().iter().map(ToString::to_string).collect()
}

#[test]
fn scalars_have_their_values() {
    for (text, tag, value) in [
        ("-9_223_372_036_854_775_808", "integer", "-9223372036854775808"),
        ("0xF_f", "integer", "255"),
        ("0o17", "integer", "15"),
        ("0b101", "integer", "5"),
        ("+1_0.5e-0_1", "float", "1.05"),
        ("-inf", "float", "-inf"),
        ("-nan", "float", "nan"),
        ("false", "bool", "false"),
        ("2024-02-29 23:59:60.5-00:30", "datetime", "2024-02-29T23:59:60.500-00:30"),
        ("2000-02-29t00:00:00z", "datetime", "2000-02-29T00:00:00Z"),
        ("2024-01-02T03:04:05", "datetime-local", "2024-01-02T03:04:05"),
        ("2024-01-02 # a day", "date-local", "2024-01-02"),
        ("03:04:05.1234567899", "time-local", "03:04:05.123456789"),
        (r#""a# \u00e9\U0001F600\t\"""#, "string", "a# é😀\t\""),
        (r"'C:\new'", "string", r"C:\new"),
        ("\"\"\"\r\na\r\nb \\ \r\n\r\n  c\"\"\"\"\"", "string", "a\nb c\"\""),
        ("''''a\\\n'''", "string", "'a\\\n"),
    ] {
        assert_eq!(tagged(&format!("a = {text}")), json!({ "a": scalar(tag, value) }), "{text}");
    }
}

#[test]
fn the_place_tells_keys_from_values() {
    assert_eq!(tagged("1.5 = 1.5"), json!({ "1": { "5": scalar("float", "1.5") } }));
    assert_eq!(tagged("true = { true = true }"), json!({ "true": { "true": scalar("bool", "true") } }));
    assert_eq!(
        tagged("2024-01-02 = 2024-01-02"),
        json!({ "2024-01-02": scalar("date-local", "2024-01-02") })
    );
    assert_eq!(tagged("[[a]]\nb = [[], [\n[[]]]]\n[[a]]"), json!({ "a": [{ "b": [[], [[[]]]] }, {}] }));
}

#[test]
fn headers_and_dotted_keys_add_to_tables() {
    let source = "[a.b]\n[a]\nc.d = {}\nc.e = []\n[a.c.f]\n[[g]]\n[[g]]\n[g.h]";
    let expected = json!({ "a": { "b": {}, "c": { "d": {}, "e": [], "f": {} } }, "g": [{}, { "h": {} }] });
    assert_eq!(tagged(source), expected);
}

#[test]
fn errors_name_their_cause() {
    for (source, expected) in [
        ("a = 1\n'a' = 2", "2:1: `a` is already defined"),
        ("[a]\n[a]", "2:1: `a` is already defined as a table, by a header"),
        ("[a.b]\n[a]\nb.c = 1", "3:1: `b` is already defined as a table, by a header"),
        ("a.b = 1\n[a]", "2:1: `a` is already defined as a table, by a dotted key"),
        ("a = {}\n[a.b]", "2:1: `a` is already defined as an inline table, which cannot be extended"),
        ("a = [{}]\n[[a]]", "2:1: `a` is already defined as an array, which cannot be extended"),
        ("[[a]]\n[a]", "2:1: `a` is already defined as an array of tables"),
        ("a = 1\na.b = 2", "2:1: `a` is already defined as a value that is no table"),
        ("a = \"\"\"x\nb = 1\"", "1:5: this string never ends, or holds a control character"),
        ("a = '''x\nb = 1", "1:5: this string never ends, or holds a control character"),
        ("a = 007", "1:5: a number cannot have leading zeros"),
        ("a = 9223372036854775808", "1:5: the integer does not fit in 64 bits"),
        ("a = 1e999", "1:5: the float does not fit in 64 bits"),
        ("a = 1900-02-29", "1:5: the day must be from 1 to 28, not 29"),
        (r#"a = "\e""#, r"1:5: invalid escape `\e`: a backslash is written `\\`"),
        (r#"a = "\uD800""#, r"1:5: `\u` takes a Unicode scalar value in 4 hexadecimal digits"),
    ] {
        assert_eq!(errors(source), [expected]);
    }
}

#[test]
fn all_errors_are_reported_and_a_broken_header_causes_no_more() {
    let source = "a = 1\n[b\na = 1\nc 2\n[a]\na = [1 'x']\n";
    assert_eq!(
        errors(source),
        [
            r"2:3: expected `.` or `]`, found `\n` (missing `]`)",
            "4:3: expected `.` or `=`, found `2` (missing `=`)",
            "5:1: `a` is already defined as a value that is no table",
            "6:8: expected `,`, `]` or a line break, found `'x'` (missing `,`)"
        ]
    );
}
