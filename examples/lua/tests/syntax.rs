//! Statements, operators and errors.

use super::{errors, returned};
use crate::grammar::ast::{Exp, Field, FunctionCall, PrefixExp, Stat, Var};
use crate::{outline, parse};

fn shape(exp: &Exp) -> String {
    match exp {
        Exp::Binary { left, op, right, .. } => format!("{op}({}, {})", shape(left), shape(right)),
        Exp::Unary { op, exp, .. } => format!("{op}({})", shape(exp)),
        Exp::PrefixExp(prefix) => prefix_shape(prefix),
        other => format!("{other:?}"),
    }
}

fn prefix_shape(exp: &PrefixExp) -> String {
    match exp {
        PrefixExp::Var(Var::Name { name, .. }) => (*name).to_owned(),
        PrefixExp::Var(Var::Field { table, name, .. }) => format!("Field({}, {name})", prefix_shape(table)),
        PrefixExp::Var(Var::Index { table, key, .. }) => {
            format!("Index({}, {})", prefix_shape(table), shape(key))
        }
        PrefixExp::Call { call, .. } => match &**call {
            FunctionCall::Plain { callee, .. } => format!("Call({}, -)", prefix_shape(callee)),
            FunctionCall::Method { object, name, .. } => format!("Call({}, {name})", prefix_shape(object)),
        },
        PrefixExp::Parenthesized { exp, .. } => format!("({})", shape(exp)),
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (source, expected) in [
        ("a or b and c < d | e ~ f", "or(a, and(b, <(c, |(d, ~(e, f)))))"),
        ("a ~ b & c << d .. e + f * g", "~(a, &(b, <<(c, ..(d, +(e, *(f, g))))))"),
        ("a // b - c .. d >> e", ">>(..(-(//(a, b), c), d), e)"),
        ("a - b - c", "-(-(a, b), c)"),
        ("a < b ~= c", "~=(<(a, b), c)"),
        ("a .. b .. c", "..(a, ..(b, c))"),
        ("a ^ b ^ c", "^(a, ^(b, c))"),
        ("-a ^ b % c", "%(-(^(a, b)), c)"),
        ("a ^ -b ^ c / d", "/(^(a, -(^(b, c))), d)"),
        ("not #a == ~b", "==(not(#(a)), ~(b))"),
        ("(a).b[c]:d{} 'e'", "Call(Call(Index(Field((a), b), c), d), -)"),
    ] {
        assert_eq!(shape(&returned(&format!("return {source}"))), expected);
    }
}

#[test]
fn every_statement_parses() {
    let source = "
        ; a, b.c, d()[1] = 1, 2; f:g 'x' ::top:: goto top do break end
        while a do end repeat until b
        if a then elseif b then elseif c then else end
        for i = 1, 2, 3 do end for k, v in next, t do end
        function a.b:c(x, ...) return end local function d(...) return ...; end
        local e <const>, f <close>, g = nil
        return";
    let chunk = parse(source).unwrap();
    assert!(
        matches!(&chunk.stats[1], Stat::Assign { vars, values, .. } if vars.len() == 3 && values.len() == 2)
    );
    assert!(matches!(&chunk.stats[9], Stat::If { arms, otherwise: Some(_), .. } if arms.len() == 3));
    assert!(matches!(&chunk.stats[14], Stat::Local { names, .. } if names[1].attrib == Some("close")));
    assert_eq!(
        outline(&chunk),
        "function a.b:c(x, ...)\nlocal function d(...)\n16 statements at the top level"
    );
}

#[test]
fn a_parenthesis_on_the_next_line_makes_a_call() {
    assert_eq!(parse("a = b\n(f)()").unwrap().stats.len(), 1);
    assert_eq!(parse("a()\n(f)()").unwrap().stats.len(), 1);
    assert_eq!(parse("a = 1\n(f)()").unwrap().stats.len(), 2);
}

#[test]
fn the_token_after_a_name_tells_the_kind_of_field() {
    let Exp::TableConstructor(table) = &returned("return { a = 1, a == 1; [a] = 1, a, }") else {
        panic!("no table")
    };
    assert!(matches!(
        table.fields[..],
        [Field::Named { name: "a", .. }, Field::Exp(Exp::Binary { .. }), Field::Keyed { .. }, Field::Exp(_)]
    ));
}

#[test]
fn what_the_manual_leaves_out_is_refused() {
    for source in [
        "a",
        "a.b",
        "(a)",
        "(a) = 1",
        "f() = 1",
        "a, f() = 1",
        "a:b = 1",
        "'x':len()",
        "return 1 a = 2",
        "return;;",
        "f(a,)",
        "t = {,}",
        "t = { a.b = 1 }",
        "function f(a,) end",
        "function f(..., a) end",
        "function a:b.c() end",
        "local function a.b() end",
        "for a, b = 1, 2 do end",
        "local a <const>= 1",
        "goto = 1",
    ] {
        assert_eq!(errors(source).len(), 1, "{source}: {:?}", errors(source));
    }
}

#[test]
fn all_errors_are_reported() {
    let source = "if a b() end\nlocal n = 3x\nprint(a b)\nreturn '\\q'";
    let errors = parse(source).unwrap_err();
    let gist =
        |error: &ll1::Error| format!("{}: {}", error.line(), error.assumption().unwrap_or(error.message()));
    assert_eq!(
        Vec::from_iter(errors.iter().map(gist)),
        [
            "1: missing `then`",
            "2: malformed number `3x`",
            "3: missing `,`",
            r"4: invalid escape `\q`: a backslash is written `\\`",
        ]
    );
}
