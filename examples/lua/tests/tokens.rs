//! Numerals, strings, comments and the shebang line.

use super::{errors, returned};
use crate::grammar::ast::Exp;
use crate::lexical::Numeral::{Float, Integer};
use crate::parse;

#[test]
fn numerals_have_their_values() {
    for (text, expected) in [
        ("345", Integer(345)),
        ("007", Integer(7)),
        ("0xBEBADA", Integer(0xBE_BADA)),
        ("0x1ffffffffffffffff", Integer(-1)),
        ("9223372036854775807", Integer(i64::MAX)),
        ("9223372036854775808", Float(2_f64.powi(63))),
        ("3.", Float(3.0)),
        (".5", Float(0.5)),
        ("125.0e-2", Float(1.25)),
        ("34E+1", Float(340.0)),
        ("0x.8", Float(0.5)),
        ("0xA.", Float(10.0)),
        ("0xA23p-4", Float(162.1875)),
        ("0X1.921FB54442D18P+1", Float(std::f64::consts::PI)),
        ("0x1.0000000000000000000000000000000000000000", Float(1.0)),
        ("0x1p-1074", Float(5e-324)),
        ("0x0p99999999999999999999", Float(0.0)),
    ] {
        let Exp::Numeral { numeral: value, .. } = returned(&format!("return {text}")) else {
            panic!("{text} is no numeral")
        };
        assert_eq!(value, expected, "{text}");
    }
    assert!(matches!(returned("return 0xe+1"), Exp::Binary { .. }));
}

#[test]
fn malformed_numbers_are_refused() {
    for text in
        ["3x", "1..2", "1.2.3", "1e", "1e+", "3do", "1_000", "0x", "0x.", "0xg", "0x1p", "0x1p1.5", "0x1p1e1"]
    {
        assert_eq!(errors(&format!("a = {text}")), [format!("1:5: malformed number `{text}`")]);
    }
}

#[test]
fn strings_have_their_bytes() {
    let cases: [(&str, &[u8]); 9] = [
        (r#""\a\b\f\n\r\t\v\\\"\'""#, b"\x07\x08\x0C\n\r\t\x0B\\\"'"),
        (r"'\0\65\0651\255\xfF'", b"\0AA1\xFF\xFF"),
        (r"'\u{41}\u{e9}\u{20AC}\u{00001F600}'", "Aé€😀".as_bytes()),
        (r"'\u{D800}\u{7FFFFFFF}'", b"\xED\xA0\x80\xFD\xBF\xBF\xBF\xBF\xBF"),
        ("'a\\z \r\n\t b\\zc'", b"abc"),
        ("'a\\\nb\\\r\nc\\\n\rd'", b"a\nb\nc\nd"),
        ("[[\n\na\\n]]", b"\na\\n"),
        ("[==[]]]=]]===]]==]", b"]]]=]]===]"),
        ("[[\r\na\r\nb\rc\n\r]]", b"a\nb\nc\n"),
    ];
    for (text, expected) in cases {
        let source = format!("return {text}");
        let Exp::String { value, .. } = &returned(&source) else { panic!("{text} is no string") };
        assert_eq!(value.as_ref(), expected, "{text}");
    }
}

#[test]
fn malformed_strings_are_refused() {
    let escapes = [r"'\q'", r"'\é'", r"'\256'", r"'\x4'", r"'\x+4'", r"'\u41'", r"'\u{}'", r"'\u{80000000}'"];
    assert!(errors(r"a = '\3001'")[0].contains(r"`\300`"));
    for text in escapes {
        assert!(errors(&format!("a = {text}"))[0].starts_with("1:5: invalid escape"), "{text}");
    }
    for text in ["'a", "'a\nb'", "'a\"", "[[a]", "[=[a]]", "[=a", "1 --[[a"] {
        assert!(parse(&format!("a = {text}")).is_err(), "{text}");
    }
}

#[test]
fn comments_end_where_they_should() {
    for comment in ["--\n", "--[\n", "--[==\n", "--[=x[\n", "-- [[\n", "---[[\r", "--[[\nx]]", "--[=[]]]=]"] {
        assert_eq!(parse(&format!("{comment}f() --")).unwrap().stats.len(), 1, "{comment}");
    }
}

#[test]
fn only_the_first_line_can_be_a_shebang() {
    for source in ["#!/usr/bin/lua\nreturn #a", "\u{feff}# any [[ text\nf()", "#"] {
        assert_eq!(errors(source), [""; 0]);
    }
    assert_eq!(parse("#!/usr/bin/lua\rf()").unwrap().stats.len(), 1);
    for source in [" #!/usr/bin/lua", "-- a\n#b", "#a\n#b"] {
        assert!(parse(source).is_err(), "{source}");
    }
}
