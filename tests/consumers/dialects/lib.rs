//! Two dialects of the SQL in another crate. That crate and `ll1` both have other names here.
#![cfg_attr(not(test), no_std)]
#![deny(warnings, missing_docs, clippy::pedantic)]

parsing::rules! {
    limits {
        use base::standard;
        override Limit -> "limit" NUMBER;
    }
}

/// With `limit`, `vacuum` and casts.
pub mod postgres {
    use serde::Deserialize;

    parsing::grammar! {
        #![ast(derive(Eq, serde::Serialize, Deserialize))]
        use base::standard;
        use crate::limits;

        Stmt |= "vacuum" table:NAME? => Vacuum;
        Expr |= #[postfix(3)] Expr "::" r#type:NAME => Cast;
    }
}

/// With names in brackets, and `top`.
pub mod transact {
    parsing::grammar! {
        use base::standard;

        override token NAME = r"[a-z_]+|\[[^\]]+\]";
        override Select -> "select" ("top" limit:NUMBER)? columns:Expr ++ "," "from" table:NAME;
    }
}

#[test]
fn each_dialect_takes_its_own() {
    for (script, verdicts) in [
        ("SELECT a, 'b' FROM c; delete from c;", [true, true, true]),
        ("select a from b where a < 1 and c fetch first 2", [true, false, false]),
        ("select a::text from b limit 2; vacuum", [false, true, false]),
        ("select top 2 [a b] from c", [false, false, true]),
    ] {
        let found = [base::parse(script).is_ok(), postgres::parse(script).is_ok(), transact::parse(script).is_ok()];
        assert_eq!(found, verdicts, "{script}");
    }
    assert_eq!(base::parse("select a from b fetch first 0").unwrap_err().to_string(), "1:29: no rows are left");
}

#[test]
fn each_dialect_has_its_own_types() {
    use transact::ast::{Expr, Select, Stmt};
    let script = transact::parse("select top 2 'a' from [b]").unwrap();
    let [Stmt::Select(Select { limit: Some(2), columns, table: "[b]", .. })] = &script.statements[..] else {
        panic!("{script:?}")
    };
    assert!(matches!(columns[..], [Expr::String { string: "a", .. }]));
}

#[test]
fn a_syntax_tree_goes_through_serde() {
    let json = serde_json::to_string(&postgres::parse("vacuum a").unwrap().statements).unwrap();
    assert_eq!(json, r#"[{"Vacuum":{"table":"a","span":{"start":0,"end":8}}}]"#);
    let script = postgres::parse("select 'a'::b = 1 from c limit 2").unwrap();
    let json = serde_json::to_string(&script).unwrap();
    assert_eq!(serde_json::from_str::<postgres::ast::Script>(&json).unwrap(), script);
}
