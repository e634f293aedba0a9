//! Typedef names follow their scopes.

use super::parse;
use crate::declarations::{Kind, declarations};
use crate::grammar::{Terminal, parse_tree};
use crate::scopes::Scopes;
use ll1::NodeKind;

/// Each case follows `typedef int T;`. It has a letter for each further `T`: `t` if that is read as a type, else `n`.
/// A `T` that is being declared is still what it was before.
const CASES: [(&str, &str); 26] = [
    ("void f(int a) { T * p; a * a; a = (T) - a; }", "tt"),
    ("void f(void) { T T; T * 2; } T x;", "ttnt"),
    ("void f(void) { unsigned T; T = 1; }", "tn"),
    ("void f(void) { const T x; T y; }", "tt"),
    ("void f(void) { int T[sizeof(T)], y = T[0]; }", "ttn"),
    ("void f(void) { int T = T + 1; }", "tn"),
    ("void f(void) { { int T; } T x; }", "tt"),
    ("void f(void) { int T; { typedef long T; T x; } T++; }", "tntn"),
    ("void f(int T, int a[T]); T x;", "tnt"),
    ("void f(int T) { T++; } T x;", "tnt"),
    ("void f(int (T), T x);", "tt"),
    ("void f(int (*T), int a[sizeof T]);", "tn"),
    ("int (*f(int T))(int U) { T++; }", "tn"),
    ("int (*f(int U))(int T) { T x; }", "tt"),
    ("void f(void g(int T)) { T x; }", "tt"),
    ("T (*f(T T))(T); T x;", "ttttt"),
    ("int f(a, b) T a; char b; { T x; }", "tt"),
    ("void f(void) { enum { T = sizeof(T), U = T }; T + 1; }", "ttnn"),
    ("void f(void) { if (sizeof(enum { T })) T + 1; T x; }", "tnt"),
    ("void f(int a) { if (a) (void)sizeof(enum { T }); else (T)a; }", "tt"),
    ("void f(void) { do (void)(enum { T })0; while ((T)0); }", "tt"),
    ("void f(void) { for (int T = 0; T < 3; T++) if (T) ; T x; }", "tnnnt"),
    ("void f(void) { T: goto T; T x; }", "ttt"),
    ("struct T { T T; const T: 3; unsigned T: 3; } s; int y = sizeof s.T; T x;", "ttttttt"),
    ("void f(void) { _Atomic(T) T; T++; } _Atomic T x;", "ttnt"),
    ("void f(void) { ({ int T; T; }); T x; }", "tnt"),
];

#[test]
fn a_name_is_a_type_just_where_its_typedef_is_in_scope() {
    for (code, expected) in CASES {
        let text = format!("typedef int T; {code}");
        let tree = parse(&text).unwrap_or_else(|error| panic!("{code}: {error}"));
        let uses = tree.leaves().filter(|leaf| leaf.text() == "T").skip(1);
        let found = uses.map(|leaf| if leaf.kind() == NodeKind::Token(Terminal::Type) { 't' } else { 'n' });
        assert_eq!(String::from_iter(found), expected, "{code}");
    }
}

#[test]
fn a_call_is_no_declaration() {
    let tree = parse("typedef int T; void free(void *); void f(void *log) { free(log); T (x); }").unwrap();
    let expected = [
        (Kind::Typedef, "T"),
        (Kind::Object, "free"),
        (Kind::Object, "f"),
        (Kind::Parameter, "log"),
        (Kind::Object, "x"),
    ];
    assert_eq!(declarations(&tree), expected);
}

#[test]
fn a_name_out_of_its_scope_is_an_error() {
    for code in ["void f(void) { { typedef int U; } U x; }", "void f(int T) { T x; }", "int x = T;", "U x;"] {
        assert!(parse(&format!("typedef int T; {code}")).is_err(), "{code}");
    }
}

#[test]
fn an_error_leaves_the_scopes_as_they_should_be() {
    let text = "typedef int T; void f(void) { int T; g(T, ; T++; } T x; void h(int T { T++; } T y;";
    assert_eq!(parse_tree(text, Scopes::default()).errors().len(), 2);
}

#[test]
fn scopes_nest_to_any_depth() {
    let text = format!("void f(void) {}{}", "{ int T; ".repeat(50_000), "}".repeat(50_000));
    assert!(parse(&text).is_ok());
    assert!(parse(&text[..text.len() - 50_000]).is_err());
}
