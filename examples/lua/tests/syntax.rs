//! Statements, operators and errors.

use super::{errors, returned};
use crate::ast::{Exp, Field, Stat, Var};
use crate::{outline, parse};

fn shape(exp: &Exp) -> String {
    match exp {
        Exp::Binary(op, pair) => format!("{op:?}({}, {})", shape(&pair.0), shape(&pair.1)),
        Exp::Unary(op, operand) => format!("{op:?}({})", shape(operand)),
        Exp::Var(Var::Name(name)) => (*name).to_owned(),
        Exp::Var(Var::Field(table, name)) => format!("Field({}, {name})", shape(table)),
        Exp::Var(Var::Index(pair)) => format!("Index({}, {})", shape(&pair.0), shape(&pair.1)),
        Exp::Call(call) => format!("Call({}, {})", shape(&call.callee), call.method.unwrap_or("-")),
        Exp::Parenthesized(inner) => format!("({})", shape(inner)),
        other => format!("{other:?}"),
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (source, expected) in [
        ("a or b and c < d | e ~ f", "Or(a, And(b, Less(c, BitOr(d, BitXor(e, f)))))"),
        (
            "a ~ b & c << d .. e + f * g",
            "BitXor(a, BitAnd(b, ShiftLeft(c, Concat(d, Add(e, Multiply(f, g))))))",
        ),
        ("a // b - c .. d >> e", "ShiftRight(Concat(Subtract(FloorDivide(a, b), c), d), e)"),
        ("a - b - c", "Subtract(Subtract(a, b), c)"),
        ("a < b ~= c", "NotEqual(Less(a, b), c)"),
        ("a .. b .. c", "Concat(a, Concat(b, c))"),
        ("a ^ b ^ c", "Power(a, Power(b, c))"),
        ("-a ^ b % c", "Modulo(Negate(Power(a, b)), c)"),
        ("a ^ -b ^ c / d", "Divide(Power(a, Negate(Power(b, c))), d)"),
        ("not #a == ~b", "Equal(Not(Length(a)), BitNot(b))"),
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
    assert!(matches!(&chunk.stats[1], Stat::Assign { vars, values } if vars.len() == 3 && values.len() == 2));
    assert!(matches!(&chunk.stats[9], Stat::If { arms, otherwise: Some(_) } if arms.len() == 3));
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
    let Exp::Table(fields) = &returned("return { a = 1, a == 1; [a] = 1, a, }") else { panic!("no table") };
    assert!(matches!(
        fields[..],
        [Field::Named("a", _), Field::Positional(Exp::Binary(..)), Field::Keyed(..), Field::Positional(_)]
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
