use crate::{check, outline};
use std::process::Command;

const VALID: &[&str] = &[
    "match = case = _ = 1",
    "match (a), b",
    "match (a), b:\n case (1 | -2 + 3j, [*_], {'k': v, a.b: _, **r}) if v: pass\n case P(x, y=None) as z: pass",
    "match[a]: int = match.case(-match)",
    "match -a:\n case case: case",
    "with (a as b, c as d,): pass",
    "with (a, b) as c, (d): pass",
    "with (yield): pass",
    "with (a for a in b), (c := d): pass",
    "async def f(a, /, b=1, *c: *T, d, e=2, **g) -> T:\n async with a: await b\n async for a in b: yield [c async for c in d]",
    "lambda a, /, *, b=lambda: 1: (yield from a)",
    "try: a\nexcept* E as e: b\nelse: c\nfinally: d",
    "@a.b(c)[d] or e\nclass C(B, *c, m=1, **k): x: int; y: T = 1, 2;",
    "a, (b, *c), [d.e, f[1:2, ::3, *g]] = () = [] = *h, i",
    "del a, (b, [c.d]), e[0],",
    "(a): int = 1; (a.b) += yield",
    "f(a for a in b if c if d for e, in f); f(a := 1, *b, c=2, *d, **e, f=3)",
    "{**a, b: c}; {*a, b}; {a := 1}; {a: b for a in c}; a[b := 1]",
    "not a < b is not c not in d and -e ** -f @ ~g if h else i",
    "from ... import (a as b, c,); from .a.b import *; import a.b as c, d",
    "1if 0x_Ffor 0o7_7else 0_0 + 1_0.0_1e-1_0J + .5 + 5. + 09.5 + 09j + 1..real",
    "rb'\\'' BR\"\"\"\"a\"\"b\"\"\"; u'a' f'{b!r}' '''\n''' 'a\\\nb'",
    "ñ·1 = 𝔘 = ℘ = 1",
    "if a:\n\x0c\tb\n # c\n\td = (\n1) + \\\n2\n\x0celif e: f\nelse:\n\\\n  g",
];

const INVALID: &[&str] = &[
    "a + b = c",
    "f() += 1",
    "a, b: int",
    "[a] += 1",
    "(a, 1) = b",
    "for f() in a: pass",
    "with a as f(): pass",
    "del *a",
    "(*a)",
    "[*a for a in b]",
    "{*a: b}",
    "{a := 1: 2}",
    "a[b := 1:2]",
    "a := 1",
    "a.b := 1",
    "f(a=1, b)",
    "f(**a, *b)",
    "f(a.b=1)",
    "f(a for a in b, c)",
    "f(a for a in b,)",
    "def f(a=1, b): pass",
    "def f(*): pass",
    "def f(/, a): pass",
    "def f(*a, *b): pass",
    "lambda **a, b: 1",
    "try: a",
    "try: a\nexcept E: b\nexcept* F: c",
    "try: a\nexcept E, F: b",
    "match a:\n case P(x=1, y): pass",
    "match a:\n case {b: c}: pass",
    "match *a:\n case b: pass",
    "a == not b",
    "await -a",
    "print a",
    "0777",
    "1__0",
    "'a' b'b'",
    "b'é'",
    "'a\nb'",
    "from a import b,",
    "if a:\n\tb\n        c",
    "a \\ \nb",
];

#[test]
fn takes_what_python_takes() {
    for source in VALID {
        assert_eq!(check(source), Ok(()), "{source}");
        assert_eq!(crate::grammar::parse_tree(source).errors(), [], "{source}");
    }
}

#[test]
fn refuses_what_python_refuses() {
    for source in INVALID {
        assert!(check(source).is_err(), "{source}");
    }
}

#[test]
#[ignore = "needs CPython 3.11"]
fn cpython_agrees_with_both_lists() {
    let parses = |source: &&str| {
        let mut python = Command::new("python3");
        python.args(["-S", "-c", "import ast, sys; ast.parse(sys.argv[1])", source]);
        python.output().expect("python3 should be installed").status.success()
    };
    assert_eq!(VALID.iter().find(|source| !parses(source)), None);
    assert_eq!(INVALID.iter().find(|source| parses(source)), None);
}

#[test]
fn reports_every_error() {
    let source = "def f(a, b):\n    return g(a, [b]\n\nif a:\n    b = 1\n  c = 2\nelse\n    d = 3\n";
    let errors = check(source).unwrap_err();
    assert_eq!(errors.iter().map(ll1::Error::line).collect::<Vec<_>>(), [4, 6, 7], "{errors:#?}");
    assert_eq!(errors[1].message(), "bad indentation: it matches no open block (ignored it)");
}

#[test]
fn lists_the_definitions() {
    let source =
        "import a\nclass B:\n    @c\n    async def d(self):\n        def e(): pass\n\ndef match(): pass\n";
    assert_eq!(outline(source), "class B\n  def d\n    def e\ndef match\n3 statements at the top level");
}
