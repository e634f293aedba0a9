use super::outline;
use crate::grammar::Nonterminal::{Module, Script};
use crate::{goals, parse, summary};

const SAMPLE: &str = include_str!("sample.mjs");

fn script(source: &str) -> String {
    let tree = parse(source, &[Script]).unwrap_or_else(|errors| panic!("{source:?}: {}", errors[0]));
    outline(tree.root(), |_| false).unwrap_or_default()
}

/// Each source has the structure of the explicit one beside it.
fn assert_alike(pairs: &[(&str, &str)]) {
    for (source, explicit) in pairs {
        assert_eq!(script(source), script(explicit), "{source:?}");
    }
}

#[test]
fn the_sample_is_a_module() {
    let tree = parse(SAMPLE, goals("sample.js".as_ref())).unwrap();
    assert_eq!(summary(&tree), "classes: 1\nfunctions: 9\nstatements: 26");
    assert!(parse(SAMPLE, goals("sample.cjs".as_ref())).is_err());
}

#[test]
fn operators_bind_as_they_should() {
    assert_eq!(
        script("a = b || c && -d.e * f ** g ** h"),
        "‹a = ‹b || ‹c && ‹‹- ‹d ‹. e›››\
        \u{20}* ‹f ** ‹g ** h››››››"
    );
    assert_alike(&[
        ("a ? b : c ? d : e = f", "a ? b : (c ? d : (e = f))"),
        ("a => b => c, d", "(a => (b => c)), d"),
        ("a | b ?? c + d << e", "(a | b) ?? ((c + d) << e)"),
        ("new a.b(c).d()", "((new (a.b)(c)).d)()"),
        ("new new a(b)", "new (new a(b))"),
        ("a?.5:b", "a ? .5 : b"),
    ]);
}

#[test]
fn a_semicolon_is_inserted_only_where_the_next_token_cannot_go_on() {
    assert_alike(&[
        ("a\n(b)\n[c]\n`d`\n+ e", "a(b)[c]`d` + e;"),
        ("a\n++\nb", "a; ++b;"),
        ("a++\n(b)", "a++; (b);"),
        ("a /* \n */ b", "a; b;"),
        ("var a\n[b] = c", "var a; [b] = c;"),
        ("a = () => {}\n[b]", "a = () => {}; [b];"),
        ("do {} while (a) b", "do {} while (a); b;"),
        ("async\nfunction f() { return\na }", "async; function f() { return; a; }"),
        ("let\na", "let a;"),
        ("class A { a\n*b() {} get\nc() {} async\nd }", "class A { a; *b() {} get c() {} async; d; }"),
        ("a\n--> b\n<!-- c", "a;"),
    ]);
}

#[test]
fn a_slash_divides_only_after_an_operand() {
    assert_alike(&[
        ("a\n/b/g", "(a / b) / g"),
        ("(a / b / c)", "(a / b) / c"),
        ("of++ / b / c", "(of++ / b) / c"),
        ("a = function () {} / b / c", "a = ((function () {}) / b) / c"),
        ("yield / b / c", "(yield / b) / c"),
        ("function* f() { yield / b /g }", "function* f() { yield (/ b /g) }"),
        ("function f() {} /b/g", "function f() {} (/b/g)"),
        ("if (a) /[/]/.b", "if (a) (/[/]/).b"),
        ("var a\n/b/g", "var a; (/b/g)"),
        ("a: for (;;) break a\n/b/g", "a: for (;;) break a; (/b/g)"),
    ]);
}

#[test]
fn any_text_may_follow_a_substitution() {
    assert_eq!(script("`${a}'` + '`'"), "‹‹`${ a } '`› + '`'›");
    assert_eq!(script("`${{}} // ${`${a}`}/* $` + `b`"), "‹‹`${ ‹{ }› }  // ${ ‹`${ a } `› } /* $`› + `b`›");
    assert_alike(&[("{ a } `b`", "{ a; } (`b`)")]);
}

#[test]
fn await_and_yield_are_keywords_only_in_their_functions() {
    assert_alike(&[
        ("await (a) * b", "(await(a)) * b"),
        ("async () => await (a).b", "async () => await (a.b)"),
        (
            "function* f() { yield [a]; () => yield [a].b }",
            "function* f() { yield ([a]); () => (yield[a]).b }",
        ),
        (
            "({ async function() {}, async: async, async })",
            "({ async function () {}, async: (async), async })",
        ),
    ]);
    assert!(parse("await a", &[Module]).is_ok() && parse("var await", &[Module]).is_err());
}

#[test]
fn what_the_specification_forbids_is_refused() {
    let sources = [
        "a b",
        "a + b = c",
        "f() = a",
        "a?.b = c",
        "a?.b`c`",
        "new a?.b()",
        "(a, b) = c",
        "[...a, b] = c",
        "({ a = 1 })",
        "a || b ?? c",
        "a ?? b && c",
        "-a ** b",
        "1++",
        "a\n=> b",
        "a\n(b) => c",
        "a => {}()",
        "throw\na",
        "return",
        "await a",
        "for await (a of b);",
        "function* f(yield) {}",
        "async function () {}",
        "if (a) async function f() {}",
        "for (a in b;;);",
        "for (let of a);",
        "3in []",
        "1_",
        "01n",
        "'\\u{110000}'",
        "`${a`",
        "import a from 'b'",
    ];
    for source in sources {
        assert!(parse(source, &[Script]).is_err(), "{source:?}");
    }
}

#[test]
fn errors_are_those_of_the_goal_that_gets_furthest() {
    let errors = parse("import a from 'a';\nf(a;\nlet b = ;", goals("a.js".as_ref())).unwrap_err();
    let places: Vec<_> = errors.iter().map(|error| (error.line(), error.column())).collect();
    assert_eq!(places, [(2, 4), (3, 9)]);
}

#[test]
fn deep_nesting_is_no_problem() {
    for (opener, closer) in
        [("(", ")"), ("[", "]"), ("({ a: ", "})"), ("(a = ", ") => 0"), ("`${", "}`"), ("f(() => {", "})")]
    {
        let source = format!("{}a{}", opener.repeat(2_000), closer.repeat(2_000));
        assert!(parse(&source, &[Script]).is_ok(), "{opener}");
    }
}
